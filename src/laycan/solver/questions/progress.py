"""Connects a search to an observer, without letting the reports slow the search."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from laycan.solver.model.draft import Draft
from laycan.solver.model.options import Options
from laycan.solver.questions.observer import Observer
from laycan.solver.run import Run

_LEAST_SECONDS_BETWEEN_REPORTS = 0.25
# Building, checking and storing a plan may take this share of the search's time.
_SHARE_FOR_REPORTS = 0.03


class Throttle:
    """Keeps the latest offered draft, and hands it to `report` when it is time."""

    def __init__(self, report: Callable[[Draft], None]) -> None:
        self._report = report
        self._pending: Callable[[], Draft] | None = None
        self._due: float | None = None

    def offer(self, build: Callable[[], Draft]) -> None:
        self._pending = build
        self.flush_if_due()

    def flush_if_due(self) -> None:
        now = time.monotonic()
        if self._pending is None:
            return
        if self._due is None:
            self._due = now + _LEAST_SECONDS_BETWEEN_REPORTS
        if now >= self._due:
            build, self._pending = self._pending, None
            self._report(build())
            spent = time.monotonic() - now
            self._due = now + max(_LEAST_SECONDS_BETWEEN_REPORTS, spent / _SHARE_FOR_REPORTS)


class BoundWatch:
    """Keeps the least bound of a run, and offers its best draft again when that has fallen."""

    def __init__(self, run: Run) -> None:
        self.least: float | None = None
        self._offer = run.improved
        self._best: Callable[[], Draft] | None = None
        run.improved, run.bounded = self._improved, self._bounded

    def _improved(self, build: Callable[[], Draft]) -> None:
        self._best = build
        self._offer(build)

    def _bounded(self, bound: float) -> None:
        if self.least is None or bound < self.least:
            self.least = bound
            if self._best:
                self._offer(self._best)


def observed_run(options: Options, observer: Observer[Any] | None, report: Callable[[Draft], None]) -> Run:
    """A run with the options' limits. `report` gets better drafts, and only where someone is watching."""
    run = Run(options.time_limit_seconds, options.iterations, options.seed, options.threads)
    if observer is not None:
        with run.off_the_clock():
            # `announcing_to` needs Numba, which takes a good part of a short time limit to import.
            import_module("laycan.solver.search.jit.decorators")
        throttle = Throttle(report)

        def cancelled() -> bool:
            # Searches poll this steadily, which makes it the place to deliver a draft that had to wait.
            throttle.flush_if_due()
            return observer.should_stop()

        run.cancelled, run.progress, run.improved = cancelled, observer.on_progress, throttle.offer
    return run


@contextmanager
def announcing_to(observer: Observer[Any] | None) -> Iterator[None]:
    if observer is None:
        yield
        return
    # Imported here so that checking a plan never loads Numba.
    from laycan.solver.search.jit.decorators import announcing_compilation

    with announcing_compilation(observer.on_compiling):
        yield
