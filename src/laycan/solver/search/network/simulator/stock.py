"""Rule 7 for one tank.

Each transfer is checked at its start and its end, counting those before it in full. Between such points the
margin cannot leave its limits, so transfers may overlap and no stock curve has to be kept.
"""

from math import inf

from laycan.solver.search.network.simulator.routine import inlined
from laycan.solver.search.network.simulator.tables import Record


@inlined
def room(tank: Record, start: float) -> float:
    """The most that an operation starting then can move: stock to load, or room to discharge into."""
    margin = tank.base - tank.rate * (start + tank.setup_hours)
    free = tank.span - (max(margin, 0.0) if tank.priced else margin)
    if tank.gain > 0:
        return float(max(free, 0.0) / tank.gain)
    return inf if free >= 0 else 0.0


@inlined
def room_by_waiting(tank: Record, start: float, until: float) -> float:
    """The most it can move if it waits, though not so long that the tank breaks its other limit."""
    if tank.rate > 0:
        until = min(until, max(start, tank.base / tank.rate - tank.setup_hours))
    return room(tank, until)


@inlined
def room_at(tank: Record, quantity: float) -> float:
    """The first start at which `quantity` fits."""
    if tank.rate == 0:
        return -inf
    return float((tank.base + quantity * tank.gain - tank.span) / tank.rate - tank.setup_hours)


@inlined
def need(tank: Record, start: float, horizon: float) -> float:
    """What is left to move before the horizon, if the next operation starts then."""
    covered = tank.base
    if tank.priced:
        covered = max(covered, tank.rate * (start + tank.setup_hours))
    return float(max(tank.rate * horizon - covered, 0.0))


@inlined
def settle(tank: Record, moment: float) -> float:
    """Accounts for the margin running out before `moment`, and returns the cost of the demand lost."""
    short = tank.rate * moment - tank.base
    if short <= 0 or (short <= tank.tolerance and not tank.priced):
        return 0.0
    if tank.fails_at == inf:
        tank.fails_at = tank.base / tank.rate if tank.rate > 0 else 0.0
    if tank.priced:
        tank.base += short
        return float(short * tank.price)
    # Both the time spent outside the limit and the greatest depth count, so that all relief shows.
    tank.breach += (max(short - tank.deficit, 0.0) + max(short - tank.deepest, 0.0)) / 2
    tank.deficit = max(tank.deficit, short)
    tank.deepest = max(tank.deepest, short)
    return 0.0


@inlined
def transfer(tank: Record, start: float, quantity: float, until: float) -> float:
    """Books an operation, and returns the cost of the demand lost before it is over."""
    begins = start + tank.setup_hours
    ends = begins + quantity * tank.hours_per_unit
    lost = settle(tank, min(begins, until))
    if tank.priced:
        # The limits hold whatever the order, but what is lost is exact only if transfers start in turn.
        tank.open_from = start
    if tank.gain == 0 and ends > until:
        # A pump slower than the rate leaves the margin falling, and only what it moves in time helps.
        quantity = max(until - begins, 0.0) / tank.hours_per_unit
    tank.base += quantity
    tank.deficit = max(tank.deficit - quantity, 0.0)
    if tank.gain == 0:
        lost += settle(tank, min(ends, until))
        if tank.priced:
            # What is lost while such pumps overlap could not be told from their starts and ends.
            tank.open_from = ends - tank.setup_hours
    return lost
