"""`auto` for cargoes and inventory pairs: ruin and recreate under simulated annealing."""

from laycan.solver.model.draft import Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run


def search(problem: Problem, run: Run) -> Outcome:
    with run.off_the_clock():
        # Importing the kernels imports Numba, which a process that never searches is spared.
        from laycan.solver.tramp.auto.searching import Search, load_kernels

        load_kernels(problem)
    return Search(problem, run).finish()
