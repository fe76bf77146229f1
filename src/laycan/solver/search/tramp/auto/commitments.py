"""Which contracts a buffer must not be a reason to relet."""

from dataclasses import replace

from laycan.solver.model.draft import NONE
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.tramp.auto.incumbent import Incumbent
from laycan.solver.search.tramp.auto.searching import Search
from laycan.solver.search.tramp.auto.shares import share_of

# The search without the buffer takes this share of a limit, and at most so many iterations for each cargo.
_SHARE = 0.1
_ITERATIONS_PER_CARGO = 300


def with_tight_contracts_required(problem: Problem, run: Run) -> Problem:
    """Those that a plan with no buffer carries, on a route that lacks the buffer even without spot cargoes.

    Lacking the buffer weighs more than any money, so otherwise they would be relet at any price.
    """
    cargoes = problem.cargoes
    if not problem.buffer_hours or all(cargo.spot or cargo.required for cargo in cargoes):
        return problem
    brief = share_of(run, _SHARE)
    brief.iterations = min(brief.iterations or 2**62, _ITERATIONS_PER_CARGO * len(cargoes))
    unbuffered = replace(problem, buffer_hours=0.0, features=problem.features | {"buffer"})
    draft = Search(unbuffered, brief).finish().draft
    optional = {index for index, cargo in enumerate(cargoes) if cargo.spot and not cargo.required}
    committed = [[step for step in route if step.cargo not in optional] for route in draft]
    shortfalls = Incumbent(replace(problem, warm_start=committed), brief).state.routes["shortfall"]
    tight = {
        step.cargo for route, lacks in zip(committed, shortfalls, strict=True) if lacks for step in route
    }
    if all(cargoes[index].required for index in tight - {NONE}):
        return problem
    required = (
        replace(cargo, required=True) if index in tight else cargo for index, cargo in enumerate(cargoes)
    )
    return replace(problem, cargoes=tuple(required), warm_start=draft)
