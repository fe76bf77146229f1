"""PyVRP: optional shipments with prizes, and a profile of matrices for each vessel."""

import time

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.peer_models.instance import Found, Instance


class _Recorder(pyvrp.IteratedLocalSearchCallbacks):
    def __init__(self, vessels: int) -> None:
        self.found: list[Found] = []
        self._vessels, self._began = vessels, time.perf_counter()

    def on_best(self, best) -> None:
        if best.is_feasible():
            routes = [[] for _ in range(self._vessels)]
            for route in best.routes():
                stops = (step for step in route if not step.is_depot())
                routes[route.vehicle_type()] = [2 * step.idx + step.is_delivery() for step in stops]
            self.found.append(Found(time.perf_counter() - self._began, routes))


def search(instance: Instance, seconds: float, seed: int) -> list[Found]:
    data, recorder = _data(instance), _Recorder(len(instance.problem.vessels))
    params = pyvrp.SolveParams(ils=pyvrp.IteratedLocalSearchParams(callbacks=recorder))
    result = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False, params=params)
    recorder.on_best(result.best)
    return recorder.found


def _data(instance: Instance) -> pyvrp.ProblemData:
    problem = instance.problem
    fleet = range(len(problem.vessels))
    hours, costs = zip(*(_profile(instance, vessel) for vessel in fleet), strict=True)
    depots = [pyvrp.Depot(location) for location in range(instance.start(0), instance.end + 1)]
    vessels = [
        pyvrp.VehicleType(
            capacity=[round(ship.capacity)],
            start_depot=v,
            end_depot=len(fleet),
            tw_early=round(ship.open_at),
            profile=v,
        )
        for v, ship in enumerate(problem.vessels)
    ]
    shipments = [
        pyvrp.Shipment(
            2 * c,
            2 * c + 1,
            *instance.window(2 * c),
            0,
            *instance.window(2 * c + 1),
            amount=[round(cargo.size.nominal)],
            prize=round(cargo.relet_cost),
            required=False,
        )
        for c, cargo in enumerate(problem.cargoes)
    ]
    locations = [pyvrp.Location(0, 0) for _ in range(instance.end + 1)]
    return pyvrp.ProblemData(locations, [], depots, vessels, list(costs), list(hours), shipments=shipments)


def _profile(instance: Instance, vessel: int) -> tuple[np.ndarray, np.ndarray]:
    """PyVRP has no compatibility: a stop that the vessel may not make costs more than any cargo's prize."""
    hours, costs = instance.matrices(vessel)
    cargoes = instance.problem.cargoes
    barred = np.flatnonzero(np.repeat([not cargo.vessels[vessel] for cargo in cargoes], 2))
    costs[:, barred] += 10 * round(max(cargo.relet_cost for cargo in cargoes))
    np.fill_diagonal(costs, 0)
    return hours, costs
