"""Changing the size of a job that is being carried."""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import chance
from laycan.solver.search.tramp.kernel.routes import position_of, schedule, set_quantity
from laycan.solver.search.tramp.kernel.slices import NEGLIGIBLE
from laycan.solver.search.tramp.kernel.state import IMPOSSIBLE, ON_TIME, PARCEL, State
from laycan.solver.search.tramp.kernel.stock import lay_slices, line_up

_BISECTIONS = 10
# How often a job grows although that takes from the buffer, as a storage may need it to.
_SPENDS_BUFFER = 0.2


@subroutine
def resize(state: State, job: int, quantity: float) -> bool:
    """False if a route then breaks a rule. A parcel's pair must be lined up: later slices give way to it."""
    set_quantity(state, job, quantity)
    vessel = state.jobs[job].vessel
    if state.jobs[job].kind != PARCEL:
        return schedule(state, vessel) == ON_TIME
    state.routes[vessel].stale = True
    return lay_slices(state)


@subroutine
def _free_room(state: State, job: int) -> float:
    """In the hold, and by the ports' draft."""
    terms = state.jobs[job]
    visits, calls = state.visits[terms.vessel], state.calls[terms.vessel]
    position, room = position_of(state, 2 * job), IMPOSSIBLE
    while visits[position].stop != 2 * job + 1:
        most, here, there = (
            state.vessels[terms.vessel].capacity,
            visits[position].port,
            visits[position + 1].port,
        )
        if state.totals.timed and here != there:
            most = min(most, calls[here].most_aboard, calls[there].most_aboard)
        room = min(room, most * (1 - NEGLIGIBLE) - visits[position].load)
        position += 1
    return room


@subroutine
def _line_up_and_cap(state: State, pair: int) -> float:
    """What a pair's parcels still lack of an exact total, where its limits at the end set one."""
    lacking = IMPOSSIBLE
    for side in range(2):
        last, store = state.queues[side, line_up(state, pair, side) - 1], state.stores[pair, side]
        unmoved = store.most - state.stops[2 * last + side].offset - state.jobs[last].quantity
        if store.need >= store.most - store.rounding and unmoved > 100 * NEGLIGIBLE * state.jobs[last].most:
            lacking = min(lacking, unmoved)
    return lacking


@subroutine
def _shortfall(state: State) -> float:
    hours = 0.0
    for vessel in range(len(state.routes) if state.totals.shortfall_price else 0):
        hours += state.routes[vessel].shortfall
    return hours


@subroutine
def grow(state: State, job: int, most: float) -> float:
    """Enlarge a job towards `most`, as far as hold, windows and mostly the buffer allow. Returns its gain."""
    terms = state.jobs[job]
    before = low = terms.quantity
    high = min(most, terms.most)
    if high > low:
        high = min(high, terms.room + _free_room(state, job))
    if high <= low * (1 + NEGLIGIBLE):
        return 0.0
    if terms.kind == PARCEL:
        high = min(high, low + _line_up_and_cap(state, terms.pair))
    keeps_buffer = state.totals.shortfall_price > 0 and not chance(state, _SPENDS_BUFFER)
    most_shortfall = _shortfall(state) if keeps_buffer else IMPOSSIBLE
    state.totals.probing = state.totals.timed
    # Usually all of it fits, or none.
    size = high
    for step in range(_BISECTIONS + 2):
        if resize(state, job, size) and _shortfall(state) <= most_shortfall:
            low = size
        else:
            high = size
        if low == high or (step == 1 and low == before):
            break
        size = low + (high - low) * (0.5**_BISECTIONS if step == 0 else 0.5)
    state.totals.probing = False
    if terms.quantity != low:
        resize(state, job, low)
    for index in range(state.totals.changed_routes if state.totals.timed else 0):
        if state.routes[state.changed_routes[index]].unpriced:
            schedule(state, state.changed_routes[index])
    return float(low - before)


@subroutine
def grow_if_it_pays(state: State, job: int) -> None:
    """For a cargo that earns by the unit. Its port time may cost more in hire and haste."""
    terms = state.jobs[job]
    quantity, cost = terms.quantity, state.routes[terms.vessel].cost
    if grow(state, job, terms.most) and state.routes[terms.vessel].cost > cost:
        resize(state, job, quantity)
