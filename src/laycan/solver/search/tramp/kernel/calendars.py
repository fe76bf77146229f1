"""Waiting for port gates and for the end of off-hire. Only vessels that have a calendar come here."""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.tramp.kernel.state import ROUNDING, State


@subroutine
def through_gate(state: State, port: int, moment: float) -> float:
    """The first moment from this one at which the port may be entered or left."""
    low, high = int(state.ports[port].first_gate), int(state.ports[port].end_gate) - 1
    if low > high:
        return moment
    while low < high:
        middle = (low + high) >> 1
        if state.windows[middle].closes + ROUNDING < moment:
            low = middle + 1
        else:
            high = middle
    opens: float = state.windows[low].opens
    return max(moment, opens)


@subroutine
def on_hire(state: State, vessel: int, moment: float, hours: float) -> float:
    """The first moment from this one at which the vessel is free for so many hours."""
    for index in range(state.vessels[vessel].first_off_hire, state.vessels[vessel].end_off_hire):
        window = state.windows[index]
        if moment + hours <= window.opens + ROUNDING:
            break
        moment = max(moment, window.closes)
    return moment


@subroutine
def start_by_calendar(
    state: State, vessel: int, origin: int, ready: float, port: int, opens: float, hours: float
) -> float:
    """The earliest start of an operation of so many hours, for a vessel that is `ready` at `origin`."""
    if port != origin:
        call_hours = state.ports[port].call_hours
        passage = state.legs[state.vessels[vessel].leg_table, origin, port].hours - call_hours
        while True:
            gate_open = through_gate(state, origin, ready)
            ready = on_hire(state, vessel, gate_open, passage)
            if ready == gate_open:
                break
        ready = through_gate(state, port, ready + passage) + call_hours
    return on_hire(state, vessel, max(ready, opens), hours)
