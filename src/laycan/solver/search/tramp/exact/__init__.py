"""`exact` for cargoes and inventory pairs: an arc-flow MILP on HiGHS."""

from dataclasses import replace

from laycan.solver.errors import FieldError, UnsupportedError
from laycan.solver.model.draft import Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.mip.proving.searching import search_exactly
from laycan.solver.search.tramp.exact.tasks import count_tasks

MOST_OPERATIONS = 100
# Vessels times operations squared.
MOST_ARCS = 40_000


def search(problem: Problem, run: Run) -> Outcome:
    _refuse_if_too_large(problem)
    # Imported here so that the proof's own process never loads Numba.
    with run.off_the_clock():
        from laycan.solver.search.tramp import auto

    outcome = search_exactly(problem, run, auto.search, "laycan.solver.search.tramp.exact.proving")
    # Under a COA windows take the place of stock, so the model cannot see a shortage that the plan pays for.
    if any(pair.programmes and problem.storages[pair.sink].shortage_cost for pair in problem.pairs):
        return replace(outcome, optimal=False)
    return outcome


def _refuse_if_too_large(problem: Problem) -> None:
    operations, vessels = count_tasks(problem), len(problem.vessels)
    if operations > MOST_OPERATIONS or vessels * operations**2 > MOST_ARCS:
        most = min(MOST_OPERATIONS, int((MOST_ARCS / max(1, vessels)) ** 0.5))
        message = (
            f"too large for exact: `cargoes` and the `max_visits` of `inventory_pairs` make {operations} "
            f"operations, and with {vessels} `vessels` it holds {most}; use auto"
        )
        raise UnsupportedError([FieldError("options.method", message)])
