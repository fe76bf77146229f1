"""The tables that hold a problem and one solution to it.

A *job* is something a vessel may carry: a cargo, a parcel of a pair under VMI, or a lifting under a COA.
Job j has two *stops*: it loads at 2j and is discharged at 2j + 1. A route is a row of *visits* to stops.

A solution has a cost, which is minus its profit, and a *breach*, which is 0 when it is feasible and grows
by 1 for each required cargo left. Searches minimise cost + `breach_price` x breach.
"""

from dataclasses import dataclass, replace

from laycan.solver.search.jit.random_draws import Stream
from laycan.solver.search.jit.tables import Table, sparse_table
from laycan.solver.search.speeds.tables import IMPOSSIBLE as IMPOSSIBLE
from laycan.solver.search.speeds.tables import NEVER as NEVER
from laycan.solver.search.speeds.tables import NONE as NONE
from laycan.solver.search.speeds.tables import ROUNDING as ROUNDING
from laycan.solver.search.speeds.tables import WORKING_ROWS, Timing
from laycan.solver.search.tramp.kernel.rows import PooledRoute, PooledStop, Quote, Totals, Visit

CARGO, PARCEL, LIFTING = range(3)
LOAD, DISCHARGE = range(2)
# In place of the position in a route that breaks a rule.
ON_TIME = 0
# The least breach of any broken rule, so that a slight one is not nearly free.
LEAST_BREACH = 0.05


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
