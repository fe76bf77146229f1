"""Coolings one after another, each longer than the last: from nothing, or from the best schedule so far."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from math import ceil, exp, inf, log

import numpy as np

from laycan.solver.model.draft import Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.network.auto.annealer import Annealer, Cooling
from laycan.solver.search.network.auto.stages import plan_in_stages, stage_ends
from laycan.solver.search.network.schedules import pinned
from laycan.solver.search.network.shortlist import best_noted
from laycan.solver.search.network.simulator.tables import Table
from laycan.solver.search.network.workers import Worker, run_workers

_FIRST_MOVES_PER_OPERATION = 30
# With more operations than this, a fresh start is always made in stages.
_LARGE = 250
# Small networks gain from many short coolings, and larger ones from a few long ones.
_GROWTH, _DOUBLING_SIZE, _GROWTH_WHEN_LARGE = 1.0, 60, 4.0
# Ranges of starting temperature, in typical voyages' costs.
_FRESH_HEAT, _STAGE_HEAT, _REHEAT = (0.02, 0.3), (0.04, 0.08), (0.002, 0.05)
# Reheats take these shares of a fresh start's moves.
_PLAIN_SHARE, _SHAKEN_SHARE = 0.5, 1.5
_SHAKES, _LEAST_MOVES_AFTER_SHAKE = 10, 2_000
_LENIENT, _STRICT = (0.6, 1.3), (2.5, 20.0)
_COLD = 0.001
# Below this many operations a network is kept warmer: it freezes soon, and has no fine detail to settle.
_WARM_SIZE, _MOST_WARMTH = 70, 15.0
# The linear program may take this much work for each unit that annealing takes.
_POLISH_SHARE = 0.3
# With no limit the search ends when half its work has brought no notable gain. The least it does grows
# with the network's size, and the most with the square of that.
_LEAST_WORK, _MOST_WORK, _MOST_WORK_OF_ALL = 300_000, 25_000, 200_000_000
_NOTABLE_GAIN = 5e-4
# The shares of the time left that a cooling leaves for what follows it.
_RESERVE, _RESERVE_AFTER_STAGES = 0.05, 0.15


def search(problem: Problem, run: Run) -> Outcome:
    return run_workers(problem, run, lambda worker: _Search(worker).steps(), _load_kernels)


def _load_kernels(worker: Worker) -> None:
    next(Annealer(worker).cool(worker.opening, worker.sim.log[:0], Cooling(heat=1.0, cold=1.0, moves=1)))


class _Search:
    def __init__(self, worker: Worker) -> None:
        self._worker, self._annealer, self._ends = worker, Annealer(worker), stage_ends(worker)
        self._large = worker.scale.operations > _LARGE and len(self._ends) > 1
        self._moves = float(_FIRST_MOVES_PER_OPERATION * worker.scale.operations * (2 if self._large else 1))
        size = worker.scale.operations
        self._warmth = min(max((_WARM_SIZE / size) ** 2, 1.0), _MOST_WARMTH)
        self._most_work = min(_LEAST_WORK * size + _MOST_WORK * size**2, _MOST_WORK_OF_ALL)
        self._enough = min(_LEAST_WORK * size, self._most_work)
        # What the last fresh start came to.
        self._rival = worker.best.operations

    def steps(self) -> Iterator[int]:
        worker, annealer, best = self._worker, self._annealer, self._worker.best
        is_warm = len(best.operations) > 0
        if is_warm:
            yield worker.polish(best.operations)
        # A warm start is first improved where it stands. After that, every third cooling starts afresh.
        for turn in count(-1 if is_warm else 0):
            for work in self._reheat(shaken=turn % 3 == 1) if turn % 3 else self._start_afresh():
                self._report_progress()
                yield work
            if worker.best.beats(replace(best, cost=best.cost * (1 - _NOTABLE_GAIN))):
                best, self._enough = worker.best, min(max(self._enough, 2 * annealer.work), self._most_work)
            if self._moves_left <= 0:
                return

    def _start_afresh(self) -> Iterator[int]:
        worker = self._worker
        if self._large or (len(self._ends) > 1 and worker.random.random() < 0.5):
            cooling = self._cooling(_STAGE_HEAT, self._moves_for_stages(), _RESERVE_AFTER_STAGES)
            self._rival = yield from plan_in_stages(self._annealer, self._ends, cooling)
            yield worker.polish(self._rival)
        else:
            yield from self._cool(worker.sim.log[:0], self._cooling(_FRESH_HEAT, self._moves, _RESERVE))
            self._rival = best_noted(self._annealer.shortlist)
        self._moves *= (
            _GROWTH_WHEN_LARGE if self._large else _GROWTH + worker.scale.operations / _DOUBLING_SIZE
        )

    def _moves_for_stages(self) -> float:
        """A large network's last pass takes all that is left: a longer one would not fit after it."""
        run, done = self._worker.run, self._annealer.moves
        if not self._large:
            return 2 * self._moves
        left = self._moves_left
        if self._is_timed and done:
            left = run.remaining * done / run.elapsed
        is_last = done and left < (1 + _GROWTH_WHEN_LARGE) * self._moves
        return (inf if self._is_timed else 0.95 * left) if is_last else self._moves

    def _reheat(self, *, shaken: bool) -> Iterator[int]:
        """Once as it stands, or several times over, more briefly, after a shake."""
        worker, shaken = self._worker, shaken and not self._large
        times = min(_SHAKES, ceil(self._moves / _LEAST_MOVES_AFTER_SHAKE)) if shaken else 1
        share = (
            1 / (20 * len(self._ends)) if self._large else _SHAKEN_SHARE / times if shaken else _PLAIN_SHARE
        )
        for _ in range(times):
            operations = pinned(worker.opening, worker.best.operations, keep_starts=self._large)
            cooling = self._cooling(_REHEAT, share * self._moves, _RESERVE)
            if cooling.moves > 0:
                yield from self._cool(self._shaken(operations) if shaken else operations, cooling)

    def _shaken(self, operations: Table) -> Table:
        """Without some vessels' later work, or with a stretch of time left out or taken from the rival."""
        random, problem = self._worker.random, self._worker.problem
        kind, middle = random.randrange(3), random.uniform(0, problem.horizon)
        if kind == 0:
            vessels = random.sample(
                range(len(problem.vessels)), min(len(problem.vessels), random.randint(2, 3))
            )
            since = middle * random.random()
            return np.compress(
                ~np.isin(operations["vessel"], vessels) | (operations["start"] < since), operations
            )
        reach = random.uniform(0.05, 0.35) * problem.horizon
        kept: Table = operations[abs(operations["start"] - middle) > reach]
        if kind == 1:
            return kept
        spliced = np.concatenate([kept, self._rival[abs(self._rival["start"] - middle) <= reach]])
        return spliced[np.argsort(spliced["start"], kind="stable")]

    def _cool(self, operations: Table, cooling: Cooling) -> Iterator[int]:
        annealer, before = self._annealer, self._annealer.work
        yield from annealer.cool(self._worker.opening, operations, cooling)
        if not self._large:
            yield from self._worker.polish_shortlist(
                annealer.shortlist, _POLISH_SHARE * (annealer.work - before)
            )

    def _cooling(self, heats: tuple[float, float], moves: float, reserve: float) -> Cooling:
        run = self._worker.run
        deadline = run.elapsed + run.remaining * (1 - reserve) if self._is_timed else inf
        hottest = min(heats[1] * self._warmth**0.5, _FRESH_HEAT[1])
        heat = self._draw(min(heats[0] * self._warmth, hottest / 2), hottest)
        # Lenient prices find the cheaper plans, and strict ones the first feasible plan.
        strictness = self._draw(*(_STRICT if self._worker.best.breach else _LENIENT))
        return Cooling(heat, _COLD * self._warmth, min(moves, self._moves_left), deadline, strictness)

    def _draw(self, low: float, high: float) -> float:
        """Evenly on a logarithmic scale."""
        return low * exp(self._worker.random.uniform(0, log(high / low)))

    @property
    def _moves_left(self) -> float:
        annealer = self._annealer
        if self._worker.unlimited and annealer.work:
            return (self._enough - annealer.work) * annealer.moves / annealer.work
        return annealer.moves_left

    @property
    def _is_timed(self) -> bool:
        """Given iterations too, nothing but the stop may depend on the clock."""
        return self._worker.run.time_limit is not None and self._worker.run.iterations is None

    def _report_progress(self) -> None:
        worker = self._worker
        if worker.run.iterations is not None:
            worker.progress = worker.iterations / worker.run.iterations
        elif worker.unlimited:
            worker.progress = max(worker.progress, self._annealer.work / self._enough)
