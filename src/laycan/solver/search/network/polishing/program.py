"""Builds the linear program for a schedule, solves it, and has the simulator judge the result."""

from collections.abc import Callable

import numpy as np

from laycan.solver.model.problem import Problem
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.mip.milp import Model, solve
from laycan.solver.search.network.polishing.routes import Route
from laycan.solver.search.network.polishing.stock import Stock
from laycan.solver.search.network.polishing.work import Work, Works
from laycan.solver.search.network.schedules import Schedule, simulated
from laycan.solver.search.network.simulator.rows import TOKEN, TRACE
from laycan.solver.search.network.simulator.tables import Simulation, State

Stop = Callable[[], bool]


def polish(
    problem: Problem, stop: Stop, sim: Simulation, state: State, operations: Table, fine: float
) -> Schedule:
    """`fine` is the price per unit of a broken stock limit. The result has been through the simulator."""
    # A broken limit must cost more than any buffer that breaking it could save.
    if problem.buffer_hours:
        rates = state.tanks["fastest_rate"]
        fine = max(fine, 10 * float(sim.tally["buffer_price"]) / rates[rates > 0].min(initial=np.inf))
    resized = _resized(problem, stop, sim, state, operations, fine, 0.0)
    schedule = simulated(sim, state, resized)
    if len(schedule.operations) < np.count_nonzero(resized["quantity"] > TRACE):
        # Without the operations that came to nothing a leg is missing, or a voyage has too many drops.
        kept = simulated(sim, state, _resized(problem, stop, sim, state, operations, fine, TOKEN))
        return kept if kept.beats(schedule) else schedule
    return schedule


def _resized(
    problem: Problem, stop: Stop, sim: Simulation, state: State, operations: Table, fine: float, token: float
) -> Table:
    model = Model()
    maker = Works(model, problem, sim, state, token)
    works = maker.of(operations)

    def works_with(field: str, value: int) -> list[Work]:
        return [works[index] for index in np.flatnonzero(operations[field] == value)]

    for vessel in np.unique(operations["vessel"]).tolist():
        if stop():
            return operations
        Route(model, problem, sim, state, vessel).add(works_with("vessel", vessel))
    for storage in np.unique(operations["storage"]).tolist():
        if maker.tanks[storage]["watched"]:
            Stock(model, sim, maker.tanks[storage], fine).add(works_with("storage", storage))
    left_by: dict[int, Work] = {}
    for berth, work in zip(operations["berth"].tolist(), works, strict=True):
        if berth >= 0 and berth in left_by:
            model.add(work.start >= left_by[berth].end)
        left_by[berth] = work

    if stop() or not works:
        return operations
    solution = solve(model.program(), should_stop=stop)
    resized = operations.copy()
    if solution.values is not None:
        # Only a vessel that chooses its speed keeps to these starts. The others do best to start early.
        resized["quantity"] = [solution[work.quantity] for work in works]
        resized["start"] = [solution[work.start] for work in works]
        resized["not_before"] = 0.0
    return resized
