"""Laying out a route as a chain of events: `begin`, `add_operation` for each, then `close`."""

from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.speeds.calendars import first_chance, through_gate
from laycan.solver.search.speeds.curves import lay_curve
from laycan.solver.search.speeds.tables import IMPOSSIBLE, NEVER, NONE, ROUNDING, Event, Timing


@inlined
def _add_event(timing: Timing, hours: float, operation: int) -> Event:
    """At the chain's port, and with no limits."""
    chain = timing.chain
    event: Event = timing.events[chain.events]
    limits = timing.limits[0, chain.events]
    event.hours, event.idle_price = hours, timing.calls[chain.vessel, chain.port].idle
    event.due, event.late_price, event.operation = IMPOSSIBLE, 0.0, operation
    event.leg, event.gate, event.on_hire = NONE, NONE, False
    limits.opens, limits.closes, limits.ready_by = -NEVER, IMPOSSIBLE, IMPOSSIBLE
    chain.events += 1
    return event


@subroutine
def begin(timing: Timing, vessel: int) -> None:
    chain = timing.chain
    chain.vessel, chain.port, chain.events, chain.fixed_cost = vessel, timing.hires[vessel].open_port, 0, 0.0
    _add_event(timing, 0.0, 0)


@subroutine
def add_operation(
    timing: Timing, port: int, aboard: float, hours: float, opens: float, closes: float
) -> Event:
    """`aboard` is what the vessel comes with. The caller may give the event a `due` and a `late_price`."""
    chain = timing.chain
    leaving = timing.events[chain.events - 1]
    has_calendar, done = timing.hires[chain.vessel].has_calendar, leaving.operation
    if port != chain.port:
        if has_calendar:
            leaving = _add_event(timing, 0.0, done)
            leaving.gate, leaving.on_hire = chain.port, True
        leaving.leg, leaving.aboard = chain.port * len(timing.ports) + port, aboard
        leaving.condition = 2 * chain.vessel + (aboard > 0)
        limits, condition = timing.limits[0, chain.events - 1], timing.conditions[leaving.condition]
        limits.barred_ways, limits.fastest, limits.slowest = 0, condition.first_speed, condition.end_speed - 1
        chain.port = port
        chain.fixed_cost += timing.calls[chain.vessel, port].cost
        if has_calendar:
            _add_event(timing, timing.ports[port].call_hours, done).gate = port
        else:
            leaving.hours += timing.ports[port].call_hours
    event = _add_event(timing, hours, done + 1)
    event.on_hire = has_calendar
    timing.limits[0, chain.events - 1].opens, timing.limits[0, chain.events - 1].closes = opens, closes
    return event


@subroutine
def close(timing: Timing) -> int:
    """Sail the chain at the fastest. Returns NONE, or the first operation (from 1) that cannot be in time."""
    chain = timing.chain
    _add_event(timing, 0.0, timing.events[chain.events - 1].operation)
    chain.fixed_cost -= timing.ports[chain.port].end_value
    chain.fixed_cost += timing.hires[chain.vessel].cost_if_used if chain.events > 2 else 0.0
    failed = sail_fastest(timing, 0)
    if failed != NONE:
        while timing.events[failed].operation == timing.events[failed - 1].operation:
            failed += 1
        return int(timing.events[failed].operation)
    for index in range(chain.events):
        event = timing.events[index]
        event.start = event.soonest = event.earliest
        if event.late_price == 0:
            timing.limits[0, index].ready_by = max(event.due, event.ready)
    return NONE


@subroutine
def sail_fastest(timing: Timing, branch: int) -> int:
    """Lay the curves, and give each event its earliest time. Returns the first that is too late, or NONE."""
    ready, points = timing.hires[timing.chain.vessel].open_at, 0
    for index in range(timing.chain.events):
        event, limits = timing.events[index], timing.limits[branch, index]
        event.ready, event.sailing, event.delay = ready, 0.0, 0.0
        event.first_point = event.end_point = points
        if event.leg != NONE:
            lay_curve(timing, event, limits, timing.events[index + 1].idle_price)
            if event.end_point == points:
                return index + 1
            event.sailing, points = timing.points[points].hours, int(event.end_point)
        event.earliest = held_up(timing, event, max(ready, limits.opens))
        if event.earliest > limits.closes + ROUNDING or ready > limits.ready_by + ROUNDING:
            return index
        ready = event.earliest + event.hours + event.sailing
    return NONE


@inlined
def held_up(timing: Timing, event: Event, moment: float) -> float:
    """The first time from this one that gates and off-hire allow an event."""
    if event.on_hire:
        return first_chance(timing, timing.chain.vessel, event.gate, moment, event.hours + event.sailing)
    return moment if event.gate == NONE else through_gate(timing, event.gate, moment)
