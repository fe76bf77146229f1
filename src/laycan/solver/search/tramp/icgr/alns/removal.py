"""The three removal heuristics. Each moves cargoes to the state's `pending` list."""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import below, uniform
from laycan.solver.search.tramp.icgr.alns.workspace import Workspace
from laycan.solver.search.tramp.kernel.routes import add_pending, position_of, remove
from laycan.solver.search.tramp.kernel.state import NONE, State

# A rank is drawn as y^p of the way down a list, so a larger p keeps nearer its head.
_SHAW_POWER, _WORST_POWER = 6, 3


@subroutine
def shaw_removal(state: State, space: Workspace, count: int) -> None:
    """Cargoes that are like one already removed."""
    _take(state, space, below(state, len(state.jobs)))
    while state.totals.pending < count:
        removed = state.pending[below(state, state.totals.pending)]
        rank = int(uniform(state) ** _SHAW_POWER * (len(state.jobs) - state.totals.pending))
        for cargo in space.related[removed]:
            rank -= not space.waiting[cargo]
            if rank < 0:
                _take(state, space, int(cargo))
                break


@subroutine
def random_removal(state: State, space: Workspace, count: int) -> None:
    while state.totals.pending < count:
        _take(state, space, below(state, len(state.jobs)))


@subroutine
def worst_removal(state: State, space: Workspace, count: int) -> None:
    """Cargoes in costly positions."""
    carried = 0
    for cargo in range(len(state.jobs)):
        if state.jobs[cargo].vessel != NONE:
            _rank(space, carried, cargo, _cost_of_position(state, cargo))
            carried += 1
    for remaining in range(carried, max(0, carried - count), -1):
        rank = int(uniform(state) ** _WORST_POWER * remaining)
        _take(state, space, int(space.ranking[rank].cargo))
        for later in range(rank + 1, remaining):
            space.ranking[later - 1] = space.ranking[later]


@subroutine
def recall_left_cargoes(state: State, space: Workspace, count: int) -> None:
    """Give another chance to every mandatory cargo that is left, and to about `count` optional ones."""
    left = 0
    for cargo in range(len(state.jobs)):
        left += state.jobs[cargo].vessel == NONE and not space.waiting[cargo]
    for cargo in range(len(state.jobs)):
        terms = state.jobs[cargo]
        if terms.vessel == NONE and (terms.left_breach > 0 or uniform(state) * left < count):
            _take(state, space, cargo)


@subroutine
def _take(state: State, space: Workspace, cargo: int) -> None:
    if space.waiting[cargo]:
        return
    before = state.totals.pending
    if state.jobs[cargo].vessel == NONE:
        add_pending(state, cargo)
    else:
        remove(state, cargo)
    for index in range(before, state.totals.pending):
        space.waiting[state.pending[index]] = True


@subroutine
def _rank(space: Workspace, ranked: int, cargo: int, cost: float) -> None:
    """Add a cargo to the `ranked` ones, which stand costliest first."""
    while ranked > 0 and space.ranking[ranked - 1].cost < cost:
        space.ranking[ranked] = space.ranking[ranked - 1]
        ranked -= 1
    space.ranking[ranked].cargo, space.ranking[ranked].cost = cargo, cost


@subroutine
def _cost_of_position(state: State, cargo: int) -> float:
    """The sailing and calls that its vessel would save without it."""
    vessel = state.jobs[cargo].vessel
    load, discharge = position_of(state, 2 * cargo), position_of(state, 2 * cargo + 1)
    if discharge == load + 1:
        return _detour(state, vessel, load, discharge)
    return _detour(state, vessel, load, load) + _detour(state, vessel, discharge, discharge)


@subroutine
def _detour(state: State, vessel: int, first: int, last: int) -> float:
    visits, legs = state.visits[vessel], state.legs[state.vessels[vessel].leg_table]
    cost = -legs[visits[first - 1].port, visits[last + 1].port].cost
    for position in range(first, last + 2):
        cost += visits[position].leg_cost
    return float(cost)
