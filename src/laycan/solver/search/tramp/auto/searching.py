"""The outer loop: a first solution, one cooling after another, and the finishing touches."""

import random
from collections import deque
from dataclasses import replace

import numpy as np

from laycan.solver.model.draft import Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.jit.budget import Budget
from laycan.solver.search.jit.decorators import load
from laycan.solver.search.jit.threads import Threads
from laycan.solver.search.tramp.auto.annealing import force_programme
from laycan.solver.search.tramp.auto.chain import Chain, is_better
from laycan.solver.search.tramp.auto.construction import completed
from laycan.solver.search.tramp.auto.coolings import Cooling, Start, coolings
from laycan.solver.search.tramp.auto.finishing import recombine, resized, sizes_matter, tidy
from laycan.solver.search.tramp.auto.incumbent import Incumbent
from laycan.solver.search.tramp.auto.thread_pool import ChainPool
from laycan.solver.search.tramp.kernel.building import emptied, is_timed
from laycan.solver.search.tramp.kernel.changes import breach_and_cost
from laycan.solver.search.tramp.kernel.state import NONE, State

# A pair counts as so many jobs at most, when the size of a problem is judged.
_JOBS_PER_PAIR = 6
# A gain is notable from this share of the cost of carrying every job.
_NOTABLE_GAIN = 3e-4
# With no limit, it has converged once so many iterations have brought nothing notable.
_PATIENCE, _PATIENCE_PER_JOB, _MOST_PATIENCE = 50_000, 1_000, 350_000
# How many results of earlier coolings are kept to graft from.
_ELITE = 6
# For each job: the iterations between two recombinations, and the time kept for the last.
_ITERATIONS_TO_RECOMBINE, _RECOMBINING_SECONDS_PER_JOB = 80, 2e-3
# The most of a time limit that is kept so. It gains most on sole cargoes, where it may have twice that.
_RECOMBINING_SHARE = 0.1
_PAIRS_SWITCHED = (1, 1, 2, 3)
_FINISHING_SECONDS, _FINISHING_SECONDS_PER_JOB = 0.02, 2e-4
# The share of a cooling in which a forced programme is kept, and in which a chain forgets its earlier best.
_HOLDING_SHARE = 0.6
_FORGETTING_SHARE = 0.1
# With more than this share of the prizes left, heat is measured in this share of their stakes.
_MANY_LEFT, _STAKES_SHARE = 0.05, 0.2

_loaded: set[tuple[bool, bool]] = set()


def load_kernels(problem: Problem) -> None:
    """Compile the kernels, or read them from the cache, by running each on a problem with nothing in it."""
    switches = any(len(pair.programmes or ()) > 1 for pair in problem.pairs)
    if (variant := (is_timed(problem), switches)) not in _loaded:
        best = Incumbent(emptied(problem), Run())
        best.learn_from(best.state)
        Chain(best.state, 0).walk(0.0, 0, 0)
        if switches:
            load(force_programme, best.state, 0)
        _loaded.add(variant)


class Search:
    def __init__(self, problem: Problem, run: Run) -> None:
        self._problem, self._run = problem, run
        self.best = Incumbent(problem, run)
        jobs, pairs = self.best.state.jobs, self.best.state.pairs
        cargoes = np.count_nonzero((jobs["pair"] == NONE) & (jobs["carriers"] > 0))
        self._size = int(cargoes + np.minimum(pairs["end"] - pairs["first"], _JOBS_PER_PAIR).sum())
        per_job = _PATIENCE_PER_JOB * self._size
        self._budget = Budget(run, min(_PATIENCE + per_job, 10 * per_job, _MOST_PATIENCE))
        self._elite: deque[State] = deque(maxlen=_ELITE)
        self._choosing = (pairs["programmes"] > 1).nonzero()[0].tolist()
        self._recombined_at = 0
        self._sole_share = sum(cargo.sole for cargo in problem.cargoes) / max(1, len(jobs))
        self._random = random.Random(run.seed)

    def finish(self) -> Outcome:
        best, run = self.best, self._run
        if not self._size or not self._problem.vessels:
            return Outcome(best.draft(), 0)
        start = best.state.copy()
        best.learn_from(completed(start, run))
        if self._problem.pairs or sizes_matter(start):
            self._budget.keep_back(_FINISHING_SECONDS + _FINISHING_SECONDS_PER_JOB * self._size)
        if len(start.pool):
            share = _RECOMBINING_SHARE * (1 + self._sole_share)
            self._budget.keep_back(_RECOMBINING_SECONDS_PER_JOB * self._size, share)
        if not self._budget.is_spent:
            with Threads(run) as threads:
                pool = ChainPool(best.state, run.seed, run.threads, threads)
                self._search(pool, warm=2 * _carried(start) > _carried(best.state))
        if start.totals["timed"]:
            best.offer(best.draft())
        if self._problem.pairs and is_better(best.state, start):
            tidy(best, run)
        return Outcome(best.draft(), self._budget.iterations)

    def _search(self, pool: ChainPool, *, warm: bool) -> None:
        budget, threads, choices = self._budget, len(pool.chains), len(self._choosing)
        if warm:
            # Grafts from the start bring back what heat undoes and the news has not touched.
            self._elite.append(self.best.state.copy())
        for cooling in coolings(
            self._size,
            budget,
            self._random,
            threads=threads,
            warm=warm,
            choices=choices,
            pooled=len(self.best.state.pool) > 0,
            sole=self._sole_share > 0.5,
        ):
            if budget.is_spent or budget.has_converged:
                return
            before = breach_and_cost(self.best.state)
            for chain in pool.chains:
                self._take_up(chain, cooling.start)
            self._cool(pool, self._as_hot_as_the_stakes(cooling))
            self._take_stock(pool.chains, before)

    def _as_hot_as_the_stakes(self, cooling: Cooling) -> Cooling:
        """Where the fleet must choose among jobs whose stakes differ by far more than their costs."""
        state = self.best.state
        open_jobs = (
            (state.jobs["stake"] > 0) & (state.jobs["left_breach"] == 0) & (state.jobs["carriers"] > 0)
        )
        left = open_jobs & (state.jobs["vessel"] == NONE)
        if cooling.start is not Start.AS_IT_IS or left.sum() <= _MANY_LEFT * open_jobs.sum():
            return cooling
        spread = np.subtract(*np.percentile(state.jobs["stake"][open_jobs], [75, 25]))
        scale = (
            _STAKES_SHARE * min(spread, np.median(state.jobs["stake"][left])) / state.totals["typical_cost"]
        )
        return replace(cooling, heat=cooling.heat * max(1.0, scale))

    def _take_up(self, chain: Chain, start: Start) -> None:
        if start is not Start.AS_IT_IS:
            chain.move_to(chain.best if start is Start.OWN_BEST else self.best.state)
        if start is Start.OTHER_PROGRAMME:
            count = min(len(self._choosing), self._random.choice(_PAIRS_SWITCHED))
            for pair in self._random.sample(self._choosing, count):
                chain.switch_programme(pair)

    def _cool(self, pool: ChainPool, cooling: Cooling) -> None:
        for done, heat, most in cooling.steps(self._budget):
            donor = self._random.choice(self._elite) if cooling.grafting and self._elite else None
            holding = cooling.start is Start.OTHER_PROGRAMME and done < _HOLDING_SHARE
            for chain in pool.chains:
                chain.state.totals["holding_programmes"] = holding
            self._budget.spend(pool.walk(heat, most, donor, together=cooling.together))
            self._run.progress(self._budget.progress)
            for chain in pool.chains:
                if chain.improved:
                    self.best.learn_from(chain.best)
                if done < _FORGETTING_SHARE:
                    chain.forget_best()

    def _take_stock(self, chains: list[Chain], before: tuple[float, float]) -> None:
        """Settle the sizes of what a cooling found, and keep it to graft from."""
        for chain in chains:
            if not self._budget.is_spent and all(
                is_better(chain.best, other) or is_better(other, chain.best) for other in self._elite
            ):
                self._elite.append(chain.best.copy())
                self.best.learn_from(resized(chain.best, self.best, self._run))
        is_due = self._budget.iterations - self._recombined_at >= _ITERATIONS_TO_RECOMBINE * self._size
        if is_due or self._budget.is_spent:
            self._recombined_at = self._budget.iterations
            if recombine(self.best, chains, self._run):
                self._elite.append(self.best.state.copy())
        breach, cost = breach_and_cost(self.best.state)
        if (breach, cost) != before or self._budget.is_spent:
            self.best.learn_from(resized(self.best.state, self.best, self._run))
        notable = _NOTABLE_GAIN * self._size * self.best.state.totals["typical_cost"]
        if breach < before[0] - _NOTABLE_GAIN or cost < before[1] - notable:
            self._budget.note_gain()


def _carried(state: State) -> int:
    return int(np.count_nonzero(state.jobs["vessel"] != NONE))
