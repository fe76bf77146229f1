"""What the ALNS keeps beside the kernel's state."""

from dataclasses import dataclass

import numpy as np

from laycan.solver.search.jit.tables import Row, Table, Tables, single
from laycan.solver.search.tramp.kernel.rows import Quote
from laycan.solver.search.tramp.kernel.state import State

REMOVAL, INSERTION = range(2)
SHAW, RANDOM, WORST = range(3)
GREEDY, REGRET = range(2)
LARGEST_REGRET = 4

# Shaw's weights for distance, time, quantity and shared vessels.
_DISTANCE, _TIME, _QUANTITY, _VESSELS = 9.0, 3.0, 2.0, 5.0


class Heuristic(Row):
    weight: float
    score: float  # in this segment
    uses: int


class Rank(Row):
    cost: float
    cargo: int


class Progress(Row):
    iteration: int
    breach: float  # of the current solution
    cost: float
    least_breach: float  # of the best
    least_cost: float


@dataclass(frozen=True, eq=False)
class Workspace(Tables):
    related: Table  # [cargo, rank], the most similar first
    heuristics: Table  # [REMOVAL or INSERTION, heuristic]
    progress: Progress
    positions: Table  # [cargo, vessel], the cheapest insertion of a cargo that waits
    leaving: Table  # [cargo], the price of not inserting it
    waiting: Table  # [cargo]
    ranking: Table  # cargoes by the cost of their positions
    cheapest: Table  # one cargo's lowest insertion costs, in order


def workspace(state: State) -> Workspace:
    cargoes, vessels = state.handling.shape
    heuristics = np.zeros((2, 3), Heuristic)
    heuristics["weight"][REMOVAL, [SHAW, RANDOM, WORST]] = heuristics["weight"][
        INSERTION, [GREEDY, REGRET]
    ] = 1.0
    return Workspace(
        related=np.argsort(_unrelatedness(state), axis=1, kind="stable").astype(np.int32),
        heuristics=heuristics,
        progress=single(Progress),
        positions=np.zeros((cargoes, vessels), Quote),
        leaving=np.zeros(cargoes),
        waiting=np.zeros(cargoes, bool),
        ranking=np.zeros(cargoes, Rank),
        cheapest=np.zeros(LARGEST_REGRET),
    )


def _unrelatedness(state: State) -> Table:
    """Shaw's measure, with each term scaled to at most 1."""
    horizon = float(state.totals["horizon"])
    hours = np.minimum(state.legs["hours"].min(axis=0, initial=horizon), horizon)
    ports = state.stops["port"].reshape(-1, 2).T
    middles = (np.clip(state.stops["opens"], 0, horizon) + np.clip(state.stops["closes"], 0, horizon)) / 2
    allowed = state.handling["allowed"].astype(np.float32)
    fleets = np.maximum(1, allowed.sum(axis=1))
    return np.asarray(
        _DISTANCE * _scaled(hours[np.ix_(ports[0], ports[0])] + hours[np.ix_(ports[1], ports[1])])
        + _TIME * _scaled(_differences(middles[0::2]) + _differences(middles[1::2]))
        + _QUANTITY * _scaled(_differences(state.jobs["nominal"]))
        + _VESSELS * (1 - allowed @ allowed.T / np.minimum.outer(fleets, fleets))
    )


def _differences(values: Table) -> Table:
    return np.asarray(np.abs(np.subtract.outer(values, values)))


def _scaled(values: Table) -> Table:
    return np.asarray(values / (values.max(initial=0.0) or 1.0))
