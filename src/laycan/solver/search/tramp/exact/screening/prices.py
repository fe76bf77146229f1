"""Prices for shipments and requirements, from the linear program that picks an itinerary for each vessel."""

from typing import NamedTuple

import numpy as np

from laycan.solver.model.draft import NONE
from laycan.solver.search.mip.linear import Linear, total
from laycan.solver.search.mip.milp import Floats, Model, solve
from laycan.solver.search.tramp.exact.screening.demands import Demand
from laycan.solver.search.tramp.exact.screening.itineraries import Itineraries, requirements
from laycan.solver.search.tramp.exact.screening.routes import Ints
from laycan.solver.search.tramp.exact.screening.stops import Stops

_NEW_COLUMNS = 30
_MOST_ROUNDS = 200
# In units of the largest profit or cost of an itinerary.
_PRICE_OF_FAILING = 100.0
_NO_GAIN = 1e-8


class Prices(NamedTuple):
    """No plan earns more than `bound` less the regrets of its itineraries. `worths` are by vessel."""

    bound: float
    worths: list[Floats]

    @property
    def regrets(self) -> list[Floats]:
        return [worth.max() - worth for worth in self.worths]


def price(stops: Stops, fleet: list[Itineraries]) -> Prices:
    """Column generation. Any prices give a valid bound, so it does not matter how exactly it converges."""
    unit = max([1.0, *(float(np.abs(own.profit).max()) for own in fleet)])
    columns = [np.array([own.profit.argmax()]) for own in fleet]
    for _ in range(_MOST_ROUNDS):
        duals = _duals(stops, fleet, columns, unit)
        of_shipments, of_supplies = np.split(duals, [len(stops.shipments)])
        of_supplies = np.maximum(0.0, -of_supplies)
        worths = [own.profit - _fees(own.taken, of_shipments) + own.supplies @ of_supplies for own in fleet]
        better = [_better(worth, known, unit) for worth, known in zip(worths, columns, strict=True)]
        if not any(map(len, better)):
            break
        columns = [np.append(known, new) for known, new in zip(columns, better, strict=True)]
    bound = _rest_of_bound(stops, of_shipments, of_supplies) + sum(float(worth.max()) for worth in worths)
    return Prices(bound, worths)


def _carried(stops: Stops, taken: Ints) -> Floats:
    return ((taken[:, None] >> np.arange(len(stops.shipments))) & 1).astype(np.float64)


def _fees(taken: Ints, of_shipments: Floats) -> Floats:
    """Looked up a byte of the mask at a time, which spares a table of routes by shipments."""
    fees, patterns = (
        np.zeros(len(taken)),
        np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], 1, bitorder="little"),
    )
    for first in range(0, len(of_shipments), 8):
        eight = of_shipments[first : first + 8]
        fees += (patterns[:, : len(eight)] @ eight)[(taken >> first) & 255]
    return fees


def _better(worth: Floats, known: Ints, unit: float) -> Ints:
    better = np.flatnonzero(worth > worth[known].max() + _NO_GAIN * unit)
    return better[np.argsort(-worth[better], kind="stable")[:_NEW_COLUMNS]]


def _duals(stops: Stops, fleet: list[Itineraries], columns: list[Ints], unit: float) -> Floats:
    """Those of the shipments' rows, and then of the requirements'."""
    model = Model()
    shares = [[model.variable() for _ in known] for known in columns]
    every_share = [share for own in shares for share in own]
    profit, taken, supplies = (
        np.concatenate([getattr(own, name)[known] for own, known in zip(fleet, columns, strict=True)])
        for name in ("profit", "taken", "supplies")
    )

    def weighted(weights: Floats) -> Linear:
        return total(share * weight for share, weight in zip(every_share, weights.tolist(), strict=True))

    def failing() -> Linear:
        model.pay(_PRICE_OF_FAILING * (slack := model.variable()))
        return slack

    model.earn(weighted(profit / unit))
    picks = [{mask: model.variable() for mask in masks} for masks in stops.programmes()]
    for (trade, bit), weights in zip(stops.bits.items(), _carried(stops, taken).T, strict=True):
        if picked := [pick for own in picks for mask, pick in own.items() if mask & bit]:
            model.add((weighted(weights) + failing() - failing()).equals(picked[0]))
        else:
            carried = model.variable(trade.discharges[0].required, 1)
            model.add((weighted(weights) + failing() - failing()).equals(carried))
    corners = [[model.variable() for _ in demand.corners()] for demand in stops.demands]
    quantities = [_quantity(model, *each, unit) for each in zip(stops.demands, corners, strict=True)]
    for weights, needed in zip(
        supplies.T, [*quantities, *requirements(stops)[len(quantities) :]], strict=True
    ):
        model.add(weighted(weights) + failing() >= needed)
    for choices in (*shares, *corners, *(own.values() for own in picks)):
        model.add(total(choices).equals(1))
    duals = solve(model.program()).duals
    rows = len(stops.shipments) + supplies.shape[1]
    return np.zeros(rows) if duals is None else duals[:rows] * unit


def _quantity(model: Model, demand: Demand, shares: list[Linear], unit: float) -> Linear:
    """A blend of the demand's corners, with what it earns."""
    corners = demand.corners()
    model.earn(
        total(share * (earned / unit) for share, earned in zip(shares, demand.earnings(corners), strict=True))
    )
    return total(
        share * (quantity / demand.largest_parcel) for share, quantity in zip(shares, corners, strict=True)
    )


def _rest_of_bound(stops: Stops, of_shipments: Floats, of_supplies: Floats) -> float:
    """The part of the Lagrangian bound that does not depend on the routes."""
    bound = -sum(map(stops.cost_of_leaving, stops.shipments))
    for trade, fee in zip(stops.shipments, of_shipments.tolist(), strict=True):
        if trade.cargo != NONE:
            bound += fee if trade.discharges[0].required else max(0.0, fee)
    for masks in stops.programmes():
        bound += float((_carried(stops, np.array(masks)) @ of_shipments).max())
    for demand, fee in zip(stops.demands, of_supplies.tolist(), strict=False):
        corners = demand.corners()
        bound += float((demand.earnings(corners) - fee * corners / demand.largest_parcel).max())
    others = slice(len(stops.demands), None)
    return bound - float(requirements(stops)[others] @ of_supplies[others])
