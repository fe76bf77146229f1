"""`python -m laycan`."""

import os
import sys

if __name__ == "__main__":
    # Python puts the working folder first, where a signal.py of the user's would stand in for the real one.
    if not sys.flags.safe_path and sys.path[0] == os.getcwd():
        del sys.path[0]

    from laycan.cli import main

    main()
