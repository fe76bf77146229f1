"""The best choice among the routes that annealing has priced, by set partitioning.

Where each vessel carries a few whole cargoes, a better plan may need ten routes changed at once, which no
move finds. Vessels that serve a pair keep their routes, as parcels depend on each other.
"""

from typing import NamedTuple

import numpy as np

from laycan.solver.model.draft import Draft, Step
from laycan.solver.model.problem import Floats
from laycan.solver.run import Run
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.mip.milp import Limits, Program, solve
from laycan.solver.search.tramp.auto.incumbent import Incumbent
from laycan.solver.search.tramp.kernel.rows import PooledRoute, PooledStop
from laycan.solver.search.tramp.kernel.state import NONE, State

# For each row: the routes that a round of the linear program adds, and those that the integer one is given.
_ADDED, _CHOSEN_FROM = 2, 6
_MOST_ROUNDS = 25
_NODES = 20


class _Routes(NamedTuple):
    profit: Floats  # over leaving its vessel idle and its cargoes behind
    rows: Table  # [route, :], its vessel's and its cargoes', filled up with one past the last row
    stops: Table  # [route, position]


def recombined(best: Incumbent, walkers: list[State], run: Run) -> Draft | None:
    """For a feasible incumbent. None where nothing better was found."""
    state = best.state
    routes, own = _candidates(state, walkers)
    used = np.zeros(len(state.jobs) + len(state.routes) + 1, bool)
    used[routes.rows[:own]] = True
    required = np.append(state.jobs["left_breach"] > 0, np.zeros(len(state.routes), bool)) & used[:-1]
    chosen, gap, tie = np.arange(own), 0.0, 100 * float(state.totals["tie"])
    at_first = float(routes.profit[:own].sum())
    for _ in range(_MOST_ROUNDS):
        relaxed = solve(_program(routes, chosen, required, whole=False), Limits(seconds=run.remaining))
        if relaxed.duals is None or run.cancelled():
            return None
        gains = routes.profit - np.append(relaxed.duals, 0.0)[routes.rows].sum(axis=1)
        gap, better = relaxed.objective - at_first, _best(gains, tie, _ADDED * len(required))
        if not len(np.setdiff1d(better, chosen)):
            break
        chosen = np.union1d(chosen, better)
    if gap <= tie:
        return None
    chosen = np.union1d(np.arange(own), _best(gains, -gap, _CHOSEN_FROM * len(required)))
    limits = Limits(seconds=run.remaining, nodes=_NODES, gap=tie, cutoff=at_first + tie)
    found = solve(_program(routes, chosen, required, whole=True), limits, should_stop=run.cancelled)
    return None if found.values is None else _draft(best, routes, own, chosen[found.values > 0.5])


def _best(gains: Floats, least: float, count: int) -> Table:
    above = np.flatnonzero(gains > least)
    return above[np.argsort(-gains[above], kind="stable")[:count]]


def _candidates(state: State, walkers: list[State]) -> tuple[_Routes, int]:
    """The incumbent's routes that are open to change, and then those that could take their place."""
    jobs, width = len(state.jobs), state.pool_stops.shape[1]
    is_free = state.routes["length"] <= width
    is_free[state.jobs["vessel"][(state.jobs["pair"] != NONE) & (state.jobs["vessel"] != NONE)]] = False
    sailing = np.flatnonzero(is_free & (state.routes["length"] > 0))
    own, own_stops = np.zeros(len(sailing), PooledRoute), np.zeros((len(sailing), width), PooledStop)
    own["vessel"], own["cost"], own["length"] = (
        sailing,
        *(state.routes[name][sailing] for name in ("cost", "length")),
    )
    for entries, vessel, length in zip(own_stops, sailing, own["length"], strict=True):
        entries["stop"][:length] = state.visits["stop"][vessel, 1 : length + 1]
    own_stops["quantity"] = state.jobs["quantity"][own_stops["stop"] >> 1]
    filled = [(walker, walker.pool["length"] > 0) for walker in walkers]
    pool = np.concatenate([own, *(walker.pool[places] for walker, places in filled)], dtype=PooledRoute)
    longest = int(pool["length"].max(initial=0))
    stops = np.concatenate(
        [own_stops[:, :longest], *(walker.pool_stops[places, :longest] for walker, places in filled)]
    )
    loads = (np.arange(longest) < pool["length"][:, None]) & (stops["stop"] & 1 == 0)
    cargoes = np.sort(np.where(loads, stops["stop"] >> 1, jobs + len(is_free)), axis=1)[:, : longest // 2]
    rows = np.column_stack([jobs + pool["vessel"], cargoes])
    is_open = np.concatenate([np.append(is_free, True)[state.jobs["vessel"]], is_free, [True]])
    forgone = np.concatenate(
        [state.jobs["left_cost"], -state.ports["end_value"][state.hires["open_port"]], [0.0]]
    )
    kept = is_open[rows].all(axis=1)
    return _Routes((forgone[rows].sum(axis=1) - pool["cost"])[kept], rows[kept], stops[kept]), len(own)


def _program(routes: _Routes, chosen: Table, required: Table, *, whole: bool) -> Program:
    column, place = np.nonzero(routes.rows[chosen] < len(required))
    row = routes.rows[chosen][column, place]
    order, count = np.argsort(row, kind="stable"), len(chosen)
    return Program(
        profit=routes.profit[chosen],
        lower=np.zeros(count),
        upper=np.full(count, 1.0 if whole else np.inf),
        integer=np.full(count, whole),
        row_lower=np.where(required, 1.0, -np.inf),
        row_upper=np.ones(len(required)),
        row_starts=np.searchsorted(row[order], np.arange(len(required) + 1)).astype(np.int32),
        columns=column[order].astype(np.int32),
        weights=np.ones(len(column)),
    )


def _draft(best: Incumbent, routes: _Routes, own: int, chosen: Table) -> Draft:
    """Starts are left for the incumbent to set."""
    draft, jobs = best.draft(), len(best.jobs)
    for row in routes.rows[:own, 0]:
        draft[row - jobs] = []
    for rows, stops in zip(routes.rows[chosen], routes.stops[chosen], strict=True):
        visits = stops[: 2 * np.count_nonzero(rows < jobs)]
        draft[rows[0] - jobs] = [
            Step(not stop & 1, quantity, 0.0, cargo=stop >> 1)
            for stop, quantity in zip(visits["stop"].tolist(), visits["quantity"].tolist(), strict=True)
            if stop & 1 or best.jobs[stop >> 1].aboard == NONE
        ]
    return draft
