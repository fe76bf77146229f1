"""Section 3.2.3: one generation from the last, by elitism, roulette selection, crossover and mutation.

The genes hold two generations, one after the other: `parents` and `children` are where each begins.
"""

from dataclasses import dataclass

from laycan.solver.model.problem import Floats
from laycan.solver.search.jit.decorators import kernel, subroutine
from laycan.solver.search.jit.random_draws import below, between, chance
from laycan.solver.search.jit.tables import Row, Tables
from laycan.solver.search.network.ga.chromosome import Genes, copy_voyage, decode
from laycan.solver.search.network.ga.construction import construct
from laycan.solver.search.network.ga.mutation import mutate
from laycan.solver.search.network.shortlist import Shortlist, note
from laycan.solver.search.network.simulator.fleet import sail
from laycan.solver.search.network.simulator.tables import (
    Routes,
    Simulation,
    State,
)


class Settings(Row):
    parents: int  # the first chromosome of each generation
    children: int
    fittest: int
    elite: int  # copies of it
    founding: bool  # there are no parents yet
    crossover: float
    mutation: float
    lateness_weight: float  # the paper's w2; w1 is 1
    completion_weight: float  # and w3


@dataclass(frozen=True, eq=False)
class Breeding(Tables):
    fitness: Floats  # by chromosome
    wheel: Floats  # the parents' cumulative chances
    settings: Settings


@kernel
def fill_generation(
    sim: Simulation,
    opening: State,
    routes: Routes,
    shortlist: Shortlist,
    genes: Genes,
    breeding: Breeding,
    members: tuple[int, int],
) -> None:
    """Makes and judges some of the children."""
    fitness, wheel, settings = breeding.fitness, breeding.wheel, breeding.settings
    mother = father = settings.fittest
    for member in range(members[0], members[1]):
        child = settings.children + member
        if settings.founding:
            construct(genes, child, sim, opening)
        elif member < settings.elite:
            _inherit(genes, settings.fittest, child)
            fitness[child] = fitness[settings.fittest]
            continue
        else:
            # Each two members have the same parents, and take after one each.
            if member % 2 == 0 or member == settings.elite:
                father, mother = (
                    settings.parents + _spin(genes, wheel),
                    settings.parents + _spin(genes, wheel),
                )
            mother, father = father, mother
            if not _conceive(genes, mother, father, child, sim, opening, settings):
                fitness[child] = fitness[mother]
                continue
        decode(genes, child, opening, routes)
        sail(sim, opening, routes)
        note(shortlist, sim)
        fitness[child] = _penalised_cost(sim, settings)


@subroutine
def _spin(genes: Genes, wheel: Floats) -> int:
    mark, low, high = between(genes, 0.0, wheel[-1]), 0, len(wheel) - 1
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if wheel[middle] < mark else (low, middle)
    return low


@subroutine
def _inherit(genes: Genes, parent: int, child: int) -> None:
    for assignment in range(genes.shape.assignments):
        for ship in range(genes.shape.ships):
            copy_voyage(genes, parent, child, assignment, ship)


@subroutine
def _conceive(
    genes: Genes, mother: int, father: int, child: int, sim: Simulation, opening: State, settings: Settings
) -> bool:
    """Returns whether the child may differ from its mother."""
    crossed, mutated = chance(genes, settings.crossover), chance(genes, settings.mutation)
    _inherit(genes, mother, child)
    if crossed:
        cross(genes, father, child)
    if mutated:
        mutate(genes, child, sim, opening)
    return crossed or mutated


@subroutine
def cross(genes: Genes, father: int, child: int) -> None:
    """Two points in each assignment. They fall between ships, so a port keeps quantities that suit it."""
    ships = genes.shape.ships
    for assignment in range(genes.shape.assignments):
        one, other = below(genes, ships + 1), below(genes, ships + 1)
        for ship in range(min(one, other), max(one, other)):
            copy_voyage(genes, father, child, assignment, ship)


@subroutine
def _penalised_cost(sim: Simulation, settings: Settings) -> float:
    """The cost, a penalty for stock that runs out before a ship comes, and one for demand never covered."""
    tally, uncovered = sim.tally, 0.0
    for storage in range(len(sim.tanks)):
        tank = sim.tanks[storage]
        uncovered += max(tank.least_base - tank.base - tank.tolerance, 0.0)
    return float(
        tally.cost
        + tally.stakes
        + settings.lateness_weight * tally.breach
        + settings.completion_weight * uncovered
    )
