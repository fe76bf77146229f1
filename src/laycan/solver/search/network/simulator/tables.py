"""A network as tables of records, which is the form that compiled code reads.

Producing and consuming storages mirror each other, so both are a `tank` with a *margin*: the stock above the
minimum where it consumes, the room below the maximum where it produces. Time wears the margin down at `rate`,
every transfer adds to it, and it must lie between 0 and `span`.
"""

from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from laycan.solver.model.problem import Floats, Problem, Storage, Window

Table = NDArray[Any]
Record = Any

# Less than this is no quantity at all.
TRACE = 1e-7
# A call that is made only so that a route is legal moves this share of a compartment.
TOKEN = 1e-6
# A relative difference below this is a tie.
TIE = 1e-9

# The flags of an operation's `rule`, which say how the simulator is to size it.
WAITS = 1  # for stock or room, instead of moving only what it can on arrival
BEYOND_NEED = 2  # may move more than its storage needs before the horizon
LIFTS = 4  # a loading that relieves its storage, whatever the discharges after it take
JUST_IN_TIME = 8  # a loading put off until its vessel will find room, which leaves the stock to others


def record(integers: str = "", reals: str = "") -> np.dtype[Any]:
    fields = [(name, "i8") for name in integers.split()] + [(name, "f8") for name in reals.split()]
    return np.dtype(fields, align=True)


# A search chooses the storage, compartment, `rule`, `most` and `not_before`; the simulator finds the rest.
OPERATION = record("vessel storage compartment rule berth", "most not_before quantity start")
# `cost` includes the call. `hours` is infinite where there is no leg or the vessel may not call.
LEG = record(reals="hours cost")
# The `first_` and `last_` fields mark slices of `Simulation.windows` and `Simulation.berths`.
PORT = record("first_window last_window first_berth last_berth", "call_hours")
# `next` is its place in its route; `alongside` is when it could start there, and `turn` when it is to try.
SHIP = record(
    "port drops dropping holds first_window last_window next sized", "capacity ready alongside turn"
)
HOLD = record("product", "capacity quantity")
# The margin at time t is `base - rate * t`. A unit pumped raises it by `gain`, since the rate runs meanwhile.
# `price` is the shortage cost, `breach` measures broken limits, and `worth` prices demand left for later.
# `out_of_reach` is the need that its operations could not meet with full compartments, and `premium` what a
# unit lost costs more than a unit delivered.
TANK = record(
    "port product supplies priced",
    "span rate hours_per_unit gain setup_hours setup_cost unit_cost price worth tolerance "
    "premium out_of_reach base open_from promised deficit deepest breach fails_at",
)
# Operations start, and limits hold, up to `until`: the horizon, unless only a stage of it is being planned.
# Whatever their quantities, they cost `least_cost` beyond what any plan pays for handling; and they break a
# stock limit if they are `hopeless`.
TALLY = record("max_drops logged hopeless", "horizon until cost least_cost shortage_cost breach")


class State(NamedTuple):
    """All that operations change. `berths` holds the time at which each is free."""

    ships: Table
    holds: Table
    tanks: Table
    berths: Floats
    tally: Table


class Simulation(NamedTuple):
    """A state with the network around it, and the `log` of operations in the order they were carried out."""

    ships: Table
    holds: Table
    tanks: Table
    berths: Floats
    tally: Table
    legs: Table
    ports: Table
    windows: Floats
    log: Table

    def fork(self) -> "Simulation":
        """One that another thread may use."""
        return Simulation(
            *snapshot(self), self.legs, self.ports, self.windows, np.zeros(len(self.log), OPERATION)
        )


class Routes(NamedTuple):
    """Vessel v is to carry out `operations[v, :lengths[v]]`."""

    operations: Table
    lengths: NDArray[np.int64]


def snapshot(simulation: Simulation) -> State:
    state = State(*(table.copy() for table in simulation[: len(State._fields)]))
    state.tally["logged"] = 0
    return state


def empty_routes(simulation: Simulation) -> Routes:
    vessels = len(simulation.ships)
    operations = np.zeros((vessels, len(simulation.log) // max(1, vessels)), OPERATION)
    return Routes(operations, np.zeros(vessels, np.int64))


def build_simulation(problem: Problem, route_length: int) -> Simulation:
    """The network as it opens, with room for `route_length` operations by each vessel."""
    windows: list[Window] = []
    ports, ships = _ports(problem, windows), _ships(problem, windows)
    tally = np.zeros(1, TALLY)
    tally["horizon"] = tally["until"] = problem.horizon
    tally["max_drops"] = problem.max_drops or np.iinfo(np.int32).max
    return Simulation(
        ships=ships,
        holds=_holds(problem),
        tanks=np.array([_tank(storage, problem) for storage in problem.storages], TANK),
        berths=np.full(ports["last_berth"].max(initial=0), -inf),
        tally=tally,
        legs=_legs(problem),
        ports=ports,
        windows=np.array(windows, np.float64).reshape(-1, 2),
        log=np.zeros(len(ships) * route_length, OPERATION),
    )


def _ports(problem: Problem, windows: list[Window]) -> Table:
    ports = np.zeros(len(problem.ports), PORT)
    berths = 0
    for row, port in zip(ports, problem.ports, strict=True):
        row["first_window"], row["first_berth"] = len(windows), berths
        windows += port.gate or ()
        if port.berths is not None and port.berths < len(problem.vessels):
            berths += port.berths
        row["last_window"], row["last_berth"], row["call_hours"] = len(windows), berths, port.call_hours
    return ports


def _ships(problem: Problem, windows: list[Window]) -> Table:
    ships = np.zeros(len(problem.vessels), SHIP)
    for row, vessel in zip(ships, problem.vessels, strict=True):
        row["port"], row["ready"], row["holds"] = vessel.open_port, vessel.open_at, len(vessel.compartments)
        row["drops"], row["dropping"] = vessel.drops_made, vessel.dropping_here
        row["capacity"], row["first_window"] = vessel.capacity, len(windows)
        windows += vessel.off_hire
        row["last_window"] = len(windows)
    return ships


def _holds(problem: Problem) -> Table:
    most = max((len(vessel.compartments) for vessel in problem.vessels), default=1)
    holds = np.zeros((len(problem.vessels), most), HOLD)
    for v, vessel in enumerate(problem.vessels):
        for c, compartment in enumerate(vessel.compartments):
            holds[v, c] = compartment.product, compartment.capacity, compartment.quantity
    return holds


def _legs(problem: Problem) -> Table:
    legs = np.zeros(problem.sailing.hours.shape, LEG)
    call_costs = np.array([port.call_cost for port in problem.ports])
    legs["hours"] = np.where(problem.may_call[:, None, :], problem.sailing.hours, inf)
    legs["cost"] = problem.sailing.cost + call_costs * (1 - np.eye(len(problem.ports)))
    return legs


def cheapest_loading(problem: Problem, product: int) -> float:
    """Per unit."""
    return min(
        (s.cost_per_unit for s in problem.storages if s.supplies and s.product == product), default=0.0
    )


def _tank(storage: Storage, problem: Problem) -> Record:
    rate = abs(storage.rate_per_hour)
    margin = storage.max - storage.initial if storage.supplies else storage.initial - storage.min
    priced = storage.shortage_cost is not None and not storage.supplies
    price = (storage.shortage_cost or 0.0) if priced else 0.0
    base = margin + rate * min(storage.known_at, problem.horizon)
    fields = {
        "port": storage.port,
        "product": storage.product,
        "supplies": storage.supplies,
        "priced": priced,
        "span": storage.max - storage.min,
        "rate": rate,
        "hours_per_unit": storage.hours_per_unit,
        "gain": max(0.0, 1 - rate * storage.hours_per_unit),
        "setup_hours": storage.setup_hours,
        "setup_cost": storage.setup_cost,
        "unit_cost": storage.cost_per_unit,
        "price": price,
        "premium": max(0.0, price - storage.cost_per_unit - cheapest_loading(problem, storage.product)),
        "out_of_reach": rate * problem.horizon - base,
        # Plans store moments to the microsecond, and a warm start must still count as feasible.
        "tolerance": TRACE + rate * 1e-8,
        "base": base,
        "open_from": storage.known_at,
        "fails_at": inf,
    }
    return tuple(fields.get(name, 0.0) for name in TANK.names or ())
