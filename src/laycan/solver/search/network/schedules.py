"""Simulated schedules as Python sees them, and the best one that a search has met."""

from dataclasses import dataclass
from heapq import merge
from math import inf

import numpy as np

from laycan.solver.model.draft import Draft, Step
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.network.simulator.operating import replay
from laycan.solver.search.network.simulator.tables import (
    BEYOND_NEED,
    JUST_IN_TIME,
    LIFTS,
    OPERATION,
    TIE,
    TRACE,
    WAITS,
    Simulation,
    State,
    Table,
)


@dataclass(frozen=True)
class Schedule:
    """Operations in the order they are carried out. `breach` is 0 where every stock limit holds."""

    operations: Table
    cost: float
    breach: float

    def beats(self, other: "Schedule") -> bool:
        if abs(self.breach - other.breach) > TIE * max(self.breach, other.breach):
            return self.breach < other.breach
        return self.cost < other.cost - TIE * (1 + abs(other.cost))


def simulated(sim: Simulation, state: State, operations: Table) -> Schedule:
    """What becomes of the operations when they are carried out in this order."""
    replay(sim, state, operations, True)
    tally = sim.tally[0]
    return Schedule(sim.log[: tally["logged"]].copy(), float(tally["cost"]), float(tally["breach"]))


def draft_of(problem: Problem, operations: Table) -> Draft:
    draft: Draft = [[] for _ in problem.vessels]
    columns = operations[["vessel", "storage", "compartment", "quantity", "start"]]
    for vessel, storage, compartment, quantity, start in columns.tolist():
        loads = problem.storages[storage].supplies
        draft[vessel].append(Step(loads, quantity, start, storage=storage, compartment=compartment))
    return draft


def operations_of(draft: Draft) -> Table:
    """A draft's steps in order of time, each to start no earlier than it does there."""
    routes = [
        [(v, s.storage, max(s.compartment, 0), WAITS, -1, inf, s.start, s.quantity, s.start) for s in steps]
        for v, steps in enumerate(draft)
    ]
    # Of two that start together the smaller ends first, and must be counted first.
    return np.array(list(merge(*routes, key=lambda row: (row[-1], row[-2]))), OPERATION)


def pinned(state: State, operations: Table, *, keep_starts: bool) -> Table:
    """The operations with the loosest rules under which the simulator gives them the same quantities."""
    operations, tanks = operations.copy(), state.tanks
    moved = np.bincount(operations["storage"], operations["quantity"], len(tanks))
    surplus = moved > tanks["rate"] * state.tally[0]["horizon"] - tanks["base"] + 100 * TRACE
    loads = tanks["supplies"][operations["storage"]] == 1
    operations["rule"] &= 0 if keep_starts else JUST_IN_TIME
    operations["rule"] |= WAITS | np.where(~loads & surplus[operations["storage"]], BEYOND_NEED, 0)
    operations["most"] = np.where(loads, inf, operations["quantity"])
    operations["not_before"] = operations["start"] if keep_starts else 0.0

    aboard, last_loading = state.holds["quantity"].copy(), {}
    kept_aboard = {}
    for index, (vessel, compartment, quantity) in enumerate(
        operations[["vessel", "compartment", "quantity"]].tolist()
    ):
        aboard[vessel, compartment] += quantity if loads[index] else -quantity
        if loads[index]:
            last_loading[vessel, compartment] = index
        if (vessel, compartment) in last_loading:
            kept_aboard[last_loading[vessel, compartment]] = aboard[vessel, compartment] > 100 * TRACE
    lifting = [index for index, kept in kept_aboard.items() if kept]
    operations["rule"][lifting] |= LIFTS | BEYOND_NEED
    operations["most"][lifting] = operations["quantity"][lifting]
    return operations


class Incumbent:
    """The best schedule so far. It begins as the warm start, which only something better displaces."""

    def __init__(self, problem: Problem, run: Run, sim: Simulation, state: State) -> None:
        self._problem, self._run = problem, run
        self.schedule = simulated(sim, state, operations_of(problem.warm_start or []))
        self.offer(simulated(sim, state, np.zeros(0, OPERATION)))

    def offer(self, schedule: Schedule) -> bool:
        if not schedule.beats(self.schedule):
            return False
        self.schedule = schedule
        self._run.improved(lambda: draft_of(self._problem, schedule.operations))
        return True

    def draft(self) -> Draft:
        return draft_of(self._problem, self.schedule.operations)
