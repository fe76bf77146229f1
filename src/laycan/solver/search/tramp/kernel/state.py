"""The tables that hold a problem and one solution to it.

A *job* is something a vessel may carry: a cargo, a parcel of a pair under VMI, or a lifting under a COA.
Job j has two *stops*: it loads at 2j and is discharged at 2j + 1. A route is a row of *visits* to stops.

A solution has a cost, which is minus its profit, and a *breach*, which is 0 when it is feasible and grows
by 1 for each required cargo left. Searches minimise cost + `breach_price` x breach.
"""

from dataclasses import dataclass, replace

from laycan.solver.search.jit.random_draws import Stream
from laycan.solver.search.jit.tables import Bits, Index, Row, Table, sparse_table
from laycan.solver.search.speeds.tables import IMPOSSIBLE as IMPOSSIBLE
from laycan.solver.search.speeds.tables import NEVER as NEVER
from laycan.solver.search.speeds.tables import NONE as NONE
from laycan.solver.search.speeds.tables import ROUNDING as ROUNDING
from laycan.solver.search.speeds.tables import WORKING_ROWS, Timing

CARGO, PARCEL, LIFTING = range(3)
LOAD, DISCHARGE = range(2)
# In place of the position in a route that breaks a rule.
ON_TIME = 0
# The least breach of any broken rule, so that a slight one is not nearly free.
LEAST_BREACH = 0.05


class Leg(Row):
    """Both figures include the call at the destination."""

    hours: float
    cost: float


class Handling(Row):
    """One job on one vessel."""

    load_hours: float  # whatever the quantity
    discharge_hours: float
    cost: float  # of both operations and of a change of vessel, less the lump-sum freight
    allowed: bool


class Vessel(Row):
    capacity: float
    leg_table: Index
    has_calendar: bool  # gates or off-hire can hold it up, and the problem is not `timed`


class Store(Row):
    """One end of a pair."""

    spare: float  # can be moved at once
    grace: float  # flows before a limit breaks
    known_at: float  # when those two hold
    need: float  # must be moved, or lost, by the horizon
    most: float  # can be moved by then
    rounding: float  # of those quantities
    rate: float  # the highest of its spells'
    price: float  # likewise, of a unit lost
    setup_hours: float
    transfer_hours: float
    hours_per_unit: float
    first_spell: Index  # its run of `spells`
    end_spell: Index
    priced: bool  # some of its need may be lost
    optional: bool  # all of it may


class Spell(Row):
    """A time in which a storage's figures stay the same."""

    begins: float
    ends: float
    rate: float
    flow: float  # what has flowed when it begins
    flow_after: float  # and when it ends
    price: float  # per unit lost, where it is `priced`
    priced: bool


class Job(Row):
    quantity: float
    room: float  # what it takes of the hold
    held: float  # the quantity it takes port time for
    least: float
    most: float
    nominal: float
    reserved: float
    margin: float  # earned per unit
    least_cost: float  # on any vessel, sailing aside
    left_cost: float  # while it is wanted but on no vessel
    left_breach: float
    stake: float  # what leaving it forgoes, where it is `pressing`; else 0
    vessel: Index
    kind: Index
    pair: Index
    programme: Index
    carriers: Index  # how many vessels may take it
    wanted: bool
    aboard: bool
    pressing: bool  # it is required, or a prize: a job with a prohibitive stake
    sole: bool
    fixed: bool  # its size and windows never change
    changed: bool


class Stop(Row):
    opens: float
    closes: float  # `due` or, where a late start has been accepted, `excused`
    hours_per_unit: float
    due: float
    excused: float
    limit: float  # past it the stop is late, whatever the stock
    late_price: float  # per hour past `due`, during one insertion
    buffer: float  # the hours before `due` by which the vessel should be ready
    offset: float  # where a parcel's slice starts
    sliced: float  # the quantity that `opens` and `due` were worked out for
    anchor: float  # the lowest offset it may have
    port: Index


class Visit(Row):
    end: float  # at the fastest
    latest: float  # the last start that keeps the rest of the route on time, calendars aside
    load: float  # on leaving
    opens: float
    hours: float
    leg_cost: float  # of getting here
    start: float  # at the best speeds
    hour_price: float  # what an hour more on the way here would cost, where the problem is `timed`
    port: Index
    stop: Index


class Route(Row):
    cost: float  # with the price of its shortfall
    breach: float
    shortfall: float  # the hours of buffer that its visits lack
    doubt: float  # how far a bound from its `hour_price`s may be too high
    stamp: Bits  # changes with anything in its visits
    length: Index
    aboard: Index  # so many first visits stand for loadings already made
    changed: bool
    stale: bool  # it must be scheduled again
    unpriced: bool  # it was last scheduled while `probing`
    grafted: bool


class Pair(Row):
    cost: float
    breach: float
    largest: float  # no parcel can exceed it
    first: Index  # its run of jobs
    first_new: Index  # those before it are aboard
    end: Index
    programme: Index
    programmes: Index
    turns: Index  # how many of its parcels are pending
    under_coa: bool
    changed: bool


class Quote(Row):
    """A job's best insertion into a route."""

    cost: float
    stamp: Bits  # it holds while the route has this stamp
    load_after: Index
    discharge_after: Index


class PooledRoute(Row):
    key: Bits  # of its vessel and its set of cargoes
    cost: float
    vessel: Index
    length: Index  # 0 where the place is empty


class PooledStop(Row):
    quantity: float
    stop: Index


class Part(Row):
    """A vessel or a pair in a forest of disjoint sets. Savings are summed at the root."""

    breach_saved: float
    cost_saved: float
    parent: Index
    moved: bool


class Totals(Row):
    horizon: float
    typical_cost: float  # of carrying one job
    breach_price: float
    shortfall_price: float  # per hour
    tie: float  # a smaller difference in cost is rounding
    venturing: float  # how often a move is a venture
    work: Bits  # effort: a clock that is the same on every run
    changed_routes: Index  # this and the next four are the lengths of those lists
    changed_jobs: Index
    changed_pairs: Index
    pending: Index
    left: Index
    shunned_job: Index  # may not go back to `shunned_vessel`
    shunned_vessel: Index
    chosen_vessel: Index  # the only one that the next job may go to, or NONE
    effort: Index  # the branches that timing a route may take
    pressing_left: Index  # how many of the jobs `left` are `pressing`
    timed: bool  # see `voyages`
    probing: bool  # routes are only tested, and not priced
    on_venture: bool
    has_margins: bool  # sizes bear on profit
    tidying: bool  # only moves that lose nothing are kept
    grafting: bool
    glancing: bool  # left jobs are offered only where that is quick
    holding_programmes: bool


@dataclass(frozen=True, eq=False)
class State(Timing):
    """Visit 0 of a route is the vessel's open position, and one after the last leads nowhere, for free."""

    # The problem, which copies share.
    legs: Table  # [leg table, from, to]
    handling: Table  # [job, vessel]
    carriers: Table  # [job, :carriers], the vessels that may take it
    vessels: Table
    stores: Table  # [pair, LOAD or DISCHARGE]
    spells: Table
    # The solution.
    jobs: Table
    stops: Table
    visits: Table  # [vessel, position], with room for every job the vessel may carry
    routes: Table
    pairs: Table
    totals: Totals
    random: Stream
    # Working space.
    changed_routes: Table
    changed_jobs: Table
    changed_pairs: Table
    pending: Table  # jobs that wait to be inserted
    left: Table  # jobs that the last accepted solution leaves
    sort_keys: Table
    hopes: Table  # the most that the jobs pending from each on can gain
    queues: Table  # [LOAD or DISCHARGE, rank], one pair's parcels in the order of their slices
    orders: Table  # [2, position], the stops of two routes
    parts: Table  # [vessel, or number of vessels + pair]
    in_play: Table  # [vessel], false where moves are to leave it to another thread
    on_offer: Table  # [job], false where only another thread is to take it on
    quotes: Table  # [job, vessel]
    pool: Table  # routes that it has priced; with no room where they will not be recombined
    pool_stops: Table  # [place in the pool, position]

    def copy(self) -> "State":
        """The same solution and random stream, in tables of its own."""
        small = "jobs stops routes pairs totals random changed_routes changed_jobs changed_pairs"
        small += " chain pending left sort_keys hopes queues orders parts in_play on_offer"
        visits = sparse_table(self.visits.shape, Visit)
        used = self.routes["length"].max(initial=0) + 2
        visits[:, :used] = self.visits[:, :used]
        tables = {name: getattr(self, name).copy() for name in small.split()}
        blank = WORKING_ROWS | {"quotes": Quote, "pool": PooledRoute, "pool_stops": PooledStop}
        for name, row in blank.items():
            tables[name] = sparse_table(getattr(self, name).shape, row)
        return replace(self, visits=visits, **tables)


class TimedState(State):
    """For a problem that is `timed`. Kernels are compiled for it apart, so that others do not pay for it."""
