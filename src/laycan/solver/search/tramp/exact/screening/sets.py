"""Sets of itineraries, one for each vessel, that together do what the fleet must."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

import numpy as np

from laycan.solver.model.problem import Flags
from laycan.solver.search.mip.milp import Floats
from laycan.solver.search.tramp.exact.screening.itineraries import Itineraries, requirements
from laycan.solver.search.tramp.exact.screening.prices import price
from laycan.solver.search.tramp.exact.screening.routes import Ints
from laycan.solver.search.tramp.exact.screening.stops import Stops

_TRIED_AT_ONCE = 200_000
_MOST_TRIED = 300_000_000
_MOST_KEPT = 200_000
_SLACK = 1e-7


class _Begun(NamedTuple):
    """A row for each set, with a column of `chosen` for each vessel so far."""

    chosen: Ints
    taken: Ints
    regret: Floats


class Sets:
    def __init__(self, stops: Stops, fleet: list[Itineraries]) -> None:
        self._stops, self._fleet = stops, fleet
        prices = price(stops, fleet)
        self._bound, regrets = prices.bound, prices.regrets
        self._orders = [np.argsort(regret, kind="stable") for regret in regrets]
        self._regrets = [regret[order] for regret, order in zip(regrets, self._orders, strict=True)]
        self._tried = 0

    def between(self, floor: float, ceiling: float) -> list[tuple[float, list[int]]] | None:
        """Those whose bound is above `floor` and at most `ceiling`, best first. None if too many."""
        found: list[tuple[float, list[int]]] = []
        empty = _Begun(np.zeros((1, 0), np.int64), np.zeros(1, np.int64), np.zeros(1))
        for sets in self._completed(empty, (self._bound - floor) * (1 + _SLACK)):
            chosen = sets.chosen[self._does_what_it_must(sets.taken)]
            bounds = self._bounds(chosen)
            kept = (bounds > floor) & (bounds <= ceiling)
            found += zip(bounds[kept].tolist(), chosen[kept].tolist(), strict=True)
            if len(found) > _MOST_KEPT:
                return None
        return sorted(found, reverse=True) if self._tried <= _MOST_TRIED else None

    def _completed(self, begun: _Begun, band: float) -> Iterator[_Begun]:
        """The sets whose regrets add up to at most `band`, and in which no shipment goes twice."""
        vessel = begun.chosen.shape[1]
        if vessel == len(self._fleet):
            yield begun
            return
        counts = self._regrets[vessel].searchsorted(band - begun.regret, side="right")
        cuts = np.flatnonzero(np.diff(counts.cumsum() // _TRIED_AT_ONCE)) + 1
        for rows in np.split(np.arange(len(counts)), cuts):
            self._tried += int(counts[rows].sum())
            if self._tried > _MOST_TRIED:
                return
            yield from self._completed(self._with_next(begun, rows, counts[rows]), band)

    def _with_next(self, begun: _Begun, rows: Ints, counts: Ints) -> _Begun:
        vessel = begun.chosen.shape[1]
        rows = np.repeat(rows, counts)
        ranks = np.arange(len(rows)) - np.repeat(counts.cumsum() - counts, counts)
        taken = self._fleet[vessel].taken[self._orders[vessel][ranks]]
        apart = np.flatnonzero(begun.taken[rows] & taken == 0)
        rows, ranks = rows[apart], ranks[apart]
        return _Begun(
            np.column_stack([begun.chosen[rows], self._orders[vessel][ranks]]),
            begun.taken[rows] | taken[apart],
            begun.regret[rows] + self._regrets[vessel][ranks],
        )

    def _does_what_it_must(self, taken: Ints) -> Flags:
        required = sum(bit for trade, bit in self._stops.bits.items() if trade.discharges[0].required)
        complete: Flags = taken & required == required
        for masks in self._stops.programmes():
            complete &= np.isin(taken & sum(masks), masks)
        return complete

    def _bounds(self, sets: Ints) -> Floats:
        """Minus infinity where a requirement is not met."""
        stops, needed = self._stops, requirements(self._stops)
        bounds = np.full(len(sets), -sum(map(stops.cost_of_leaving, stops.shipments)), np.float64)
        supplies = np.zeros((len(sets), len(needed)))
        for own, chosen in zip(self._fleet, sets.T, strict=True):
            bounds += own.profit[chosen]
            supplies += own.supplies[chosen]
        for demand, parcels in zip(stops.demands, supplies.T, strict=False):
            bounds += demand.earnings(parcels * demand.largest_parcel)
        return np.where((supplies >= needed - _SLACK).all(axis=1), bounds, -inf)
