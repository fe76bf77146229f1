"""The rows of the simulator's tables.

Producing and consuming storages mirror each other, so both are a `Tank` with a *margin*: the stock above the
minimum where it consumes, the room below the maximum where it produces. Time wears the margin down, every
transfer adds to it, and it must lie between 0 and `span`. A `Job` is a cargo or a pair's parcel.
"""

from laycan.solver.search.jit.tables import Index, Row

# Less than this is no quantity at all.
TRACE = 1e-7
# A call that is made only so that a route is legal moves this share of a compartment.
TOKEN = 1e-6
# A relative difference in breach below this is a tie.
TIE = 1e-9
# Hours. Rounding must not cost a vessel a night outside the port.
ROUNDING = 1e-7

# The flags of an operation's `rule`, which say how the simulator is to size it.
WAITS = 1  # for stock or room, instead of moving only what it can on arrival
BEYOND_NEED = 2  # may move more than its storage needs before the horizon
LIFTS = 4  # a loading that relieves its storage, whatever the discharges after it take
JUST_IN_TIME = 8  # a loading put off until its vessel will find room, which leaves the stock to others
EXACT = 16  # a job's loading is of `most`, whatever the storages need
OTHERWISE_SPLIT = 32  # off-hire splits it if a set-up costs money, and does not if that is free
CONTINUES = 64  # in the log only: a further part of the operation before it
PASSES = 128  # a discharge that is made though it moves nothing, since the way by its port is better

# In place of a product: in a compartment that a job fills, and in a tank that only jobs call at.
CONSIGNED = -2
# A job's compartments are the bits of one integer, so only so many can take jobs.
MOST_HOLDS = 62
# A job's `stage`.
WAITING, ABOARD, DELIVERED = range(3)


class Operation(Row):
    """A search chooses the fields down to `haste`. The simulator finds the rest."""

    storage: Index  # a tank
    compartment: Index  # -1 for a job
    job: Index  # -1 for network product
    first_hold: Index  # the compartment that a job takes first; -1 for the best fit
    rule: Index
    most: float
    not_before: float
    haste: float  # what an hour saved on the way here is worth, beyond the hire
    quantity: float
    start: float
    holds: int  # a bit for each compartment that the job fills
    vessel: Index
    berth: Index  # -1 where they are unlimited


class Leg(Row):
    hours: float  # at the fastest; infinite where there is no leg or the vessel may not call
    cost: float  # at the cheapest, with the call and the change in end value


class Way(Row):
    """As in `model.sailing.Ways`."""

    miles: float
    fixed_hours: float
    fixed_cost: float
    cost_per_hour: float
    fuel_price: float
    most_aboard: float


class Speed(Row):
    hours_per_mile: float
    fuel_per_mile: float


class Port(Row):
    first_window: Index  # its opening hours are a slice of `windows`
    last_window: Index
    first_berth: Index  # and its berths a slice of `berths`
    last_berth: Index
    windows_per_hour: float  # on average
    call_hours: float
    call_cost: float  # less its end value
    end_value: float


class Stay(Row):
    """One vessel in one port."""

    most_aboard: float  # by capacity and draft
    working: float  # the cost of an hour's fuel
    discharging: float
    idle: float


class Window(Row):
    opens: float
    closes: float


class Ship(Row):
    port: Index
    drops: Index  # discharge calls since it last loaded
    holds: Index
    first_window: Index  # its off-hire is a slice of `windows`
    last_window: Index
    ways: Index  # its table of ways in ballast, before the laden one; -1 where it has no choice
    bound_to: Index  # the tank at which a full cargo is partly loaded or discharged, or -1
    next: Index  # its place in its route
    dropping: bool  # this call is one of its drops
    full_cargoes: bool
    sole: bool  # a sole cargo is aboard
    cramped: bool  # draft or jobs may leave less room than its compartments have
    timed: bool  # its costs depend on when it works
    sized: bool  # its next operation has its quantity
    continuing: bool  # and is partly done
    capacity: float
    aboard: float
    hire: float  # an hour
    cost_if_used: float  # 0 once it has been
    paid_until: float  # the end of its last operation
    ready: float  # later than that where port time is reserved
    alongside: float  # when it could start its next operation
    turn: float  # when it is to try


class Turn(Row):
    moment: float
    vessel: int


class Hold(Row):
    product: int
    capacity: float
    quantity: float


class Spell(Row):
    """A stretch of a tank's forecast."""

    begins: float
    ends: float
    rate: float
    price: float  # of a unit lost; infinite where the limit is hard
    used: float  # by the time it begins


class Flow(Row):
    """A transfer that is slower than its tank's rate, and so must be followed while it runs."""

    ends: float
    per_hour: float


class Tank(Row):
    """A storage, or one end of a cargo. Its margin is `base` less what time has used."""

    number: Index
    port: Index
    product: Index
    first_spell: Index
    last_spell: Index
    flows: Index  # how many are running
    supplies: bool
    watched: bool  # it has limits: it is no cargo's end, and not under a COA
    priced: bool  # what does not fit, or is not there, is lost at a price
    prohibitive: bool  # at a price so high that the search treats the limit as a rule
    irregular: bool  # it has a forecast, or a transfer takes a fixed time
    eager: bool  # a delivery earns more than it costs
    instant: bool  # work takes no time, and so no berth
    span: float
    rate: float  # on average
    fastest_rate: float
    setup_hours: float
    transfer_hours: float
    hours_per_unit: float
    gain: float  # of margin for a unit pumped, since the rate runs meanwhile
    setup_cost: float
    unit_cost: float
    unit_price: float
    least_unit_cost: float  # what no plan avoids paying for a unit delivered here
    price: float  # of a unit lost, at its lowest
    worth: float  # the price of a unit of need that is left unmet
    middling_base: float  # that leaves it half full at the end of a stage
    bend: float  # the price of the square of its distance from that
    tolerance: float
    used_in_all: float  # by the horizon
    least_base: float  # at the horizon, by its end limits
    most_base: float
    until: float  # it is planned up to here: the horizon, or the end of a stage
    base: float
    settled: float  # the margin is accounted for up to here
    open_from: float
    promised: float  # what vessels are bringing
    deficit: float  # how far it is outside its limit
    deepest: float  # and has been
    out_of_reach: float  # the need that its operations could not meet with full compartments


class Job(Row):
    source: Index  # tanks
    sink: Index
    cargo: Index  # in the problem, or -1
    pair: Index
    programme: Index  # of a COA lifting, or -1
    liftings: Index  # in that programme
    opening_vessel: Index  # where it is aboard already
    required: bool
    prohibitive: bool  # leaving it costs so much that the search treats it as required
    sole: bool
    opened_aboard: bool
    least: float
    nominal: float
    most: float
    reserved: float
    value: float  # what leaving it costs
    freight: float  # for each unit beyond `paid_from`
    paid_from: float
    load_opens: float
    load_closes: float
    discharge_opens: float
    discharge_closes: float


class Handling(Row):
    """One job on one vessel."""

    load_hours: float  # infinite where the vessel may not carry it
    discharge_hours: float
    cost: float  # of both, and of a change from the baseline


class Progress(Row):
    """How far a job has come."""

    stage: Index
    vessel: Index
    holds: int
    quantity: float
    late_hours: float  # at its discharge


class Contract(Row):
    """A pair under a COA."""

    sink: Index
    programme: Index  # that of the first lifting loaded, or -1
    left: int  # liftings; until one is loaded, those of the shortest programme
    behind: float  # the nominal sizes so far, less the real ones


class Lack(Row):
    """What a tank or a job is short of, in units of quantity. The jobs' rows follow the tanks'."""

    breach: float  # of rules
    strain: float  # of what has a prohibitive price: a loss, a relet, the buffer
    stake: float  # that price
    fails_at: float  # when it began; infinite where nothing is lacking or lost


class Tally(Row):
    max_drops: Index
    storages: Index  # the first so many tanks
    logged: Index
    faults: Index  # jobs and full cargoes that were begun, and not finished by the rules
    hopeless: bool  # no quantities would keep the stock limits
    horizon: float
    until: float  # the end of the stage
    slot_hours: float  # 0 for none
    buffer_hours: float
    buffer_price: float  # of an hour less in hand
    job_units: float  # a job that is left weighs as much as a breach of this quantity
    cost: float  # all but the stakes
    stakes: float
    least_cost: float  # whatever the quantities, beyond what any plan pays for handling
    lost: float  # the part of `cost` that is for shortage and overflow
    forgone: float  # and for jobs left
    earned: float  # by the unit, and taken off `cost`
    breach: float
