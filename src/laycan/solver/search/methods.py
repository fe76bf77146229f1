"""Which searches each method name stands for, and which features each of them honours."""

from collections.abc import Set
from importlib import import_module
from typing import NamedTuple

from laycan.solver.model.draft import Outcome
from laycan.solver.model.features import PARTS, Feature
from laycan.solver.model.options import Method
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run, Search
from laycan.solver.search.mip import coverage as exact
from laycan.solver.search.network import coverage as network
from laycan.solver.search.network.full_cargoes import coverage as full_cargoes
from laycan.solver.search.tramp import coverage as tramp


class Engine(NamedTuple):
    """Its `module` is imported on first use, since it brings Numba or HiGHS with it."""

    module: str
    honours: frozenset[Feature]


# A method takes the first of its engines that honours all that the scenario uses.
METHODS: dict[Method, tuple[Engine, ...]] = {
    "auto": (
        Engine("tramp.columns", tramp.AUTO),
        Engine("network.auto", network.AUTO),
        Engine("mixed", network.MIXED),
    ),
    "icgr": (Engine("tramp.icgr", tramp.ICGR),),
    "ga": (Engine("network.ga", network.GENETIC),),
    "multi-heuristic-ga": (Engine("network.multi_heuristic_ga", network.GENETIC),),
    "exact": (
        Engine("tramp.exact", exact.TRAMP),
        Engine("tramp.exact", exact.CARGOES),
        Engine("network.exact", exact.NETWORK),
    ),
}


def engine_for(method: Method, features: Set[Feature]) -> Engine:
    """Where none honours them all, the one that comes nearest."""

    def lacks(engine: Engine) -> tuple[int, int]:
        lacking = features - engine.honours
        return len(lacking & PARTS), len(lacking)

    return min(METHODS[method], key=lacks)


def search(method: Method, problem: Problem, run: Run) -> Outcome:
    module = engine_for(method, problem.features).module
    if method == "auto" and full_cargoes.covers(problem):
        module = "network.full_cargoes.searching"
    with run.off_the_clock():
        chosen: Search = import_module(f"{__package__}.{module}").search
    return chosen(problem, run)
