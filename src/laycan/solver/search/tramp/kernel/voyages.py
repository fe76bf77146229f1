"""Pricing a whole route with its best speeds, where the problem is `timed`.

That is so wherever a route's cost depends on its timing, or its rules on what else is aboard. The `legs`
then give only the fastest hours and a rough cost, by which moves are screened.
"""

import numpy as np

from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.speeds.branching import best_timing
from laycan.solver.search.speeds.chain import add_operation, begin, close
from laycan.solver.search.tramp.kernel.route_pool import remember_route
from laycan.solver.search.tramp.kernel.state import (
    IMPOSSIBLE,
    LEAST_BREACH,
    NONE,
    ON_TIME,
    ROUNDING,
    State,
)

# The work of one event in one branch, and a shortfall that is only rounding.
_WORK_PER_EVENT = 4
_SLIGHT = 1e-6


@inlined
def operation_hours(state: State, stop: int, vessel: int) -> float:
    handling = state.handling[stop >> 1, vessel]
    fixed = handling.discharge_hours if stop & 1 else handling.load_hours
    return float(fixed + state.jobs[stop >> 1].held * state.stops[stop].hours_per_unit)


@inlined
def stop_at(state: State, vessel: int, position: int, job: int, load_after: int, discharge_after: int) -> int:
    """The stop that would stand at a position, with a job inserted after two of the route's."""
    if position == load_after + 1:
        return 2 * job
    if position == discharge_after + 2:
        return 2 * job + 1
    return int(
        state.visits[vessel, position - (position > load_after) - (position > discharge_after + 2)].stop
    )


@subroutine
def job_cost(state: State, job: int, vessel: int) -> float:
    """Its handling and the fuel for its transfers, less its freight. Time that is only reserved is idle."""
    terms, load, discharge = state.jobs[job], state.stops[2 * job], state.stops[2 * job + 1]
    source, sink, unused = (
        state.calls[vessel, load.port],
        state.calls[vessel, discharge.port],
        terms.held - terms.quantity,
    )
    fuel = load.hours_per_unit * (terms.quantity * source.working + unused * source.idle)
    fuel += discharge.hours_per_unit * (terms.quantity * sink.discharging + unused * sink.idle)
    return float(state.handling[job, vessel].cost + fuel - terms.margin * terms.quantity)


@subroutine
def _lay_chain(
    state: State, vessel: int, job: int, load_after: int, discharge_after: int
) -> tuple[int, float, float]:
    """Returns ON_TIME or a position that breaks a rule, what the jobs cost, and the breach of draft."""
    begin(state, vessel)
    load = cost = breach = 0.0
    # `loaded` counts the jobs aboard that the plan itself has loaded, the last of them at `loaded_at`.
    lots = sole = loaded = loaded_at = 0
    has_worked = False
    for position in range(1, state.routes[vessel].length + (1 if job == NONE else 3)):
        index = stop_at(state, vessel, position, job, load_after, discharge_after)
        stop, terms, origin = state.stops[index], state.jobs[index >> 1], state.chain.port
        deepest = state.calls[vessel, stop.port].most_aboard
        # It may leave its open port as it lies, if it does no work there.
        deepest = min(deepest, state.calls[vessel, origin].most_aboard) if has_worked else deepest
        if stop.port != origin and lots and load > deepest:
            if loaded:
                return loaded_at, 0.0, 0.0
            breach += LEAST_BREACH
        hours = operation_hours(state, index, vessel)
        event = add_operation(state, stop.port, load, hours, stop.opens, stop.closes)
        event.due, event.late_price = stop.due - stop.buffer, stop.late_price
        change = -1 if index & 1 else 1
        has_worked |= change < 0 or not terms.aboard
        lots, sole, loaded = lots + change, sole + change * terms.sole, loaded + change * (not terms.aboard)
        load = load + change * terms.room if lots else 0.0
        if change > 0:
            cost += job_cost(state, index >> 1, vessel)
            loaded_at = position
            if sole and lots > 1 and not terms.aboard:
                return position, 0.0, 0.0
    failed = close(state)
    state.totals.work += np.uint64(_WORK_PER_EVENT * state.chain.events)
    return ON_TIME if failed == NONE else failed, cost, breach


@subroutine
def _lateness(
    state: State, vessel: int, job: int, load_after: int, discharge_after: int
) -> tuple[float, float]:
    """Of the chain at its fastest: the breach of late stops, and the hours of buffer that it lacks."""
    breach = shortfall = 0.0
    for index in range(1, state.chain.events):
        event = state.events[index]
        if event.operation > state.events[index - 1].operation:
            stop = state.stops[stop_at(state, vessel, event.operation, job, load_after, discharge_after)]
            if event.soonest > stop.limit + ROUNDING:
                breach += LEAST_BREACH + (event.soonest - stop.limit) / state.totals.horizon
            if event.ready > event.due + _SLIGHT:
                shortfall += min(event.ready - event.due, stop.buffer)
    return breach, shortfall


@subroutine
def _timed(state: State, cutoff: float) -> float:
    cost = best_timing(state, state.totals.effort, cutoff)
    state.totals.work += np.uint64(_WORK_PER_EVENT * state.chain.events * state.chain.branches)
    return cost


@subroutine
def added_by_insertion(
    state: State, job: int, vessel: int, load_after: int, discharge_after: int, cutoff: float
) -> float:
    """What it adds to the route's cost, breaches included; or `cutoff`, where it adds at least that."""
    failed, cost, breach = _lay_chain(state, vessel, job, load_after, discharge_after)
    if failed != ON_TIME:
        return IMPOSSIBLE
    late, shortfall = _lateness(state, vessel, job, load_after, discharge_after)
    route, totals = state.routes[vessel], state.totals
    cost += (
        totals.shortfall_price * shortfall - route.cost + totals.breach_price * (breach + late - route.breach)
    )
    most = cutoff - cost if cutoff < IMPOSSIBLE / 8 else IMPOSSIBLE
    sailing = _timed(state, most)
    return cost + sailing if sailing < most else cutoff


@subroutine
def time_route(state: State, vessel: int) -> int:
    """Give a route its cost, and each visit its best start and earliest end. Returns as `schedule` does."""
    route, chain = state.routes[vessel], state.chain
    failed, cost, breach = _lay_chain(state, vessel, NONE, route.length + 2, route.length + 2)
    if failed != ON_TIME:
        return failed
    late, route.shortfall = _lateness(state, vessel, NONE, route.length + 2, route.length + 2)
    route.breach, route.unpriced = breach + late, state.totals.probing
    if not route.unpriced:
        _timed(state, IMPOSSIBLE)
        route.cost, route.doubt = (
            cost + chain.cost + state.totals.shortfall_price * route.shortfall,
            chain.doubt,
        )
    for index in range(1, chain.events):
        event, done = state.events[index], state.events[index - 1].operation
        visit = state.visits[vessel, done + 1]
        visit.hour_price = event.price
        if event.operation > done:
            visit.start, visit.end = event.start, event.soonest + visit.hours
    if not route.unpriced:
        remember_route(state, vessel)
    return ON_TIME
