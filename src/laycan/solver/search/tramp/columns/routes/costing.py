"""What the route in `visits` costs, and handing it back."""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.tramp.columns.routes.calendars import earliest_start, hours_on_hire
from laycan.solver.search.tramp.columns.routes.found import MOST_TIMED_STOPS, Found
from laycan.solver.search.tramp.columns.routes.market import NEVER, Market
from laycan.solver.search.tramp.columns.routes.timing import timed_cost

_WORK_PER_STOP = 15


@subroutine
def route_cost(market: Market, found: Found, vessel: int, length: int) -> float:
    """NEVER where no choice of ways is in time."""
    ship = market.vessels[vessel]
    fleet, port, ready, cost, load, aboard = ship.fleet, ship.port, ship.ready, ship.opening_cost, 0.0, 0
    found.tally.work += _WORK_PER_STOP * length
    for place in range(1, length + 1):
        visit = found.visits[place]
        stop = market.stops[fleet, visit.stop]
        visit.load, visit.laden = load, aboard > 0
        leg = market.legs[2 * fleet + visit.laden, port, stop.port]
        visit.earliest = earliest_start(market, fleet, port, ready, leg.hours, visit.stop)
        if visit.earliest > stop.closes:
            return NEVER
        port, ready, cost = stop.port, visit.earliest + stop.hours, cost + leg.cost + stop.cost
        change = -1 if visit.stop & 1 else 1
        aboard += change
        load = load + change * stop.quantity if aboard else 0.0
    cost += market.stops[fleet, found.visits[length].stop].end_cost
    cost += market.fleets[fleet].hourly_cost * hours_on_hire(market, fleet, ready)
    if market.fleets[fleet].is_timed and length <= MOST_TIMED_STOPS:
        return timed_cost(market, found, vessel, length, cost)
    return float(cost)


@subroutine
def earnings(market: Market, found: Found, fleet: int, length: int) -> float:
    """The sum of its cargoes' prices."""
    total = 0.0
    for place in range(1, length + 1):
        stop = market.stops[fleet, found.visits[place].stop]
        total += stop.cost - stop.priced_cost
    return total


@subroutine
def hand_back(market: Market, found: Found, vessel: int, length: int, cost: float) -> None:
    tally = found.tally
    if tally.routes == len(found.routes) or tally.stops + length + 2 > len(found.stops):
        tally.is_full = True
        return
    for place in range(length):
        found.stops[tally.stops + place] = found.visits[place + 1].stop
    tally.stops += length + 2
    found.stops[tally.stops - 2] = len(market.stops[0]) + 2 * vessel
    found.stops[tally.stops - 1] = found.stops[tally.stops - 2] + 1
    found.routes[tally.routes].cost, found.routes[tally.routes].end = cost, tally.stops
    tally.routes += 1
