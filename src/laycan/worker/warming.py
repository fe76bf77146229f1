"""Gets the kernels ready before a job wants them.

Numba compiles under one lock, so compiling in the worker would make its first job wait for kernels it does
not need. The worker only loads; what is not cached is compiled by a child process at the lowest priority.
"""

import os
import sys
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from typing import Any

import structlog

from laycan.cache_folder import cache_folder
from laycan.solver.generating import generate_desk, generate_mixed, generate_network, generate_tramp
from laycan.solver.model.options import Method, Options
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.plan import solve
from laycan.worker.children import let_go, start_child
from laycan.worker.loops import surviving, when_parent_lets_go

log = structlog.get_logger()


_PAIRS = partial(generate_tramp, cargoes=4, vessels=2, pairs=1, max_visits=3)
_CARGOES = partial(generate_tramp, cargoes=6, vessels=2, pairs=0)
_DESK = partial(generate_desk, vessels=2, cargoes=4)
_NETWORK = partial(generate_network, ports=3)
_MIXED = partial(generate_mixed, ports=4, vessels=2, cargoes=2)


def _briefly(method: Method) -> Options:
    return Options(method=method, iterations=1, time_limit_seconds=0.05)


def _solve(generate: Callable[[], object], method: Method = "auto") -> None:
    solve(parse_scenario(generate()), _briefly(method))


def _compare() -> None:
    from laycan.solver.questions.compare import compare

    compare(parse_scenario(_PAIRS()), _briefly("auto"))


# The likeliest first.
REHEARSALS: dict[str, Callable[[], Any]] = {
    "tramp auto": partial(_solve, _PAIRS),
    "speeds": partial(_solve, _DESK),
    # It has to be long enough to reach a proof.
    "proofs": lambda: solve(parse_scenario(_CARGOES()), Options(iterations=100)),
    "comparison": _compare,
    "network auto": partial(_solve, _NETWORK),
    "mixed": partial(_solve, _MIXED),
    "icgr": partial(_solve, _PAIRS, "icgr"),
    "ga": partial(_solve, _NETWORK, "ga"),
    "multi-heuristic-ga": partial(_solve, _NETWORK, "multi-heuristic-ga"),
}


class _NotCached(BaseException):
    """Not an `Exception`, which Numba would catch and try something else."""


def warm_up(solver: threading.Lock, warm: threading.Event) -> None:
    """Rehearse each method while `solver` is free, and then set `warm`."""
    for name in REHEARSALS:
        with surviving():
            if not _load(name, solver) and _compile_in_child(name):
                with solver:
                    REHEARSALS[name]()
        # Lets a waiting job take the solver.
        time.sleep(0.1)
    warm.set()
    log.info("worker_warm")


def _load(name: str, solver: threading.Lock) -> bool:
    """False as soon as anything would have to be compiled."""
    from laycan.solver.search.jit.decorators import announcing_compilation

    rehearser = threading.current_thread()

    def refuse() -> None:
        # Numba also tells us of what a trial compiles, on a thread of its own.
        if threading.current_thread() is rehearser:
            raise _NotCached

    try:
        with solver, announcing_compilation(refuse):
            REHEARSALS[name]()
    except _NotCached:
        return False
    return True


def _compile_in_child(name: str) -> bool:
    if cache_folder() is None:
        return False
    child = start_child("laycan.worker.warming", name)
    log.info("worker_compiling", kernels=name, pid=child.pid)
    status = child.wait()
    let_go(child)
    return status == 0


def _compile(name: str) -> None:
    when_parent_lets_go(lambda: os._exit(1))
    with ExitStack() as held:
        if sys.platform != "win32":
            import fcntl
            import signal

            signal.signal(signal.SIGINT, signal.SIG_DFL)
            os.nice(19)
            # Workers that share a cache take turns, and all but the first find the work done.
            fcntl.flock(held.enter_context(open(f"{cache_folder()}/compiling.lock", "a")), fcntl.LOCK_EX)
        REHEARSALS[name]()


if __name__ == "__main__":
    _compile(sys.argv[1])
