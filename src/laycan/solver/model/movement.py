"""The earliest moments at which a vessel can leave, enter and work."""

import math
from bisect import bisect_left

from laycan.solver.model.problem import Window

# Absorbs a solver's rounding, which must not cost a vessel a night outside the port.
_SLACK = 5e-5


def next_open(gate: tuple[Window, ...] | None, moment: float) -> float:
    if gate is None:
        return moment
    return max(moment, gate[bisect_left(gate, moment - _SLACK, key=lambda window: window.closes)].opens)


def next_on_hire(off_hire: tuple[Window, ...], moment: float, duration: float) -> float:
    """The first start, from `moment`, of an activity that overlaps no off-hire window."""
    for window in off_hire:
        if moment < window.closes and moment + duration > window.opens + _SLACK:
            moment = window.closes
    return moment


def last_open(gate: tuple[Window, ...] | None, moment: float) -> float:
    """The last moment, up to this one, at which the gate is open."""
    if gate is None:
        return moment
    opened = bisect_left(gate, moment + _SLACK, key=lambda window: window.opens)
    return min(moment, gate[opened - 1].closes) if opened else -math.inf


def next_start(
    off_hire: tuple[Window, ...], slot_hours: float | None, ready: float, duration: float
) -> float:
    """The first start of an operation that is on hire and on a slot."""
    start = next_on_hire(off_hire, ready, duration)
    while slot_hours and (slot := math.ceil((start - _SLACK) / slot_hours) * slot_hours) > start + _SLACK:
        start = next_on_hire(off_hire, slot, duration)
    return start


def next_departure(
    gate: tuple[Window, ...] | None, off_hire: tuple[Window, ...], ready: float, sailing_hours: float
) -> float:
    departure = next_open(gate, ready)
    while (on_hire := next_on_hire(off_hire, departure, sailing_hours)) > departure:
        departure = next_open(gate, on_hire)
    return departure


def passage_end(departure: float, hours: float, stoppages: tuple[Window, ...]) -> float:
    """Of a passage that has begun, and so is interrupted by the sorted, disjoint stoppages."""
    arrival = departure + hours
    for stoppage in stoppages:
        if stoppage.opens < arrival - _SLACK and stoppage.closes > departure:
            arrival += stoppage.closes - max(stoppage.opens, departure)
    return arrival
