"""Gates and off-hire for routes whose timing costs nothing, and which are sailed as early as may be."""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.speeds.calendars import first_chance, through_gate
from laycan.solver.search.tramp.kernel.state import NONE, State


@subroutine
def start_by_calendar(
    state: State, vessel: int, origin: int, ready: float, port: int, opens: float, hours: float
) -> float:
    """The earliest start of an operation of so many hours, for a vessel that is `ready` at `origin`."""
    if port != origin:
        call_hours = state.ports[port].call_hours
        passage = state.legs[state.vessels[vessel].leg_table, origin, port].hours - call_hours
        arrival = first_chance(state, vessel, origin, ready, passage) + passage
        ready = through_gate(state, port, arrival) + call_hours
    return first_chance(state, vessel, NONE, max(ready, opens), hours)
