"""OR-Tools' routing library: optional pairs, a matrix for each vessel, and guided local search."""

import time

from ortools.constraint_solver import pywrapcp
from ortools.constraint_solver import routing_enums_pb2 as choices

from benchmarks.peer_models.instance import Found, Instance


def search(instance: Instance, seconds: float, _seed: int) -> list[Found]:
    """Its search takes no seed."""
    fleet = range(len(instance.problem.vessels))
    starts, ends = [instance.start(v) for v in fleet], [instance.end] * len(fleet)
    nodes = pywrapcp.RoutingIndexManager(instance.end + 1, len(fleet), starts, ends)
    routing = pywrapcp.RoutingModel(nodes)
    _add_cargoes(instance, nodes, routing, _add_fleet(instance, routing))
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = choices.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    parameters.local_search_metaheuristic = choices.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromMilliseconds(round(1000 * seconds))
    found: list[Found] = []
    least = float("inf")

    def record() -> None:
        nonlocal least
        if routing.CostVar().Min() < least:
            least = routing.CostVar().Min()
            found.append(Found(time.perf_counter() - began, [_route(nodes, routing, v) for v in fleet]))

    routing.AddAtSolutionCallback(record)
    routing.CloseModelWithParameters(parameters)
    began = time.perf_counter()
    routing.SolveWithParameters(parameters)
    return found


def _add_fleet(instance: Instance, routing):
    """Returns the time dimension. Matrices are handed over whole, so that the search never calls Python."""
    problem, durations = instance.problem, []
    for v in range(len(problem.vessels)):
        hours, costs = instance.matrices(v)
        routing.SetArcCostEvaluatorOfVehicle(routing.RegisterTransitMatrix(costs.tolist()), v)
        durations.append(routing.RegisterTransitMatrix(hours.tolist()))
    routing.AddDimensionWithVehicleTransits(durations, instance.last_hour, instance.last_hour, False, "time")
    clock = routing.GetDimensionOrDie("time")
    for v, ship in enumerate(problem.vessels):
        clock.CumulVar(routing.Start(v)).SetValue(round(ship.open_at))
    changes = [sign * round(cargo.size.nominal) for cargo in problem.cargoes for sign in (1, -1)]
    loads = routing.RegisterUnaryTransitVector(changes + [0] * (len(problem.vessels) + 1))
    routing.AddDimensionWithVehicleCapacity(
        loads, 0, [round(v.capacity) for v in problem.vessels], True, "load"
    )
    return clock


def _add_cargoes(instance: Instance, nodes, routing, clock) -> None:
    solver = routing.solver()
    for c, cargo in enumerate(instance.problem.cargoes):
        load, discharge = nodes.NodeToIndex(2 * c), nodes.NodeToIndex(2 * c + 1)
        routing.AddPickupAndDelivery(load, discharge)
        solver.Add(routing.VehicleVar(load) == routing.VehicleVar(discharge))
        solver.Add(clock.CumulVar(load) <= clock.CumulVar(discharge))
        for stop, index, penalty in ((2 * c, load, round(cargo.relet_cost)), (2 * c + 1, discharge, 0)):
            clock.CumulVar(index).SetRange(*instance.window(stop))
            routing.VehicleVar(index).SetValues([-1, *cargo.vessels.nonzero()[0].tolist()])
            routing.AddDisjunction([index], penalty)


def _route(nodes, routing, vessel: int) -> list[int]:
    route, index = [], routing.NextVar(routing.Start(vessel)).Value()
    while not routing.IsEnd(index):
        route.append(nodes.IndexToNode(index))
        index = routing.NextVar(index).Value()
    return route
