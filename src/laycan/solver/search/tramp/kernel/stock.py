"""Laying a pair's slices end to end, and pricing what they leave late or unmoved."""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.tramp.kernel.changes import note_job, note_pair
from laycan.solver.search.tramp.kernel.routes import schedule, start_of
from laycan.solver.search.tramp.kernel.slices import (
    NEGLIGIBLE,
    earliest_start,
    latest_start,
    offset_due,
    price_gap,
)
from laycan.solver.search.tramp.kernel.state import LEAST_BREACH, LOAD, NEVER, NONE, ON_TIME, ROUNDING, State

# A unit that is never moved breaches by more than one that is moved late.
_NEVER_MOVED = 3.0
_SETTLING_PASSES = 4


@subroutine
def set_slice(state: State, stop: int, offset: float) -> None:
    job, terms = state.jobs[stop >> 1], state.stops[stop]
    opens, due = terms.opens, terms.due
    if offset != terms.offset or job.quantity != terms.sliced or job.aboard:
        store = state.stores[job.pair, stop & 1]
        opens = earliest_start(state, store, offset, job.quantity)
        due = latest_start(state, store, offset, job.quantity)
        terms.sliced = job.quantity
    closes = max(due, terms.excused)
    if job.aboard:
        opens = min(opens, max(closes, terms.limit))
    if opens != terms.opens or closes != terms.closes or due != terms.due or offset != terms.offset:
        note_job(state, stop >> 1)
        terms.offset, terms.opens, terms.due, terms.closes = offset, opens, due, closes
        if job.vessel != NONE:
            state.routes[job.vessel].stale = True


@subroutine
def line_up(state: State, pair: int, side: int) -> int:
    """Put the parcels being carried into `queues[side]` by anchor, closed by NONE. Returns their number."""
    queue, terms = state.queues[side], state.pairs[pair]
    count = 0
    for job in range(terms.first_new if side == LOAD else terms.first, terms.end):
        if state.jobs[job].vessel == NONE:
            continue
        rank = count
        while rank and state.stops[2 * queue[rank - 1] + side].anchor > state.stops[2 * job + side].anchor:
            queue[rank] = queue[rank - 1]
            rank -= 1
        queue[rank] = job
        count += 1
    queue[count] = NONE
    return count


@subroutine
def lay_slices(state: State) -> bool:
    """Put each lined-up slice at its anchor, or just after the one before. False if a route then fails."""
    for side in range(2):
        end = 0.0
        for job in state.queues[side]:
            if job == NONE:
                break
            offset = max(end, state.stops[2 * job + side].anchor)
            set_slice(state, 2 * job + side, offset)
            end = offset + state.jobs[job].quantity
    for job in state.queues[1]:
        if job == NONE:
            break
        vessel = state.jobs[job].vessel
        if state.routes[vessel].stale and schedule(state, vessel) != ON_TIME:
            state.routes[vessel].stale = True
            return False
    return True


@subroutine
def _close_up(state: State, pair: int, side: int) -> tuple[float, bool]:
    """Anchor each slice after the last, excuse late ones, and charge the pair for what is late or unmoved.

    Returns the quantity that is still needed by the horizon, and whether any slice is late.
    """
    store, terms = state.stores[pair, side], state.pairs[pair]
    negligible, horizon = NEGLIGIBLE * terms.largest + store.rounding, state.totals.horizon
    end = lost = breach = 0.0
    for rank in range(line_up(state, pair, side)):
        job = state.queues[side, rank]
        stop, quantity = state.stops[2 * job + side], state.jobs[job].quantity
        start = start_of(state, 2 * job + side)
        overdue = offset_due(state, store, start, quantity) - end
        note_job(state, job)
        stop.excused = start if overdue > 0 or start > stop.limit else -NEVER
        if overdue > negligible + 2 * ROUNDING * store.rate:
            if store.priced:
                cost, forbidden = price_gap(state, store, end, overdue)
                terms.cost += cost
                breach += forbidden if forbidden > negligible + 2 * ROUNDING * store.rate else 0.0
                lost += overdue
                end += overdue
            else:
                hours_late = start - latest_start(state, store, end, quantity)
                breach += min(overdue, quantity) * (1 + min(1.0, hours_late / horizon))
        if state.jobs[job].aboard and start + ROUNDING < earliest_start(state, store, end, quantity):
            # There is never room for it, but it must be discharged.
            breach += max(negligible, end + quantity - store.most)
        stop.anchor = end
        end += quantity
    late = lost + breach > 0
    if store.need - end > negligible:
        cost, forbidden = price_gap(state, store, end, store.need - end)
        terms.cost += cost
        breach += _NEVER_MOVED * forbidden if forbidden > negligible else 0.0
    if breach > 0:
        terms.breach += LEAST_BREACH + breach / terms.largest
    return store.need - end, late


@subroutine
def settle_liftings(state: State, pair: int) -> float:
    """Price a pair under a COA. Returns how far its sizes fall short of the nominal total."""
    note_pair(state, pair)
    terms = state.pairs[pair]
    short = 0.0
    for job in range(terms.first_new, terms.end):
        if state.jobs[job].wanted:
            if state.jobs[job].vessel == NONE:
                terms.breach = 0.0
                return 0.0
            short += state.jobs[job].nominal - state.jobs[job].quantity
    share = abs(short) / terms.largest
    terms.breach = LEAST_BREACH + share if share > 100 * NEGLIGIBLE else 0.0
    return short


@subroutine
def settle_stock(state: State, pair: int) -> tuple[bool, float, float]:
    """Close the gaps between a pair's slices, and price it.

    Returns whether every route still holds, and what the source and the sink still need (or, if negative,
    have had beyond their need).
    """
    note_pair(state, pair)
    terms = state.pairs[pair]
    before = -1.0
    at_source = at_sink = 0.0
    # Closing a gap opens windows sooner, which may make a late parcel less late.
    for _ in range(_SETTLING_PASSES):
        terms.cost = terms.breach = 0.0
        at_source, source_late = _close_up(state, pair, 0)
        at_sink, sink_late = _close_up(state, pair, 1)
        if not lay_slices(state):
            return False, at_source, at_sink
        if not (source_late or sink_late) or terms.cost + terms.breach == before:
            break
        before = terms.cost + terms.breach
    return True, at_source, at_sink
