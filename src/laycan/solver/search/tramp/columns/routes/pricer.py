"""Drives the kernels over every fleet and vessel, a few milliseconds at a time."""

from collections.abc import Iterator
from copy import copy
from functools import partial
from typing import NamedTuple

import numpy as np

from laycan.solver.model.problem import Floats
from laycan.solver.search.jit.tables import Row, Table
from laycan.solver.search.tramp.columns.effort import SLICE, Effort, OutOfReachError
from laycan.solver.search.tramp.columns.pool import Pool
from laycan.solver.search.tramp.columns.routes.collecting import EVERY_ROUTE, collect
from laycan.solver.search.tramp.columns.routes.detours import detour_saving
from laycan.solver.search.tramp.columns.routes.found import MOST_ROUTES, MOST_WANTED, Found
from laycan.solver.search.tramp.columns.routes.labelling import label
from laycan.solver.search.tramp.columns.routes.labels import MOST_ITEMS, Labels
from laycan.solver.search.tramp.columns.routes.market import NEVER, Market

_WANTED = 8
_NO_ROUTES = Pool.of_single_rows(np.zeros(0))


class Pass(NamedTuple):
    """A share of each price is `deferred` to the loading, which lets smaller holds beat more labels."""

    most_aboard: int = MOST_ITEMS
    deferred: float = 0.0
    # How far behind the best at its stop a label may be, beside a typical price.
    beam: float = np.inf
    certifies: bool = False


class Priced(NamedTuple):
    """`least` is each vessel's lowest priced cost, idling included; not every pass is sure of it."""

    routes: Pool
    least: Floats


class Pricer:
    """Each thread has tables of its own. Prices, limits and routes are for its `cargoes` and `vessels`."""

    def __init__(self, market: Market, effort: Effort) -> None:
        self.market, self._effort = market, effort
        self._rows = np.ones(market.stops.shape[1] // 2 + len(market.vessels), np.bool_)
        self.cargoes, self.vessels = np.arange(market.stops.shape[1] // 2), np.arange(len(market.vessels))
        self.detour_saving = detour_saving(market)
        labelling = min(effort.threads, len(market.fleets))
        self._labels = [Labels.of(market, 1 / labelling) for _ in range(labelling)]
        self._found = [Found.of(market) for _ in range(effort.threads)]
        self._wanted = MOST_WANTED if market.fleets["is_timed"].any() else _WANTED
        # The largest vessels hold the most sets of cargoes, so fleets are dealt to and fro by size.
        turns = np.argsort(np.argsort(-market.capacities, kind="stable")) % (2 * labelling)
        self._thread_of = np.minimum(turns, 2 * labelling - 1 - turns).clip(max=labelling - 1).tolist()

    @property
    def fleet_of(self) -> Table:
        return self.market.vessels["fleet"][self.vessels]

    @property
    def sharing(self) -> int:
        """How many of its cargoes may have another aboard."""
        return int(np.count_nonzero(~self.market.stops["sole"][0, 2 * self.cargoes]))

    @property
    def is_full(self) -> bool:
        return any(tables.counts["is_full"] for tables in self._labels)

    def within(self, rows: Table) -> "Pricer":
        """For those cargoes and vessels of the whole market that are flagged. It shares these tables."""
        part, count = copy(self), self.market.stops.shape[1] // 2
        part._rows, part.cargoes, part.vessels = rows, *map(np.flatnonzero, np.split(rows, [count]))
        return part

    def direct_costs(self) -> Floats:
        """A first guess at each cargo's price: the least that handling it and sailing with it can cost."""
        market = self.market
        loads, discharges, fleets = (
            market.stops[:, ::2],
            market.stops[:, 1::2],
            np.arange(len(market.fleets))[:, None],
        )
        legs = market.legs[2 * fleets + 1, loads["port"], discharges["port"]]
        hours = np.where(legs["hours"] < NEVER, legs["hours"], 0) + loads["hours"] + discharges["hours"]
        costs = loads["cost"] + discharges["cost"] + np.where(legs["cost"] < NEVER, legs["cost"], 0)
        costs += market.fleets["hourly_cost"][:, None] * hours
        return np.asarray(np.where(loads["allowed"], costs, np.inf).min(axis=0))[self.cargoes]

    def price(self, prices: Floats, below: Floats, terms: Pass, tie: float) -> Priced:
        """Each vessel's best routes whose cost, less the `prices` of their cargoes, is `below` its limit."""
        stops, loads = self.market.stops, 2 * self.cargoes
        net = stops["cost"][:, loads] + stops["cost"][:, loads + 1] - prices
        stops["priced_cost"] = np.inf
        stops["priced_cost"][:, loads] = terms.deferred * net + (self.detour_saving or 0.0)
        stops["priced_cost"][:, loads + 1] = net - stops["priced_cost"][:, loads]
        for tables in self._labels:
            counts = tables.counts
            counts["most_aboard"], counts["certifies"], counts["tie"] = (
                terms.most_aboard,
                terms.certifies,
                tie,
            )
            counts["beam"] = min(terms.beam * (np.abs(prices).mean() + tie), NEVER)
        least, pools = np.zeros(len(below)), [_NO_ROUTES] * len(self.market.fleets)
        self._effort.side_by_side(
            [partial(self._price, t, below, least, pools) for t in range(len(self._labels))]
        )
        return Priced(self._joined(pools), least)

    def every_route(self, limits: Floats) -> Priced:
        """After a certifying pass: the cheapest route for each vessel and set of cargoes within its limit."""
        least, pools = np.zeros(len(limits)), [_NO_ROUTES] * len(limits)
        # Each thread takes the next vessel as it comes free, and the largest go first.
        waiting = iter(np.argsort(-self.market.capacities[self.fleet_of], kind="stable").tolist())
        self._effort.side_by_side(
            [partial(self._list, f, waiting, limits, least, pools) for f in self._found]
        )
        return Priced(self._joined(pools), least)

    def _joined(self, pools: list[Pool]) -> Pool:
        routes = Pool.joined(pools)
        return routes if self._rows.all() else routes.renumbered(self._rows.cumsum() - 1)

    def _price(self, thread: int, below: Floats, least: Floats, pools: list[Pool]) -> None:
        tables, found, fleet_of = self._labels[thread], self._found[thread], self.fleet_of
        counts, is_first = tables.counts, True
        for fleet in (fleet for fleet in np.unique(fleet_of).tolist() if self._thread_of[fleet] == thread):
            # Listing will want the labels of every fleet.
            if is_first or not counts["certifies"]:
                counts["round"] += 1
                counts["labels"], counts["states"], is_first = 0, 0, False
            is_over = label(self.market, tables, fleet, True, SLICE)
            while self._goes_on(counts, is_over):
                is_over = label(self.market, tables, fleet, False, SLICE)
            _empty(found)
            for v in np.flatnonzero(fleet_of == fleet).tolist():
                collect(self.market, tables, found, self.vessels[v], below[v], self._wanted, True, SLICE)
                least[v] = found.tally["least"]
                self._goes_on(found.tally, True)
            pools[fleet] = _handed_back(found)

    def _list(
        self, found: Found, waiting: Iterator[int], limits: Floats, least: Floats, pools: list[Pool]
    ) -> None:
        for v in waiting:
            tables = self._labels[self._thread_of[self.fleet_of[v]]]
            step = partial(collect, self.market, tables, found, self.vessels[v], limits[v], EVERY_ROUTE)
            _empty(found)
            is_over = step(True, SLICE)
            while self._goes_on(found.tally, is_over):
                is_over = step(False, SLICE)
            least[v], pools[v] = found.tally["least"], _handed_back(found)
            if sum(map(len, pools)) > MOST_ROUTES:
                raise OutOfReachError

    def _goes_on(self, counts: Row, is_over: bool) -> bool:
        self._effort.spend(int(counts["work"]))
        if counts["is_full"]:
            raise OutOfReachError
        return not is_over


def _empty(found: Found) -> None:
    found.tally["routes"] = found.tally["stops"] = found.tally["is_full"] = 0


def _handed_back(found: Found) -> Pool:
    routes = found.routes[: found.tally["routes"]]
    return Pool.of(routes["cost"].copy(), routes["end"], found.stops[: found.tally["stops"]].copy())
