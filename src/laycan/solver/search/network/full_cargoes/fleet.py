"""The fleet as tables: classes of sisters, their passages, and their terms at each storage."""

import numpy as np

from laycan.solver.model.problem import Problem
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.network.full_cargoes.tables import NEVER, Call, Passage

# With a choice of speeds or ways, a voyage picks among so many, from the fastest to the cheapest.
_PACES = 5


def classes_of_sisters(problem: Problem) -> list[list[int]]:
    """Vessels that can stand in for each other once they are empty."""
    classes: dict[object, list[int]] = {}
    fuel = problem.port_fuel
    for v, vessel in enumerate(problem.vessels):
        by_port = (problem.may_call, problem.most_aboard, fuel.working, fuel.discharging, fuel.idle)
        figures = vessel.capacity, vessel.hire_per_hour, vessel.off_hire, problem.sailing.classes[v]
        classes.setdefault((*figures, *(table[v].tobytes() for table in by_port)), []).append(v)
    return list(classes.values())


def passage_table(problem: Problem, classes: list[list[int]]) -> Table:
    """By [class, pace, storage, port]. A sink is reached only from a source, or from an open port."""
    paces = _PACES if "passage_choice" in problem.features else 1
    table = np.zeros((len(classes), paces, len(problem.storages), len(problem.ports)), Passage)
    table["hours"] = NEVER
    load_ports = {storage.port for storage in problem.storages if storage.supplies}
    for c, sisters in enumerate(classes):
        open_ports = {problem.vessels[v].open_port for v in sisters}
        for s, storage in enumerate(problem.storages):
            if not problem.may_call[sisters[0], storage.port]:
                continue
            aboard = 0.0 if storage.supplies else problem.vessels[sisters[0]].capacity
            for origin in range(len(problem.ports)) if storage.supplies else load_ports | open_ports:
                if found := _passages(problem, sisters[0], origin, storage.port, aboard):
                    table[c, :, s, origin] = [
                        found[k] for k in np.linspace(0, len(found) - 1, paces, dtype=int)
                    ]
    return table


def _passages(
    problem: Problem, v: int, origin: int, to: int, aboard: float
) -> list[tuple[float, float, float]]:
    """From the fastest, each cheaper than the last."""
    if origin == to:
        return [(0.0, 0.0, -1.0)]
    port, idle = problem.ports[to], problem.port_fuel.idle[v, to]
    call = port.call_cost + port.call_hours * (problem.port_fuel.working[v, to] - idle)
    call += problem.ports[origin].end_value - port.end_value
    choices = sorted(choice[:2] for way in problem.sailing.choices(v, (origin, to), aboard) for choice in way)
    passages: list[tuple[float, float, float]] = []
    for hours, cost in choices:
        if not passages or cost + call - idle * hours < passages[-1][1]:
            passages.append((hours + port.call_hours, cost + call - idle * hours, hours))
    return passages


def call_table(problem: Problem, classes: list[list[int]], passages: Table) -> Table:
    table = np.zeros((len(classes), len(problem.storages)), Call)
    supplies = np.array([storage.supplies for storage in problem.storages])
    ballasts = np.where(passages["hours"] < NEVER, passages["cost"], np.inf)[:, :, supplies]
    cheapest_ballast = np.nan_to_num(ballasts.min(axis=(1, 2), initial=np.inf), posinf=0.0)
    fuel = problem.port_fuel
    for c, (v, *_) in enumerate(classes):
        for s, storage in enumerate(problem.storages):
            at = v, storage.port
            pumping = (fuel.working if storage.supplies else fuel.discharging)[at] - fuel.idle[at]
            setup = storage.setup_cost + storage.setup_hours * (fuel.working[at] - fuel.idle[at])
            table[c, s] = (
                setup + storage.transfer_hours * pumping,
                storage.cost_per_unit + storage.hours_per_unit * pumping,
                problem.vessels[v].hire_per_hour + fuel.idle[at],
                problem.most_aboard[at] * (1 + 1e-9),
                0.0 if storage.supplies else cheapest_ballast[c, storage.port],
            )
    return table
