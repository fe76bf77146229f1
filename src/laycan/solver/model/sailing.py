"""Sailing times and costs for the searches: rules 11 and 12 resolved into tables."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from laycan.solver.model.bunkers import ets_share, grades_of
from laycan.solver.model.chart import COST, DISTANCE, ECA, ESTIMATED, HOURS, Chart, Floats, Via
from laycan.solver.model.scenario import Scenario, Vessel

# A large fleet of unlike vessels would otherwise fill hundreds of megabytes.
_MOST_WAYS_KEPT = 64
_SAILS_BY = (
    "speed_knots",
    "speeds",
    "cost_per_sailing_day",
    "fuel_per_sailing_day",
    "sea_fuel",
    "eca_fuel",
    "co2_per_fuel",
)


class Choice(NamedTuple):
    """One way at one speed. `knots` is None on a leg in hours."""

    hours: float
    cost: float
    knots: float | None
    via: Via


@dataclass(frozen=True)
class Ways:
    """A vessel's choices in one condition. Tables are by `[from, to, way]`, with the ways that exist first.

    At speed s, a way takes `fixed_hours + miles / knots[s]`. It costs `fixed_cost`, `cost_per_day` for the
    time under steam, and `fuel_price` for each of `miles * fuel_per_mile[s]` tonnes. `knots` rises, and
    between two speeds cost is linear in hours; the curve need not be convex. `fixed_hours` is infinite where
    there is no such way. Staying in a port is way 0, and free. `most_aboard` is the canals' limit.
    """

    knots: Floats
    fuel_per_mile: Floats
    miles: Floats
    fixed_hours: Floats
    fixed_cost: Floats
    cost_per_day: Floats
    fuel_price: Floats
    most_aboard: Floats
    # An index into the chart's `vias`.
    via: NDArray[np.intp]

    def curves(self, leg: tuple[int, int] | tuple[()] = ()) -> tuple[Floats, Floats]:
        """Hours and cost by `[from, to, way, speed]`, or by `[way, speed]` for one leg."""
        at = (*leg, ..., None)
        steaming, fuel = self.miles[at] / self.knots, self.miles[at] * self.fuel_per_mile
        hours = self.fixed_hours[at] + steaming
        cost = self.fixed_cost[at] + steaming / 24 * self.cost_per_day[at] + fuel * self.fuel_price[at]
        return hours, np.where(np.isinf(hours), np.inf, cost)


class Sailing:
    """`hours` and `cost` are by `[vessel, from, to]`: 0 on the diagonal, and infinite where there is no leg.

    Neither includes the port call, and the triangle inequality may not hold. With the feature
    `passage_choice` they are only bounds, the fastest and the cheapest of all `ways`, laden or not.
    Vessels that sail alike have the same number in `classes`.
    """

    def __init__(self, scenario: Scenario, chart: Chart) -> None:
        self.chart, self._scenario = chart, scenario
        self._ets = np.array([ets_share(scenario, port) for port in chart.ports])
        self._ways: dict[tuple[int, bool], Ways] = {}
        numbers: dict[str, int] = {}
        self.classes = [numbers.setdefault(self._likeness(v), len(numbers)) for v in scenario.vessels]
        shape = (len(scenario.vessels), len(chart.ports), len(chart.ports))
        self.hours, self.cost = np.empty(shape), np.empty(shape)
        for v, vessel in enumerate(scenario.vessels):
            if (first := self.classes.index(self.classes[v])) < v:
                self.hours[v], self.cost[v] = self.hours[first], self.cost[first]
                continue
            conditions = (False, True) if vessel.speeds or scenario.canals else (False,)
            curves = [self._resolved(vessel, laden).curves() for laden in conditions]
            for table, figure in ((self.hours, 0), (self.cost, 1)):
                table[v] = np.minimum.reduce([curve[figure].min(axis=(2, 3)) for curve in curves])

    def ways(self, vessel: int, laden: bool) -> Ways:
        key = self.classes[vessel], laden
        if key not in self._ways:
            if len(self._ways) >= _MOST_WAYS_KEPT:
                self._ways = {}
            self._ways[key] = self._resolved(self._scenario.vessels[vessel], laden)
        return self._ways[key]

    def choices(self, vessel: int, leg: tuple[int, int], aboard: float) -> list[list[Choice]]:
        """For each way that the vessel may take with so much aboard, its speeds from the slowest."""
        ways = self.ways(vessel, aboard > 0)
        hours, cost = (table.tolist() for table in ways.curves(leg))
        return [
            [
                Choice(hours[way][s], cost[way][s], knots if miles else None, self.chart.vias[via])
                for s, knots in enumerate(ways.knots.tolist())
            ]
            for way, (miles, via) in enumerate(zip(ways.miles[leg], ways.via[leg], strict=True))
            if hours[way][0] < np.inf and aboard <= ways.most_aboard[leg][way] * (1 + 1e-9)
        ]

    def _likeness(self, vessel: Vessel) -> str:
        canals = self._scenario.canals_for(vessel).values()
        return repr(
            (
                self.chart.has_own_legs(vessel.id) and hash(self.chart.table(vessel.id).tobytes()),
                [getattr(vessel, name) for name in _SAILS_BY],
                [(c.id, c.cost, c.ballast_cost, c.hours, vessel.most_aboard(c.max_draft_m)) for c in canals],
            )
        )

    def _resolved(self, vessel: Vessel, laden: bool) -> Ways:
        legs, curve = self.chart.table(vessel.id), vessel.fuel_curve(laden)
        canal_hours, tolls, most_aboard = self._canal_terms(vessel, laden)
        in_hours = ~np.isnan(legs[HOURS])
        exists = (in_hours | (~np.isnan(legs[ESTIMATED]) & bool(curve))) & (most_aboard >= 0)
        distance, hours = np.nan_to_num(legs[DISTANCE]), np.nan_to_num(legs[HOURS])
        fuel_price = self._fuel_price(vessel, np.nan_to_num(legs[ECA]) / np.where(distance > 0, distance, 1))
        cost_per_day = np.where(np.isnan(legs[COST]), vessel.cost_per_sailing_day or 0.0, 0.0)
        knots, fuel_per_day = np.array(curve or [(1.0, vessel.fuel_per_sailing_day or 0.0)]).T
        # A leg in hours has no speed to choose, and burns as the slowest does.
        running = hours / 24 * (cost_per_day + fuel_per_day[0] * fuel_price)
        tables = np.stack(
            np.broadcast_arrays(
                distance * (1 + (self._scenario.sea_margin_percent or 0.0) / 100),
                np.where(exists, hours + canal_hours, np.inf),
                np.nan_to_num(legs[COST]) + running + tolls,
                cost_per_day,
                fuel_price,
                most_aboard,
            )
        )
        diagonal = np.arange(len(distance))
        exists[diagonal, diagonal] = False
        tables[1, diagonal, diagonal] = np.inf
        tables[:3, diagonal, diagonal, 0], exists[diagonal, diagonal, 0] = 0.0, True
        via = np.argsort(~exists, axis=-1, kind="stable")[..., : exists.sum(axis=-1).max(initial=1)]
        miles, fixed_hours, fixed_cost, per_day, price, most = np.take_along_axis(tables, via[None], axis=-1)
        fuel_per_mile = fuel_per_day / 24 / knots
        return Ways(knots, fuel_per_mile, miles, fixed_hours, fixed_cost, per_day, price, most, via)

    def _canal_terms(self, vessel: Vessel, laden: bool) -> Floats:
        """Hours, tolls and the most aboard, by via. A canal with no entry for the vessel is shut to it."""
        canals = self._scenario.canals_for(vessel)
        terms = []
        for via in self.chart.vias:
            passed = [canals[name] for name in via if name in canals]
            tolls = [c.cost if laden or c.ballast_cost is None else c.ballast_cost for c in passed]
            most = min((vessel.most_aboard(canal.max_draft_m) for canal in passed), default=np.inf)
            hours = sum(canal.hours or 0.0 for canal in passed)
            terms.append((hours, sum(filter(None, tolls)), most if len(passed) == len(via) else -1.0))
        return np.array(terms, float).T

    def _fuel_price(self, vessel: Vessel, eca_share: Floats) -> Floats:
        sea, eca, _ = grades_of(self._scenario, vessel)
        share = np.add.outer(self._ets, self._ets)[..., None] / 2
        at_sea, in_eca = (grade.price + share * grade.emissions_cost for grade in (sea, eca))
        return np.asarray(at_sea + eca_share * (in_eca - at_sea))
