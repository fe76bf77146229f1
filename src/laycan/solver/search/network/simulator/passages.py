"""Rules 11 to 14: each passage's way and speed, and what a vessel's time costs."""

from math import inf

from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.network.simulator.rows import ROUNDING, TRACE, Ship, Tank
from laycan.solver.search.network.simulator.tables import Simulation
from laycan.solver.search.network.simulator.timing import (
    hours_on_hire,
    last_open,
    next_departure,
    next_off_hire,
    next_open,
)


@subroutine
def _best_passage(sim: Simulation, ship: Ship, port: int, limit: float, hourly: float) -> tuple[float, float]:
    """Hours and cost of the cheapest, at `hourly` for time, within `limit` hours; or of the fastest."""
    table, leg = ship.ways + (ship.aboard > 0), ship.port * len(sim.ports) + port
    speeds = sim.speeds[table]
    best, least, fastest = (inf, inf), inf, (inf, inf)
    for index in range(len(sim.ways[table, leg])):
        way = sim.ways[table, leg, index]
        if way.fixed_hours == inf or ship.aboard > way.most_aboard * (1 + 1e-9):
            continue
        slower = inf, inf
        for speed in range(len(speeds)):
            steaming = way.miles * speeds[speed].hours_per_mile
            fuel = way.miles * speeds[speed].fuel_per_mile
            hours = way.fixed_hours + steaming
            cost = way.fixed_cost + steaming * way.cost_per_hour + fuel * way.fuel_price
            if hours <= limit + ROUNDING and cost + hourly * hours < least:
                best, least = (hours, cost), cost + hourly * hours
            if hours < limit < slower[0] < inf:
                in_time = cost + (slower[1] - cost) * (limit - hours) / (slower[0] - hours)
                if in_time + hourly * limit < least:
                    best, least = (limit, in_time), in_time + hourly * limit
            slower = hours, cost
        if slower < fastest:
            fastest = slower
    return best if least < inf else fastest


@inlined
def alongside_after(sim: Simulation, vessel: int, port: int, hours: float) -> float:
    """When the vessel could first work at `port`, if the passage took `hours`; infinite if it cannot."""
    ship = sim.ships[vessel]
    if hours == inf or port == ship.port:
        return float(ship.ready + hours)
    if ship.cramped and ship.aboard > sim.stays[vessel, port].most_aboard * (1 + 1e-9) + TRACE:
        return inf
    arrival = next_departure(sim, ship, hours) + hours
    return float(next_open(sim, sim.ports[port], arrival) + sim.ports[port].call_hours)


@inlined
def alongside_at(sim: Simulation, vessel: int, port: int) -> float:
    """At the fastest."""
    ship = sim.ships[vessel]
    hours = sim.legs[vessel, ship.port, port].hours
    if ship.ways >= 0 and hours < inf:
        hours = _best_passage(sim, ship, port, -inf, 0.0)[0]
    return alongside_after(sim, vessel, port, hours)


@subroutine
def _hours_to_sail(sim: Simulation, ship: Ship, port: int, leaves: float, start: float) -> float:
    """The longest passage that is over in time for `start`, and before any off-hire."""
    enters = last_open(sim, sim.ports[port], start - sim.ports[port].call_hours)
    return min(enters, next_off_hire(sim, ship, leaves)) - leaves


@subroutine
def planned_hours(sim: Simulation, ship: Ship, port: int, haste: float, deadline: float) -> float:
    """At the speed that pays best, or as much faster as it takes to start by the deadline."""
    leaves = next_departure(sim, ship, _best_passage(sim, ship, port, -inf, 0.0)[0])
    limit = _hours_to_sail(sim, ship, port, leaves, deadline)
    return _best_passage(sim, ship, port, limit, ship.hire + haste)[0]


@subroutine
def cost_of_time(
    sim: Simulation, vessel: int, tank: Tank, start: float, setup_hours: float, transfer_hours: float
) -> float:
    """Hire and fuel until an operation ends, beyond the leg's least cost. A wait is spent sailing slowly."""
    ship, there, port = sim.ships[vessel], sim.stays[vessel, tank.port], sim.ports[tank.port]
    cost = ship.hire * hours_on_hire(sim, ship, ship.paid_until, start + setup_hours + transfer_hours)
    cost += (
        there.working * setup_hours + (there.working if tank.supplies else there.discharging) * transfer_hours
    )
    cost, ship.cost_if_used = cost + ship.cost_if_used, 0.0
    if tank.port == ship.port:
        return float(cost + there.idle * hours_on_hire(sim, ship, ship.paid_until, start))
    leg = sim.legs[vessel, ship.port, tank.port]
    hours = _best_passage(sim, ship, tank.port, -inf, 0.0)[0] if ship.ways >= 0 else leg.hours
    leaves = next_departure(sim, ship, hours)
    if ship.ways >= 0:
        limit = _hours_to_sail(sim, ship, tank.port, leaves, start)
        hours, sailing = _best_passage(sim, ship, tank.port, limit, -there.idle)
        cost += sailing + port.call_cost + sim.ports[ship.port].end_value - leg.cost
    cost += sim.stays[vessel, ship.port].idle * hours_on_hire(sim, ship, ship.paid_until, leaves)
    enters = next_open(sim, port, leaves + hours)
    waiting = hours_on_hire(sim, ship, leaves + hours, enters)
    waiting += hours_on_hire(sim, ship, enters + port.call_hours, start)
    return float(cost + there.working * port.call_hours + there.idle * waiting)
