"""Threads that work in step, so that a result never depends on which of them is faster."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from threading import get_ident
from typing import Self, TypeVar

from laycan.solver.run import Run

Result = TypeVar("Result")

_POLL_SECONDS = 0.02


class Threads:
    """The run's threads, of which the caller's is the first. Measure each task in work, never in seconds."""

    def __init__(self, run: Run) -> None:
        self._run, self._caller, self._cancelled = run, get_ident(), False
        self._pool = ThreadPoolExecutor(max(1, run.threads - 1))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._cancelled = True
        self._pool.shutdown()

    def should_stop(self) -> bool:
        """Any thread may ask. Only the caller's may ask the run whether it is cancelled."""
        if get_ident() == self._caller and not self._cancelled:
            self._cancelled = self._run.cancelled()
        return self._cancelled or self._run.remaining <= 0

    def in_step(self, tasks: Sequence[Callable[[], Result]]) -> list[Result]:
        """Run the tasks side by side, and wait for them all."""
        others = [self._pool.submit(task) for task in tasks[1:]]
        results = [task() for task in tasks[:1]]
        while others and wait(others, timeout=_POLL_SECONDS).not_done:
            self.should_stop()
        return results + [other.result() for other in others]
