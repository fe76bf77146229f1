"""The tables that hold how vessels sail, and the chain that is being timed."""

from dataclasses import dataclass

from laycan.solver.search.jit.tables import Index, Row, Table, Tables

NONE = -1
# Hours later than any operation, and the cost of what is not possible.
NEVER = 1e8
IMPOSSIBLE = 1e300
# What floating-point rounding may add to a sum of hours. Far below the checker's tolerance.
ROUNDING = 1e-9
# The branches that the timing of a final route may take.
FULL_EFFORT = 2000


class Window(Row):
    opens: float
    closes: float


class Port(Row):
    call_hours: float
    end_value: float
    first_gate: Index  # its run of `windows`
    end_gate: Index


class Hire(Row):
    """A vessel's time."""

    open_at: float
    per_hour: float
    cost_if_used: float
    dearest_idling: float  # per hour, in any port
    open_port: Index
    first_off_hire: Index  # its run of `windows`
    end_off_hire: Index
    has_calendar: bool  # gates or off-hire can hold it up


class Call(Row):
    """One vessel in one port."""

    cost: float  # of entering, with the fuel for that
    working: float  # this and the next two are the cost of an hour's fuel
    discharging: float
    idle: float
    most_aboard: float  # by draft


class Way(Row):
    miles: float
    fixed_hours: float  # infinite where there is no such way
    fixed_cost: float
    cost_per_hour: float  # under steam
    fuel_price: float
    most_aboard: float  # by the canals' draft


class Speed(Row):
    hours_per_mile: float
    fuel_per_mile: float


class Condition(Row):
    """A vessel, laden or in ballast."""

    way_table: Index
    first_speed: Index  # its run of `speeds`, from the fastest
    end_speed: Index


class Event(Row):
    """The start of an operation, a passage or a call. The first is the opening, and the last the end."""

    hours: float  # until the next event, sailing aside
    aboard: float  # on the passage that follows
    idle_price: float  # per hour of waiting for it
    due: float  # the vessel is to be ready by then, or else as soon as can be
    late_price: float  # if above 0, being ready after `due` is a choice, at this price an hour
    soonest: float  # result: its time at the fastest
    start: float  # result: its time in the best timing
    price: float  # result: what an hour more before it would cost
    ready: float  # from here on, for one branch: when the vessel is ready for it at the fastest
    earliest: float
    sailing: float  # the hours allotted to its passage
    delay: float  # the hours by which it is put off, to idle where that is cheaper
    ideal: float  # its time if calendars held nothing up
    time: float
    least_price: float  # bounds on `price`, where a window binds
    most_price: float
    leg: Index  # from x ports + to, or NONE
    condition: Index
    gate: Index  # the port whose gate must be open, or NONE
    first_point: Index  # its passage's run of `points`
    end_point: Index
    operation: Index  # how many operations have started once it has
    on_hire: bool  # what it starts may overlap no off-hire


class Limits(Row):
    """What one branch allows an event."""

    opens: float
    closes: float
    ready_by: float
    barred_ways: int  # one bit for each
    fastest: Index  # the run of `speeds` that its passage may use
    slowest: Index


class Point(Row):
    """A corner of a passage's curve."""

    hours: float
    cost: float
    way: Index
    speed: Index


class Stretch(Row):
    """Hours that a passage could take longer, or that an operation could be put off."""

    saving: float  # per hour
    hours: float
    event: Index
    is_delay: bool


class Chain(Row):
    cost: float  # result: passages, calls, hire and idle fuel, less the end value
    late_cost: float  # result: of the events that have a `late_price`
    doubt: float  # result: how far a bound from the events' prices may be too high
    fixed_cost: float  # the part of `cost` that no timing changes
    spare: float  # the hours in `stretches`
    vessel: Index
    port: Index  # of the last operation
    events: Index
    head: Index  # the run of `stretches` in use
    tail: Index
    branches: Index  # how many were tried


WORKING_ROWS: dict[str, type[Row]] = {
    "events": Event,
    "limits": Limits,
    "points": Point,
    "stretches": Stretch,
}


@dataclass(frozen=True, eq=False)
class Timing(Tables):
    """A search may subclass it, and so pass its own tables to the functions of this package."""

    # The problem.
    windows: Table
    ports: Table
    hires: Table  # [vessel]
    calls: Table  # [vessel, port]
    ways: Table  # [way table, leg, way]
    speeds: Table
    conditions: Table  # [2 x vessel + laden]
    # Working space, which each thread needs for itself.
    chain: Chain
    events: Table
    limits: Table  # [branch, event], a stack
    points: Table
    stretches: Table  # by saving, the greatest first
