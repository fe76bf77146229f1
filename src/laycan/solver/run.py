"""One search's limits, and its line to whoever is waiting for it."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from laycan.solver.model.draft import Draft, Outcome
from laycan.solver.model.problem import Problem


def _ignore(*_: object) -> None:
    return None


@dataclass
class Run:
    """What a method is given beside the problem.

    Without a time limit nothing a method decides may depend on the clock, so that seed, iterations and
    threads fix the result. Every member is cheap enough to call each few milliseconds.
    """

    time_limit: float | None = None
    iterations: int | None = None
    seed: int = 1
    threads: int = 1
    cancelled: Callable[[], bool] = lambda: False
    # The share of the search that is done, from 0 to 1.
    progress: Callable[[float], None] = _ignore
    # A better draft. Building and checking one takes time, so it is only built if it is wanted, perhaps
    # later: the function must hold its own copy of the solution.
    improved: Callable[[Callable[[], Draft]], None] = _ignore
    # A proven upper limit on the problem's profit.
    bounded: Callable[[float], None] = _ignore
    _started: float = field(default_factory=time.monotonic, init=False)

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def remaining(self) -> float:
        """Seconds left; infinite without a time limit."""
        return float("inf") if self.time_limit is None else max(0.0, self.time_limit - self.elapsed)

    def should_stop(self) -> bool:
        return self.remaining <= 0 or self.cancelled()

    @contextmanager
    def off_the_clock(self) -> Iterator[None]:
        """For loading or compiling kernels, which the time limit does not cover."""
        paused = time.monotonic()
        try:
            yield
        finally:
            self._started += time.monotonic() - paused


Search = Callable[[Problem, Run], Outcome]
