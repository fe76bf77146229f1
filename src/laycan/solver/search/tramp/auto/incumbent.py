"""The best solution so far."""

import numpy as np

from laycan.solver.model.draft import Draft
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.speeds.tables import FULL_EFFORT
from laycan.solver.search.tramp.auto.merging import take_parts
from laycan.solver.search.tramp.kernel.building import build_state
from laycan.solver.search.tramp.kernel.changes import breach_and_cost
from laycan.solver.search.tramp.kernel.drafts import Snapshot
from laycan.solver.search.tramp.kernel.state import State
from laycan.solver.search.tramp.kernel.warm_start import load_draft


class Incumbent:
    """It begins as the warm start, or empty. A part of it gives way to a better one, never to an equal."""

    def __init__(self, problem: Problem, run: Run) -> None:
        self.problem, self._run = problem, run
        self._empty, self.jobs = build_state(problem)
        self.state = self.state_of(problem.warm_start or [])
        self._no_stamps = np.zeros(len(problem.vessels), np.uint64)

    def state_of(self, draft: Draft) -> State:
        state = self._empty.copy()
        state.totals["effort"] = FULL_EFFORT
        load_draft(state, self.problem, self.jobs, draft)
        state.totals["effort"] = self._empty.totals["effort"]
        return state

    def learn_from(self, found: State) -> None:
        before = breach_and_cost(self.state)
        take_parts(self.state, found, self._no_stamps)
        if breach_and_cost(self.state) != before:
            self._run.improved(Snapshot(self.problem, self.jobs, self.state))

    def offer(self, draft: Draft) -> None:
        """Its order of operations is kept, and timed afresh."""
        self.learn_from(self.state_of(draft))

    @property
    def profit(self) -> float | None:
        """Less the cost of changes. None while a rule is broken."""
        breach, cost = breach_and_cost(self.state)
        wished = self.state.totals["shortfall_price"] * self.state.routes["shortfall"].sum()
        return None if breach > 0 else float(wished - cost)

    def draft(self) -> Draft:
        return Snapshot(self.problem, self.jobs, self.state)()
