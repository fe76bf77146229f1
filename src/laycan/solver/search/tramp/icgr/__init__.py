"""`icgr`: the iterative cargo generating and routing heuristic.

Hemmati, Stålhane, Hvattum and Andersson, "An effective heuristic for solving a combined cargo and inventory
routing problem in tramp shipping". Algorithm and step numbers are the paper's.
"""

from laycan.solver.model.draft import Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.tramp.icgr.settings import Settings


def search(problem: Problem, run: Run) -> Outcome:
    with run.off_the_clock():
        from laycan.solver.search.tramp.icgr.alns.search import load_kernels
        from laycan.solver.search.tramp.icgr.heuristic import Icgr

        load_kernels(problem)
    # With pairs, a contract that is made binding could crowd out a parcel of the paper's sizes.
    if problem.buffer_hours and not problem.pairs:
        with run.off_the_clock():
            from laycan.solver.search.tramp.auto import commitments, searching

            searching.load_kernels(problem)
        problem = commitments.with_tight_contracts_required(problem, run)
    return Icgr(problem, run, Settings()).solve()
