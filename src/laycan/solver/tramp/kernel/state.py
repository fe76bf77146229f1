"""The tables that hold a problem and one solution to it.

A *job* is something a vessel may carry: a cargo, a parcel of a pair under VMI, or a lifting under a COA.
Job j has two *stops*: it loads at 2j and is discharged at 2j + 1. A route is a row of *visits* to stops.

A solution has a cost, which is minus its profit, and a *breach*, which is 0 when it is feasible and grows
by 1 for each required cargo left. Searches minimise cost + `breach_price` x breach.
"""

from dataclasses import dataclass, replace

import numpy as np

from laycan.solver.tramp.kernel.tables import Row, Table, Tables

NONE = -1
CARGO, PARCEL, LIFTING = range(3)
LOAD, DISCHARGE = range(2)
# Hours later than any operation, and the cost of an insertion that is not possible.
NEVER = 1e8
IMPOSSIBLE = 1e300
# What floating-point rounding may add to a sum of hours. Far below the checker's tolerance.
ROUNDING = 1e-9
# The least breach of any broken rule, so that a slight one is not nearly free.
LEAST_BREACH = 0.05


def _row(*, floats: str = "", indices: str = "", counts: str = "", flags: str = "", bits: str = "") -> Row:
    groups = ((floats, "f8"), (bits, "u8"), (indices, "i4"), (counts, "u4"), (flags, "?"))
    return np.dtype([(name, kind) for names, kind in groups for name in names.split()], align=True)


# Both include the call at the destination.
LEG = _row(floats="hours cost")
# `cost` is of both operations and of a change of vessel, less the lump-sum freight.
HANDLING = _row(floats="load_hours discharge_hours cost", flags="allowed")
WINDOW = _row(floats="opens closes")
# The `first` and `end` fields bound a run of `windows`.
PORT = _row(floats="call_hours", counts="first_gate end_gate")
VESSEL = _row(floats="capacity", counts="leg_table first_off_hire end_off_hire", flags="has_calendar")
# One end of a pair. From `known_at`, `spare` can be moved at once, and `grace` flows before a limit breaks.
# `need` must be moved by the horizon. `price` is per unit short, where the storage is `priced`.
STORE = _row(floats="rate spare grace need known_at setup_hours hours_per_unit price", flags="priced")

# `room` is what it takes of the hold, and `held` the quantity it takes port time for. `margin` is earned per
# unit. While it is `wanted` but on no vessel, it costs `left_cost` and breaches by `left_breach`.
JOB = _row(
    floats="quantity room held least most nominal reserved margin left_cost left_breach",
    indices="vessel kind pair programme",
    counts="carriers",
    flags="wanted aboard fixed changed",
)
# It must start from `opens` to `closes`. That is `due` or, where a late start has been accepted, `excused`.
# Past `limit` it is late whatever the stock. A parcel's slice starts at `offset`, no lower than `anchor`.
STOP = _row(floats="opens closes hours_per_unit due excused limit late_price offset anchor", counts="port")
# `latest` is the last start that keeps the rest of the route on time, calendars aside. `load` is on leaving.
VISIT = _row(floats="end latest load opens hours leg_cost start", counts="port stop")
# Its first `aboard` visits stand for loadings already made. `stamp` changes with anything in its visits.
ROUTE = _row(floats="cost breach", bits="stamp", indices="length aboard", flags="changed stale")
# Its jobs run from `first` to `end`, with those aboard before `first_new`. No parcel can exceed `largest`.
PAIR = _row(
    floats="cost breach largest",
    indices="first first_new end programme programmes turns",
    flags="under_coa changed",
)
# A job's best insertion into a route, which holds while the route has this stamp.
QUOTE = _row(floats="cost", bits="stamp", indices="load_after discharge_after")
# `typical_cost` is that of carrying one job. `work` counts effort, as a clock that is the same on every run.
TOTALS = _row(
    floats="horizon typical_cost breach_price",
    bits="random work",
    indices="changed_routes changed_jobs changed_pairs pending left",
    flags="has_margins",
)


@dataclass(frozen=True, eq=False)
class State(Tables):
    """Visit 0 of a route is the vessel's open position, and one after the last leads nowhere, for free."""

    # The problem, which copies share.
    legs: Table  # [leg table, from, to]
    handling: Table  # [job, vessel]
    carriers: Table  # [job, :carriers], the vessels that may take it
    windows: Table
    ports: Table
    vessels: Table
    stores: Table  # [pair, LOAD or DISCHARGE]
    knobs: Table
    # The solution.
    jobs: Table
    stops: Table
    visits: Table  # [vessel, position]
    routes: Table
    pairs: Table
    totals: Row
    # Working space.
    changed_routes: Table
    changed_jobs: Table
    changed_pairs: Table
    pending: Table  # jobs that wait to be inserted
    left: Table  # jobs that the last accepted solution leaves
    sort_keys: Table
    queues: Table  # [LOAD or DISCHARGE, rank], one pair's parcels in the order of their slices
    quotes: Table  # [job, vessel]

    def copy(self) -> "State":
        """The same solution and random stream, in tables of its own."""
        small = "jobs stops routes pairs totals changed_routes changed_jobs changed_pairs pending left sort_keys queues"
        # Rows have room for every job. Memory that is never written is never really allocated.
        visits = np.zeros(self.visits.shape, VISIT)
        used = self.routes["length"].max(initial=0) + 2
        visits[:, :used] = self.visits[:, :used]
        tables = {name: getattr(self, name).copy() for name in small.split()}
        return replace(self, visits=visits, quotes=np.zeros(self.quotes.shape, QUOTE), **tables)

    def seed(self, *entropy: int) -> None:
        self.totals["random"] = np.random.SeedSequence(entropy).generate_state(1, np.uint64)[0]
