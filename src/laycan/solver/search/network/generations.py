"""What the two genetic algorithms share: the run of generations, and when it ends."""

from collections.abc import Callable, Iterator
from math import inf
from typing import Protocol

from laycan.solver.model.problem import Floats
from laycan.solver.search.network.search_threads import SLICE, Worker
from laycan.solver.search.network.shortlist import Shortlist, clear

# A unit of a broken stock limit weighs this many times what a unit costs to deliver.
PENALTY = 30.0
# The linear program may take this much work for each unit that breeding takes.
_POLISH_SHARE = 0.15
# The share of a time limit that is kept for the linear program.
_RESERVE = 0.08
# A gain counts from this share of a typical voyage's cost.
_NOTABLE = 1e-5


class Population(Protocol):
    """`fitness` is a penalised cost: lower is fitter. Each method fills in the members `first` to `last`."""

    fitness: Floats

    def found(self, first: int, last: int) -> None:
        """The first generation."""

    def breed(self, first: int, last: int) -> None:
        """The next generation, which takes over once its last member is there."""


def evolve(
    worker: Worker, populate: Callable[[Worker, Shortlist], Population], generations: int, patience: int
) -> Iterator[int]:
    """A population that has not improved in `patience` generations gives way to a new one."""
    shortlist, budget = worker.new_shortlist(), worker.budget
    population = populate(worker, shortlist)
    generations = worker.run.iterations or generations
    budget.keep_back(_RESERVE * (worker.run.time_limit or 0.0))
    while budget.iterations < generations and not budget.is_spent:
        clear(shortlist, worker.ceiling)
        step, fittest, stale, work = population.found, inf, 0, 0
        while budget.iterations < generations and not budget.is_spent and stale < patience:
            for done in _generation(worker, step, len(population.fitness)):
                work += done
                worker.offer_noted(shortlist)
                yield done
            step, fitness = population.breed, float(population.fitness.min())
            stale = 0 if fitness < fittest - _NOTABLE * worker.scale.voyage_cost else stale + 1
            fittest = min(fittest, fitness)
            budget.spend(1)
            worker.progress = max(budget.share, budget.iterations / generations)
        yield from worker.polish_shortlist(shortlist, _POLISH_SHARE * work)


def _generation(worker: Worker, step: Callable[[int, int], None], size: int) -> Iterator[int]:
    work = 10 + worker.scale.operations
    # Members come in pairs.
    batch = 2 * max(1, SLICE // work // 2)
    for first in range(0, size, batch):
        last = min(first + batch, size)
        step(first, last)
        yield (last - first) * work
