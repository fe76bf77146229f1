"""A population of strategy chromosomes."""

import numpy as np

from laycan.solver.model.draft import Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.network.generations import PENALTY, evolve
from laycan.solver.search.network.multi_heuristic_ga.breeding import Generation, Member, fill_generation
from laycan.solver.search.network.multi_heuristic_ga.strategies import DECISIONS
from laycan.solver.search.network.multi_heuristic_ga.voyage import new_voyage
from laycan.solver.search.network.search_threads import Worker, run_workers
from laycan.solver.search.network.shortlist import Shortlist

# The largest of the paper's three sizes.
INDIVIDUALS = 100
GENERATIONS, _PATIENCE = 3000, 100


def search(problem: Problem, run: Run) -> Outcome:
    return run_workers(
        problem, run, lambda worker: evolve(worker, Individuals, GENERATIONS, _PATIENCE), _load_kernels
    )


def _load_kernels(worker: Worker) -> None:
    Individuals(worker, worker.new_shortlist()).found(0, 0)


class Individuals:
    def __init__(self, worker: Worker, shortlist: Shortlist) -> None:
        self._worker, self._shortlist = worker, shortlist
        self._voyage = new_voyage(worker.sim, len(worker.problem.products), worker.seed())
        shape = (INDIVIDUALS, 6 + 3 * worker.scale.voyages, len(DECISIONS))
        self._parents, self._children = (
            Generation(np.zeros(shape, np.int8), np.zeros(INDIVIDUALS, Member)) for _ in range(2)
        )
        self.fitness = self._parents.members["fitness"]

    def found(self, first: int, last: int) -> None:
        self._fill(Generation(self._parents.genes[:0], self._parents.members[:0]), first, last)

    def breed(self, first: int, last: int) -> None:
        self._fill(self._parents, first, last)

    def _fill(self, parents: Generation, first: int, last: int) -> None:
        worker = self._worker
        tables = (worker.sim, worker.opening, self._voyage, self._shortlist)
        fill_generation(*tables, parents, self._children, (first, last), PENALTY * worker.scale.unit_cost)
        if last == INDIVIDUALS:
            self._parents, self._children = self._children, self._parents
            self.fitness = self._parents.members["fitness"]
