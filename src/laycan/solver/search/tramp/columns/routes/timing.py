"""The least cost of a route over all its times, speeds and ways.

For one choice of ways, the cost of starting a stop is a convex, piecewise linear function of when. A passage
merges its own pieces into that by slope, and a window cuts off both ends. Port hours and off-hire only hold
back the earliest start, so with them the figure may be too low, but never too high.
"""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.tramp.columns.routes.calendars import hours_on_hire
from laycan.solver.search.tramp.columns.routes.found import Found
from laycan.solver.search.tramp.columns.routes.market import NEVER, NONE, Market, Way

_MOST_PASSAGES_TRIED = 2000
_WORK_PER_PASSAGE = 80


@subroutine
def timed_cost(market: Market, found: Found, vessel: int, length: int, least: float) -> float:
    """Of the route in `visits`, trying its ways depth first. It is known to cost at least `least`."""
    ship, visits = market.vessels[vessel], found.visits
    visits[0].begins, visits[0].cost, visits[0].pieces = ship.ready, ship.opening_cost, 0
    best, depth, visits[1].way = NEVER, 1, NONE
    for _ in range(_MOST_PASSAGES_TRIED):
        if depth == 0:
            return best
        visit = visits[depth]
        port = market.stops[ship.fleet, visit.stop].port
        origin = market.stops[ship.fleet, visits[depth - 1].stop].port if depth > 1 else ship.port
        ways = market.ways[2 * ship.fleet + visit.laden, origin * len(market.ports) + port]
        visit.way += 1
        if visit.way == len(ways) or ways[visit.way].hours >= NEVER:
            depth -= 1
        elif visit.load <= ways[visit.way].most_aboard:
            found.tally.work += _WORK_PER_PASSAGE
            _sail(market, found, ship.fleet, depth, ways[visit.way])
            if not _cut_to_window(found, depth, market.stops[ship.fleet, visit.stop].closes):
                continue
            if depth == length:
                best = min(best, _finished(market, found, ship.fleet, depth))
            else:
                depth += 1
                visits[depth].way = NONE
    return least


@subroutine
def _sail(market: Market, found: Found, fleet: int, depth: int, way: Way) -> None:
    before, visit = found.visits[depth - 1], found.visits[depth]
    stop, speeds = market.stops[fleet, visit.stop], market.speeds[2 * fleet + visit.laden]
    worked = market.stops[fleet, before.stop].hours if depth > 1 else 0.0
    visit.begins = before.begins + worked + way.hours + way.miles * speeds[0].pace
    steaming = way.miles * (speeds[0].pace * way.hourly + speeds[0].fuel * way.fuel_price)
    visit.cost, visit.pieces = before.cost + way.cost + steaming + stop.cost, 0
    waiting, old, speed = market.stays[fleet, stop.port].waiting_cost, 0, 1
    while True:
        piece = found.pieces[depth, visit.pieces]
        visit.pieces += 1
        piece.hours, piece.slope, slows = NEVER, waiting, False
        if speed < len(speeds) and way.miles * (speeds[speed].pace - speeds[speed - 1].pace) > 0:
            slower = speeds[speed].pace - speeds[speed - 1].pace
            slope = way.hourly + way.fuel_price * (speeds[speed].fuel - speeds[speed - 1].fuel) / slower
            if slope < waiting:
                piece.hours, piece.slope, slows = way.miles * slower, slope, True
        if old < before.pieces and found.pieces[depth - 1, old].slope < piece.slope:
            found.pieces[depth, visit.pieces - 1] = found.pieces[depth - 1, old]
            old += 1
        elif slows:
            speed += 1
        else:
            return


@subroutine
def _cut_to_window(found: Found, depth: int, closes: float) -> bool:
    visit, kept = found.visits[depth], 0
    if visit.begins > closes:
        return False
    moment, visit.begins = visit.begins, max(visit.begins, visit.earliest)
    for index in range(visit.pieces):
        slope, ends = found.pieces[depth, index].slope, min(moment + found.pieces[depth, index].hours, closes)
        visit.cost += slope * max(0.0, min(ends, visit.begins) - moment)
        if ends > max(moment, visit.begins):
            found.pieces[depth, kept].hours, found.pieces[depth, kept].slope = (
                ends - max(moment, visit.begins),
                slope,
            )
            kept += 1
        moment = ends
    visit.pieces = kept
    return True


@subroutine
def _finished(market: Market, found: Found, fleet: int, depth: int) -> float:
    """With the hourly cost until the end. That is least at first, or where a piece or off-hire ends."""
    visit, terms = found.visits[depth], market.fleets[fleet]
    stop = market.stops[fleet, visit.stop]
    moment, cost = visit.begins + stop.hours, visit.cost + stop.end_cost
    least: float = cost + terms.hourly_cost * hours_on_hire(market, fleet, moment)
    for index in range(visit.pieces):
        piece = found.pieces[depth, index]
        for window in range(terms.first_off_hire, terms.end_off_hire + 1):
            hours = piece.hours
            if window < terms.end_off_hire:
                hours = min(hours, max(0.0, market.windows[window].closes - moment))
            hire = terms.hourly_cost * hours_on_hire(market, fleet, moment + hours)
            least = min(least, cost + piece.slope * hours + hire)
        moment, cost = moment + piece.hours, cost + piece.slope * piece.hours
    return least
