"""The tables that hold a problem and one solution to it.

A *job* is something a vessel may carry: a cargo, a parcel of a pair under VMI, or a lifting under a COA.
Job j has two *stops*: it loads at 2j and is discharged at 2j + 1. A route is a row of *visits* to stops.

A solution has a cost, which is minus its profit, and a *breach*, which is 0 when it is feasible and grows
by 1 for each required cargo left. Searches minimise cost + `breach_price` x breach.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from laycan.solver.search.jit.tables import Row, Table, Tables, sparse_table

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


def row_type(*, floats: str = "", indices: str = "", flags: str = "", bits: str = "") -> np.dtype[Any]:
    groups = ((floats, "f8"), (bits, "u8"), (indices, "i4"), (flags, "?"))
    return np.dtype([(name, kind) for names, kind in groups for name in names.split()], align=True)


# Both include the call at the destination.
LEG = row_type(floats="hours cost")
# `cost` is of both operations and of a change of vessel, less the lump-sum freight.
HANDLING = row_type(floats="load_hours discharge_hours cost", flags="allowed")
WINDOW = row_type(floats="opens closes")
# The `first` and `end` fields bound a run of `windows`.
PORT = row_type(floats="call_hours", indices="first_gate end_gate")
VESSEL = row_type(floats="capacity", indices="leg_table first_off_hire end_off_hire", flags="has_calendar")
# One end of a pair. From `known_at`, `spare` can be moved at once, and `grace` flows before a limit breaks.
# `need` must be moved by the horizon. `price` is per unit short, where the storage is `priced`.
STORE = row_type(floats="rate spare grace need known_at setup_hours hours_per_unit price", flags="priced")

# `room` is what it takes of the hold, and `held` the quantity it takes port time for. `margin` is earned per
# unit. While it is `wanted` but on no vessel, it costs `left_cost` and breaches by `left_breach`.
JOB = row_type(
    floats="quantity room held least most nominal reserved margin least_cost left_cost left_breach",
    indices="vessel kind pair programme carriers",
    flags="wanted aboard fixed changed",
)
# It must start from `opens` to `closes`. That is `due` or, where a late start has been accepted, `excused`.
# Past `limit` it is late whatever the stock. A parcel's slice starts at `offset`, no lower than `anchor`.
STOP = row_type(
    floats="opens closes hours_per_unit due excused limit late_price offset anchor", indices="port"
)
# `latest` is the last start that keeps the rest of the route on time, calendars aside. `load` is on leaving.
VISIT = row_type(floats="end latest load opens hours leg_cost start", indices="port stop")
# Its first `aboard` visits stand for loadings already made. `stamp` changes with anything in its visits.
ROUTE = row_type(floats="cost breach", bits="stamp", indices="length aboard", flags="changed stale grafted")
# Its jobs run from `first` to `end`, with those aboard before `first_new`. No parcel can exceed `largest`.
PAIR = row_type(
    floats="cost breach largest",
    indices="first first_new end programme programmes turns",
    flags="under_coa changed",
)
# A job's best insertion into a route, which holds while the route has this stamp.
QUOTE = row_type(floats="cost", bits="stamp", indices="load_after discharge_after")
# A vessel or a pair in a forest of disjoint sets. The rest is summed at the root.
PART = row_type(floats="breach_saved cost_saved", indices="parent", flags="moved")
# `typical_cost` is that of carrying one job. `work` counts effort, as a clock that is the same on every run.
# The `changed` fields, `pending` and `left` are the lengths of those lists. `has_margins` says that sizes
# bear on profit. The rest steer the moves of `auto`.
TOTALS = row_type(
    floats="horizon typical_cost breach_price",
    bits="random work",
    indices="changed_routes changed_jobs changed_pairs pending left shunned_job shunned_vessel",
    flags="has_margins tidying grafting glancing holding_programmes",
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
    # The solution.
    jobs: Table
    stops: Table
    visits: Table  # [vessel, position], with room for every job the vessel may carry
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
    hopes: Table  # the most that the jobs pending from each on can gain
    queues: Table  # [LOAD or DISCHARGE, rank], one pair's parcels in the order of their slices
    orders: Table  # [2, position], the stops of two routes
    parts: Table  # [vessel, or number of vessels + pair]
    in_play: Table  # [vessel], false where moves are to leave it to another thread
    on_offer: Table  # [job], false where only another thread is to take it on
    quotes: Table  # [job, vessel]

    def copy(self) -> "State":
        """The same solution and random stream, in tables of its own."""
        small = "jobs stops routes pairs totals changed_routes changed_jobs changed_pairs"
        small += " pending left sort_keys hopes queues orders parts in_play on_offer"
        visits = sparse_table(self.visits.shape, VISIT)
        used = self.routes["length"].max(initial=0) + 2
        visits[:, :used] = self.visits[:, :used]
        tables = {name: getattr(self, name).copy() for name in small.split()}
        return replace(self, visits=visits, quotes=sparse_table(self.quotes.shape, QUOTE), **tables)

    def seed(self, *entropy: int) -> None:
        self.totals["random"] = np.random.SeedSequence(entropy).generate_state(1, np.uint64)[0]
