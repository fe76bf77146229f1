"""Putting the pending jobs back."""

from laycan.solver.compiled import subroutine
from laycan.solver.tramp.auto.liftings import finish_liftings, place_lifting
from laycan.solver.tramp.auto.parcels import (
    add_parcel,
    finish_parcels,
    place_parcel_aboard,
    take_turns_by_time,
)
from laycan.solver.tramp.auto.placing import place_aboard, place_cargo
from laycan.solver.tramp.auto.sizing import grow
from laycan.solver.tramp.kernel.chance import below, chance, uniform
from laycan.solver.tramp.kernel.changes import added_breach_and_cost, is_left, note_pair, price_of_leaving
from laycan.solver.tramp.kernel.state import CARGO, IMPOSSIBLE, LIFTING, NONE, PARCEL, State


@subroutine
def recreate(state: State, kept: State, allowance: float) -> bool:
    """Insert greedily, in an order drawn at random. False if the result must be thrown away.

    It gives up as soon as the jobs still pending cannot bring it within `allowance` of `kept`.
    """
    _sort_pending(state)
    hope = 0.0
    for index in range(state.totals.pending - 1, -1, -1):
        hope += _most_to_gain(state, state.pending[index])
        state.sort_keys[index] = hope
    boldness = state.totals.typical_cost * 3 * uniform(state) if chance(state, state.knobs[7]) else 0.0
    for index in range(state.totals.pending):
        job = state.pending[index]
        terms = state.jobs[job]
        more_breach, more_cost = added_breach_and_cost(state, kept)
        if more_cost + state.totals.breach_price * more_breach - state.sort_keys[index] > allowance:
            state.totals.pending = 0
            return False
        if terms.kind == PARCEL and not terms.aboard:
            _serve_pair(state, terms.pair, boldness)
        elif not is_left(terms):
            continue
        elif terms.kind == PARCEL:
            place_parcel_aboard(state, job)
        elif terms.aboard:
            place_aboard(state, job)
        elif terms.kind == LIFTING:
            place_lifting(state, job)
        else:
            place_cargo(state, job, boldness)
    state.totals.pending = 0
    if state.totals.has_margins:
        for index in range(state.totals.changed_routes):
            _fill_holds(state, state.changed_routes[index])
    return _finish_pairs(state)


@subroutine
def _most_to_gain(state: State, job: int) -> float:
    """Supposing that a detour never saves anything, which is all but always so."""
    if state.jobs[job].kind == PARCEL and not state.jobs[job].aboard:
        return 0.0
    return max(0.0, price_of_leaving(state, job) - state.jobs[job].least_cost)


@subroutine
def _sort_key(state: State, job: int, order: int) -> float:
    terms, load = state.jobs[job], state.stops[2 * job]
    if terms.aboard:
        return -IMPOSSIBLE * (1 + uniform(state))
    if job == state.totals.shunned_job and chance(state, state.knobs[17]):
        return -IMPOSSIBLE
    if order == 0:
        return -float(terms.room)
    if order == 1:
        return float(load.opens)
    if order == 2:
        return -float(load.closes)
    if order == 3:
        if terms.kind == PARCEL:
            return -float(state.totals.breach_price) * uniform(state)
        freight = terms.margin * terms.quantity - state.handling[job, state.carriers[job, 0]].cost
        return -(price_of_leaving(state, job) + freight) * (0.5 + uniform(state))
    if order == 4:
        return float(terms.carriers) + uniform(state)
    if order == 5:
        return float(state.stops[2 * job + 1].closes - load.opens)
    if order == 6:
        return -float(state.legs[0, load.port, state.stops[2 * job + 1].port].hours * terms.room) * (
            0.5 + uniform(state)
        )
    return uniform(state)


@subroutine
def _sort_pending(state: State) -> None:
    """Also counts each pair's turns: one for each of its parcels that is pending."""
    pending, keys = state.pending, state.sort_keys
    order = below(state, 8)
    while not chance(state, state.knobs[20 + order]):
        order = below(state, 8)
    for index in range(state.totals.pending):
        job = pending[index]
        if state.jobs[job].kind == PARCEL and not state.jobs[job].aboard:
            note_pair(state, state.jobs[job].pair)
            state.pairs[state.jobs[job].pair].turns += 1
        key, place = _sort_key(state, job, order), index
        while place and keys[place - 1] > key:
            pending[place], keys[place] = pending[place - 1], keys[place - 1]
            place -= 1
        pending[place], keys[place] = job, key


@subroutine
def _serve_pair(state: State, pair: int, boldness: float) -> None:
    """Add a parcel or, on the pair's last turn, all that it wants. With none, the others may grow instead."""
    state.pairs[pair].turns -= 1
    while not chance(state, 0.05) and add_parcel(state, pair, boldness) and state.pairs[pair].turns == 0:
        pass


@subroutine
def _fill_holds(state: State, vessel: int) -> None:
    """Grow the vessel's cargoes that earn by the unit, and have its parcels that do grown with their pairs."""
    length = state.routes[vessel].length
    start = below(state, length)
    for index in range(length):
        stop = state.visits[vessel, 1 + (start + index) % length].stop
        terms = state.jobs[stop >> 1]
        if stop & 1 or terms.margin <= 0 or terms.quantity >= terms.most:
            continue
        if terms.kind == CARGO:
            grow(state, stop >> 1, terms.most)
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
        if chance(state, 0.1):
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
