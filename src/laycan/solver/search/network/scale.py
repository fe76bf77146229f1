"""Rough sizes of a network, from which the searches set their temperatures, penalties and effort."""

from dataclasses import dataclass
from math import ceil, inf

import numpy as np

from laycan.solver.model.problem import Floats, Problem, Storage
from laycan.solver.search.network.simulator.tables import cheapest_loading

_LONGEST_ROUTE = 20_000


@dataclass(frozen=True)
class Scale:
    """A typical voyage, the `operations` and `voyages` to expect in a plan, and room enough for one route.

    No feasible plan's handling and shortages cost less than `least_variable_cost`. `delivery_cost` is, per
    storage, what a unit costs on the cheapest direct voyage.
    """

    voyage_cost: float
    voyage_hours: float
    unit_cost: float
    operations: int
    voyages: int
    route_length: int
    least_variable_cost: float
    delivery_cost: Floats


def needed(problem: Problem, storage: Storage) -> float:
    """The least that must be moved to keep it within its limits."""
    margin = storage.max - storage.initial if storage.supplies else storage.initial - storage.min
    return max(0.0, abs(storage.rate_per_hour) * max(0.0, problem.horizon - storage.known_at) - margin)


def measure(problem: Problem) -> Scale:
    capacities = [hold.capacity for vessel in problem.vessels for hold in vessel.compartments] or [1.0]
    hold, holds = float(np.mean(capacities)), len(capacities) / max(1, len(problem.vessels))
    needs = np.array([needed(problem, storage) for storage in problem.storages])
    parcels = np.array([max(min(hold, s.max - s.min), hold / 100) for s in problem.storages])
    operations = 2 * int(np.ceil(needs / parcels)[[not s.supplies for s in problem.storages]].sum()) + 4

    trips = np.array([_cheapest_trip(problem, storage) for storage in problem.storages]).reshape(-1, 3)
    served = np.isfinite(trips[:, 0])
    fixed_cost, hours, per_unit = trips[served].mean(axis=0) if served.any() else (0.0, 0.0, 0.0)
    parcel = float(np.minimum(parcels, needs)[needs > 0].mean()) if needs.any() else hold
    # A part of what its cargo costs, or would cost in shortage, is at stake in a voyage too.
    price = max((storage.shortage_cost or 0.0 for storage in problem.storages), default=0.0)
    voyage_cost = fixed_cost + 0.1 * (per_unit + min(price, 10 * per_unit or price)) * parcel or 1.0
    # One vessel may well do all the work of a small fleet, but not of a large one.
    length = ceil(operations * min(2, 12 / max(1, len(problem.vessels))) + 8 * holds + 24)
    warm_length = max(map(len, problem.warm_start or []), default=0)
    return Scale(
        voyage_cost=float(voyage_cost),
        voyage_hours=max(float(hours), 1.0),
        unit_cost=float(per_unit + voyage_cost / parcel),
        operations=operations,
        voyages=ceil(operations / 2 / min(holds, 2.0)) if problem.vessels else 0,
        route_length=max(min(length, _LONGEST_ROUTE), 2 * warm_length),
        least_variable_cost=_least_variable_cost(problem, needs),
        delivery_cost=np.where(served, trips[:, 2], 0.0),
    )


def _cheapest_trip(problem: Problem, sink: Storage) -> tuple[float, float, float]:
    """The fixed cost, the hours and the whole cost per unit of the round trip that is cheapest per unit."""
    best = (inf, inf, inf)
    if sink.supplies or not problem.vessels:
        return best
    parcels = np.minimum([vessel.capacity for vessel in problem.vessels], max(sink.max - sink.min, 1e-9))
    for source in problem.storages:
        if not source.supplies or source.product != sink.product:
            continue
        ends = (source, sink)
        fixed = _round_trip(problem.sailing.cost, source, sink)
        fixed += sum(problem.ports[end.port].call_cost + end.setup_cost for end in ends)
        hours = _round_trip(problem.sailing.hours, source, sink)
        hours += sum(
            problem.ports[e.port].call_hours + e.setup_hours + parcels * e.hours_per_unit for e in ends
        )
        able = problem.may_call[:, source.port] & problem.may_call[:, sink.port] & np.isfinite(hours)
        per_unit = np.where(able, fixed / parcels + source.cost_per_unit + sink.cost_per_unit, inf)
        vessel = int(per_unit.argmin())
        if per_unit[vessel] < best[2]:
            best = (fixed[vessel], hours[vessel], per_unit[vessel])
    return best


def _round_trip(matrix: Floats, source: Storage, sink: Storage) -> Floats:
    return matrix[:, source.port, sink.port] + matrix[:, sink.port, source.port]


def _least_variable_cost(problem: Problem, needs: Floats) -> float:
    cost = 0.0
    for product in range(len(problem.products)):
        storages = [
            (s, need) for s, need in zip(problem.storages, needs, strict=True) if s.product == product
        ]
        loading = cheapest_loading(problem, product)
        aboard = sum(h.quantity for v in problem.vessels for h in v.compartments if h.product == product)
        for sink, need in storages:
            if not sink.supplies:
                price = inf if sink.shortage_cost is None else sink.shortage_cost
                cost += need * min(sink.cost_per_unit + loading, price)
        cost -= aboard * loading
    return max(0.0, float(cost))
