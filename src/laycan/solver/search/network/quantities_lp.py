"""The best quantities and times for a schedule's operations, by linear programming.

The order of operations on each vessel, storage and berth stays as it is, and so do the port hours and the
spells between off-hire that each passage and operation falls in. What is left is linear.
"""

from bisect import bisect_left
from collections.abc import Callable
from math import inf
from typing import NamedTuple

import numpy as np

from laycan.solver.model.movement import next_departure, next_open
from laycan.solver.model.problem import Problem, Window
from laycan.solver.search.mip.linear import Linear
from laycan.solver.search.mip.milp import Model, solve
from laycan.solver.search.network.schedules import Schedule, simulated
from laycan.solver.search.network.simulator.tables import TOKEN, TRACE, Record, Simulation, State, Table

Stop = Callable[[], bool]


class _Work(NamedTuple):
    """An operation's variables, and the end it had in the schedule."""

    start: Linear
    quantity: Linear
    end: Linear
    ended: float


def polish(
    problem: Problem, stop: Stop, sim: Simulation, state: State, operations: Table, fine: float
) -> Schedule:
    """`fine` is the price per unit of a broken stock limit. The result has been through the simulator."""
    resized = _resized(problem, stop, state, operations, fine, 0.0)
    schedule = simulated(sim, state, resized)
    if len(schedule.operations) < np.count_nonzero(resized["quantity"] > TRACE):
        # Without the operations that came to nothing a leg is missing, or a voyage has too many drops.
        kept = simulated(sim, state, _resized(problem, stop, state, operations, fine, TOKEN))
        return kept if kept.beats(schedule) else schedule
    return schedule


def _resized(
    problem: Problem, stop: Stop, state: State, operations: Table, fine: float, token: float
) -> Table:
    model = Model()
    works = [_work(model, problem, operation, token) for operation in operations]
    for vessel in np.unique(operations["vessel"]).tolist():
        if stop():
            return operations
        route = np.flatnonzero(operations["vessel"] == vessel)
        _add_passages(model, problem, vessel, operations[route], [works[i] for i in route])
        _add_compartments(model, problem, vessel, operations[route], [works[i] for i in route])
    for storage in np.unique(operations["storage"]).tolist():
        turns = [works[i] for i in np.flatnonzero(operations["storage"] == storage)]
        _add_stock(model, state.tanks[storage], turns, problem.horizon, fine)
    left_by: dict[int, _Work] = {}
    for berth, work in zip(operations["berth"].tolist(), works, strict=True):
        if berth >= 0 and berth in left_by:
            model.add(work.start >= left_by[berth].end)
        left_by[berth] = work

    if stop():
        return operations
    solution = solve(model.program(), should_stop=stop)
    resized = operations.copy()
    if solution.values is not None:
        # The simulator starts each as early as it can, which is never worse than the program's own times.
        resized["quantity"] = [solution[work.quantity] for work in works]
        resized["not_before"] = 0.0
    return resized


def _work(model: Model, problem: Problem, operation: Record, token: float) -> _Work:
    storage, vessel = problem.storages[operation["storage"]], problem.vessels[operation["vessel"]]
    capacity, started = vessel.compartments[operation["compartment"]].capacity, float(operation["start"])
    on_hire = _on_hire_spell(vessel.off_hire, started)
    start = model.variable(
        max(storage.known_at, vessel.open_at, on_hire.opens), max(problem.horizon, started)
    )
    quantity = model.variable(token * capacity, capacity)
    end = start + storage.hours_per_unit * quantity + storage.setup_hours
    if on_hire.closes < inf:
        model.add(end <= on_hire.closes)
    model.pay(storage.cost_per_unit * quantity)
    ended = started + storage.setup_hours + storage.hours_per_unit * float(operation["quantity"])
    return _Work(start, quantity, end, ended)


def _add_passages(model: Model, problem: Problem, v: int, route: Table, works: list[_Work]) -> None:
    vessel = problem.vessels[v]
    here, ready, was_ready = vessel.open_port, Linear(constant=vessel.open_at), vessel.open_at
    for storage, work in zip(route["storage"].tolist(), works, strict=True):
        there = problem.storages[storage].port
        if there == here:
            model.add(work.start >= ready)
        else:
            hours, port = float(problem.sailing.hours[v, here, there]), problem.ports[there]
            left = next_departure(problem.ports[here].gate, vessel.off_hire, was_ready, hours)
            leaving, on_hire = (
                _gate_window(problem.ports[here].gate, left),
                _on_hire_spell(vessel.off_hire, left),
            )
            entering = _gate_window(port.gate, next_open(port.gate, left + hours))
            latest = min(leaving.closes, on_hire.closes - hours, entering.closes - hours)
            earliest = max(leaving.opens + hours, on_hire.opens + hours, entering.opens)
            model.add(work.start >= ready + hours + port.call_hours)
            if earliest > -inf:
                model.add(work.start >= earliest + port.call_hours)
            if latest < inf:
                model.add(ready <= max(latest, was_ready))
        here, ready, was_ready = there, work.end, work.ended


def _gate_window(gate: tuple[Window, ...] | None, moment: float) -> Window:
    """The window that `moment` lies in, give or take rounding."""
    if gate is None:
        return Window(-inf, inf)
    return gate[bisect_left(gate, moment - 1e-4, key=lambda window: window.closes)]


def _on_hire_spell(off_hire: tuple[Window, ...], moment: float) -> Window:
    opens = max((window.closes for window in off_hire if window.closes <= moment), default=-inf)
    return Window(opens, min((window.opens for window in off_hire if window.closes > moment), default=inf))


def _add_compartments(model: Model, problem: Problem, vessel: int, route: Table, works: list[_Work]) -> None:
    holds = problem.vessels[vessel].compartments
    products, contents = [hold.product for hold in holds], [Linear(constant=hold.quantity) for hold in holds]
    for (s, c), work in zip(route[["storage", "compartment"]].tolist(), works, strict=True):
        storage = problem.storages[s]
        if storage.product != products[c] and contents[c].terms:
            model.add(contents[c] <= 0.0)
        after = model.variable(0.0, holds[c].capacity)
        model.add(after.equals(contents[c] + (work.quantity if storage.supplies else -work.quantity)))
        products[c], contents[c] = storage.product, after


def _add_stock(model: Model, tank: Record, works: list[_Work], horizon: float, fine: float) -> None:
    """The checks of `simulator.stock`, on the margin at each transfer's start and end."""
    rate, span, setup = float(tank["rate"]), float(tank["span"]), float(tank["setup_hours"])
    base, slow = Linear(constant=float(tank["base"])), tank["gain"] == 0

    def settled(base: Linear, moment: Linear | float) -> Linear:
        short = model.variable()
        model.pay(short * (float(tank["price"]) if tank["priced"] else fine))
        model.add(base + short >= rate * moment)
        return base + short if tank["priced"] else base

    previous = None
    for work in works:
        if previous is not None and tank["priced"]:
            model.add(work.start >= (previous.end - setup if slow else previous.start))
        base = settled(base, work.start + setup)
        if slow:
            model.add(base - rate * (work.start + setup) <= span)
        after = model.variable(-inf, inf)
        model.add(after.equals(base + work.quantity))
        model.add(after - rate * work.end <= span)
        base, previous = settled(after, work.end) if slow else after, work
    settled(base, horizon)
