"""Copying a few routes from another good solution.

Separate annealings get different corners of a plan right. A graft follows the jobs that each copied route
displaces, so that it takes a corner whole, and recreating mends the edges.
"""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import below, chance
from laycan.solver.search.tramp.kernel.changes import note_job, note_route
from laycan.solver.search.tramp.kernel.routes import add_pending, unlink
from laycan.solver.search.tramp.kernel.state import NONE, PARCEL, State

_DRAWS_FOR_A_DIFFERENCE = 12
_MOST_ROUTES = 16


@subroutine
def graft(state: State, donor: State) -> bool:
    """False if no difference from the donor was found. The changed routes must be mended afterwards."""
    vessel = NONE
    for _ in range(_DRAWS_FOR_A_DIFFERENCE):
        job = below(state, len(state.jobs))
        if donor.jobs[job].vessel == NONE or not state.jobs[job].wanted:
            continue
        if donor.jobs[job].vessel != state.jobs[job].vessel:
            vessel = donor.jobs[job].vessel
            break
    if vessel == NONE:
        return False
    for _ in range(1 + below(state, _MOST_ROUTES)):
        _copy_route(state, donor, vessel)
        vessel = _next_vessel(state, donor)
        if vessel == NONE:
            break
    _keep_only_waiting(state)
    return True


@subroutine
def _copy_route(state: State, donor: State, vessel: int) -> None:
    """Parcels are not copied, as their sizes depend on each other. Room is left for recreating them."""
    note_route(state, vessel)
    route = state.routes[vessel]
    while route.length:
        job = state.visits[vessel, 1].stop >> 1
        unlink(state, job)
        add_pending(state, job)
    for position in range(1, donor.routes[vessel].length + 1):
        stop = donor.visits[vessel, position].stop
        terms = state.jobs[stop >> 1]
        if terms.kind == PARCEL:
            if not stop & 1 and chance(state, 0.7):
                _remove_parcels(state, terms.pair)
        elif terms.wanted:
            if not stop & 1:
                if terms.vessel != NONE:
                    unlink(state, stop >> 1)
                note_job(state, stop >> 1)
                terms.vessel = vessel
            route.length += 1
            state.visits[vessel, route.length].stop = stop
    route.grafted = True


@subroutine
def _remove_parcels(state: State, pair: int) -> None:
    for job in range(state.pairs[pair].first_new, state.pairs[pair].end):
        if state.jobs[job].vessel != NONE:
            unlink(state, job)
            add_pending(state, job)


@subroutine
def _next_vessel(state: State, donor: State) -> int:
    """One that has lost a job, or that carries a displaced job in the donor. The more so, the likelier."""
    chosen, seen = NONE, 0
    for index in range(state.totals.pending + state.totals.changed_routes):
        if index < state.totals.pending:
            job = state.pending[index]
            displaced = state.jobs[job].vessel == NONE and state.jobs[job].kind != PARCEL
            vessel = donor.jobs[job].vessel if displaced else NONE
        else:
            vessel = state.changed_routes[index - state.totals.pending]
        if vessel != NONE and not state.routes[vessel].grafted:
            seen += 1
            if chance(state, 1 / seen):
                chosen = vessel
    return chosen


@subroutine
def _keep_only_waiting(state: State) -> None:
    for index in range(state.totals.changed_routes):
        state.routes[state.changed_routes[index]].grafted = False
    count, state.totals.pending = state.totals.pending, 0
    for index in range(count):
        if state.jobs[state.pending[index]].vessel == NONE:
            add_pending(state, state.pending[index])
