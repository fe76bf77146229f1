"""Rough sizes of a problem, from which the searches set their temperatures, penalties and effort.

Money that no decision changes is left out of them: handling that any plan pays, and freight.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, inf
from typing import NamedTuple

import numpy as np

from laycan.solver.model.draft import Draft
from laycan.solver.model.problem import Floats, Pair, Problem, Storage

_LONGEST_ROUTE = 20_000
# A loss that costs this many times what avoiding it does is as good as forbidden.
PROHIBITIVE = 30.0


@dataclass(frozen=True)
class Scale:
    voyage_cost: float  # of a typical voyage
    voyage_hours: float
    unit_cost: float
    operations: int  # to expect in a plan
    job_operations: int  # those of them that are on cargoes and parcels
    voyages: int
    route_length: int  # room enough for one route
    least_variable_cost: (
        float  # no feasible plan's handling and losses, less its earnings by the unit, cost less
    )
    delivery_cost: Floats  # by storage, for a unit on the cheapest direct voyage, beyond `least_unit_cost`


class _Trip(NamedTuple):
    cost: float
    hours: float
    per_unit: float


def opening_margin(storage: Storage) -> float:
    return storage.max - storage.initial if storage.supplies else storage.initial - storage.min


def end_margins(storage: Storage) -> tuple[float, float]:
    """The least and the most margin that the end limits allow."""
    if storage.supplies:
        return max(storage.max - storage.end_max, 0.0), storage.max - storage.end_min
    return max(storage.end_min - storage.min, 0.0), storage.end_max - storage.min


def needed(problem: Problem, storage: Storage) -> float:
    """The least that must be moved to keep it within its limits."""
    return max(0.0, storage.flow_until(problem.horizon) + end_margins(storage)[0] - opening_margin(storage))


def paired_storages(problem: Problem) -> set[int]:
    return {end for pair in problem.pairs for end in (pair.source, pair.sink)}


def unwatched_storages(problem: Problem) -> set[int]:
    """Those whose limits the windows of a COA stand in for."""
    under_vmi = {end for pair in problem.pairs if pair.programmes is None for end in (pair.source, pair.sink)}
    return paired_storages(problem) - under_vmi


def expected_parcels(problem: Problem, pair: Pair) -> int:
    if pair.programmes is not None:
        return max(map(len, pair.programmes), default=0)
    source, sink = problem.storages[pair.source], problem.storages[pair.sink]
    smallest = min((vessel.capacity for vessel in problem.vessels), default=inf)
    size = max(min(pair.max_quantity, smallest, sink.max - sink.min), pair.min_quantity, 1e-9)
    paying = _most_deliverable(problem, sink) if pair.freight_per_unit else 0.0
    return min(
        pair.max_visits, ceil(max(needed(problem, source), needed(problem, sink), paying) / size), 1000
    )


def least_unit_cost(problem: Problem, number: int) -> float:
    """The handling, at both ends, of a unit that a storage consumes. 0 where it supplies."""
    loading = min((source.cost_per_unit for source in _sources(problem, number)), default=0.0)
    return 0.0 if problem.storages[number].supplies else problem.storages[number].cost_per_unit + loading


def measure(problem: Problem, starts: Sequence[Draft] = ()) -> Scale:
    capacities = [hold.capacity for vessel in problem.vessels for hold in vessel.compartments] or [1.0]
    hold, holds = float(np.mean(capacities)), len(capacities) / max(1, len(problem.vessels))
    needs = np.array([needed(problem, storage) for storage in problem.storages])
    parcels = np.array([max(min(hold, s.max - s.min), hold / 100) for s in problem.storages])
    paired = paired_storages(problem)
    deliveries = sum(
        ceil((_most_deliverable(problem, s) if s.price_per_unit else needs[n]) / parcels[n])
        for n, s in enumerate(problem.storages)
        if not s.supplies and n not in paired
    )
    jobs = len(problem.cargoes) + sum(expected_parcels(problem, p) + len(p.aboard) for p in problem.pairs)
    operations = 2 * (deliveries + jobs) + 4

    to_storages = np.array([_cheapest_delivery(problem, n) for n in range(len(problem.storages))]).reshape(
        -1, 3
    )
    with_cargoes = [_cheapest_trip(problem, c.load.port, c.discharge.port, inf) for c in problem.cargoes]
    trips = np.concatenate([to_storages, np.array(with_cargoes).reshape(-1, 3)])
    trips = trips[np.isfinite(trips[:, 0])]
    fixed_cost, hours, per_unit = trips.mean(axis=0) if len(trips) else (0.0, 0.0, 0.0)
    parcel = float(np.minimum(parcels, needs)[needs > 0].mean()) if needs.any() else hold
    # A part of what its cargo would cost in shortage is at stake in a voyage too.
    price = max((_loss_premium(problem, n) for n in range(len(problem.storages))), default=0.0)
    if per_unit and price > PROHIBITIVE * 2 * per_unit:
        price = 0.0
    voyage_cost = fixed_cost + 0.1 * (per_unit + min(price, 10 * per_unit or price)) * parcel or 1.0
    # One vessel may well do all the work of a small fleet, but not of a large one.
    length = ceil(operations * min(2, 12 / max(1, len(problem.vessels))) + 8 * holds + 24)
    warm_length = max(
        (len(steps) for draft in (problem.warm_start or [], *starts) for steps in draft), default=0
    )
    return Scale(
        voyage_cost=float(voyage_cost),
        voyage_hours=max(float(hours), 1.0),
        unit_cost=float(per_unit + voyage_cost / parcel),
        operations=operations,
        job_operations=2 * jobs,
        voyages=ceil(operations / 2 / min(holds, 2.0)) if problem.vessels else 0,
        route_length=max(min(length, _LONGEST_ROUTE), 2 * warm_length),
        least_variable_cost=_least_variable_cost(problem, needs),
        delivery_cost=np.where(np.isfinite(to_storages[:, 2]), to_storages[:, 2], 0.0),
    )


def _sources(problem: Problem, sink: int) -> list[Storage]:
    paired, product = paired_storages(problem), problem.storages[sink].product
    if sink in paired:
        return [problem.storages[pair.source] for pair in problem.pairs if pair.sink == sink]
    return [
        s for n, s in enumerate(problem.storages) if s.supplies and s.product == product and n not in paired
    ]


def _most_deliverable(problem: Problem, sink: Storage) -> float:
    return sink.flow_until(problem.horizon) + max(sink.max - sink.initial, 0.0)


def _loss_premium(problem: Problem, number: int) -> float:
    price = max(spell.loss_cost or 0.0 for spell in problem.storages[number].spells)
    return max(price - least_unit_cost(problem, number), 0.0)


def _cheapest_delivery(problem: Problem, number: int) -> _Trip:
    sink, best = problem.storages[number], _Trip(inf, inf, inf)
    sources = [] if sink.supplies else _sources(problem, number)
    for source in sources:
        trip = _cheapest_trip(problem, source.port, sink.port, max(sink.max - sink.min, 1e-9), (source, sink))
        dearer = source.cost_per_unit - min(other.cost_per_unit for other in sources)
        if trip.per_unit + dearer < best.per_unit:
            best = trip._replace(per_unit=trip.per_unit + dearer)
    return best


def _cheapest_trip(problem: Problem, a: int, b: int, most: float, ends: tuple[Storage, ...] = ()) -> _Trip:
    """There and back, on the vessel that is cheapest by the unit."""
    if not problem.vessels:
        return _Trip(inf, inf, inf)
    parcels = np.minimum([vessel.capacity for vessel in problem.vessels], most)
    sailing, ports = problem.sailing, (problem.ports[a], problem.ports[b])
    hours = sailing.hours[:, a, b] + sailing.hours[:, b, a] + sum(port.call_hours for port in ports)
    hours += sum(end.setup_hours + end.transfer_hours + parcels * end.hours_per_unit for end in ends)
    able = problem.may_call[:, a] & problem.may_call[:, b] & np.isfinite(hours)
    cost = sailing.cost[:, a, b] + sailing.cost[:, b, a] + sum(port.call_cost for port in ports)
    cost += sum(end.setup_cost for end in ends)
    cost += np.where(able, hours, 0.0) * [vessel.hire_per_hour for vessel in problem.vessels]
    vessel = int(np.where(able, cost / parcels, inf).argmin())
    return (
        _Trip(cost[vessel], hours[vessel], cost[vessel] / parcels[vessel])
        if able.any()
        else _Trip(inf, inf, inf)
    )


def _least_variable_cost(problem: Problem, needs: Floats) -> float:
    handling, earnings, paired = 0.0, 0.0, paired_storages(problem)
    for number, sink in enumerate(problem.storages):
        if not sink.supplies and number not in paired:
            prices = [spell.loss_cost for spell in sink.spells if spell.loss_cost is not None]
            handling += needs[number] * min([least_unit_cost(problem, number), *prices])
            earnings += sink.price_per_unit * _most_deliverable(problem, sink)
    for hold in (hold for vessel in problem.vessels for hold in vessel.compartments if hold.quantity):
        loading = [s.cost_per_unit for s in problem.storages if s.supplies and s.product == hold.product]
        handling -= hold.quantity * max(loading, default=0.0)
    earnings += sum(c.freight_per_unit * (c.size.most - c.size.least) for c in problem.cargoes)
    largest = max((vessel.capacity for vessel in problem.vessels), default=0.0)
    for pair in problem.pairs:
        visits = max(pair.max_visits, expected_parcels(problem, pair)) + len(pair.aboard)
        earnings += pair.freight_per_unit * visits * largest
    return float(max(0.0, handling) - earnings)
