"""Making the parcels that a pair has add up to what its storages need."""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import below, chance
from laycan.solver.search.tramp.auto.sizing import grow, resize
from laycan.solver.search.tramp.kernel.changes import note_job
from laycan.solver.search.tramp.kernel.routes import start_of
from laycan.solver.search.tramp.kernel.slices import NEGLIGIBLE
from laycan.solver.search.tramp.kernel.state import DISCHARGE, IMPOSSIBLE, LOAD, NONE, State
from laycan.solver.search.tramp.kernel.stock import line_up, settle_stock

# How often a parcel takes a random turn at a storage, not the first gap.
_OUT_OF_TURN = 0.06
# How often growth starts with the first parcel, which gives all the later ones more time.
_FIRST_GROWS_FIRST = 0.7


@subroutine
def slice_end(state: State, job: int, side: int) -> float:
    return float(state.stops[2 * job + side].offset + state.jobs[job].quantity)


@subroutine
def need_of(state: State, pair: int, at_source: float, at_sink: float, or_paying: bool) -> float:
    """The larger of two gaps, of those that must be closed or, if asked, that it pays to close."""
    source, sink = state.stores[pair, LOAD], state.stores[pair, DISCHARGE]
    pays = or_paying and state.jobs[state.pairs[pair].first_new].margin + source.price + sink.price > 0
    least = -state.pairs[pair].largest
    return max(
        least if source.optional and not pays else at_source, least if sink.optional and not pays else at_sink
    )


@subroutine
def next_gap(state: State, pair: int, side: int, beyond: float) -> tuple[float, float, int]:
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
        end, before = slice_end(state, job, side), int(job)
    return end, state.stores[pair, side].need - end, before


@subroutine
def grow_into_gap(state: State, pair: int) -> None:
    """Let the parcels before the source's first gap take up as much of it as they can."""
    offset, gap, before = next_gap(state, pair, LOAD, 0.0)
    if before == NONE:
        return
    if offset + gap >= state.stores[pair, LOAD].need:
        gap = max(gap, next_gap(state, pair, DISCHARGE, slice_end(state, before, DISCHARGE))[1])
    for job in state.queues[LOAD]:
        if gap <= 0:
            return
        gap -= grow(state, job, state.jobs[job].quantity + gap)
        if job == before:
            return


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
    """Close the gaps, grow parcels to meet the need or trim one to it, and price the pair.

    False if a route no longer holds.
    """
    terms = state.pairs[pair]
    holds, at_source, at_sink = settle_stock(state, pair)
    count = line_up(state, pair, LOAD)
    if not holds or count == 0:
        return holds
    margin = state.jobs[terms.first_new].margin
    short = need_of(state, pair, at_source, at_sink, True)
    # A late parcel is less late once an earlier one is larger, even if the last must then be trimmed.
    late = terms.breach + terms.cost > 0 and short <= 0
    first = 0 if chance(state, _FIRST_GROWS_FIRST) else below(state, count)
    changed = False
    for index in range(count):
        job = state.queues[LOAD, (first + index) % count]
        if margin > 0 or (late and not changed) or short > NEGLIGIBLE * terms.largest:
            gained = grow(state, job, IMPOSSIBLE if margin > 0 or late else state.jobs[job].quantity + short)
            short -= gained
            changed |= gained > 0
    if margin <= 0 and -short > 100 * NEGLIGIBLE * terms.largest:
        changed |= _trim(state, state.queues[LOAD, count - 1], -short)
    return settle_stock(state, pair)[0] if changed else True


@subroutine
def _trim(state: State, job: int, excess: float) -> bool:
    terms = state.jobs[job]
    before = terms.quantity
    if before <= terms.least:
        return False
    line_up(state, terms.pair, DISCHARGE)
    if not resize(state, job, max(terms.least, before - excess)):
        resize(state, job, before)
    return True
