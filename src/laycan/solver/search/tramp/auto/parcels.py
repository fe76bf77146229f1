"""Pairs under VMI: how many parcels, and how large.

Removing parcels leaves gaps between slices. Each new parcel starts at the first gap, goes to the cheapest
place that has room for a size drawn at random, and then grows to fill what room it finds. Splits, merges
and shifts of quantity between parcels all come about this way.
"""

import math

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import below, between, chance, uniform
from laycan.solver.search.tramp.auto.balancing import need_of, next_gap, slice_end
from laycan.solver.search.tramp.auto.placing import place, place_aboard
from laycan.solver.search.tramp.auto.sizing import grow
from laycan.solver.search.tramp.kernel.changes import note_job
from laycan.solver.search.tramp.kernel.insertion import allow_lateness, end_lateness
from laycan.solver.search.tramp.kernel.routes import schedule, set_quantity, start_of, unlink
from laycan.solver.search.tramp.kernel.slices import NEGLIGIBLE, offset_due
from laycan.solver.search.tramp.kernel.state import DISCHARGE, IMPOSSIBLE, LOAD, NEVER, NONE, State
from laycan.solver.search.tramp.kernel.stock import lay_slices, line_up, set_slice

# No smaller share of the largest parcel is tried, unless it is all that is missing.
_SMALL_SHARE = 0.02
# How often a parcel may be too small for the visits left, so that the others must grow.
_RELIES_ON_OTHERS = 0.5
# How often it then grows into the room it finds.
_GROWS = 0.93


@subroutine
def _free_slots(state: State, pair: int) -> tuple[int, int]:
    """A job that can become a parcel, and how many more there may be."""
    slot, count = NONE, 0
    for job in range(state.pairs[pair].end - 1, state.pairs[pair].first_new - 1, -1):
        if state.jobs[job].vessel == NONE:
            slot, count = job, count + 1
    return slot, count


@subroutine
def _draw_size(state: State, gap: float, low: float, high: float) -> float:
    draw = uniform(state)
    if draw < 0.25:
        return low
    if draw < 0.5:
        even_share = gap / (math.ceil(max(1.0, gap / high)) + below(state, 2))
        return min(max(even_share, low), high)
    return high if draw < 0.65 else between(state, low, high)


@subroutine
def _place_parcel(state: State, job: int, size: float, may_be_late: bool) -> bool:
    """Insert a parcel whose anchors are set. Its size may push the slices after it."""
    terms = state.jobs[job]
    set_quantity(state, job, size)
    for side in range(2):
        stop, store = state.stops[2 * job + side], state.stores[terms.pair, side]
        stop.excused = -NEVER
        set_slice(state, 2 * job + side, max(0.0, stop.anchor))
        if store.priced and (may_be_late or chance(state, 0.7)):
            allow_lateness(state, 2 * job + side, store.rate * max(0.0, store.price + terms.margin))
        elif may_be_late:
            allow_lateness(state, 2 * job + side, store.rate * state.totals.breach_price / terms.most)
    placed = place(state, job, IMPOSSIBLE / 2)
    for stop_index in range(2 * job, 2 * job + 2):
        stop = state.stops[stop_index]
        end_lateness(state, stop_index)
        if stop.excused <= stop.due:
            stop.excused = -NEVER
    return placed and _take_slices(state, job)


@subroutine
def _take_slices(state: State, job: int) -> bool:
    """Fit a parcel that was just inserted in among the others, or else take it out again."""
    terms, load, discharge = state.jobs[job], state.stops[2 * job], state.stops[2 * job + 1]
    anchors = load.anchor, discharge.anchor
    for side in range(int(terms.aboard), 2):
        stop, store = state.stops[2 * job + side], state.stores[terms.pair, side]
        if store.priced:
            due = offset_due(state, store, start_of(state, 2 * job + side), terms.quantity)
            stop.anchor = max(stop.anchor, due)
    state.routes[terms.vessel].stale = True
    line_up(state, terms.pair, LOAD)
    line_up(state, terms.pair, DISCHARGE)
    if lay_slices(state):
        return True
    load.anchor, discharge.anchor = anchors
    _withdraw(state, job)
    return False


@subroutine
def _withdraw(state: State, job: int) -> None:
    """Undo the latest insertion of a parcel."""
    vessel, pair = state.jobs[job].vessel, state.jobs[job].pair
    unlink(state, job)
    line_up(state, pair, LOAD)
    line_up(state, pair, DISCHARGE)
    lay_slices(state)
    schedule(state, vessel)


@subroutine
def add_parcel(state: State, pair: int, boldness: float) -> bool:
    """Add one parcel where a storage needs it, or where it pays. False when there is no more to add."""
    job, slots = _free_slots(state, pair)
    if job == NONE:
        return False
    terms, source, sink = state.jobs[job], state.stores[pair, LOAD], state.stores[pair, DISCHARGE]
    # A gap that is lost production may be there to stay.
    beyond = uniform(state) * source.need if source.priced and chance(state, 0.5) else 0.0
    at_source, source_gap, before = next_gap(state, pair, LOAD, beyond)
    in_turn = slice_end(state, before, DISCHARGE) if sink.priced and before != NONE else 0.0
    at_sink, sink_gap, _ = next_gap(state, pair, DISCHARGE, in_turn)
    negligible = 100 * NEGLIGIBLE * terms.most
    needed = need_of(state, pair, source_gap, sink_gap, False)
    gap = need_of(state, pair, source_gap, sink_gap, True)
    if gap <= negligible and terms.margin <= 0:
        return False
    worth_a_call = max(terms.least, min(_SMALL_SHARE * terms.most, gap if gap > negligible else terms.most))
    low = min(max(worth_a_call, needed - (slots - 1) * terms.most), terms.most)
    if chance(state, _RELIES_ON_OTHERS):
        low = worth_a_call
    high = terms.most if terms.margin > 0 else min(max(gap, low), terms.most)
    if source.need >= source.most - source.rounding and gap > negligible:
        high = min(high, max(gap, low))
    size = _draw_size(state, gap, low, high)
    note_job(state, job)
    # Just short of the gap's start, so that it goes before a slice that starts there.
    state.stops[2 * job].anchor, state.stops[2 * job + 1].anchor = (
        at_source - negligible,
        at_sink - negligible,
    )
    cost_before = _fleet_cost(state) if needed <= negligible else 0.0
    if not _place_some_size(state, job, size, low, needed > negligible):
        return False
    if chance(state, _GROWS):
        grow(state, job, high if terms.margin <= 0 or chance(state, 0.5) else max(gap, size))
    saved = sink.price * min(terms.quantity, max(0.0, sink_gap))
    saved += source.price * min(terms.quantity, max(0.0, source_gap))
    if needed <= negligible and _fleet_cost(state) - cost_before >= saved + boldness:
        _withdraw(state, job)
        return False
    return True


@subroutine
def _fleet_cost(state: State) -> float:
    cost = 0.0
    for vessel in range(len(state.routes)):
        cost += state.routes[vessel].cost
    return cost


@subroutine
def _place_some_size(state: State, job: int, size: float, low: float, needed: bool) -> bool:
    """Try ever smaller sizes, and last of all a late parcel."""
    for attempt in range(4):
        if attempt == 3 and not needed:
            return False
        if _place_parcel(state, job, low if attempt == 3 else size, attempt == 3):
            return True
        size = between(state, low, size) if attempt == 0 and size > low else min(low, size)
        if attempt == 1 and size == state.jobs[job].quantity:
            size = min(size, max(state.jobs[job].least, _SMALL_SHARE * state.jobs[job].most))
    return False


@subroutine
def place_parcel_aboard(state: State, job: int) -> None:
    """It keeps its turn at the sink, or now and then takes another."""
    stop, pair = state.stops[2 * job + 1], state.jobs[job].pair
    note_job(state, job)
    if chance(state, 0.3):
        stop.anchor = next_gap(state, pair, DISCHARGE, 0.0)[0] - NEGLIGIBLE * state.pairs[pair].largest
    stop.excused = -NEVER
    set_slice(state, 2 * job + 1, max(0.0, stop.anchor))
    if state.stores[pair, DISCHARGE].priced and chance(state, 0.5):
        stop.excused = stop.closes = stop.limit
    if place_aboard(state, job):
        _take_slices(state, job)
