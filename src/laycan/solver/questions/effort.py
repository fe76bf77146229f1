"""One time limit and one progress bar, shared equally by several searches in a row."""

from collections.abc import Callable
from typing import Any

from laycan.solver.model.draft import Draft, Outcome
from laycan.solver.model.options import Options
from laycan.solver.model.problem import Problem
from laycan.solver.questions.observer import Observer
from laycan.solver.questions.progress import announcing_to, observed_run
from laycan.solver.run import Run
from laycan.solver.search import methods

# Checking plans between searches may overrun the limit by this much before the searches are shortened.
_GRACE_SECONDS = 0.4
_CHECKING_SECONDS_PER_CARGO = 0.0005


class SharedEffort:
    """Each of `searches` gets the options' seed, threads and iterations, and an equal part of the time.

    Where they are a piece of a larger job, `part` is the share of the time limit that is theirs.
    """

    def __init__(
        self, options: Options, observer: Observer[Any] | None, searches: int, part: float = 1.0
    ) -> None:
        self._options, self._observer, self._searches, self._part = options, observer, searches, part
        self._done = 0
        self._last_run: Run | None = None
        self._spent = self._share = 0.0

    @property
    def cancelled(self) -> bool:
        return self._observer is not None and self._observer.should_stop()

    def search(
        self, problem: Problem, report: Callable[[Draft], None] | None = None
    ) -> tuple[Outcome, float]:
        """The outcome, and the seconds it took. `report` gets better drafts along the way."""
        limit = self._next_time_limit(problem)
        run = self._last_run = observed_run(self._options, self._observer, report or (lambda _: None))
        run.time_limit, done, show = limit, self._done, run.progress
        run.progress = lambda share: show((done + share) / self._searches)
        if report is None:
            run.improved = lambda _: None
        with announcing_to(self._observer):
            outcome = methods.search(self._options.method, problem, run)
        self._done += 1
        return outcome, run.elapsed

    def _next_time_limit(self, problem: Problem) -> float | None:
        if self._options.time_limit_seconds is None:
            return None
        whole, grace = self._part * self._options.time_limit_seconds, self._part * _GRACE_SECONDS
        if self._last_run is None:
            # Set aside before the first search, so that it does not get more time than the rest.
            checking = self._searches * len(problem.cargoes) * _CHECKING_SECONDS_PER_CARGO
            self._share = max(whole / 2, min(whole, whole + grace - checking)) / self._searches
            return self._share
        # A run's clock leaves out compilation, and has gone on through the work that followed its search.
        self._spent += self._last_run.elapsed
        affordable = (whole + grace - self._spent) / (self._searches - self._done)
        return max(0.0, min(self._share, affordable))
