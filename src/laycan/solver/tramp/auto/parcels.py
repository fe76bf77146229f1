"""Pairs under VMI: how many parcels, and how large.

Removing parcels leaves gaps between slices. Each new parcel starts at the first gap, goes to the cheapest
place that has room for a size drawn at random, and then grows to fill what room it finds. Splits, merges
and shifts of quantity between parcels all come about this way.
"""

import math

from laycan.solver.compiled import subroutine
from laycan.solver.tramp.auto.placing import place, place_aboard
from laycan.solver.tramp.auto.sizing import grow, resize
from laycan.solver.tramp.kernel.chance import below, between, chance, uniform
from laycan.solver.tramp.kernel.changes import note_job
from laycan.solver.tramp.kernel.insertion import allow_lateness, end_lateness
from laycan.solver.tramp.kernel.routes import schedule, set_quantity, start_of, unlink
from laycan.solver.tramp.kernel.state import DISCHARGE, IMPOSSIBLE, LOAD, NEVER, NONE, State
from laycan.solver.tramp.kernel.stock import (
    NEGLIGIBLE,
    lay_slices,
    line_up,
    offset_due,
    set_slice,
    settle_stock,
)

# How often a parcel takes a random turn at a storage, not the first gap.
_OUT_OF_TURN = 0.06
# No smaller share of the largest parcel is tried, unless it is all that is missing.
_SMALL_SHARE = 0.02


@subroutine
def _slice_end(state: State, job: int, side: int) -> float:
    return float(state.stops[2 * job + side].offset + state.jobs[job].quantity)


@subroutine
def _next_gap(state: State, pair: int, side: int, beyond: float) -> tuple[float, float, int]:
    """The first gap that starts at `beyond` or later: its offset, its size, and the parcel before it."""
    count = line_up(state, pair, side)
    negligible = 100 * NEGLIGIBLE * state.pairs[pair].largest
    turn = below(state, count + 1) if chance(state, _OUT_OF_TURN) else NONE
    for rank in range(count):
        stop = state.stops[2 * state.queues[side, rank] + side]
        if stop.anchor != stop.offset:
            note_job(state, state.queues[side, rank])
            stop.anchor = stop.offset
    end, before = 0.0, NONE
    for rank in range(count):
        job = state.queues[side, rank]
        gap = state.stops[2 * job + side].offset - end
        if rank == turn or (turn == NONE and gap > negligible and end >= beyond):
            return end, gap, before
        end, before = _slice_end(state, job, side), int(job)
    return end, state.stores[pair, side].need - end, before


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
    terms, discharge = state.jobs[job], state.stops[2 * job + 1]
    vessel, anchor, sink = terms.vessel, discharge.anchor, state.stores[terms.pair, DISCHARGE]
    if sink.priced:
        discharge.anchor = max(anchor, offset_due(sink, start_of(state, 2 * job + 1), terms.quantity))
    state.routes[vessel].stale = True
    line_up(state, terms.pair, LOAD)
    line_up(state, terms.pair, DISCHARGE)
    if lay_slices(state):
        return True
    discharge.anchor = anchor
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
    terms, sink = state.jobs[job], state.stores[pair, DISCHARGE]
    at_source, source_gap, before = _next_gap(state, pair, LOAD, 0.0)
    in_turn = _slice_end(state, before, DISCHARGE) if sink.priced and before != NONE else 0.0
    at_sink, sink_gap, _ = _next_gap(state, pair, DISCHARGE, in_turn)
    negligible = 100 * NEGLIGIBLE * terms.most
    needed = source_gap if sink.priced else max(source_gap, sink_gap)
    gap = max(source_gap, sink_gap) if terms.margin + sink.price > 0 else needed
    if gap <= negligible and terms.margin <= 0:
        return False
    worth_a_call = max(terms.least, min(_SMALL_SHARE * terms.most, gap if gap > negligible else terms.most))
    low = min(max(worth_a_call, needed - (slots - 1) * terms.most), terms.most)
    if chance(state, 0.1):
        low = worth_a_call
    high = terms.most if terms.margin > 0 else min(max(gap, low), terms.most)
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
    if chance(state, 0.75):
        grow(state, job, high if terms.margin <= 0 or chance(state, 0.5) else max(gap, size))
    saved = sink.price * min(terms.quantity, max(0.0, sink_gap))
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
        stop.anchor = _next_gap(state, pair, DISCHARGE, 0.0)[0] - NEGLIGIBLE * state.pairs[pair].largest
    stop.excused = -NEVER
    set_slice(state, 2 * job + 1, max(0.0, stop.anchor))
    if state.stores[pair, DISCHARGE].priced and chance(state, 0.5):
        stop.excused = stop.closes = stop.limit
    if place_aboard(state, job):
        _take_slices(state, job)


@subroutine
def take_turns_by_time(state: State, pair: int) -> None:
    """Order each storage's slices as the vessels now come, which need not be the same at both."""
    for side in range(2):
        for rank in range(line_up(state, pair, side)):
            job = state.queues[side, rank]
            note_job(state, job)
            state.stops[2 * job + side].anchor = start_of(state, 2 * job + side)


@subroutine
def finish_parcels(state: State, pair: int) -> bool:
    """Close the gaps, grow parcels to meet the need or trim them to it, and price the pair."""
    terms, sink = state.pairs[pair], state.stores[pair, DISCHARGE]
    holds, at_source, at_sink = settle_stock(state, pair)
    count = line_up(state, pair, LOAD)
    if not holds or count == 0:
        return holds
    margin = state.jobs[terms.first_new].margin
    short = at_source if sink.priced and margin + sink.price <= 0 else max(at_source, at_sink)
    troubled = terms.breach > 0 or terms.cost > 0
    changed = False
    if margin > 0 or short > NEGLIGIBLE * terms.largest or troubled:
        start = below(state, count)
        for index in range(count):
            job = state.queues[LOAD, (start + index) % count]
            gained = grow(
                state,
                job,
                IMPOSSIBLE if margin > 0 or (troubled and short <= 0) else state.jobs[job].quantity + short,
            )
            short -= gained
            changed |= gained > 0
            if margin <= 0 and gained > 0 and short <= 0:
                break
    if margin <= 0 and short < -100 * NEGLIGIBLE * terms.largest:
        line_up(state, pair, DISCHARGE)
        last = state.queues[LOAD, count - 1]
        before = state.jobs[last].quantity
        if before > state.jobs[last].least:
            changed = True
            if not resize(state, last, max(state.jobs[last].least, before + short)):
                resize(state, last, before)
    return settle_stock(state, pair)[0] if changed else True
