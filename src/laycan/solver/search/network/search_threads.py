"""Runs one searcher per thread, in step, so that the result does not depend on which thread is faster."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from math import inf
from random import Random

from laycan.solver.model.draft import Draft, Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.jit.budget import Budget
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.jit.threads import Threads
from laycan.solver.search.network.polishing import polish
from laycan.solver.search.network.schedules import Incumbent, Schedule, simulated
from laycan.solver.search.network.shortlist import Shortlist, best_noted, candidates, new_shortlist
from laycan.solver.search.network.simulator.building import build_simulation
from laycan.solver.search.network.simulator.tables import Simulation, State, snapshot
from laycan.solver.search.network.typical_sizes import Scale, measure

# Work is counted in simulated operations, never in seconds. This much takes about ten milliseconds.
SLICE = 100_000
_WORK_PER_PROGRAM, _WORK_PER_PROGRAM_OPERATION = 10_000, 1_000
# To the linear program a broken limit costs this many times what a unit costs to deliver.
_PROGRAM_FINE = 1e4
# Routes are polished again if notably better than before, and now and then anyway: their order among
# vessels, or the port hours they fall in, may differ.
_NOTABLE, _RETRY = 0.002, 0.1
# With no limit, `auto` has converged once so many iterations have brought no notable gain.
_PATIENCE = 4_000
# However short the time limit, so many iterations and so much work may go into a first plan.
_FIRST_PLAN_ITERATIONS, _FIRST_PLAN_WORK = 100, 20 * SLICE


@dataclass
class Worker:
    """One thread's means of search. `incumbent` changes only between slices, and `found` goes to it then."""

    problem: Problem
    run: Run
    scale: Scale
    sim: Simulation
    opening: State
    incumbent: Incumbent
    random: Random
    should_stop: Callable[[], bool]
    budget: Budget
    progress: float = 0.0
    found: Schedule | None = None
    # The best merit with which each set of routes has been polished.
    _polished: dict[int, float] = field(default_factory=dict)

    @property
    def best(self) -> Schedule:
        return self.found or self.incumbent.schedule

    @property
    def ceiling(self) -> float:
        """Only voyages whose least cost is below this can better the best schedule."""
        best = self.best
        return inf if best.breach else best.cost - best.tie - self.scale.least_variable_cost

    @property
    def is_timed(self) -> bool:
        """Given iterations too, nothing but the stop may depend on the clock."""
        return self.run.time_limit is not None and self.run.iterations is None

    def seed(self) -> int:
        return self.random.getrandbits(31)

    def new_shortlist(self) -> Shortlist:
        return new_shortlist(len(self.sim.log), self.scale.operations, self.scale.unit_cost)

    def offer(self, schedule: Schedule) -> None:
        if schedule.beats(self.best):
            self.found = schedule

    def offer_noted(self, shortlist: Shortlist) -> None:
        noted = shortlist.slots[0]
        if noted["length"] and Schedule(self.sim.log[:0], noted["cost"], noted["breach"]).beats(self.best):
            self.offer(simulated(self.sim, self.opening, best_noted(shortlist)))

    def polish(self, operations: Table) -> int:
        """Offers the operations with their best quantities. Returns the work that took."""
        fine = _PROGRAM_FINE * self.scale.unit_cost
        self.offer(polish(self.problem, self.should_stop, self.sim, self.opening, operations, fine))
        return _WORK_PER_PROGRAM + _WORK_PER_PROGRAM_OPERATION * len(operations)

    def polish_shortlist(self, shortlist: Shortlist, allowance: float) -> Iterator[int]:
        """Polishes the most promising schedules not yet tried, until the allowance of work is spent."""
        for slot, operations in candidates(shortlist):
            tried = self._polished.get(slot["signature"], inf)
            is_fresh = (
                slot["merit"] < tried - _NOTABLE * self.scale.voyage_cost or self.random.random() < _RETRY
            )
            if allowance >= 0 and is_fresh and slot["least_cost"] < self.ceiling:
                self._polished[slot["signature"]] = min(tried, slot["merit"])
                work = self.polish(operations)
                allowance -= work
                yield work


# A searcher yields the work it has done, at least once in a slice's worth, and ends when it has done enough.
Searcher = Callable[[Worker], Iterator[int]]


def run_workers(
    problem: Problem,
    run: Run,
    searcher: Searcher,
    load_kernels: Callable[[Worker], None],
    starts: Sequence[Draft] = (),
) -> Outcome:
    """`load_kernels` has the method's kernels compiled. `starts` are drafts to try besides the warm start."""
    scale = measure(problem, starts)
    sim = build_simulation(problem, scale)
    opening = snapshot(sim)
    with run.off_the_clock():
        simulated(sim, opening, sim.log[:0])
    incumbent = Incumbent(problem, run, sim, opening, starts)
    if not problem.vessels or not (problem.storages or problem.cargoes) or run.cancelled():
        return Outcome(incumbent.draft(), iterations=0)

    def hire(index: int, run: Run, should_stop: Callable[[], bool]) -> Worker:
        random, budget = Random(f"{run.seed}/{index}"), Budget(run, _PATIENCE, should_stop)
        return Worker(problem, run, scale, sim.fork(), opening, incumbent, random, should_stop, budget)

    with run.off_the_clock():
        load_kernels(hire(-1, run, run.should_stop))
    with Threads(run) as threads:
        workers = [hire(index, run, threads.should_stop) for index in range(run.threads)]
        _search_in_step(workers, searcher, threads)
    iterations = workers[0].budget.iterations
    if run.remaining <= 0 and iterations < _FIRST_PLAN_ITERATIONS and not run.cancelled():
        first = hire(0, replace(run, time_limit=None, iterations=_FIRST_PLAN_ITERATIONS), run.cancelled)
        _work(searcher(first), first, _FIRST_PLAN_WORK)
        incumbent.offer(first.best)
    return Outcome(incumbent.draft(), iterations=iterations)


def best_of(problem: Problem, run: Run, draft: Draft, rival: Draft) -> Draft:
    """The draft, unless what is sound of the rival is better, as it stands or polished."""
    scale = measure(problem, (draft, rival))
    sim = build_simulation(problem, scale)
    opening = snapshot(sim)
    best = Incumbent(replace(problem, warm_start=draft), run, sim, opening, [rival])
    for start in best.starts[1:]:
        best.offer(
            polish(problem, run.should_stop, sim, opening, start.operations, _PROGRAM_FINE * scale.unit_cost)
        )
    return best.draft() if best.schedule.beats(best.warm) else draft


def _search_in_step(workers: list[Worker], searcher: Searcher, threads: Threads) -> None:
    first = workers[0]
    slices = [partial(_work, searcher(worker), worker, SLICE) for worker in workers]
    # Below a ceiling of 0 there is nothing: the best schedule costs what any must.
    while slices and not threads.should_stop() and first.ceiling > 0:
        slices = [work for work, goes_on in zip(slices, threads.in_step(slices), strict=True) if goes_on]
        for worker in workers:
            first.incumbent.offer(worker.best)
            worker.found = None
        first.run.progress(min(1.0, first.progress) if slices else 1.0)


def _work(search: Iterator[int], worker: Worker, allowed: int) -> bool:
    """Returns whether the search goes on."""
    while allowed > 0 and worker.run.remaining > 0:
        work = next(search, None)
        if work is None:
            return False
        allowed -= work
    return True
