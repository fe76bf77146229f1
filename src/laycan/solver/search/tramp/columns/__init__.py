"""`auto` for cargoes: a quick plan by annealing, then a bound and a proof by column generation.

Where no bound would be valid, or none is within reach, the time goes to annealing.
"""

from laycan.solver.model.draft import Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.mip.coverage import CARGOES
from laycan.solver.search.tramp import auto


def search(problem: Problem, run: Run, seconds_without_limit: float | None = None) -> Outcome:
    """`seconds_without_limit` asks for a proof however large the problem, and is its default effort."""
    if not can_bound(problem):
        return auto.search(problem, run)
    # Imported here so that a process that never searches is spared Numba.
    with run.off_the_clock():
        from laycan.solver.search.tramp.columns.searching import search_and_prove

    return search_and_prove(problem, run, seconds_without_limit)


def can_bound(problem: Problem) -> bool:
    return bool(problem.cargoes and problem.vessels) and not problem.storages and problem.features <= CARGOES
