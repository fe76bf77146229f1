"""Simulated schedules as Python sees them, and the best one that a search has met."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

import numpy as np

from laycan.solver.model.draft import NONE, Draft
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.network.drafts import draft_of, operations_of
from laycan.solver.search.network.simulator.operations import replay
from laycan.solver.search.network.simulator.rows import (
    ABOARD,
    BEYOND_NEED,
    EXACT,
    JUST_IN_TIME,
    LIFTS,
    OTHERWISE_SPLIT,
    PASSES,
    TIE,
    TRACE,
    WAITS,
)
from laycan.solver.search.network.simulator.tables import Simulation, State


@dataclass(frozen=True)
class Schedule:
    """Operations in the order they are carried out. `breach` is 0 where every rule holds."""

    operations: Table
    cost: float
    breach: float

    @property
    def tie(self) -> float:
        """A cost this much lower is only rounding."""
        return 1e-6 + 1e-11 * abs(self.cost)

    def beats(self, other: "Schedule") -> bool:
        if abs(self.breach - other.breach) > TIE * max(self.breach, other.breach):
            return self.breach < other.breach
        return self.cost < other.cost - other.tie


def simulated(sim: Simulation, state: State, operations: Table) -> Schedule:
    """What becomes of the operations, in this order, less any work that cannot be finished once begun."""
    replay(sim, state, np.ascontiguousarray(operations), True)
    tally, done = sim.tally, sim.log[: sim.tally["logged"]].copy()
    if tally["faults"] and (unfinished := _unfinished(sim, done)).any():
        return simulated(sim, state, done[~unfinished])
    return Schedule(done, float(tally["cost"] + tally["stakes"]), float(tally["breach"]))


def _unfinished(sim: Simulation, done: Table) -> Table:
    faulty = ((sim.progress["stage"] == ABOARD) | (sim.progress["late_hours"] > 0)) & ~sim.jobs[
        "opened_aboard"
    ]
    unfinished = np.isin(done["job"], np.flatnonzero(faulty))
    for vessel in np.flatnonzero(sim.ships["bound_to"] != NONE):
        unfinished[np.flatnonzero(done["vessel"] == vessel)[-1:]] = True
    return unfinished


def pinned(state: State, operations: Table, *, keep_starts: bool) -> Table:
    """The operations with the loosest rules under which the simulator gives them the same quantities."""
    operations, tanks = operations.copy(), state.tanks
    moved = np.bincount(operations["storage"], operations["quantity"], len(tanks))
    surplus = moved > tanks["least_base"] - tanks["base"] + 100 * TRACE
    loads, is_job = tanks["supplies"][operations["storage"]], operations["job"] != NONE
    operations["rule"] &= OTHERWISE_SPLIT | PASSES | (0 if keep_starts else JUST_IN_TIME)
    operations["rule"] |= WAITS | np.where(~loads & ~is_job & surplus[operations["storage"]], BEYOND_NEED, 0)
    operations["rule"][loads & is_job] |= EXACT
    operations["most"] = np.where(loads == is_job, operations["quantity"], inf)
    operations["not_before"] = operations["start"] if keep_starts else 0.0

    aboard, last_loading = state.holds["quantity"].copy(), {}
    kept_aboard = {}
    for index, (vessel, compartment, quantity, holds) in enumerate(
        operations[["vessel", "compartment", "quantity", "holds"]].tolist()
    ):
        if is_job[index]:
            operations["first_hold"][index] = (holds & -holds).bit_length() - 1
            continue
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

    def __init__(
        self, problem: Problem, run: Run, sim: Simulation, state: State, starts: Sequence[Draft] = ()
    ) -> None:
        self._problem, self._run, self._sim = problem, run, sim
        self.schedule, empty, *others = (
            simulated(sim, state, operations_of(problem, sim, draft))
            for draft in (problem.warm_start or [], [], *starts)
        )
        self.warm = self.schedule
        # All that is known to begin from, feasible or not.
        self.starts = [start for start in (self.schedule, *others) if len(start.operations)]
        for schedule in (empty, *others):
            self.offer(schedule)

    def offer(self, schedule: Schedule) -> bool:
        if not schedule.beats(self.schedule):
            return False
        self.schedule = schedule
        self._run.improved(lambda: draft_of(self._problem, self._sim, schedule.operations))
        return True

    def draft(self) -> Draft:
        return draft_of(self._problem, self._sim, self.schedule.operations)
