"""VROOM: shipments with skills, and a profile of matrices for each vessel."""

import time
from datetime import timedelta

import numpy as np
import vroom

from benchmarks.peer_models.instance import Found, Instance

_DEEPEST_EXPLORATION = 5


def search(instance: Instance, seconds: float, _seed: int) -> list[Found]:
    """VROOM draws no random numbers, reports only at its end, and may stop before its time or after."""
    model = _model(instance)
    began = time.perf_counter()
    solution = model.solve(_DEEPEST_EXPLORATION, nb_threads=1, timeout=timedelta(seconds=seconds))
    taken = time.perf_counter() - began
    routes = [[] for _ in instance.problem.vessels]
    for step in solution.routes.itertuples():
        if step.type in ("pickup", "delivery"):
            routes[step.vehicle_id].append(int(step.id))
    return [Found(taken, routes)]


def _model(instance: Instance) -> vroom.Input:
    problem, model = instance.problem, vroom.Input()
    for v, ship in enumerate(problem.vessels):
        hours, costs = instance.matrices(v)
        model.set_durations_matrix(str(v), hours.astype(np.uint32))
        model.set_costs_matrix(str(v), costs.astype(np.uint32))
        model.add_vehicle(
            vroom.Vehicle(
                v,
                start=instance.start(v),
                profile=str(v),
                capacity=[round(ship.capacity)],
                skills={c for c, cargo in enumerate(problem.cargoes) if cargo.vessels[v]},
                time_window=vroom.TimeWindow(round(ship.open_at), instance.last_hour),
            )
        )
    for c, cargo in enumerate(problem.cargoes):
        load, discharge = (
            vroom.ShipmentStep(stop, location=stop, time_windows=[vroom.TimeWindow(*instance.window(stop))])
            for stop in (2 * c, 2 * c + 1)
        )
        # It has no prizes. Priorities in their place make its plans dearer, on the whole.
        model.add_shipment(load, discharge, vroom.Amount([round(cargo.size.nominal)]), skills={c})
    return model
