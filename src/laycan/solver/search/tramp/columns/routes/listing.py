"""For every set of cargoes that a vessel can carry within a limit on priced cost, its cheapest route.

Paths grow forward, shortest first. The labels of a certifying pass say what the rest must cost at least.
"""

import numpy as np

from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.jit.tables import Bits
from laycan.solver.search.tramp.columns.routes.calendars import earliest_start, hours_on_hire
from laycan.solver.search.tramp.columns.routes.costing import earnings, hand_back, route_cost
from laycan.solver.search.tramp.columns.routes.found import Found, Path
from laycan.solver.search.tramp.columns.routes.holds import empty_hold
from laycan.solver.search.tramp.columns.routes.labels import Labels
from laycan.solver.search.tramp.columns.routes.market import NONE, Market

_OPENING = 1
_WORK_PER_PORT, _WORK_PER_ARC, _WORK_PER_PATH = 6, 4, 80


@subroutine
def begin_listing(market: Market, tables: Labels, found: Found, vessel: int) -> None:
    ship, tally = market.vessels[vessel], found.tally
    for number in range(_OPENING, tally.paths):
        found.chains[_chain(found, found.paths[number])] = 0
    for cargo in range(len(found.loaded_by)):
        found.loaded_by[cargo] = 0
    path = found.paths[_OPENING]
    path.carried, path.ready, path.cost, path.port = 0, ship.ready, ship.opening_cost, ship.port
    path.hold, path.is_beaten = empty_hold(market, tables, ship.fleet), False
    tally.taken, tally.paths, tally.least = _OPENING, _OPENING + 1, ship.idle_cost


@subroutine
def list_routes(market: Market, tables: Labels, found: Found, vessel: int, limit: float, work: int) -> bool:
    """Go on for about so much work. True once all are handed back, or the tables are full."""
    tally, fleet = found.tally, market.vessels[vessel].fleet
    while tally.taken < tally.paths and tally.work < work and not tally.is_full:
        path = found.paths[tally.taken]
        if tally.paths + len(market.stops[fleet]) + 1 >= len(found.paths):
            tally.is_full = True
        elif not path.is_beaten and path.port == NONE:
            length = _lay_out(found, path.before)
            hand_back(market, found, vessel, length, path.cost + earnings(market, found, fleet, length))
            tally.least = min(tally.least, path.cost)
        elif not path.is_beaten:
            _extend(market, tables, found, vessel, limit)
        tally.taken += 1
    return tally.is_full or tally.taken == tally.paths


@subroutine
def _extend(market: Market, tables: Labels, found: Found, vessel: int, limit: float) -> None:
    fleet, number = market.vessels[vessel].fleet, found.tally.taken
    path = found.paths[number]
    hold, earlier = tables.holds[path.hold], number
    if not hold.aboard and number != _OPENING:
        _finish(market, found, vessel, limit)
    while earlier != _OPENING:
        found.loaded_by[found.paths[earlier].stop >> 1], earlier = number, found.paths[earlier].before
    for port in range(len(market.ports)):
        found.is_promising[port] = _is_promising(market, tables, fleet, path, port, limit)
    found.tally.work += _WORK_PER_PORT * len(market.ports) + _WORK_PER_ARC * (hold.end_arc - hold.first_arc)
    for index in range(hold.first_arc, hold.end_arc):
        arc = tables.arcs[index]
        stop = arc.stop ^ 1
        terms = market.stops[fleet, stop]
        if not found.is_promising[terms.port] or (not stop & 1 and found.loaded_by[stop >> 1] == number):
            continue
        leg = market.legs[2 * fleet + (hold.aboard > 0), path.port, terms.port]
        start = earliest_start(market, fleet, path.port, path.ready, leg.hours, stop)
        if start > terms.closes or tables.holds[arc.hold].round != tables.counts.round:
            continue
        longer = found.paths[found.tally.paths]
        longer.carried = path.carried if stop & 1 else path.carried + market.keys[stop]
        longer.ready, longer.cost = start + terms.hours, path.cost + leg.cost + terms.priced_cost
        longer.hold, longer.port, longer.stop, longer.before = arc.hold, terms.port, stop, number
        if _can_finish(market, tables, found, fleet, longer, limit):
            _keep(found, not market.fleets[fleet].is_timed)


@inlined
def _is_promising(market: Market, tables: Labels, fleet: int, path: Path, port: int, limit: float) -> bool:
    """Whether the path could finish within the limit, with its next stop in that port."""
    hold = tables.holds[path.hold]
    label = tables.states[hold.first_state + port].cheapest
    leg = market.legs[2 * fleet + (hold.aboard > 0), path.port, port]
    while label != NONE and path.cost + leg.cost + tables.labels[label].cost <= limit:
        if path.ready + leg.hours <= tables.labels[label].latest:
            return bool(hold.load <= leg.most_aboard)
        label = tables.labels[label].dearer
    return False


@subroutine
def _can_finish(market: Market, tables: Labels, found: Found, fleet: int, path: Path, limit: float) -> bool:
    if not tables.holds[path.hold].aboard and _if_ended(market, fleet, path) <= limit:
        return True
    for port in range(len(market.ports)):
        found.tally.work += _WORK_PER_PORT
        if _is_promising(market, tables, fleet, path, port, limit):
            return True
    return False


@subroutine
def _if_ended(market: Market, fleet: int, path: Path) -> float:
    hire = market.fleets[fleet].hourly_cost * hours_on_hire(market, fleet, path.ready)
    return float(path.cost + market.stops[fleet, path.stop].end_cost + hire)


@subroutine
def _finish(market: Market, found: Found, vessel: int, limit: float) -> None:
    """Queue the route that ends here. By its turn, it has met every other with the same cargoes."""
    fleet, number = market.vessels[vessel].fleet, found.tally.taken
    cost = _if_ended(market, fleet, found.paths[number])
    if cost <= limit and market.fleets[fleet].is_timed:
        length = _lay_out(found, number)
        cost = route_cost(market, found, vessel, length) - earnings(market, found, fleet, length)
    if cost <= limit:
        found.paths[found.tally.paths] = found.paths[number]
        ended = found.paths[found.tally.paths]
        ended.cost, ended.ready, ended.port, ended.before = cost, 0.0, NONE, number
        _keep(found, True)


@subroutine
def _keep(found: Found, compares: bool) -> None:
    """Keep the newest path, unless one with the same cargoes and port is as early and as cheap."""
    new = found.paths[found.tally.paths]
    new.is_beaten = False
    found.tally.work += _WORK_PER_PATH
    if compares:
        number = new.chained = int(found.chains[_chain(found, new)])
        while number:
            old = found.paths[number]
            if old.carried == new.carried and old.hold == new.hold and old.port == new.port:
                if old.ready <= new.ready and old.cost <= new.cost:
                    return
                old.is_beaten |= new.ready <= old.ready and new.cost <= old.cost
            number = old.chained
        found.chains[_chain(found, new)] = found.tally.paths
    found.tally.paths += 1


@inlined
def _chain(found: Found, path: Path) -> Bits:
    return (path.carried + np.uint64(61 * path.hold + path.port + 1)) & np.uint64(len(found.chains) - 1)


@subroutine
def _lay_out(found: Found, number: int) -> int:
    """Put a path's stops in `visits`, and return how many they are."""
    length, earlier = 0, number
    while earlier != _OPENING:
        length, earlier = length + 1, found.paths[earlier].before
    for place in range(length, 0, -1):
        found.visits[place].stop, number = found.paths[number].stop, found.paths[number].before
    return length
