"""A vessel's best routes, from the labels of the pass just made."""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.tramp.columns.routes.calendars import earliest_start
from laycan.solver.search.tramp.columns.routes.costing import earnings, hand_back, route_cost
from laycan.solver.search.tramp.columns.routes.found import Found
from laycan.solver.search.tramp.columns.routes.labels import Labels
from laycan.solver.search.tramp.columns.routes.market import NONE, Market

_WORK_PER_LABEL = 6


@subroutine
def harvest(market: Market, tables: Labels, found: Found, vessel: int, below: float, wanted: int) -> None:
    """Hand back up to so many whose priced cost is below the limit, and note the least that any can have."""
    ship = market.vessels[vessel]
    for rank in range(_choose(market, tables, found, vessel, below, wanted)):
        length, label = 0, found.best[rank].end
        while label != NONE:
            length += 1
            found.visits[length].stop, label = tables.labels[label].stop, tables.labels[label].onward
        cost = route_cost(market, found, vessel, length)
        if cost - earnings(market, found, ship.fleet, length) < below:
            hand_back(market, found, vessel, length, cost)


@subroutine
def _choose(market: Market, tables: Labels, found: Found, vessel: int, below: float, wanted: int) -> int:
    ship, tally, count = market.vessels[vessel], found.tally, 0
    tally.least = ship.idle_cost
    tally.work += _WORK_PER_LABEL * tables.counts.complete
    for index in range(tables.counts.complete):
        number = tables.complete[index].label
        label = tables.labels[number]
        leg = market.legs[2 * ship.fleet, ship.port, market.stops[ship.fleet, label.stop].port]
        cost = ship.opening_cost + leg.cost + label.cost
        if cost >= max(below, tally.least) or leg.most_aboard < 0:
            continue
        if earliest_start(market, ship.fleet, ship.port, ship.ready, leg.hours, label.stop) > label.latest:
            continue
        tally.least, place = min(tally.least, cost), count
        if cost < below:
            while place and found.best[place - 1].cost > cost:
                found.best[place] = found.best[place - 1]
                place -= 1
            found.best[place].cost, found.best[place].end = cost, number
            count = min(count + 1, wanted)
            if count == wanted:
                below = found.best[count - 1].cost
    return count
