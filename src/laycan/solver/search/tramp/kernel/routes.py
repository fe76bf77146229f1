"""Changing a route, and working out its times, loads and cost."""

import numpy as np

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.variants import replaced_for
from laycan.solver.search.tramp.kernel.calendars import start_by_calendar
from laycan.solver.search.tramp.kernel.changes import note_job, note_route
from laycan.solver.search.tramp.kernel.state import (
    LEAST_BREACH,
    NEVER,
    NONE,
    ON_TIME,
    ROUNDING,
    State,
    TimedState,
)
from laycan.solver.search.tramp.kernel.voyages import operation_hours, time_route

_STAMP_MIXER = np.uint64(0x9E3779B97F4A7C15)
_STAMP_FOLD = np.uint64(29)


@subroutine
def schedule(state: State, vessel: int) -> int:
    """Give every visit its times and load. Returns ON_TIME, or the first position that breaks a rule."""
    note_route(state, vessel)
    route, ship = state.routes[vessel], state.vessels[vessel]
    state.totals.work += np.uint64(route.length + 2)
    route.stale = False
    cost = breach = 0.0
    aboard = 0
    for position in range(1, route.length + 1):
        before, visit = state.visits[vessel, position - 1], state.visits[vessel, position]
        stop, job = state.stops[visit.stop], state.jobs[visit.stop >> 1]
        leg = state.legs[ship.leg_table, before.port, stop.port]
        visit.port, visit.opens, visit.leg_cost = stop.port, stop.opens, leg.cost
        visit.hours = operation_hours(state, visit.stop, vessel)
        visit.start = max(before.end + leg.hours, stop.opens)
        if ship.has_calendar:
            visit.start = start_by_calendar(
                state, vessel, before.port, before.end, stop.port, stop.opens, visit.hours
            )
        visit.end = visit.start + visit.hours
        cost += leg.cost
        if visit.stop & 1:
            visit.load = before.load - job.room
        else:
            visit.load = before.load + job.room
            cost += state.handling[visit.stop >> 1, vessel].cost - job.margin * job.quantity
            aboard += job.aboard
        if visit.start > stop.closes + ROUNDING or visit.load > ship.capacity:
            return position
        if visit.start > stop.limit + ROUNDING:
            breach += LEAST_BREACH + (visit.start - stop.limit) / state.totals.horizon
    route.cost, route.breach, route.aboard = cost, breach, aboard
    _look_back(state, vessel)
    return _set_speeds(state, vessel)


@replaced_for(TimedState, time_route)
@subroutine
def _set_speeds(state: State, vessel: int) -> int:
    return ON_TIME


@subroutine
def _look_back(state: State, vessel: int) -> None:
    """Close the route, and give each visit its latest start and the route its stamp."""
    route, table = state.routes[vessel], state.vessels[vessel].leg_table
    after = state.visits[vessel, route.length + 1]
    after.port, after.latest, after.leg_cost = len(state.ports), 2 * NEVER, 0.0
    stamp = _STAMP_MIXER
    for position in range(route.length, 0, -1):
        visit = state.visits[vessel, position]
        in_time = after.latest - state.legs[table, visit.port, after.port].hours - visit.hours
        visit.latest = min(state.stops[visit.stop].closes + ROUNDING, in_time)
        figures = np.int64(65536.0 * (visit.latest + 3.1 * visit.end + 5.3 * visit.opens + 7.7 * visit.load))
        stamp = (stamp ^ (stamp >> _STAMP_FOLD) ^ np.uint64(figures ^ (visit.stop << 40))) * _STAMP_MIXER
        after = visit
    route.stamp = stamp


@subroutine
def set_quantity(state: State, job: int, quantity: float) -> None:
    """A route that carries the job must be scheduled afterwards."""
    note_job(state, job)
    terms = state.jobs[job]
    terms.quantity = quantity
    terms.room = terms.held = max(quantity, terms.reserved)


@subroutine
def insert(state: State, job: int, vessel: int, load_after: int, discharge_after: int) -> bool:
    """Put a job after two positions of the route as it stands. False, and undone, if that breaks a rule."""
    note_job(state, job)
    route = state.routes[vessel]
    for position in range(route.length, discharge_after, -1):
        state.visits[vessel, position + 2].stop = state.visits[vessel, position].stop
    for position in range(discharge_after, load_after, -1):
        state.visits[vessel, position + 1].stop = state.visits[vessel, position].stop
    state.visits[vessel, load_after + 1].stop = 2 * job
    state.visits[vessel, discharge_after + 2].stop = 2 * job + 1
    route.length += 2
    state.jobs[job].vessel = vessel
    if schedule(state, vessel) == ON_TIME:
        return True
    unlink(state, job)
    schedule(state, vessel)
    return False


@subroutine
def unlink(state: State, job: int) -> None:
    """Take a job off its route, which must be scheduled or mended afterwards."""
    vessel = state.jobs[job].vessel
    note_job(state, job)
    note_route(state, vessel)
    route = state.routes[vessel]
    length = 0
    for position in range(1, route.length + 1):
        stop = state.visits[vessel, position].stop
        if stop >> 1 != job:
            length += 1
            state.visits[vessel, length].stop = stop
    route.length, route.stale = length, True
    state.jobs[job].vessel = NONE


@subroutine
def add_pending(state: State, job: int) -> None:
    state.pending[state.totals.pending] = job
    state.totals.pending += 1


@subroutine
def mend(state: State, vessel: int) -> None:
    """Schedule a route, and move whatever breaks a rule to `pending`.

    Even a removal can break one: a direct leg may be slower than a detour, or be missing.
    """
    while True:
        position = schedule(state, vessel)
        if position == ON_TIME:
            return
        job = state.visits[vessel, position].stop >> 1
        unlink(state, job)
        add_pending(state, job)


@subroutine
def remove(state: State, job: int) -> None:
    """Move a job to `pending`, along with any that its route cannot keep without it."""
    vessel = state.jobs[job].vessel
    unlink(state, job)
    add_pending(state, job)
    mend(state, vessel)


@subroutine
def position_of(state: State, stop: int) -> int:
    """Where a stop of a job that is being carried stands in its route."""
    vessel = state.jobs[stop >> 1].vessel
    position = 1
    while state.visits[vessel, position].stop != stop:
        position += 1
    return position


@subroutine
def start_of(state: State, stop: int) -> float:
    return float(state.visits[state.jobs[stop >> 1].vessel, position_of(state, stop)].start)
