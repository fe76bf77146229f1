"""The child process of `process`: an assignment comes in, and standings go out."""

import os
import pickle
import sys
import threading
import traceback
from importlib import import_module
from typing import IO

from laycan.solver.search.mip.proving.messages import Assignment, ProofUpdate
from laycan.solver.search.mip.proving.proof import Proof

_SHARE_WORTH_TELLING = 0.005


class _Outbox:
    def __init__(self, pipe: IO[bytes]) -> None:
        self._pipe = pipe
        self._last: ProofUpdate | None = None

    def send(self, message: ProofUpdate | str | None) -> None:
        pickle.dump(message, self._pipe)
        self._pipe.flush()

    def send_if_new(self, standing: ProofUpdate) -> None:
        last, outcome = self._last, standing.outcome
        if (
            last is None
            or outcome.draft is not last.outcome.draft
            or outcome.bound != last.outcome.bound
            or standing.spent - last.spent > _SHARE_WORTH_TELLING
        ):
            self._last = standing
            self.send(standing)


def _end_with_parent() -> None:
    """The pipe closes however the parent dies."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def main() -> None:
    outbox = _Outbox(os.fdopen(os.dup(sys.stdout.fileno()), "wb"))
    # Whatever a library prints must not land among the messages.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    assignment: Assignment = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        proof = Proof(assignment.draft, assignment.effort, assignment.seed, outbox.send_if_new)
        import_module(assignment.module).prove(assignment.problem, proof)
        outbox.send(ProofUpdate(proof.outcome, 1.0))
    except Exception:
        outbox.send(traceback.format_exc())
    outbox.send(None)


if __name__ == "__main__":
    main()
