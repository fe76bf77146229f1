"""The course of an exact search: a heuristic's plan first, then the proof."""

from dataclasses import replace
from functools import partial

from laycan.solver.errors import FieldError, UnsupportedError
from laycan.solver.model.draft import Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run, Search
from laycan.solver.search.mip.proving.effort import Effort
from laycan.solver.search.mip.proving.messages import Assignment
from laycan.solver.search.mip.proving.parts import PartOf
from laycan.solver.search.mip.proving.process import standings
from laycan.solver.search.mip.proving.stock import Margins, loss_cost

# The heuristic stops by its own rule, but may take no more than this share of a time limit.
_HEURISTIC_SHARE = 0.3
# With no limit given: a few minutes of one core.
_DEFAULT_WORK = 1e8


def search_exactly(problem: Problem, run: Run, heuristic: Search, module: str) -> Outcome:
    """`module` has the proof. Where that finds no feasible plan, the heuristic's least bad one stands."""
    _refuse_losses_begun(problem)
    first = heuristic(problem, _opening(run))
    outcome = replace(first, iterations=0)
    if outcome.optimal or run.should_stop():
        return outcome
    for standing in standings(Assignment(module, problem, outcome.draft, _effort(run), run.seed), run):
        if standing.outcome.draft != outcome.draft:
            run.improved(partial(list, standing.outcome.draft))
        outcome = standing.outcome
        if first.bound is not None and (outcome.bound is None or first.bound < outcome.bound):
            outcome = replace(outcome, bound=first.bound)
        if outcome.bound is not None:
            run.bounded(outcome.bound)
        run.progress(max(standing.spent, min(1.0, run.elapsed / run.time_limit) if run.time_limit else 0.0))
    return replace(outcome, began_from=first.draft)


def _opening(run: Run) -> Run:
    part, limit = PartOf(run), run.time_limit
    part.cancelled = lambda: (
        run.cancelled() or (limit is not None and part.elapsed > _HEURISTIC_SHARE * limit)
    )
    return part


def _effort(run: Run) -> Effort:
    if run.iterations is not None:
        return Effort(iterations=run.iterations)
    return Effort() if run.time_limit is not None else Effort(work=_DEFAULT_WORK)


def _refuse_losses_begun(problem: Problem) -> None:
    errors = [
        FieldError(
            f"storages[{index}].{'overflow' if storage.supplies else 'shortage'}_cost_per_unit",
            f"exact cannot price a loss at {storage.id}, whose stock is already outside its limits; use auto",
        )
        for index, storage in enumerate(problem.storages)
        if loss_cost(storage) is not None and Margins.of(storage).buffer < 0
    ]
    if errors:
        raise UnsupportedError(errors)
