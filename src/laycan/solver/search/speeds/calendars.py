"""Waiting for port gates and for the end of off-hire. Only vessels that have a calendar come here."""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.speeds.tables import NONE, ROUNDING, Timing


@subroutine
def next_gate(timing: Timing, port: int, moment: float) -> int:
    """The window that is open at that moment, or opens next. NONE for no port, or one that never shuts."""
    if port == NONE:
        return NONE
    low, high = int(timing.ports[port].first_gate), int(timing.ports[port].end_gate) - 1
    if low > high:
        return NONE
    while low < high:
        middle = (low + high) >> 1
        if timing.windows[middle].closes + ROUNDING < moment:
            low = middle + 1
        else:
            high = middle
    return low


@subroutine
def through_gate(timing: Timing, port: int, moment: float) -> float:
    """The first moment from this one at which the port may be entered or left."""
    gate = next_gate(timing, port, moment)
    return moment if gate == NONE else float(max(moment, timing.windows[gate].opens))


@subroutine
def off_hire_during(timing: Timing, vessel: int, moment: float, hours: float) -> int:
    """The first window of off-hire that overlaps so many hours from that moment, or NONE."""
    for index in range(timing.hires[vessel].first_off_hire, timing.hires[vessel].end_off_hire):
        if moment + hours <= timing.windows[index].opens + ROUNDING:
            break
        if moment < timing.windows[index].closes:
            return index
    return NONE


@subroutine
def first_chance(timing: Timing, vessel: int, gate: int, moment: float, hours: float) -> float:
    """The first moment from this one at which that port's gate is open, and so many hours are on hire."""
    while True:
        moment = through_gate(timing, gate, moment)
        off_hire = off_hire_during(timing, vessel, moment, hours)
        if off_hire == NONE:
            return moment
        moment = timing.windows[off_hire].closes


@subroutine
def hours_on_hire(timing: Timing, vessel: int, since: float, until: float) -> float:
    hours = until - since
    for index in range(timing.hires[vessel].first_off_hire, timing.hires[vessel].end_off_hire):
        window = timing.windows[index]
        hours -= max(0.0, min(until, window.closes) - max(since, window.opens))
    return hours
