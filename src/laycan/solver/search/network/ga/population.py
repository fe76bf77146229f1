"""The paper's parameters, and a population that keeps to them."""

from collections import Counter
from math import ceil

import numpy as np

from laycan.solver.model.draft import Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.jit.random_draws import stream
from laycan.solver.search.jit.tables import single
from laycan.solver.search.network.ga.breeding import Breeding, Settings, fill_generation
from laycan.solver.search.network.ga.chromosome import Genes, Lot, Shape
from laycan.solver.search.network.generations import PENALTY, evolve
from laycan.solver.search.network.search_threads import Worker, run_workers
from laycan.solver.search.network.shortlist import Shortlist
from laycan.solver.search.network.simulator.tables import (
    empty_routes,
)
from laycan.solver.search.network.typical_sizes import Scale, needed

# Section 5.1.
CHROMOSOMES, GENERATIONS, CROSSOVER, MUTATION = 300, 3000, 0.4, 0.4
_PATIENCE = 150
_MOST_DROPS = 3
# A larger population than fits in this is cut down.
_MOST_BYTES = 200e6
# On the roulette wheel, a chromosome this many typical voyages dearer than the fittest has half its chance.
_HALF_CHANCE = 0.1


def search(problem: Problem, run: Run) -> Outcome:
    return run_workers(
        problem, run, lambda worker: evolve(worker, Chromosomes, GENERATIONS, _PATIENCE), _load_kernels
    )


def _load_kernels(worker: Worker) -> None:
    Chromosomes(worker, worker.new_shortlist()).found(0, 0)


def count_assignments(problem: Problem, scale: Scale) -> int:
    """Step 1: the largest port's demand over the smallest ship's capacity.

    That falls short where ports outnumber ships, so there are also enough for all the voyages expected.
    """
    demands: Counter[int] = Counter()
    for storage in problem.storages:
        demands[storage.port] += 0 if storage.supplies else ceil(needed(problem, storage))
    smallest = min(vessel.capacity for vessel in problem.vessels)
    by_paper = min(ceil(max(demands.values()) / smallest), scale.voyages)
    return 1 + max(by_paper, ceil(1.5 * scale.voyages / len(problem.vessels)), min(scale.voyages, 4))


class Chromosomes:
    def __init__(self, worker: Worker, shortlist: Shortlist) -> None:
        self._worker, self._shortlist, self._routes = worker, shortlist, empty_routes(worker.sim)
        problem = worker.problem
        ports = len({storage.port for storage in problem.storages if not storage.supplies})
        drops = max(1, min(problem.max_drops or _MOST_DROPS, _MOST_DROPS, ports))
        shape = (
            count_assignments(problem, worker.scale),
            len(problem.vessels),
            drops,
            worker.sim.holds.shape[1],
        )
        size = int(
            np.clip(
                _MOST_BYTES / worker.run.threads / (2 * Lot.dtype.itemsize * np.prod(shape)), 8, CHROMOSOMES
            )
        )
        assignments, ships, _, holds = shape
        voyages = 2 * size * assignments * ships
        self.genes = Genes(
            np.zeros((voyages, drops), np.int64),
            np.zeros((voyages, drops, holds), Lot),
            single(Shape, assignments=assignments, ships=ships, drops=drops, holds=holds),
            stream(worker.seed()),
        )
        penalty = PENALTY * worker.scale.unit_cost
        weights = {"lateness_weight": penalty, "completion_weight": penalty}
        settings = single(
            Settings, elite=3 if size % 2 else 4, crossover=CROSSOVER, mutation=MUTATION, **weights
        )
        self._breeding = Breeding(np.zeros(2 * size), np.zeros(size), settings)
        self.fitness = self._breeding.fitness[:size]

    def found(self, first: int, last: int) -> None:
        if first == 0:
            settings = self._breeding.settings
            settings["parents"], settings["children"], settings["founding"] = len(self.fitness), 0, True
        self.breed(first, last)

    def breed(self, first: int, last: int) -> None:
        sim, opening = self._worker.sim, self._worker.opening
        fill_generation(
            sim, opening, self._routes, self._shortlist, self.genes, self._breeding, (first, last)
        )
        if last == len(self.fitness):
            self._hand_over()

    def _hand_over(self) -> None:
        settings = self._breeding.settings
        parents, children = int(settings["children"]), int(settings["parents"])
        self.fitness = self._breeding.fitness[parents : parents + len(self.fitness)]
        settings["parents"], settings["children"], settings["founding"] = parents, children, False
        settings["fittest"] = parents + self.fitness.argmin()
        dearer = self.fitness - self.fitness.min()
        np.cumsum(1 / (dearer + _HALF_CHANCE * self._worker.scale.voyage_cost), out=self._breeding.wheel)
