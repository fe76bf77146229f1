"""The outer loop: a first solution, one cooling after another, and the finishing touches."""

import math
import random
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from laycan.solver.model.draft import Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.tramp.auto.annealing import anneal
from laycan.solver.tramp.auto.budget import Budget
from laycan.solver.tramp.auto.chain import Chain, is_better
from laycan.solver.tramp.auto.construction import completed
from laycan.solver.tramp.auto.crew import Crew
from laycan.solver.tramp.auto.finishing import resized, tidy
from laycan.solver.tramp.auto.incumbent import Incumbent
from laycan.solver.tramp.kernel.changes import breach_and_cost
from laycan.solver.tramp.kernel.state import NONE, State

KNOBS = {
    0: 0.01,
    1: 8,
    2: 4,
    3: 4.0,
    4: 20,
    5: 0.9,
    6: 8,
    7: 0.1,
    8: 0.1,
    9: 0.35,
    10: 24,
    11: 0.5,
    12: 50,
    13: 4,
    14: 0.0,
    15: 0.7,
    16: 0.5,
    17: 0.7,
    18: 0,
    19: 0,
    20: 0.3,
    21: 0.5,
    22: 0.1,
    23: 0.1,
    24: 0.1,
    25: 0.2,
    26: 0.5,
    27: 0.6,
    28: 0.4,
    30: 0.22,
    31: 0.01,
    32: 0,
    33: 0.3,
    34: 4,
    35: 0.06,
    36: 0,
    37: 0.5,
    38: 10,
    39: 0.0, 40: 0.2, 41: 16, 42: 0.25, 43: 6, 44: 0.3, 45: 0.2, 46: 0.03,
}

# A pair counts as so many jobs at most, when the size of a problem is judged.
_JOBS_PER_PAIR = 6
# A gain is notable from this share of the cost of carrying every job.
_NOTABLE_GAIN = 3e-4
# A cooling has at least so many temperatures.
_LEAST_STEPS = 30
# In a smaller fleet the changes of two threads nearly always collide.
_FLEET_FOR_SHARING = 16


class Cooling(NamedTuple):
    """From `heat` down to cold, in `iterations` or by the time the budget's share is `until`."""

    heat: float
    iterations: float
    until: float = 1.0
    together: bool = False
    grafting: bool = False


def load_kernels(problem: Problem) -> None:
    """Compile the kernels, or read them from the cache, by running each on a problem with nothing in it."""
    if not anneal.signatures:  # type: ignore[attr-defined]
        best = Incumbent(replace(problem, cargoes=(), pairs=(), warm_start=None), Run())
        best.learn_from(best.state)
        Chain(best.state, 0).walk(0.0, 0, 0)


class Search:
    def __init__(self, problem: Problem, run: Run) -> None:
        self._problem, self._run = problem, run
        self.best = Incumbent(problem, run)
        jobs, pairs = self.best.state.jobs, self.best.state.pairs
        cargoes = np.count_nonzero((jobs["pair"] == NONE) & (jobs["carriers"] > 0))
        self._size = int(cargoes + np.minimum(pairs["end"] - pairs["first"], _JOBS_PER_PAIR).sum())
        self._budget = Budget(run, self._size)
        self._elite: deque[State] = deque(maxlen=int(KNOBS[43]))
        self._random = random.Random(run.seed)

    def finish(self) -> Outcome:
        best, run = self.best, self._run
        if not self._size or not self._problem.vessels:
            return Outcome(best.draft(), 0)
        start = best.state.copy()
        best.learn_from(completed(start, run))
        if self._problem.pairs or start.totals["has_margins"]:
            self._budget.keep_back(0.01 + 2e-4 * self._size)
        if not self._budget.is_spent:
            with ThreadPoolExecutor(run.threads) as executor:
                crew = Crew(best.state, run.seed, run.threads, executor)
                self._search(crew, warm=2 * _carried(start) > _carried(best.state))
        if self._problem.pairs and is_better(best.state, start):
            tidy(best, run)
        return Outcome(best.draft(), self._budget.iterations)

    def _search(self, crew: Crew, *, warm: bool) -> None:
        """A quick cooling, so that there is soon a good plan. Then one long one, or several if there is time."""
        budget = self._budget
        length = KNOBS[34] * self._size**2 + 2000
        if budget.unlimited:
            length = min(length, 500 * self._size + 2000)
        heat, until = (KNOBS[46], KNOBS[44]) if warm else (KNOBS[30], 0.03)
        self._cool(crew, Cooling(heat, length / 3, until, together=True))
        if not budget.unlimited and budget.iterations * (1 - budget.share) < 2.5 * length * budget.share:
            self._cool(crew, Cooling(KNOBS[45] if warm else KNOBS[30], math.inf, together=True, grafting=warm))
        round_share = 0.0
        while not budget.is_spent and not budget.has_converged:
            began, iterations = budget.share, length * len(crew.chains)
            if 1 - began > 0.8 * round_share:
                self._cool(crew, Cooling(KNOBS[30], iterations, until=1 - 0.2 * (1 - began)))
            for chain in crew.chains:
                chain.move_to(self.best.state if KNOBS[37] > 0 else chain.best)
            self._cool(crew, Cooling(KNOBS[35], KNOBS[42] * iterations, grafting=True))
            round_share = max(round_share, budget.share - began)

    def _cool(self, crew: Crew, cooling: Cooling) -> None:
        budget, before = self._budget, breach_and_cost(self.best.state)
        began, made = budget.share, 0
        together = cooling.together and len(self._problem.vessels) >= _FLEET_FOR_SHARING
        step = 1 + int(min(cooling.iterations, budget.iterations_left)) // _LEAST_STEPS
        while made < cooling.iterations and budget.share < cooling.until and not budget.is_spent:
            done = min(1.0, max(made / cooling.iterations, (budget.share - began) / (cooling.until - began)))
            heat = cooling.heat * (KNOBS[31] / cooling.heat) ** done
            donor = self._random.choice(self._elite) if cooling.grafting and self._elite else None
            count = crew.walk(heat, min(step, budget.iterations_left), donor, together=together)
            made += count
            budget.spend(count)
            for chain in crew.chains:
                if chain.improved:
                    self.best.learn_from(chain.best)
                if done < 0.1:
                    chain.forget_best()
        self._take_stock(crew.chains[:1] if together else crew.chains, before)

    def _take_stock(self, chains: list[Chain], before: tuple[float, float]) -> None:
        """Settle the sizes of what a cooling found, and keep it to graft from."""
        for chain in chains:
            if self._run.should_stop():
                return
            if all(is_better(chain.best, other) or is_better(other, chain.best) for other in self._elite):
                self._elite.append(chain.best.copy())
                if not self._budget.is_spent:
                    self.best.learn_from(resized(chain.best, self.best, self._run))
        breach, cost = breach_and_cost(self.best.state)
        if (breach, cost) != before or self._budget.is_spent:
            self.best.learn_from(resized(self.best.state, self.best, self._run))
        notable = _NOTABLE_GAIN * self._size * self.best.state.totals["typical_cost"]
        if breach < before[0] - _NOTABLE_GAIN or cost < before[1] - notable:
            self._budget.note_gain()


def _carried(state: State) -> int:
    return int(np.count_nonzero(state.jobs["vessel"] != NONE))
