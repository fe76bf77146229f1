"""`auto` for cargoes and inventory pairs: ruin and recreate under simulated annealing."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from laycan.solver.model.draft import Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run


def search(problem: Problem, run: Run) -> Outcome:
    with run.off_the_clock(), _not_collecting_garbage():
        # Importing the kernels imports Numba, which a process that never searches is spared.
        from laycan.solver.search.tramp.auto.commitments import with_tight_contracts_required
        from laycan.solver.search.tramp.auto.searching import Search, load_kernels
        from laycan.solver.search.tramp.auto.slow_pumps import lanes_needed, search_side_by_side

        load_kernels(problem)
    problem = with_tight_contracts_required(problem, run)
    if any(lanes_needed(problem, pair) > 1 for pair in problem.pairs):
        return search_side_by_side(problem, run)
    return Search(problem, run).finish()


@contextmanager
def _not_collecting_garbage() -> Iterator[None]:
    """Loading Numba makes a great many objects that all stay alive, and searching them slows the start."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()
