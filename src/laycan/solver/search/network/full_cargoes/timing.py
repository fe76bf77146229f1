"""Slots, port hours and off-hire."""

import numpy as np

from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.network.full_cargoes.tables import (
    ROUNDING,
    Passage,
    Programme,
    Terminal,
    VesselClass,
)


@inlined
def next_slot(terminal: Terminal, moment: float) -> float:
    slot = terminal.slot_hours
    return float(slot * np.ceil(moment * terminal.slots_per_hour - ROUNDING)) if slot > 0 else moment


@subroutine
def _next_open(p: Programme, port: int, moment: float) -> float:
    low, high = p.gates[port].first, p.gates[port].last - 1
    if high < low:
        return moment
    while low < high:
        middle = (low + high) // 2
        if p.windows[middle].closes < moment - ROUNDING:
            low = middle + 1
        else:
            high = middle
    return float(max(moment, p.windows[low].opens))


@subroutine
def _next_on_hire(p: Programme, sisters: VesselClass, moment: float, hours: float) -> float:
    for k in range(sisters.first_off_hire, sisters.last_off_hire):
        if moment < p.windows[k].closes and moment + hours > p.windows[k].opens + ROUNDING:
            moment = p.windows[k].closes
    return moment


@subroutine
def ready_after(
    p: Programme, sisters: VesselClass, passage: Passage, origin: int, port: int, free_at: float
) -> float:
    """When a vessel can work at `port`, having waited for both ports' hours and for its own off-hire."""
    if passage.at_sea < 0:
        return free_at + passage.hours
    leaves = _next_open(p, origin, free_at)
    for _ in range(sisters.first_off_hire, sisters.last_off_hire):
        leaves = _next_open(p, origin, _next_on_hire(p, sisters, leaves, passage.at_sea))
    return _next_open(p, port, leaves + passage.at_sea) + passage.hours - passage.at_sea


@subroutine
def start_on_hire(
    p: Programme, sisters: VesselClass, terminal: Terminal, start: float, hours: float
) -> float:
    for _ in range(sisters.first_off_hire, sisters.last_off_hire):
        start = next_slot(terminal, _next_on_hire(p, sisters, start, hours))
    return start


@subroutine
def hours_off_hire(p: Programme, sisters: VesselClass, begins: float, ends: float) -> float:
    hours = 0.0
    for k in range(sisters.first_off_hire, sisters.last_off_hire):
        hours += max(0.0, min(ends, p.windows[k].closes) - max(begins, p.windows[k].opens))
    return hours
