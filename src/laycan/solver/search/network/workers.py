"""Runs one searcher per thread, in step, so that the result does not depend on which thread is faster."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from math import inf
from random import Random
from threading import Event

from laycan.solver.model.draft import Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.network.quantities_lp import Stop, polish
from laycan.solver.search.network.scale import Scale, measure
from laycan.solver.search.network.schedules import Incumbent, Schedule, simulated
from laycan.solver.search.network.shortlist import Shortlist, best_noted, candidates, new_shortlist
from laycan.solver.search.network.simulator.tables import Simulation, State, Table, build_simulation, snapshot

# Work is counted in simulated operations, never in seconds. This much takes about ten milliseconds.
SLICE = 100_000
_WORK_PER_PROGRAM, _WORK_PER_PROGRAM_OPERATION = 10_000, 1_000
# To the linear program a broken limit costs this many times what a unit costs to deliver.
_PROGRAM_FINE = 1e4
# Routes are polished again if notably better than before, and now and then anyway: their order among
# vessels, or the port hours they fall in, may differ.
_NOTABLE, _RETRY = 0.002, 0.1
_POLL_SECONDS = 0.02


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
    should_stop: Stop
    iterations: int = 0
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
        return inf if best.breach else (best.cost - self.scale.least_variable_cost) * (1 - 1e-9) - 1e-9

    @property
    def unlimited(self) -> bool:
        return self.run.time_limit is None and self.run.iterations is None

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
    problem: Problem, run: Run, searcher: Searcher, load_kernels: Callable[[Worker], None]
) -> Outcome:
    """`load_kernels` calls each of the method's kernels once, which compiles them if need be."""
    scale = measure(problem)
    sim = build_simulation(problem, scale.route_length)
    opening = snapshot(sim)
    with run.off_the_clock():
        simulated(sim, opening, sim.log[:0])
    incumbent = Incumbent(problem, run, sim, opening)
    if not problem.vessels or not problem.storages or run.cancelled():
        return Outcome(incumbent.draft(), iterations=0)

    # Only the calling thread may ask the run whether it is cancelled; it tells the others.
    stopping = Event()
    should_stop = run.should_stop if run.threads == 1 else stopping.is_set

    def hire(index: int) -> Worker:
        random = Random(f"{run.seed}/{index}")
        return Worker(problem, run, scale, sim.fork(), opening, incumbent, random, should_stop)

    def work_side_by_side() -> list[bool]:
        if run.threads == 1:
            return [_work_a_slice(searches[0], run)]
        slices = [pool.submit(_work_a_slice, search, run) for search in searches]
        while wait(slices, timeout=_POLL_SECONDS).not_done:
            if run.should_stop():
                stopping.set()
        return [done.result() for done in slices]

    with run.off_the_clock():
        load_kernels(hire(-1))
    workers = [hire(index) for index in range(run.threads)]
    searches = [searcher(worker) for worker in workers]
    with ThreadPoolExecutor(run.threads) as pool:
        # Below a ceiling of 0 there is nothing: the best schedule costs what any must.
        while searches and not run.should_stop() and workers[0].ceiling > 0:
            going = work_side_by_side()
            searches = [search for search, goes_on in zip(searches, going, strict=True) if goes_on]
            for worker in workers:
                incumbent.offer(worker.best)
                worker.found = None
            timed = run.elapsed / run.time_limit if run.time_limit else 0.0
            run.progress(min(1.0, max(workers[0].progress, timed)))
    return Outcome(incumbent.draft(), iterations=workers[0].iterations)


def _work_a_slice(search: Iterator[int], run: Run) -> bool:
    """Returns whether the search goes on."""
    done = 0
    while done < SLICE and run.remaining > 0:
        work = next(search, None)
        if work is None:
            return False
        done += work
    return True
