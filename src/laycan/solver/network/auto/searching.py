"""Coolings one after another, from nothing or from the best schedule, each longer than the last."""

from collections.abc import Iterator
from itertools import count
from math import inf

from laycan.solver.model.draft import Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.network.auto.annealer import MOVES_PER_ITERATION, Annealer, Cooling
from laycan.solver.network.auto.stages import plan_in_stages, stage_ends
from laycan.solver.network.workers import Worker, run_workers
from laycan.solver.run import Run

_FIRST_MOVES_PER_OPERATION = 60
_GROWTH, _GROWTH_IN_STAGES = 1.15, 2.0
# Ranges of starting temperature, in typical voyages' costs.
_FRESH_HEAT, _REHEAT = (0.08, 0.5), (0.01, 0.1)
# The linear program may take this much work for each unit that annealing takes.
_POLISH_SHARE = 0.3
# With no limit the search ends when half its work has brought nothing, but between these amounts of it.
_LEAST_WORK_PER_OPERATION, _MOST_WORK = 400_000, 400_000_000
# The share of a time limit that is kept for the last linear programs.
_RESERVE = 0.05


def search(problem: Problem, run: Run) -> Outcome:
    return run_workers(problem, run, _search, _load_kernels)


def _load_kernels(worker: Worker) -> None:
    next(Annealer(worker).cool(worker.opening, worker.sim.log[:0], Cooling(heat=1.0, moves=1)))


def _search(worker: Worker) -> Iterator[int]:
    annealer, ends = Annealer(worker), stage_ends(worker)
    enough = min(_LEAST_WORK_PER_OPERATION * worker.scale.operations, _MOST_WORK)
    best = worker.best
    if len(best.operations):
        yield worker.polish(best.operations)
    moves = float(_FIRST_MOVES_PER_OPERATION * worker.scale.operations)
    # A warm start is first improved where it stands; after that, fresh starts and reheats take turns.
    for turn in count(1 if len(best.operations) else 0):
        if _moves_left(annealer) <= 0 or (worker.unlimited and annealer.work >= enough):
            return
        for work in _cool_once(annealer, ends, moves, fresh=turn % 2 == 0):
            worker.progress = _progress(annealer, enough)
            yield work
        if worker.best.beats(best):
            best, enough = worker.best, min(max(enough, 2 * annealer.work), _MOST_WORK)
        moves *= _GROWTH if len(ends) == 1 else _GROWTH_IN_STAGES


def _cool_once(annealer: Annealer, ends: list[float], moves: float, *, fresh: bool) -> Iterator[int]:
    worker, run = annealer.worker, annealer.worker.run
    low, high = _FRESH_HEAT if fresh else _REHEAT
    heat = low * (high / low) ** worker.random.random()
    # Given iterations, nothing but the stop may depend on the clock.
    timed = run.time_limit is not None and run.iterations is None
    deadline = run.elapsed + run.remaining * (1 - _RESERVE) if timed else inf
    if not fresh:
        moves /= len(ends)
    cooling = Cooling(heat, min(moves, _moves_left(annealer)), deadline)
    if fresh and len(ends) > 1:
        yield from plan_in_stages(annealer, ends, cooling)
        return
    before = annealer.work
    yield from annealer.cool(worker.opening, worker.sim.log[:0] if fresh else worker.best.operations, cooling)
    yield from worker.polish_shortlist(annealer.shortlist, _POLISH_SHARE * (annealer.work - before))


def _moves_left(annealer: Annealer) -> float:
    iterations = annealer.worker.run.iterations
    return inf if iterations is None else iterations * MOVES_PER_ITERATION - annealer.moves


def _progress(annealer: Annealer, enough: float) -> float:
    worker = annealer.worker
    if worker.run.iterations is not None:
        return worker.iterations / worker.run.iterations
    return max(worker.progress, annealer.work / enough) if worker.unlimited else 0.0
