"""Drives the kernels over every fleet and vessel, a few milliseconds at a time."""

from functools import partial
from typing import NamedTuple

import numpy as np

from laycan.solver.model.problem import Floats
from laycan.solver.search.jit.tables import Row
from laycan.solver.search.tramp.columns.effort import SLICE, Effort, OutOfReachError
from laycan.solver.search.tramp.columns.pool import Pool
from laycan.solver.search.tramp.columns.routes.collecting import EVERY_ROUTE, collect
from laycan.solver.search.tramp.columns.routes.detours import detour_saving
from laycan.solver.search.tramp.columns.routes.found import MOST_WANTED, Found
from laycan.solver.search.tramp.columns.routes.labelling import label
from laycan.solver.search.tramp.columns.routes.labels import MOST_ITEMS, Labels
from laycan.solver.search.tramp.columns.routes.market import NEVER, Market

_WANTED = 8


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
    """Each thread has tables of its own."""

    def __init__(self, market: Market, effort: Effort) -> None:
        self.market, self._effort = market, effort
        self._fleet_of = market.vessels["fleet"].tolist()
        self.detour_saving = detour_saving(market)
        labelling = min(effort.threads, len(market.fleets))
        self._labels = [Labels.of(market, 1 / labelling) for _ in range(labelling)]
        self._found = [Found.of(market, 1 / effort.threads) for _ in range(effort.threads)]
        self._wanted = MOST_WANTED if market.fleets["is_timed"].any() else _WANTED
        # The largest vessels hold the most sets of cargoes, so fleets are dealt to and fro by size.
        turns = np.argsort(np.argsort(-market.capacities, kind="stable")) % (2 * labelling)
        self._thread_of = np.minimum(turns, 2 * labelling - 1 - turns).clip(max=labelling - 1).tolist()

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
        return np.asarray(np.where(loads["allowed"], costs, np.inf).min(axis=0))

    def price(self, prices: Floats, below: Floats, terms: Pass, tie: float) -> Priced:
        """Each vessel's best routes whose cost, less the `prices` of their cargoes, is `below` its limit."""
        stops = self.market.stops
        net = stops["cost"][:, ::2] + stops["cost"][:, 1::2] - prices
        stops["priced_cost"][:, ::2] = terms.deferred * net + (self.detour_saving or 0.0)
        stops["priced_cost"][:, 1::2] = net - stops["priced_cost"][:, ::2]
        for tables in self._labels:
            counts = tables.counts
            counts["most_aboard"], counts["certifies"], counts["tie"] = (
                terms.most_aboard,
                terms.certifies,
                tie,
            )
            counts["beam"] = min(terms.beam * (np.abs(prices).mean() + tie), NEVER)
        least = np.zeros(len(below))
        tasks = [partial(self._price, thread, below, least) for thread in range(len(self._labels))]
        return Priced(Pool.joined(self._effort.side_by_side(tasks)), least)

    def every_route(self, limits: Floats) -> Priced:
        """After a certifying pass: the cheapest route for each vessel and set of cargoes within its limit."""
        least = np.zeros(len(limits))
        tasks = [partial(self._list, thread, limits, least) for thread in range(len(self._found))]
        return Priced(Pool.joined(self._effort.side_by_side(tasks)), least)

    def _price(self, thread: int, below: Floats, least: Floats) -> Pool:
        tables, found = self._labels[thread], self._found[thread]
        counts, is_first = tables.counts, True
        found.tally["routes"] = found.tally["stops"] = 0
        for fleet in (fleet for fleet, own in enumerate(self._thread_of) if own == thread):
            # Listing will want the labels of every fleet.
            if is_first or not counts["certifies"]:
                counts["round"] += 1
                counts["labels"], counts["states"], is_first = 0, 0, False
            is_over = label(self.market, tables, fleet, True, SLICE)
            while self._goes_on(counts, is_over):
                is_over = label(self.market, tables, fleet, False, SLICE)
            for vessel in (vessel for vessel, own in enumerate(self._fleet_of) if own == fleet):
                collect(self.market, tables, found, vessel, below[vessel], self._wanted, True, SLICE)
                least[vessel] = found.tally["least"]
                self._goes_on(found.tally, True)
        return _handed_back(found)

    def _list(self, thread: int, limits: Floats, least: Floats) -> Pool:
        found = self._found[thread]
        found.tally["routes"] = found.tally["stops"] = found.tally["is_full"] = 0
        for vessel in range(thread, len(limits), len(self._found)):
            tables = self._labels[self._thread_of[self._fleet_of[vessel]]]
            step = partial(collect, self.market, tables, found, vessel, limits[vessel], EVERY_ROUTE)
            is_over = step(True, SLICE)
            while self._goes_on(found.tally, is_over):
                is_over = step(False, SLICE)
            least[vessel] = found.tally["least"]
        return _handed_back(found)

    def _goes_on(self, counts: Row, is_over: bool) -> bool:
        self._effort.spend(int(counts["work"]))
        if counts["is_full"]:
            raise OutOfReachError
        return not is_over


def _handed_back(found: Found) -> Pool:
    routes = found.routes[: found.tally["routes"]]
    return Pool.of(routes["cost"].copy(), routes["end"], found.stops[: found.tally["stops"]].copy())
