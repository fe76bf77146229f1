"""Which search each method name stands for, in each family of problems."""

from importlib import import_module

from laycan.solver.model.draft import Outcome
from laycan.solver.model.options import Method
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run, Search

# Imported on first use: each brings Numba or HiGHS with it.
TRAMP_METHODS: dict[Method, str] = {
    "auto": "laycan.solver.search.tramp.auto",
    "icgr": "laycan.solver.search.tramp.icgr",
    "exact": "laycan.solver.search.tramp.exact",
}
NETWORK_METHODS: dict[Method, str] = {
    "auto": "laycan.solver.search.network.auto",
    "ga": "laycan.solver.search.network.ga",
    "multi-heuristic-ga": "laycan.solver.search.network.multi_heuristic_ga",
    "exact": "laycan.solver.search.network.exact",
}


def search(method: Method, problem: Problem, run: Run) -> Outcome:
    with run.off_the_clock():
        chosen: Search = import_module(
            (NETWORK_METHODS if problem.is_network else TRAMP_METHODS)[method]
        ).search
    return chosen(problem, run)
