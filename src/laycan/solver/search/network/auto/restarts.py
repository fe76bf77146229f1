"""Coolings one after another, each longer than the last: afresh, or from the best schedule so far."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from math import ceil, exp, inf, log

import numpy as np

from laycan.solver.model.draft import NONE, Draft, Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.jit.decorators import is_loaded
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.network.auto.annealer import Annealer, PricedCooling
from laycan.solver.search.network.auto.annealing import anneal
from laycan.solver.search.network.auto.shaking import shaken
from laycan.solver.search.network.auto.stages import plan_in_stages, stage_ends
from laycan.solver.search.network.schedules import pinned
from laycan.solver.search.network.search_threads import Worker, run_workers
from laycan.solver.search.network.shortlist import best_noted

_FIRST_ITERATIONS_PER_OPERATION = 0.6
# With more operations than this, a fresh start is always made in stages.
_LARGE = 110
# Small networks gain from many short coolings, and larger ones from a few long ones.
_GROWTH, _DOUBLING_SIZE, _MOST_GROWTH = 1.0, 60, 4.0
# Ranges of starting temperature, in typical voyages' costs.
_FRESH_HEAT, _STAGE_HEAT, _REHEAT = (0.02, 0.3), (0.04, 0.05), (0.002, 0.05)
# Reheats take these shares of a fresh start's iterations.
_PLAIN_SHARE, _SHAKEN_SHARE = 0.5, 1.5
_SHAKES, _LEAST_AFTER_SHAKE = 10, 40
_LENIENT, _STRICT = (0.6, 1.3), (2.5, 20.0)
# A long ballast can cost more than a broken limit is fined, so the fine may rise until one plan is feasible.
_STRICTER, _STRICTEST = 1.5, 1e8
_ZEALOUS_STARTS, _ZEAL = 0.3, (1.0, 100.0)
_COLD = 0.001
# Below this many operations a network is kept warmer: it freezes soon, and has no fine detail to settle.
_WARM_SIZE, _MOST_WARMTH = 70, 15.0
# The linear program may take this much work for each unit that annealing takes.
_POLISH_SHARE = 0.3
# With no limit there are at most so many iterations, and so many more for each operation; but iterations
# times operations stay under the last figure.
_MOST_ITERATIONS, _MORE_PER_OPERATION, _MOST_EFFORT = 6_000, 500, 4_000_000
# As a share of what the expected voyages cost.
_NOTABLE_GAIN = 5e-4
# The share of the time left that a cooling leaves for what follows it, and the most a quick pass takes.
_RESERVE, _QUICK_PASS = 0.05, 0.15
_STAGE_COLD, _STAGE_STRICTNESS = 0.012, 1.3
# Iterations for each operation. Past each of the first two, a stage is solved as well as its view allows, so
# it looks one stride further and is hotter. Past the last, another pass is worth more than a longer one.
_DEEPENINGS, _LONGEST_PASS = (35, 150), 600
_HEAT_PER_DEEPENING = 0.4


def search(problem: Problem, run: Run, starts: Sequence[Draft] = ()) -> Outcome:
    """`starts` are drafts to begin from, besides the problem's warm start."""
    return run_workers(
        problem,
        run,
        lambda worker: _Search(worker).steps(),
        lambda worker: Annealer(worker).load_kernels(),
        starts,
    )


def load_kernels(problem: Problem) -> None:
    """Compiles them, or reads them from the cache."""
    if not is_loaded(anneal):
        search(replace(problem, warm_start=None), Run(iterations=1))


class _Search:
    def __init__(self, worker: Worker) -> None:
        self._worker, self._annealer, self._ends = worker, Annealer(worker), stage_ends(worker)
        size = worker.scale.operations
        self._large = size > _LARGE and len(self._ends) > 1
        self._iterations = _FIRST_ITERATIONS_PER_OPERATION * size * (2 if self._large else 1)
        self._warmth = min(max((_WARM_SIZE / size) ** 2, 1.0), _MOST_WARMTH)
        self._most = min(_MOST_ITERATIONS + _MORE_PER_OPERATION * size, _MOST_EFFORT / size)
        self._starts = [
            pinned(worker.opening, s.operations, keep_starts=False) for s in worker.incumbent.starts
        ]
        costs = worker.sim.legs["cost"]
        self._has_long_legs = costs[np.isfinite(costs)].max() > worker.scale.voyage_cost
        self._strictest = _STRICT[1]
        # What the last fresh start came to.
        self._rival = worker.best.operations

    def steps(self) -> Iterator[int]:
        worker, budget, best = self._worker, self._worker.budget, self._worker.best
        notable = _NOTABLE_GAIN * worker.scale.voyage_cost * worker.scale.voyages
        for start in worker.incumbent.starts:
            yield worker.polish(start.operations)
        is_warm = len(best.operations) > 0 and not (self._large and worker.best.breach)
        # A warm start is first improved where it stands. After that, every third cooling starts afresh.
        for turn in count(-1 if is_warm else 0):
            for work in self._reheat(shake=turn % 3 == 1) if turn % 3 else self._start_afresh():
                by_bound = budget.iterations / self._most if budget.unlimited else 0.0
                worker.progress = max(budget.progress, by_bound)
                yield work
            if worker.best.beats(replace(best, cost=best.cost - notable)):
                best = worker.best
                budget.note_gain()
            if self._iterations_left <= 0 or budget.is_spent or (budget.has_converged and turn % 3 == 2):
                return

    def _start_afresh(self) -> Iterator[int]:
        worker, skeleton = self._worker, self._skeleton()
        if self._large or (len(self._ends) > 1 and worker.random.random() < 0.5):
            self._rival = yield from plan_in_stages(self._annealer, *self._stages(), skeleton)
            yield worker.polish(self._rival)
        else:
            cooling = self._cooling(
                _REHEAT if self._is_mostly_jobs else _FRESH_HEAT, self._iterations, _RESERVE
            )
            if self._has_long_legs and not self._is_mostly_jobs and worker.random.random() < _ZEALOUS_STARTS:
                cooling = replace(cooling, zeal=self._draw(*_ZEAL))
            yield from self._cool(skeleton, cooling)
            self._rival = best_noted(self._annealer.shortlist)
        growth = _GROWTH + worker.scale.operations / _DOUBLING_SIZE
        self._iterations *= min(growth, _MOST_GROWTH)

    @property
    def _is_mostly_jobs(self) -> bool:
        """And so many that annealing from nothing would not catch up with a start that has them."""
        scale = self._worker.scale
        return bool(self._starts) and scale.job_operations > max(scale.operations / 2, _WARM_SIZE)

    def _skeleton(self) -> Table:
        """The jobs that a fresh start keeps from a known start: none, the compulsory ones, or all."""
        worker, jobs = self._worker, self._worker.sim.jobs
        if not self._starts or not len(jobs):
            return worker.sim.log[:0]
        operations = self._starts[-1] if self._large else worker.random.choice(self._starts)
        operations = operations[operations["job"] != NONE]
        kind = 2 if self._is_mostly_jobs else 1 if self._large else worker.random.randrange(3)
        compulsory = jobs["required"] | jobs["prohibitive"] | (jobs["pair"] != NONE)
        kept = (jobs["opened_aboard"], compulsory, np.ones(len(jobs), bool))[kind]
        return np.compress(kept[operations["job"]], operations)

    def _stages(self) -> tuple[list[float], PricedCooling]:
        """A large network has strict passes until one is feasible, then long ones."""
        worker, budget, left = self._worker, self._worker.budget, self._iterations_left
        if not self._large:
            return self._ends, self._cooling(_STAGE_HEAT, 2 * self._iterations, _RESERVE)
        if not budget.iterations:
            iterations = min(self._iterations, max(_QUICK_PASS * left, self._iterations / 4))
            return self._ends, self._cooling(_STAGE_HEAT, iterations, 1 - _QUICK_PASS)
        if worker.best.breach:
            return self._ends, self._cooling(_STAGE_HEAT, min(self._iterations, left / 2), 0.5)
        size = worker.scale.operations
        cooling = self._cooling(_STAGE_HEAT, min((1 - _RESERVE) * left, _LONGEST_PASS * size), _RESERVE)
        by_clock = budget.iterations * (1 - budget.share) / budget.share if worker.is_timed else inf
        depth = min(bisect(_DEEPENINGS, min(cooling.iterations, by_clock) / size), len(self._ends) - 2)
        heat = cooling.heat * (1 + _HEAT_PER_DEEPENING * depth)
        return self._ends[depth:], replace(cooling, heat=heat, cold=_STAGE_COLD, strictness=_STAGE_STRICTNESS)

    def _reheat(self, *, shake: bool) -> Iterator[int]:
        """Once as it stands, or several times over, more briefly, after a shake."""
        worker, shake = self._worker, shake and not self._large
        times = min(_SHAKES, ceil(self._iterations / _LEAST_AFTER_SHAKE)) if shake else 1
        share = (
            1 / (20 * len(self._ends)) if self._large else _SHAKEN_SHARE / times if shake else _PLAIN_SHARE
        )
        for _ in range(times):
            operations = pinned(worker.opening, worker.best.operations, keep_starts=self._large)
            if self._iterations_left > 0 and not worker.budget.is_spent:
                operations = shaken(worker, operations, self._rival) if shake else operations
                yield from self._cool(operations, self._cooling(_REHEAT, share * self._iterations, _RESERVE))

    def _cool(self, operations: Table, cooling: PricedCooling) -> Iterator[int]:
        annealer, before = self._annealer, self._annealer.work
        yield from annealer.cool(self._worker.opening, operations, cooling)
        if not self._large:
            yield from self._worker.polish_shortlist(
                annealer.shortlist, _POLISH_SHARE * (annealer.work - before)
            )

    def _cooling(self, heats: tuple[float, float], iterations: float, reserve: float) -> PricedCooling:
        worker = self._worker
        until = 1 - (1 - worker.budget.share) * reserve if worker.is_timed else 1.0
        hottest = min(heats[1] * self._warmth**0.5, _FRESH_HEAT[1])
        heat = self._draw(min(heats[0] * self._warmth, hottest / 2), hottest)
        # Lenient prices find the cheaper plans, and strict ones the first feasible plan.
        strictness = self._draw(*((_STRICT[0], self._strictest) if worker.best.breach else _LENIENT))
        if worker.best.breach:
            self._strictest = min(self._strictest * _STRICTER, _STRICTEST)
        return PricedCooling(
            heat, _COLD * self._warmth, min(iterations, self._iterations_left), until, strictness
        )

    def _draw(self, low: float, high: float) -> float:
        """Evenly on a logarithmic scale."""
        return low * exp(self._worker.random.uniform(0, log(high / low)))

    @property
    def _iterations_left(self) -> float:
        budget = self._worker.budget
        return self._most - budget.iterations if budget.unlimited else budget.iterations_left
