"""One ALNS run, advanced a few milliseconds at a time."""

import numpy as np

from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.tramp.icgr.alns.iteration import insert_pending, iterate
from laycan.solver.search.tramp.icgr.alns.workspace import workspace
from laycan.solver.search.tramp.kernel.building import build_state, emptied, is_timed
from laycan.solver.search.tramp.kernel.drafts import Snapshot
from laycan.solver.search.tramp.kernel.state import NONE
from laycan.solver.search.tramp.kernel.warm_start import load_draft

_STRIDE_WORK = 200_000
_INSERTED_AT_ONCE = 100

_loaded: set[bool] = set()


class Alns:
    """For a problem without pairs. The initial solution keeps what it can of the warm start."""

    def __init__(self, problem: Problem, seed: int, length: int, run: Run) -> None:
        self._problem = problem
        self._state, self._jobs = build_state(problem, seed)
        load_draft(self._state, problem, self._jobs, problem.warm_start or [])
        self._current, self._best = self._state.copy(), self._state.copy()
        self._space = workspace(self._state)
        self._length = length if self._jobs else 0
        self._complete_initial_solution(run)

    @property
    def iterations(self) -> int:
        return int(self._space.progress["iteration"])

    @property
    def finished(self) -> bool:
        return self.iterations >= self._length

    @property
    def breach_and_cost(self) -> tuple[float, float]:
        """Of the best solution."""
        return float(self._space.progress["least_breach"]), float(self._space.progress["least_cost"])

    def advance(self, cooled: float) -> None:
        iterate(self._state, self._current, self._best, self._space, self._length, _STRIDE_WORK, cooled)

    def snapshot(self) -> Snapshot:
        return Snapshot(self._problem, self._jobs, self._best)

    def _complete_initial_solution(self, run: Run) -> None:
        state = self._state
        left = np.flatnonzero(state.jobs["vessel"] == NONE)
        left = left[np.lexsort((state.stops["opens"][2 * left], -state.jobs["left_breach"][left]))]
        for first in range(0, max(1, len(left)), _INSERTED_AT_ONCE):
            batch = left[first : first + _INSERTED_AT_ONCE]
            # A first plan has all that is required, however short the time limit.
            is_over = run.cancelled if first and state.jobs["left_breach"][batch[0]] else run.should_stop
            if first and not state.jobs["aboard"][batch[0]] and is_over():
                break
            state.pending[: len(batch)], state.totals["pending"] = batch, len(batch)
            insert_pending(state, self._current, self._best, self._space)


def load_kernels(problem: Problem) -> None:
    if is_timed(problem) not in _loaded:
        Alns(emptied(problem), 0, 0, Run()).advance(0.0)
        _loaded.add(is_timed(problem))
