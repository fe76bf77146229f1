"""What each cargo and each passage takes and costs, vessel by vessel.

Hire and a vessel's cheapest idle fuel are charged once, on all its hours. That fuel is taken off the rest.
"""

from typing import NamedTuple

import numpy as np

from laycan.solver.model.problem import Cargo, Floats, Problem, Stop
from laycan.solver.model.sailing import Ways
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.mip.rounding import SLACK_HOURS, SLACK_SHARE
from laycan.solver.search.tramp.columns.routes import market
from laycan.solver.search.tramp.columns.routes.market import NEVER, NONE


class Rates:
    """Fuel is by `[vessel, port]`, beyond what is in each vessel's `hourly` cost. `end_costs` are by port."""

    def __init__(self, problem: Problem) -> None:
        fuel, base = problem.port_fuel, problem.port_fuel.idle.min(axis=1, keepdims=True)
        self.working, self.discharging, self.idle = (
            fuel.working - base,
            fuel.discharging - base,
            fuel.idle - base,
        )
        self.hourly: Floats = base[:, 0] + [ship.hire_per_hour for ship in problem.vessels]
        self.best_end = max(port.end_value for port in problem.ports)
        self.end_costs = np.array([self.best_end - port.end_value for port in problem.ports])
        self.most_aboard = np.minimum(problem.most_aboard, [[ship.capacity] for ship in problem.vessels])


class Handling(NamedTuple):
    """`stops` is by `[vessel, stop]`. `freights` are the most earned; a stop costs any shortfall."""

    stops: Table
    freights: Floats


def handling_of(problem: Problem, rates: Rates) -> Handling:
    stops = np.zeros((len(problem.vessels), 2 * len(problem.cargoes)), market.Stop)
    freights = np.zeros(len(problem.cargoes))
    for index, cargo in enumerate(problem.cargoes):
        load, discharge = stops[:, 2 * index], stops[:, 2 * index + 1]
        margin = cargo.freight_per_unit - _describe(
            discharge, cargo, cargo.discharge, rates, rates.discharging
        )
        margin -= _describe(load, cargo, cargo.load, rates, rates.working)
        # The owner's option is valued as if it took no room and no time.
        most = np.minimum(rates.most_aboard[:, cargo.load.port], rates.most_aboard[:, cargo.discharge.port])
        extra = np.maximum(margin, 0) * (np.clip(most, cargo.size.least, cargo.size.most) - cargo.size.least)
        freights[index] = cargo.freight + cargo.freight_per_unit * cargo.size.least + extra.max()
        discharge["cost"] += extra.max() - extra
        if cargo.baseline_vessel != NONE:
            discharge["cost"] += problem.change_cost * (np.arange(len(stops)) != cargo.baseline_vessel)
        if cargo.aboard != NONE:
            ship = problem.vessels[cargo.aboard]
            load["port"], load["opens"], load["closes"] = ship.open_port, ship.open_at, ship.open_at
            load["hours"], load["cost"], load["done_before"] = 0.0, 0.0, True
    stops["closes"] += SLACK_HOURS
    return Handling(stops, freights)


def _describe(stop: Table, cargo: Cargo, given: Stop, rates: Rates, transferring: Floats) -> Floats:
    """Fill in a stop for every vessel, and return what its fuel costs a unit."""
    port, quantity, room = given.port, cargo.size.least, max(cargo.size.least, cargo.size.reserved)
    per_unit: Floats = transferring[:, port] * given.hours_per_unit
    spare_hours = given.hours_per_unit * (room - quantity)
    reserved = rates.idle[:, port] * spare_hours
    stop["end_cost"] = rates.end_costs[port] - reserved - rates.hourly * spare_hours
    stop["cost"] = given.cost + rates.working[:, port] * given.fixed_hours + per_unit * quantity + reserved
    stop["hours"] = given.fixed_hours + given.hours_per_unit * room
    stop["port"], stop["opens"], stop["closes"] = port, *given.window
    stop["quantity"], stop["room"], stop["allowed"], stop["sole"] = quantity, room, cargo.vessels, cargo.sole
    return per_unit


class Passages(NamedTuple):
    """By condition, ballast and then laden. `ways` and `speeds` are None where no passage has a choice."""

    legs: Table
    ways: list[Table] | None
    speeds: list[Table] | None


def passages_of(problem: Problem, sisters: list[int], *, timed: bool) -> Passages:
    vessel = sisters[0]
    count, idling = len(problem.ports), float(problem.port_fuel.idle[vessel].min())
    sails = ~np.eye(count, dtype=bool)
    call_hours = sails * np.array([port.call_hours for port in problem.ports])
    call_cost = sails * np.array([port.call_cost for port in problem.ports])
    call_cost += call_hours * (problem.port_fuel.working[vessel] - idling)
    # A vessel may leave a port that it could not enter, also with the cargo that it opens with.
    limit = problem.most_aboard[vessel]
    leaving = np.maximum(limit, 0)
    for v in sisters:
        port = problem.vessels[v].open_port
        if sum(cargo.size.least for cargo in problem.cargoes if cargo.aboard == v) > leaving[port]:
            leaving[port] = np.inf
    room = np.where(sails, np.minimum.outer(leaving, limit), np.inf) * (1 + SLACK_SHARE)
    legs = np.zeros((2, count, count), market.Leg)
    if not timed:
        legs["hours"] = np.minimum(problem.sailing.hours[vessel] + call_hours, NEVER)
        legs["cost"], legs["most_aboard"] = np.minimum(problem.sailing.cost[vessel] + call_cost, NEVER), room
        return Passages(legs, None, None)
    ways, speeds = [], []
    for laden, leg in enumerate(legs):
        given = problem.sailing.ways(vessel, bool(laden))
        way, exists = np.zeros(given.miles.shape, market.Way), np.isfinite(given.fixed_hours)
        way["hours"] = np.where(exists, given.fixed_hours + call_hours[..., None], NEVER)
        way["cost"] = (
            given.fixed_cost + call_cost[..., None] - idling * np.where(exists, given.fixed_hours, 0)
        )
        way["miles"], way["fuel_price"] = given.miles, given.fuel_price
        way["hourly"] = given.cost_per_day / 24 - idling
        way["most_aboard"] = np.where(
            exists, np.minimum(given.most_aboard * (1 + SLACK_SHARE), room[..., None]), -1
        )
        speed = _lower_hull(given)
        per_mile = way["hourly"][..., None] * speed["pace"] + given.fuel_price[..., None] * speed["fuel"]
        leg["cost"] = np.where(exists, way["cost"] + given.miles * per_mile.min(axis=-1), NEVER).min(axis=-1)
        leg["hours"] = (way["hours"] + given.miles * speed["pace"][0]).min(axis=-1)
        leg["most_aboard"] = way["most_aboard"].max(axis=-1)
        ways.append(way.reshape(count * count, -1))
        speeds.append(speed)
    return Passages(legs, ways, speeds)


def _lower_hull(ways: Ways) -> Table:
    """From the fastest. A speed that is dearer than a blend of its neighbours is priced as that blend."""
    hull: list[tuple[float, float]] = []
    for pace, fuel in zip(1 / ways.knots[::-1], ways.fuel_per_mile[::-1], strict=True):
        while len(hull) > 1 and _slope(hull[-2], hull[-1]) >= _slope(hull[-1], (pace, fuel)):
            hull.pop()
        hull.append((pace, fuel))
    return np.array(hull, market.Speed)


def _slope(faster: tuple[float, float], slower: tuple[float, float]) -> float:
    return (slower[1] - faster[1]) / (slower[0] - faster[0])
