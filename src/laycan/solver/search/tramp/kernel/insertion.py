"""Finding where a job fits best into a route."""

import numpy as np

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.variants import replaced_for
from laycan.solver.search.tramp.kernel.calendars import start_by_calendar
from laycan.solver.search.tramp.kernel.changes import note_job
from laycan.solver.search.tramp.kernel.routes import start_of
from laycan.solver.search.tramp.kernel.state import IMPOSSIBLE, NEVER, ROUNDING, State, TimedState
from laycan.solver.search.tramp.kernel.timed_insertion import best_timed_insertion
from laycan.solver.search.tramp.kernel.voyages import operation_hours, stop_at


@replaced_for(TimedState, best_timed_insertion)
@subroutine
def best_insertion(state: State, job: int, vessel: int, cutoff: float) -> tuple[float, int, int]:
    """What the job adds to the route's cost at best, and the positions its two stops then follow.

    The vessel must be one of its carriers. The cost is IMPOSSIBLE where it does not fit. Where it is
    not below `cutoff` it may be only a bound, and the positions are then NONE.
    """
    terms, route, ship = state.jobs[job], state.routes[vessel], state.vessels[vessel]
    load, discharge = state.stops[2 * job], state.stops[2 * job + 1]
    legs, visits = state.legs[ship.leg_table], state.visits[vessel]
    load_hours = operation_hours(state, 2 * job, vessel)
    discharge_hours = operation_hours(state, 2 * job + 1, vessel)
    fullest = ship.capacity - terms.room
    best, load_after, discharge_after = IMPOSSIBLE, 0, 0
    state.totals.work += np.uint64(route.length + 2)
    for first in range(route.aboard, (route.aboard if terms.aboard else route.length) + 1):
        before = visits[first]
        if before.end > load.closes + ROUNDING:
            break
        if visits[first + 1].latest < load.opens + load_hours or before.load > fullest:
            continue
        leg = legs[before.port, load.port]
        start = max(before.end + leg.hours, load.opens)
        if start > load.closes + ROUNDING:
            continue
        # Sail on with the job aboard, and try its discharge before each visit that follows.
        port, ready = load.port, start + load_hours
        detour = leg.cost + load.late_price * max(0.0, start - load.due)
        for second in range(first, route.length + 1):
            after = visits[second + 1]
            detour -= after.leg_cost
            inward, onward = legs[port, discharge.port], legs[discharge.port, after.port]
            start = max(ready + inward.hours, discharge.opens)
            if (
                start <= discharge.closes + ROUNDING
                and start + discharge_hours + onward.hours <= after.latest
            ):
                cost = (
                    detour
                    + inward.cost
                    + onward.cost
                    + discharge.late_price * max(0.0, start - discharge.due)
                )
                if cost < best and (
                    not ship.has_calendar or _fits_calendar(state, job, vessel, first, second)
                ):
                    best, load_after, discharge_after = cost, first, second
            if second == route.length or after.load > fullest:
                break
            leg = legs[port, after.port]
            start = max(ready + leg.hours, after.opens)
            if start > after.latest or start > discharge.closes + ROUNDING:
                break
            port, ready, detour = after.port, start + after.hours, detour + leg.cost
    own_cost = state.handling[job, vessel].cost - terms.margin * terms.quantity
    return best + own_cost, load_after, discharge_after


@subroutine
def _fits_calendar(state: State, job: int, vessel: int, load_after: int, discharge_after: int) -> bool:
    """Replay an insertion with gates and off-hire, until the route is back on its old times."""
    port, ready = state.visits[vessel, load_after].port, state.visits[vessel, load_after].end
    for position in range(load_after + 1, state.routes[vessel].length + 3):
        stop = stop_at(state, vessel, position, job, load_after, discharge_after)
        terms, hours = state.stops[stop], operation_hours(state, stop, vessel)
        start = start_by_calendar(state, vessel, port, ready, terms.port, terms.opens, hours)
        if start > terms.closes + ROUNDING:
            return False
        if position > discharge_after + 2 and start <= state.visits[vessel, position - 2].start:
            break
        port, ready = terms.port, start + hours
    return True


@subroutine
def allow_lateness(state: State, stop: int, price_per_hour: float) -> None:
    """Let the next insertion start a stop after it is due, at a price. `end_lateness` must follow."""
    note_job(state, stop >> 1)
    terms = state.stops[stop]
    terms.closes = NEVER if state.jobs[stop >> 1].aboard else terms.limit
    terms.late_price = price_per_hour


@subroutine
def end_lateness(state: State, stop: int) -> None:
    """Excuse the start the stop now has, and no later one. Its route must be scheduled afterwards."""
    terms = state.stops[stop]
    terms.excused = start_of(state, stop) if state.jobs[stop >> 1].vessel >= 0 else -NEVER
    terms.closes, terms.late_price = max(terms.due, terms.excused), 0.0
