"""Changing the size of a job that is being carried."""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.tramp.kernel.routes import ON_TIME, position_of, schedule, set_quantity
from laycan.solver.search.tramp.kernel.state import DISCHARGE, LOAD, PARCEL, State
from laycan.solver.search.tramp.kernel.stock import NEGLIGIBLE, lay_slices, line_up

_BISECTIONS = 10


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
    vessel = state.jobs[job].vessel
    position, fullest = position_of(state, 2 * job), 0.0
    while state.visits[vessel, position].stop != 2 * job + 1:
        fullest = max(fullest, state.visits[vessel, position].load)
        position += 1
    return float(state.vessels[vessel].capacity * (1 - NEGLIGIBLE) - fullest)


@subroutine
def grow(state: State, job: int, most: float) -> float:
    """Enlarge a job towards `most`, as far as hold and windows allow. Returns what it gained."""
    terms = state.jobs[job]
    before = low = terms.quantity
    high = min(most, terms.most, terms.room + _free_room(state, job))
    if high <= low * (1 + NEGLIGIBLE):
        return 0.0
    if terms.kind == PARCEL:
        line_up(state, terms.pair, LOAD)
        line_up(state, terms.pair, DISCHARGE)
    # Usually all of it fits, or none.
    size = high
    for step in range(_BISECTIONS + 2):
        if resize(state, job, size):
            low = size
        else:
            high = size
        if low == high or (step == 1 and low == before):
            break
        size = low + (high - low) * (0.5**_BISECTIONS if step == 0 else 0.5)
    if terms.quantity != low:
        resize(state, job, low)
    return float(low - before)
