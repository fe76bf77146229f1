"""What the kernels work on.

Both kinds of storage are read alike. What is *ready* is the product that a source can load, or the room that
a sink can fill. It grows with the storage's *flow*, and what would take it past the storage's span is lost.
"""

from dataclasses import dataclass

from laycan.solver.search.jit.random_draws import Stream
from laycan.solver.search.jit.tables import Index, Row, Table, Tables

NEVER = 1e18
# Of hours and of quantities. Far below what the checker allows.
ROUNDING = 1e-7
# The layers of the state: before any voyage, after those that stay as they are, before the voyage at the
# cursor, and in a trial from there.
OPENING, SETTLED, CURSOR, TRIAL = range(4)


class Voyage(Row):
    """One entry of the list. It goes to whichever vessel of the class suits best when its turn comes."""

    vessel_class: Index
    source: Index  # NONE for a cargo that is aboard when its vessel opens
    sink: Index  # NONE where the vessel loads and stops
    opening: Index  # in `openings`; read only without a source
    from_port: Index  # a vessel that lies here is preferred; NONE for no preference
    ballast_pace: Index  # 0 is the fastest
    laden_pace: Index


class Record(Row):
    """What came of a voyage. Sums run from the head of the list."""

    objective: float
    losses: float  # the part of `objective` that is lost product and broken limits
    fingerprint: int  # of the whole state after it
    loads_at: float
    discharges_at: float
    vessel: int  # NONE where the voyage could not be made


class VesselClass(Row):
    """Sisters, which differ only in where and when they open. They are `ships[first:last]`."""

    capacity: float
    first: Index
    last: Index
    first_off_hire: Index  # in `windows`
    last_off_hire: Index


class Opening(Row):
    """A vessel that opens laden."""

    at: float
    quantity: float
    vessel: Index
    vessel_class: Index
    product: Index
    sink_here: Index  # a sink for it in its open port, or NONE


class Passage(Row):
    """To a storage: in ballast to a source, and laden to a sink."""

    hours: float  # until the vessel is ready to work; NEVER where it cannot go
    cost: float  # with the call and the change in end value, less the idle fuel that is not burnt
    at_sea: float  # negative where it stays in its port


class Call(Row):
    """The terms of one class at one storage."""

    cost: float
    cost_per_unit: float
    cost_per_hour: float  # hire and idle fuel, from the vessel's last operation to the end of this one
    most_aboard: float
    deposit: float  # the cheapest ballast from here, charged on arrival so that a voyage bears its whole cost


class Terminal(Row):
    """A storage."""

    span: float
    setup_hours: float
    transfer_hours: float
    hours_per_unit: float
    steady_rate: float  # 0 unless it has one rate throughout
    hours_per_flow: float  # the inverse of that
    known_at: float
    slot_hours: float  # 0 for continuous time
    slots_per_hour: float
    buckets_per_hour: float
    buckets_per_flow: float
    least_at_end: float  # limits on what is ready at the horizon
    most_at_end: float
    price_per_unit: float
    worth_per_unit: float  # about what a unit costs to deliver here
    port: Index
    product: Index
    first_berth: Index
    berths: Index  # 0 where they cannot bind


class Spell(Row):
    """A stretch of a forecast, with sums up to its beginning. A last one begins NEVER."""

    begins: float
    flow: float
    rate: float
    price: float
    value: float  # of the flow so far, had it all been lost
    hard: float  # 1 where nothing may be lost, else 0
    hard_flow: float


class Bucket(Row):
    """The spell from which to look for a moment, and for a flow."""

    by_time: Index
    by_flow: Index


class Window(Row):
    opens: float
    closes: float


class Gate(Row):
    """A port's windows are `windows[first:last]`; none where it is always open."""

    first: Index
    last: Index


class Ship(Row):
    free_at: float  # NEVER with a cargo aboard
    deposit: float
    cost_if_used: float  # 0 once it has worked
    fingerprint: int
    port: Index
    opens_laden: Index  # 1 until that cargo is discharged


class Stock(Row):
    taken: float  # moved or lost, less what was ready at first; so flow less this is ready
    last_start: float
    fingerprint: int
    convoy_loads_at: float  # when the latest cargoes for it were loaded
    convoy_classes: int  # and by which classes, as bits


class Berth(Row):
    """A port's berths are in the order in which they were taken, the latest last."""

    free_at: float


class Totals(Row):
    money: float
    lost: float  # the price of shortage and overflow
    breach: float  # the quantity by which hard limits are broken
    losses: float  # what the search makes of those two
    worth: float  # of the stock in the sinks, but for a constant
    fingerprint: int


class Terms(Row):
    """How lists are priced just now. `horizon` is short of `end` while the plan is being rolled forward."""

    horizon: float
    end: float
    loss_cap: float  # the most that a lost unit weighs
    worth_weight: float
    stagger: float  # sisters bound for one sink load at least so far apart
    voyage_cost: float  # of an average round trip
    voyage_hours: float  # of one, or between a sink's deliveries if that is longer
    cargo: float  # the average capacity
    hours_per_cost: float  # so small that money only breaks ties between moments
    mending: float  # the share of trials that are mended
    repaying: float  # and the share of those in which sinks get back what they are owed
    has_calendars: bool
    chooses_ports: bool
    paces: Index
    reach: Index  # about how many voyages are under way at once


class Lengths(Row):
    voyages: int
    edit: int  # so many voyages of `edit`
    replaced: int  # take the place of so many from the cursor on


@dataclass(frozen=True, eq=False)
class Programme(Tables):
    """One thread's tables."""

    terms: Terms
    classes: Table  # of VesselClass
    openings: Table  # of Opening
    passages: Table  # of Passage, by [class * paces + pace, storage, port]
    calls: Table  # of Call, by [class, storage]
    terminals: Table  # of Terminal
    sources: Table  # of storage indices
    sinks: Table
    spells: Table  # of Spell, by [storage, spell]
    buckets: Table  # of Bucket, by [storage, bucket]
    gates: Table  # of Gate, by port
    windows: Table  # of Window
    # The state, by [layer, ...].
    ships: Table  # of Ship
    stocks: Table  # of Stock
    berths: Table  # of Berth
    totals: Table  # of Totals
    # The list, and a change to it that is being tried.
    lengths: Lengths
    voyages: Table  # of Voyage
    records: Table  # of Record; `records[i + 1]` is of `voyages[i]`, and one more follows for the horizon
    edit: Table  # of Voyage
    trial_records: Table
    owed: Table  # of quantities by storage: what a trial has taken away from each sink
    random: Stream
