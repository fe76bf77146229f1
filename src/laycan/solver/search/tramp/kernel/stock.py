"""Stock limits as time windows.

Number the units that pass through a storage in the order they are moved. Each unit has a window: it can
move once there is stock (or room) for it, and must move before the storage overflows (or runs dry). A parcel
takes a *slice* of those units at each end of its pair, and its stop's window is what the slice's units have
in common. While slices leave no gap and every stop is in its window, stock keeps within its limits, in
whatever order the vessels come. At a storage with a shortage price, a gap is demand that is lost.
"""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.tramp.kernel.changes import note_job, note_pair
from laycan.solver.search.tramp.kernel.routes import ON_TIME, schedule, start_of
from laycan.solver.search.tramp.kernel.state import LEAST_BREACH, LOAD, NEVER, NONE, ROUNDING, State, Store

# A share of a pair's largest parcel that is only rounding.
NEGLIGIBLE = 1e-11
# A transfer that takes no time is clear of the horizon when it comes this many hours after it.
_PAST_HORIZON = 0.01
# A unit that is never moved breaches by more than one that is moved late.
_NEVER_MOVED = 3.0
_SETTLING_PASSES = 4


@subroutine
def earliest_start(store: Store, offset: float, quantity: float, horizon: float) -> float:
    """When a slice's operation may start. The part of a transfer that is past the horizon needs no stock."""
    by_horizon = store.spare + store.rate * (horizon - store.known_at) - offset
    transfer = store.known_at
    if offset > store.spare:
        transfer = horizon if by_horizon <= 0 else transfer + (offset - store.spare) / store.rate
    if quantity * (1 - NEGLIGIBLE) > by_horizon:
        overrun = horizon - store.hours_per_unit * max(0.0, by_horizon)
        transfer = max(transfer, overrun if store.hours_per_unit > 0 else horizon + _PAST_HORIZON)
    elif offset + quantity > store.spare and store.rate > 0:
        filled = store.known_at + (offset + quantity - store.spare) / store.rate
        transfer = max(transfer, filled - quantity * store.hours_per_unit)
    return float(max(store.known_at, transfer - store.setup_hours))


@subroutine
def latest_start(store: Store, offset: float, quantity: float, horizon: float) -> float:
    if offset + quantity * NEGLIGIBLE >= store.need:
        return horizon
    if store.rate == 0:
        return float(store.known_at)
    lag = min(quantity, store.need - offset) * max(0.0, store.hours_per_unit - 1 / store.rate)
    return float(store.known_at + (offset + store.grace) / store.rate - lag - store.setup_hours)


@subroutine
def offset_due(store: Store, start: float, quantity: float) -> float:
    """The lowest offset at which a slice that starts then is on time: `latest_start` the other way round."""
    offset = store.rate * (start + store.setup_hours - store.known_at) - store.grace
    lag = store.rate * store.hours_per_unit - 1
    if lag > 0:
        offset = min(offset + quantity * lag, (offset + store.need * lag) / (1 + lag))
    return float(min(offset, store.need))


@subroutine
def set_slice(state: State, stop: int, offset: float) -> None:
    job, terms = state.jobs[stop >> 1], state.stops[stop]
    store = state.stores[job.pair, stop & 1]
    opens = earliest_start(store, offset, job.quantity, state.totals.horizon)
    due = latest_start(store, offset, job.quantity, state.totals.horizon)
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
    negligible, horizon = NEGLIGIBLE * terms.largest, state.totals.horizon
    end = lost = breach = 0.0
    for rank in range(line_up(state, pair, side)):
        job = state.queues[side, rank]
        stop, quantity = state.stops[2 * job + side], state.jobs[job].quantity
        start = start_of(state, 2 * job + side)
        overdue = offset_due(store, start, quantity) - end
        note_job(state, job)
        stop.excused = start if overdue > 0 or start > stop.limit else -NEVER
        if overdue > negligible + 2 * ROUNDING * store.rate:
            if store.priced:
                lost += overdue
                end += overdue
            else:
                hours_late = start - latest_start(store, end, quantity, horizon)
                breach += min(overdue, quantity) * (1 + min(1.0, hours_late / horizon))
        if state.jobs[job].aboard and start + ROUNDING < earliest_start(store, end, quantity, horizon):
            # There is never room for it, but it must be discharged.
            breach += end + quantity - store.spare - store.rate * (start - store.known_at)
        stop.anchor = end
        end += quantity
    late = lost + breach > 0
    unmoved = store.need - end if store.need - end > negligible else 0.0
    if store.priced:
        terms.cost += store.price * (lost + unmoved)
    else:
        breach += _NEVER_MOVED * unmoved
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
