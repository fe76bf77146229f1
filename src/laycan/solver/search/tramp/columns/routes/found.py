"""The tables in which one thread lists routes, costs them and hands them back."""

from dataclasses import dataclass

import numpy as np

from laycan.solver.search.jit.tables import Bits, Index, Row, Table, Tables, single, sparse_table
from laycan.solver.search.tramp.columns.routes.market import Market

# A longer route is costed as if it could sail at both its quickest and its cheapest.
MOST_TIMED_STOPS = 40
MOST_WANTED = 64
_MOST_PATHS = 3_000_000
MOST_ROUTES = 2_000_000
_STOPS_PER_ROUTE = 20
_MOST_CHAINS = 2**21


class Path(Row):
    """A route from the vessel's opening to some stop, or to its end where `port` is NONE."""

    carried: Bits  # the key of the cargoes that it has loaded
    ready: float
    cost: float  # at the current prices
    hold: Index
    port: Index
    stop: Index
    before: Index  # the path that is one stop shorter
    chained: Index
    is_beaten: bool


class Visit(Row):
    """A stop of the route that is being costed, and the least cost of starting it as a function of time.

    That is `cost` at `begins`, and goes on by so many `pieces`.
    """

    earliest: float
    load: float  # on arrival
    begins: float
    cost: float
    pieces: Index
    way: Index
    stop: Index
    laden: bool


class Piece(Row):
    hours: float
    slope: float


class Route(Row):
    cost: float
    end: int  # in `stops`


class Tally(Row):
    paths: int
    taken: int  # paths that have been extended
    routes: int
    stops: int
    work: int
    least: float  # the lowest priced cost that the vessel's routes can have
    is_full: bool


@dataclass(frozen=True, eq=False)
class Found(Tables):
    tally: Tally
    routes: Table
    stops: Table  # each route's, and then two that stand for its vessel as if that were one more cargo
    paths: Table
    chains: Table  # [last bits of a path's key], a path; 0 is none
    loaded_by: Table  # [cargo], the last path extended that has it
    is_promising: Table  # [port]
    visits: Table  # from 1; visit 0 is the opening
    pieces: Table  # [visit, piece]
    best: Table  # of Route: the priced costs and labels of the best so far

    @classmethod
    def of(cls, market: Market) -> "Found":
        stops = market.stops.shape[1]
        return cls(
            tally=single(Tally),
            routes=sparse_table((MOST_ROUTES,), Route),
            stops=np.empty(_STOPS_PER_ROUTE * MOST_ROUTES, np.uint16),
            paths=sparse_table((_MOST_PATHS,), Path),
            chains=np.zeros(min(_MOST_CHAINS, 64 << (stops**2).bit_length()), np.uint32),
            loaded_by=np.zeros(stops // 2, np.int64),
            is_promising=np.zeros(len(market.ports), np.bool_),
            visits=np.zeros(stops + 2, Visit),
            pieces=np.zeros((MOST_TIMED_STOPS + 1, MOST_TIMED_STOPS * (market.speeds.shape[1] + 1)), Piece),
            best=np.zeros(MOST_WANTED + 1, Route),
        )
