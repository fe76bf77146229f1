"""Runs a proof in a child process, which can be stopped at any instant.

HiGHS does not look at the clock or its callbacks throughout presolve, the root LP and its sub-searches.
The child is started with `subprocess`, because a Celery prefork worker may not use `multiprocessing`.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO

from laycan.solver.run import Run
from laycan.solver.search.mip.proving.messages import Assignment, ProofUpdate

_POLL_SECONDS = 0.01
# A standing, the traceback of a fault, or None at the end.
_Message = ProofUpdate | str | None


def standings(assignment: Assignment, run: Run) -> Iterator[ProofUpdate]:
    """Each piece of news from the proof, until it ends or the run must stop."""
    child = subprocess.Popen(
        [sys.executable, "-P", "-m", "laycan.solver.search.mip.proving.child"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OPENBLAS_NUM_THREADS": "1"},
        # Ctrl-C is for the parent, which then ends the child itself.
        start_new_session=True,
    )
    assert child.stdin
    assert child.stdout
    inbox: SimpleQueue[_Message] = SimpleQueue()
    courier = threading.Thread(
        target=_converse, args=(assignment, child.stdin, child.stdout, inbox), daemon=True
    )
    courier.start()
    try:
        yield from _read(inbox, run)
    finally:
        child.kill()
        child.wait()
        courier.join()
        for pipe in (child.stdin, child.stdout):
            with suppress(OSError):
                pipe.close()


def _read(inbox: SimpleQueue[_Message], run: Run) -> Iterator[ProofUpdate]:
    while not run.should_stop():
        try:
            message = inbox.get(timeout=_POLL_SECONDS)
        except Empty:
            if run.time_limit:
                run.progress(min(1.0, run.elapsed / run.time_limit))
            continue
        if message is None:
            return
        if isinstance(message, str):
            raise RuntimeError(f"the exact method failed:\n{message}")
        yield message


def _converse(
    assignment: Assignment, to_child: IO[bytes], from_child: IO[bytes], inbox: SimpleQueue[_Message]
) -> None:
    try:
        pickle.dump(assignment, to_child)
        to_child.flush()
        while (message := pickle.load(from_child)) is not None:
            inbox.put(message)
    except (EOFError, OSError, pickle.UnpicklingError):
        # Read only if the parent did not end the child itself.
        inbox.put("its process ended without a word, perhaps for lack of memory")
    finally:
        inbox.put(None)
