"""The tables that describe a cargo problem to the pricer.

Cargo c has two *stops*: it loads at 2c and is discharged at 2c + 1. A cargo that is already aboard is loaded
at no cost, where and when its vessel opens. Vessels that differ only in their openings are a *fleet*.

No cost here is above the true one and no limit is tighter, so whatever bounds these routes bounds every plan.
"""

from dataclasses import dataclass

from laycan.solver.search.jit.tables import Index, Row, Table, Tables

NONE = -1
# Later than any hour, and dearer than any route.
NEVER = 1e300


class Fleet(Row):
    hourly_cost: float  # hire and the cheapest idle fuel, until the last operation ends
    first_off_hire: Index  # in `windows`
    end_off_hire: Index
    has_calendar: bool
    is_timed: bool  # a route's cost depends on its times


class Vessel(Row):
    ready: float
    opening_cost: float  # of being used at all, less the hourly cost of the time before it is ready
    idle_cost: float  # of doing nothing at all
    port: Index
    fleet: Index


class Stop(Row):
    opens: float
    closes: float
    hours: float
    cost: float
    priced_cost: float  # less the cargo's price, as the current pass splits that between its stops
    end_cost: float  # of ending the route here: end value lost, less the cost of port time only reserved
    quantity: float
    room: float
    delivered: float  # the earliest that the cargo can have been discharged
    port: Index
    allowed: bool
    sole: bool
    done_before: bool  # the loading of a cargo that is aboard


class Leg(Row):
    """The best of each figure over all ways and speeds, the call included."""

    hours: float
    cost: float
    most_aboard: float


class Way(Row):
    """It takes `hours + miles * pace`, and costs `cost + miles * (pace * hourly + fuel * fuel_price)`."""

    hours: float
    cost: float
    miles: float
    hourly: float
    fuel_price: float
    most_aboard: float


class Speed(Row):
    pace: float  # hours a mile
    fuel: float  # tonnes a mile


class Port(Row):
    call_hours: float
    first_gate: Index  # in `windows`
    end_gate: Index


class Stay(Row):
    """A fleet's terms in one port."""

    reached: float  # the earliest that any of its vessels can work there
    waiting_cost: float  # an hour, beyond the fleet's hourly cost


class Window(Row):
    opens: float
    closes: float


@dataclass(frozen=True, eq=False)
class Market(Tables):
    """A *condition* is twice a fleet's number, and 1 more when laden."""

    fleets: Table
    vessels: Table
    stops: Table  # [fleet, stop]
    legs: Table  # [condition, from, to]
    ways: Table  # [condition, from * ports + to, way]; one that does not exist takes NEVER hours
    speeds: Table  # [condition, speed], from the fastest, on the lower convex hull
    quickest: Table  # [fleet, from, to], hours by way of any other calls
    ports: Table
    stays: Table  # [fleet, port]
    windows: Table
    capacities: Table  # [fleet]
    keys: Table  # random bits for each stop and then each fleet; a set is known by the sum of its keys
