"""Putting the pending jobs back."""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import below, chance, uniform
from laycan.solver.search.tramp.auto.balancing import finish_parcels, grow_into_gap, take_turns_by_time
from laycan.solver.search.tramp.auto.liftings import finish_liftings, place_lifting
from laycan.solver.search.tramp.auto.ordering import sort_pending
from laycan.solver.search.tramp.auto.parcels import add_parcel, place_parcel_aboard
from laycan.solver.search.tramp.auto.placing import place_aboard, place_cargo
from laycan.solver.search.tramp.auto.sizing import grow_if_it_pays
from laycan.solver.search.tramp.kernel.changes import (
    added_by_changes,
    is_left,
    note_pair,
    price_of_leaving,
)
from laycan.solver.search.tramp.kernel.state import CARGO, LIFTING, NONE, PARCEL, State

# How often cargoes are taken at a loss, and of how many typical job costs at most.
_BOLD = 0.08
_MOST_BOLDNESS = 3.0
# The same, on a venture.
_RASH = 0.2
_MOST_RASHNESS = 1000.0
# How often a pair's parcels grow before another is added, and how often none is added.
_GROWS_FIRST = 0.7
_ADDS_NONE = 0.03
_RETAKES_TURNS = 0.1


@subroutine
def recreate(state: State, kept: State, allowance: float) -> bool:
    """Insert greedily, in an order drawn at random. False if the result must be thrown away.

    It gives up as soon as the jobs still pending cannot bring it within `allowance` of `kept`.
    """
    sort_pending(state)
    _look_ahead(state)
    boldness = state.totals.typical_cost * _MOST_BOLDNESS * uniform(state) if chance(state, _BOLD) else 0.0
    if state.totals.on_venture and chance(state, _RASH):
        boldness = state.totals.typical_cost * _MOST_RASHNESS ** uniform(state)
    for index in range(state.totals.pending):
        if added_by_changes(state, kept)[2] - state.hopes[index] > allowance:
            state.totals.pending = 0
            return False
        _place_job(state, state.pending[index], boldness)
    state.totals.pending = 0
    if state.totals.has_margins:
        for index in range(state.totals.changed_routes):
            _fill_holds(state, state.changed_routes[index])
    return _finish_pairs(state)


@subroutine
def _look_ahead(state: State) -> None:
    """Give each pair a turn for each of its pending parcels, and sum what the other jobs can gain.

    The sums suppose that a detour never saves anything, which is all but always so.
    """
    hope = 0.0
    for index in range(state.totals.pending - 1, -1, -1):
        job = state.pending[index]
        terms = state.jobs[job]
        if terms.kind == PARCEL and not terms.aboard:
            note_pair(state, terms.pair)
            state.pairs[terms.pair].turns += 1
        else:
            hope += max(0.0, price_of_leaving(state, job) - terms.least_cost)
        state.hopes[index] = hope


@subroutine
def _place_job(state: State, job: int, boldness: float) -> None:
    terms = state.jobs[job]
    if terms.kind == PARCEL and not terms.aboard:
        _serve_pair(state, terms.pair, boldness)
    elif not is_left(terms):
        return
    elif terms.kind == PARCEL:
        place_parcel_aboard(state, job)
    elif terms.aboard:
        place_aboard(state, job)
    elif terms.kind == LIFTING:
        place_lifting(state, job)
    else:
        place_cargo(state, job, boldness)


@subroutine
def _serve_pair(state: State, pair: int, boldness: float) -> None:
    """Add a parcel or, on the pair's last turn, all that it wants."""
    state.pairs[pair].turns -= 1
    if chance(state, _GROWS_FIRST):
        grow_into_gap(state, pair)
    while (
        not chance(state, _ADDS_NONE) and add_parcel(state, pair, boldness) and state.pairs[pair].turns == 0
    ):
        pass


@subroutine
def _fill_holds(state: State, vessel: int) -> None:
    """Grow the vessel's cargoes that earn by the unit. Such parcels grow when their pairs are finished."""
    length = state.routes[vessel].length
    start = below(state, length)
    for index in range(length):
        stop = state.visits[vessel, 1 + (start + index) % length].stop
        terms = state.jobs[stop >> 1]
        if stop & 1 or terms.margin <= 0 or terms.quantity >= terms.most:
            continue
        if terms.kind == CARGO:
            grow_if_it_pays(state, stop >> 1)
        elif terms.kind == PARCEL:
            note_pair(state, terms.pair)


@subroutine
def _finish_pairs(state: State) -> bool:
    for pair in range(len(state.pairs)):
        terms = state.pairs[pair]
        if not (terms.changed or (terms.cost + terms.breach > 0 and _on_changed_route(state, pair))):
            continue
        if terms.under_coa:
            finish_liftings(state, pair)
            continue
        if chance(state, _RETAKES_TURNS):
            take_turns_by_time(state, pair)
        if not finish_parcels(state, pair):
            return False
    return True


@subroutine
def _on_changed_route(state: State, pair: int) -> bool:
    for job in range(state.pairs[pair].first, state.pairs[pair].end):
        if state.jobs[job].vessel != NONE and state.routes[state.jobs[job].vessel].changed:
            return True
    return False
