"""A good plan for a tiny pair or network, by trying every order of a few operations in a few sizes.

Sizes are continuous, so this proves nothing best. What it finds, though, no proof may deny.
"""

import math
from typing import NamedTuple

from laycan.solver.model.draft import NONE, Step
from laycan.solver.model.timeline import Timeline
from tests.support.brute_force import ROUNDING, Found, Ship

MOST_OPERATIONS = 4


class Stock(NamedTuple):
    """`ready` is the product to load, or the room to fill, at the moment `at`."""

    at: float
    ready: float
    cost: float = 0.0


class Position(NamedTuple):
    port: str
    free_at: float
    aboard: float = 0.0
    steps: tuple = ()


def _left_alone(storage, stock, until):
    """None where that breaks a limit."""
    ready = stock.ready + abs(storage.rate_per_day) / 24 * max(0, until - stock.at)
    lost = max(0, ready - (storage.max - storage.min))
    if lost > ROUNDING and storage.shortage_cost_per_unit is None:
        return None
    return Stock(
        max(until, stock.at), ready - lost, stock.cost + lost * (storage.shortage_cost_per_unit or 0)
    )


def _transfer(storage, stock, ship, ready, quantity, horizon):
    """The earliest start of an operation that is over by `horizon`, its end, and the stock then."""
    rate, setup = abs(storage.rate_per_day) / 24, storage.setup_hours or 0
    pumping = 24 * quantity / storage.handling_per_day if storage.handling_per_day else 0
    lacking = quantity - stock.ready - rate * pumping
    wait = 0 if lacking <= ROUNDING else lacking / rate if rate else math.inf
    start = ship.on_hire(max(ready, stock.at + wait), setup + pumping)
    end = start + setup + pumping
    before = _left_alone(storage, stock, start + setup) if end <= horizon else None
    if before is None or (left := before.ready + rate * pumping - quantity) < -ROUNDING:
        return None
    return start, end, Stock(end, left, before.cost)


def best_for_storages(scenario):
    """One source, and one parcel aboard at a time. Operations at a storage never overlap."""
    storages, horizon = scenario.storages, Timeline(scenario).horizon
    pair = next(iter(scenario.inventory_pairs), None)
    ships = [Ship(scenario, vessel) for vessel in scenario.vessels]
    first = [Stock(0, s.initial - s.min if s.supplies else s.max - s.initial) for s in storages]
    needs = [
        stock.ready + abs(s.rate_per_day) / 24 * horizon - (s.max - s.min)
        for s, stock in zip(storages, first, strict=True)
    ]
    best = Found(-math.inf, None, complete=False)

    def sizes(ship, position, s):
        if not storages[s].supplies:
            part = {needs[s]} if not pair and 0 < needs[s] < position.aboard else set()
            return {position.aboard, *part} - {0}
        most = min(ship.vessel.capacity, pair.max_quantity if pair else math.inf)
        least = pair.min_quantity if pair else 1
        wanted = (most, most / 2, *needs, sum(need for need in needs[1:] if need > 0))
        return () if position.aboard else {min(max(size, least), most) for size in wanted if size > 0}

    def extend(positions, stocks, profit, count, parcels):
        nonlocal best
        ends = [_left_alone(s, stock, horizon) for s, stock in zip(storages, stocks, strict=True)]
        if all(ends) and not (pair and any(position.aboard for position in positions)):
            total = profit - sum(end.cost for end in ends)
            total += sum(ship.worth_of_ending(*at[:2]) for ship, at in zip(ships, positions, strict=True))
            if total > best.profit:
                best = best._replace(profit=total, draft=[list(position.steps) for position in positions])
        for v, (ship, at) in enumerate(zip(ships, positions, strict=True) if count < MOST_OPERATIONS else ()):
            for s, storage in enumerate(storages):
                loads, ways = storage.supplies, ship.ways_to(storage.port, at.port, at.free_at, at.aboard > 0)
                for quantity, (ready, cost) in ((q, way) for q in sizes(ship, at, s) for way in ways):
                    if not (done := _transfer(storage, stocks[s], ship, ready, quantity, horizon)):
                        continue
                    parcel = NONE if not pair else parcels if loads else at.steps[-1].parcel
                    step = Step(loads, quantity, done[0], NONE, s, parcel, NONE if pair else 0)
                    aboard = quantity if loads else at.aboard - quantity
                    moved = Position(storage.port, done[1], aboard, (*at.steps, step))
                    earned = pair.freight_per_unit * quantity if pair and not loads else 0
                    extend(
                        [*positions[:v], moved, *positions[v + 1 :]],
                        [*stocks[:s], done[2], *stocks[s + 1 :]],
                        profit + earned - cost,
                        count + 1,
                        parcels + loads,
                    )

    extend([Position(ship.vessel.open_port, ship.open_at) for ship in ships], first, 0.0, 0, 0)
    return best
