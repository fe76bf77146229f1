"""The rows that describe a problem, and that no move changes."""

from laycan.solver.search.jit.tables import Index, Row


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
