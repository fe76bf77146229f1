"""Child processes that end when we do, even if we are killed."""

import signal
import subprocess
import sys


def start_child(module: str, *arguments: str) -> subprocess.Popen[bytes]:
    """The child watches the pipe on its standard input, with `loops.when_parent_lets_go`."""
    # -P keeps the working folder, which may hold anything, off the child's import path.
    return subprocess.Popen([sys.executable, "-P", "-m", module, *arguments], stdin=subprocess.PIPE)


def let_go(child: subprocess.Popen[bytes]) -> None:
    assert child.stdin is not None
    child.stdin.close()


def cause_of_death(status: int) -> str:
    if status >= 0:
        return f"exited with status {status}"
    if -status == signal.SIGKILL:
        return "was killed by SIGKILL, as happens when memory runs out"
    name = next((known.name for known in signal.Signals if known == -status), f"signal {-status}")
    return f"was killed by {name}"
