"""The course of an exact search: a heuristic's plan first, then the proof."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from laycan.solver.errors import FieldError, UnsupportedError
from laycan.solver.model.draft import Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run, Search
from laycan.solver.search.mip.proving.effort import Effort
from laycan.solver.search.mip.proving.messages import Assignment
from laycan.solver.search.mip.proving.process import standings
from laycan.solver.search.mip.proving.stock import Margins

# The heuristic stops by its own rule, but may take no more than this share of a time limit.
_HEURISTIC_SHARE = 0.3
# With no limit given: a few minutes of one core.
_DEFAULT_WORK = 1e8


class _Opening(Run):
    """The heuristic's part of a run, whose compilation stops both clocks."""

    def __init__(self, whole: Run) -> None:
        super().__init__(seed=whole.seed, threads=whole.threads, improved=whole.improved)
        self._whole = whole
        self.cancelled = self._is_over

    def _is_over(self) -> bool:
        limit = self._whole.time_limit
        return self._whole.cancelled() or (limit is not None and self.elapsed > _HEURISTIC_SHARE * limit)

    @contextmanager
    def off_the_clock(self) -> Iterator[None]:
        with self._whole.off_the_clock(), super().off_the_clock():
            yield


def search_exactly(problem: Problem, run: Run, heuristic: Search, module: str) -> Outcome:
    """`module` has the proof. Where that finds no feasible plan, the heuristic's least bad one stands."""
    _refuse_stock_below_minimum(problem)
    outcome = Outcome(heuristic(problem, _Opening(run)).draft, iterations=0)
    if run.should_stop():
        return outcome
    for standing in standings(Assignment(module, problem, outcome.draft, _effort(run), run.seed), run):
        if standing.outcome.draft != outcome.draft:
            run.improved(partial(list, standing.outcome.draft))
        outcome = standing.outcome
        run.progress(max(standing.spent, min(1.0, run.elapsed / run.time_limit) if run.time_limit else 0.0))
    # The bound is then on profit less the price of change, which the plan reports apart.
    return replace(outcome, bound=None) if problem.change_cost else outcome


def _effort(run: Run) -> Effort:
    if run.iterations is not None:
        return Effort(iterations=run.iterations)
    return Effort() if run.time_limit is not None else Effort(work=_DEFAULT_WORK)


def _refuse_stock_below_minimum(problem: Problem) -> None:
    errors = [
        FieldError(
            f"storages[{index}].shortage_cost_per_unit",
            f"exact cannot price a shortage at {storage.id}, whose stock is already below `min`; use auto",
        )
        for index, storage in enumerate(problem.storages)
        if storage.shortage_cost is not None and Margins.of(storage).buffer < 0
    ]
    if errors:
        raise UnsupportedError(errors)
