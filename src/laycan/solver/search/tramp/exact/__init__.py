"""`exact` for cargoes and inventory pairs: column generation, and an arc-flow MILP for the rest."""

from dataclasses import replace

from laycan.solver.errors import FieldError, UnsupportedError
from laycan.solver.model.draft import Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.mip.coverage import TRAMP
from laycan.solver.search.mip.proving.searching import search_exactly
from laycan.solver.search.mip.proving.stock import loss_cost
from laycan.solver.search.tramp import columns
from laycan.solver.search.tramp.exact.tasks import count_tasks

MOST_OPERATIONS = 100
# Vessels times operations squared.
MOST_ARCS = 40_000
_SECONDS_WITHOUT_A_LIMIT = 180.0


def search(problem: Problem, run: Run) -> Outcome:
    if columns.can_bound(problem) and (_is_too_large(problem) or not problem.features <= TRAMP):
        return columns.search(problem, run, _SECONDS_WITHOUT_A_LIMIT)
    _refuse_if_too_large(problem)
    outcome = search_exactly(problem, run, columns.search, "laycan.solver.search.tramp.exact.proving")
    # Under a COA windows take the place of stock, so the model cannot see a loss that the plan pays for.
    under_coa = (end for pair in problem.pairs if pair.programmes for end in (pair.source, pair.sink))
    if any(loss_cost(problem.storages[end]) for end in under_coa):
        return replace(outcome, optimal=False)
    return outcome


def _is_too_large(problem: Problem) -> bool:
    operations = count_tasks(problem)
    return operations > MOST_OPERATIONS or len(problem.vessels) * operations**2 > MOST_ARCS


def _refuse_if_too_large(problem: Problem) -> None:
    operations, vessels = count_tasks(problem), len(problem.vessels)
    if _is_too_large(problem):
        most = min(MOST_OPERATIONS, int((MOST_ARCS / max(1, vessels)) ** 0.5))
        message = (
            f"too large for exact: `cargoes` and the `max_visits` of `inventory_pairs` make {operations} "
            f"operations, and with {vessels} `vessels` it holds {most}; use auto"
        )
        raise UnsupportedError([FieldError("options.method", message)])
