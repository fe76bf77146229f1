"""Port hours and off-hire, read forward for the earliest start and backward for the latest."""

from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.mip.rounding import SLACK_HOURS
from laycan.solver.search.tramp.columns.routes.market import NEVER, Market


@inlined
def earliest_start(market: Market, fleet: int, origin: int, ready: float, hours: float, stop: int) -> float:
    """Of a stop that is `hours` from where the vessel is `ready`. Its window may have closed by then."""
    if market.fleets[fleet].has_calendar:
        return _earliest_by_calendar(market, fleet, origin, ready, hours, stop)
    return float(max(ready + hours, market.stops[fleet, stop].opens))


@inlined
def latest_start(market: Market, fleet: int, stop: int, hours: float, port: int, due: float) -> float:
    """Of a stop that is `hours` from a port where work is `due`. Its window may not have opened by then."""
    if market.fleets[fleet].has_calendar:
        return _latest_by_calendar(market, fleet, stop, hours, port, due)
    terms = market.stops[fleet, stop]
    return float(min(terms.closes, due - hours - terms.hours))


@subroutine
def hours_on_hire(market: Market, fleet: int, until: float) -> float:
    hours = until
    for index in range(market.fleets[fleet].first_off_hire, market.fleets[fleet].end_off_hire):
        hours -= max(0.0, min(until, market.windows[index].closes) - market.windows[index].opens)
    return hours


@subroutine
def _earliest_by_calendar(
    market: Market, fleet: int, origin: int, ready: float, hours: float, stop: int
) -> float:
    terms = market.stops[fleet, stop]
    if terms.port != origin:
        call_hours, leaves = market.ports[terms.port].call_hours, -NEVER
        while leaves < ready:
            leaves = _next_open(market, origin, ready)
            ready = _next_on_hire(market, fleet, leaves, hours - call_hours)
        ready = _next_open(market, terms.port, ready + hours - call_hours) + call_hours
    start: float = max(ready, terms.opens)
    return start if terms.done_before else _next_on_hire(market, fleet, start, terms.hours)


@subroutine
def _latest_by_calendar(market: Market, fleet: int, stop: int, hours: float, port: int, due: float) -> float:
    terms = market.stops[fleet, stop]
    if terms.port != port:
        passage, leaves = hours - market.ports[port].call_hours, NEVER
        due = _last_open(market, port, due - market.ports[port].call_hours) - passage
        while leaves > due >= 0:
            leaves = _last_open(market, terms.port, due)
            due = _last_on_hire(market, fleet, leaves, passage)
    start: float = min(terms.closes, due - terms.hours)
    return start if terms.done_before else _last_on_hire(market, fleet, start, terms.hours)


@subroutine
def _gate_at(market: Market, port: int, moment: float) -> int:
    """The first of the port's windows that has not closed; the last never does."""
    low, high = int(market.ports[port].first_gate), int(market.ports[port].end_gate) - 1
    while low < high:
        middle = (low + high) >> 1
        if market.windows[middle].closes + SLACK_HOURS < moment:
            low = middle + 1
        else:
            high = middle
    return low


@subroutine
def _next_open(market: Market, port: int, moment: float) -> float:
    return float(max(moment, market.windows[_gate_at(market, port, moment)].opens))


@subroutine
def _last_open(market: Market, port: int, moment: float) -> float:
    gate = _gate_at(market, port, moment)
    if market.windows[gate].opens <= moment:
        return moment
    return market.windows[gate - 1].closes + SLACK_HOURS if gate > market.ports[port].first_gate else -NEVER


@subroutine
def _next_on_hire(market: Market, fleet: int, moment: float, hours: float) -> float:
    for index in range(market.fleets[fleet].first_off_hire, market.fleets[fleet].end_off_hire):
        if moment + hours > market.windows[index].opens + SLACK_HOURS:
            moment = max(moment, market.windows[index].closes)
    return moment


@subroutine
def _last_on_hire(market: Market, fleet: int, moment: float, hours: float) -> float:
    for index in range(market.fleets[fleet].end_off_hire - 1, market.fleets[fleet].first_off_hire - 1, -1):
        if moment < market.windows[index].closes:
            moment = min(moment, market.windows[index].opens + SLACK_HOURS - hours)
    return moment
