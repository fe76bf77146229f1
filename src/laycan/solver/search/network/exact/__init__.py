"""`exact` for distribution networks: a MILP on HiGHS, refined until its bound meets a plan."""

from laycan.solver.errors import FieldError, UnsupportedError
from laycan.solver.model.draft import Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.mip.proving.searching import search_exactly
from laycan.solver.search.mip.proving.stock import Margins

MOST_VESSELS = 10
MOST_STORAGES = 24
# Of the largest compartment.
MOST_LOADS = 60


def search(problem: Problem, run: Run) -> Outcome:
    _refuse_if_too_large(problem)
    # Imported here so that the proof's own process never loads Numba.
    with run.off_the_clock():
        from laycan.solver.search.network import auto

    return search_exactly(problem, run, auto.search, "laycan.solver.search.network.exact.proving")


def _refuse_if_too_large(problem: Problem) -> None:
    hold = max((c.capacity for vessel in problem.vessels for c in vessel.compartments), default=float("inf"))
    demand = sum(
        max(0.0, Margins.of(s).needed_by(problem.horizon)) for s in problem.storages if not s.supplies
    )
    sizes = (
        ("`vessels`", len(problem.vessels), MOST_VESSELS),
        ("`storages`", len(problem.storages), MOST_STORAGES),
        ("compartment loads to deliver by `end`", round(demand / hold), MOST_LOADS),
    )
    errors = [
        FieldError("options.method", f"too large for exact: {size} {what}, and it holds {most}; use auto")
        for what, size, most in sizes
        if size > most
    ]
    if errors:
        raise UnsupportedError(errors)
