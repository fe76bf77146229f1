"""What a proof may spend. Work is counted, in about nanoseconds, so that a run without a clock repeats."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from math import inf
from threading import Lock
from typing import TypeVar

from laycan.solver.run import Run
from laycan.solver.search.jit.threads import Threads

Result = TypeVar("Result")

WORK_PER_SECOND = 1e9
# What a kernel may do before Python looks at the clock again.
SLICE = 10_000_000
# The rest of the progress bar is for the annealing that may follow.
_MOST_PROGRESS = 0.8
# As shares of the first allowance: what a gain earns, and the most that it grows to.
_EARNED, _MOST_EARNED = 0.1, 1.22


class OutOfReachError(Exception):
    """The step needs more work, time or memory than there is, or the run is cancelled."""


class Effort:
    """`allowance` is in seconds: of the clock where only a time limit is given, else of counted work."""

    def __init__(self, run: Run, threads: Threads, allowance: float) -> None:
        self.threads, self.allowance, self._whole = run.threads, allowance, allowance
        self._run, self._pool, self._lock = run, threads, Lock()
        self._by_clock = run.time_limit is not None and run.iterations is None
        self._began, self._work = run.elapsed, 0
        self._most_work = inf

    @property
    def spent(self) -> float:
        return self._run.elapsed - self._began if self._by_clock else self.worked

    @property
    def left(self) -> float:
        return self.allowance - self.spent

    @property
    def worked(self) -> float:
        """Seconds of counted work."""
        return self._work / WORK_PER_SECOND

    @property
    def progress(self) -> float:
        return min(1.0, self.spent / self._whole) * _MOST_PROGRESS

    def spend(self, work: float) -> None:
        """Any thread may."""
        with self._lock:
            self._work += int(work)
        if self._pool.should_stop() or self.spent > self.allowance or self._work > self._most_work:
            raise OutOfReachError

    def note_gain(self) -> None:
        """Work that still finds better plans may go on into the time kept for annealing."""
        earned = min(self.spent + _EARNED * self._whole, _MOST_EARNED * self._whole)
        self.allowance = max(self.allowance, earned)

    @contextmanager
    def at_most(self, share: float) -> Iterator[None]:
        """Allow only a share of what is left."""
        whole = self.allowance
        self.allowance = self.spent + share * (whole - self.spent)
        try:
            yield
        finally:
            self.allowance = whole

    @contextmanager
    def working_at_most(self, share: float) -> Iterator[None]:
        """The same in counted work, for a step so short that a busy machine could upset the clock."""
        self._most_work = self._work + share * self.left * WORK_PER_SECOND
        try:
            yield
        finally:
            self._most_work = inf

    def side_by_side(self, tasks: Sequence[Callable[[], Result]]) -> list[Result]:
        """A step that fails is charged nothing, as how far the other threads had come is chance."""

        def attempt(task: Callable[[], Result]) -> list[Result]:
            try:
                return [task()]
            except OutOfReachError:
                return []

        before = self._work
        results = self._pool.in_step([partial(attempt, task) for task in tasks])
        if not all(results):
            self._work = before
            raise OutOfReachError
        self._run.progress(self.progress)
        return [result for (result,) in results]
