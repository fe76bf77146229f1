"""The rows that hold a solution, and what a search notes about it."""

from laycan.solver.search.jit.tables import Bits, Index, Row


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
