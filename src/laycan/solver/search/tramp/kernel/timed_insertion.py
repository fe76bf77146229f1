"""Finding where a job fits best into a route whose cost depends on its timing.

A position is screened at the fastest speeds, and its cost is bounded from what an hour is worth on the
passages that it breaks. Only one that could win is priced in full.
"""

import numpy as np

from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.speeds.curves import passage_price
from laycan.solver.search.tramp.kernel.rows import Visit
from laycan.solver.search.tramp.kernel.state import IMPOSSIBLE, NONE, ROUNDING, State
from laycan.solver.search.tramp.kernel.voyages import added_by_insertion, job_cost, operation_hours

_WORK_PER_BOUND = np.uint64(6)


@subroutine
def best_timed_insertion(state: State, job: int, vessel: int, cutoff: float) -> tuple[float, int, int]:
    """As `best_insertion`. Where none adds less than `cutoff`: a bound on what one adds, and NONE twice."""
    terms, route, ship = state.jobs[job], state.routes[vessel], state.vessels[vessel]
    load, discharge = state.stops[2 * job], state.stops[2 * job + 1]
    legs, visits = state.legs[ship.leg_table], state.visits[vessel]
    load_hours = operation_hours(state, 2 * job, vessel)
    discharge_hours = operation_hours(state, 2 * job + 1, vessel)
    fullest = ship.capacity - terms.room
    least, load_after, discharge_after = IMPOSSIBLE, NONE, NONE
    state.totals.work += np.uint64(route.length + 2)
    for first in range(route.aboard, (route.aboard if terms.aboard else route.length) + 1):
        before = visits[first]
        if before.end > load.closes + ROUNDING:
            break
        if visits[first + 1].latest < load.opens + load_hours or before.load > fullest:
            continue
        start = max(before.end + legs[before.port, load.port].hours, load.opens)
        is_shared = _is_laden(state, vessel, before) and not terms.aboard
        if start > load.closes + ROUNDING or (
            is_shared and (terms.sole or state.jobs[before.stop >> 1].sole)
        ):
            continue
        port, ready = load.port, start + load_hours
        for second in range(first, route.length + 1):
            after = visits[second + 1]
            start = max(ready + legs[port, discharge.port].hours, discharge.opens)
            if (
                start <= discharge.closes + ROUNDING
                and start + discharge_hours + legs[discharge.port, after.port].hours <= after.latest
            ):
                cost = _bound(state, job, vessel, first, second)
                if cost < cutoff:
                    cost = added_by_insertion(state, job, vessel, first, second, cutoff)
                if cost < cutoff:
                    cutoff, load_after, discharge_after = cost, first, second
                least = min(least, cost)
            if second == route.length or after.load > fullest:
                break
            if not after.stop & 1 and (terms.sole or state.jobs[after.stop >> 1].sole):
                break
            start = max(ready + legs[port, after.port].hours, after.opens)
            if start > after.latest or start > discharge.closes + ROUNDING:
                break
            port, ready = after.port, start + after.hours
    if least >= IMPOSSIBLE:
        return IMPOSSIBLE, 0, 0
    return least, load_after, discharge_after


@inlined
def _is_laden(state: State, vessel: int, visit: Visit) -> bool:
    return bool(visit.load > 1e-9 * state.vessels[vessel].capacity)


@subroutine
def _bound(state: State, job: int, vessel: int, first: int, second: int) -> float:
    """The Lagrangian bound, with each passage's hours at the price that they have in the route as it is."""
    route, visits, end = state.routes[vessel], state.visits[vessel], len(state.ports)
    if route.shortfall or route.breach:
        return -IMPOSSIBLE
    state.totals.work += _WORK_PER_BOUND
    bound = (
        job_cost(state, job, vessel)
        - route.doubt
        + (0.0 if route.length else state.hires[vessel].cost_if_used)
    )
    for position in range(first, second + 1):
        before, after = visits[position], visits[position + 1]
        hour, port, was_laden = after.hour_price, int(before.port), _is_laden(state, vessel, before)
        if was_laden and first < position < second:
            continue
        laden = was_laden or position > first
        for stop in range(2 * job + (position > first), 2 * job + 1 + (position == second)):
            bound += passage_price(state, vessel, laden, port, state.stops[stop].port, hour)
            bound += hour * operation_hours(state, stop, vessel)
            port, laden = int(state.stops[stop].port), was_laden or not stop & 1
        if after.port == end:
            bound += state.ports[before.port].end_value - state.ports[port].end_value
        else:
            bound += passage_price(state, vessel, laden, port, after.port, hour)
            bound -= passage_price(state, vessel, was_laden, before.port, after.port, hour)
    return float(bound)
