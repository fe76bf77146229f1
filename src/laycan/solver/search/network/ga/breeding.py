"""Section 3.2.3: one generation from the last, by elitism, roulette selection, crossover and mutation.

The genes hold two generations, one after the other: `parents` and `children` are where each begins.
"""

import random

from laycan.solver.model.problem import Floats
from laycan.solver.search.jit.decorators import kernel
from laycan.solver.search.network.ga.chromosome import Genes, copy_voyage, decode
from laycan.solver.search.network.ga.construction import construct
from laycan.solver.search.network.ga.mutation import mutate
from laycan.solver.search.network.shortlist import Shortlist, note
from laycan.solver.search.network.simulator.routine import below, between, chance, routine
from laycan.solver.search.network.simulator.sailing import sail
from laycan.solver.search.network.simulator.tables import Record, Routes, Simulation, State, Table, record

# `lateness_weight` and `completion_weight` are the paper's w2 and w3; w1 is 1.
SETTINGS = record(
    "parents children fittest elite founding", "crossover mutation lateness_weight completion_weight"
)


@kernel
def fill_generation(
    sim: Simulation,
    opening: State,
    routes: Routes,
    shortlist: Shortlist,
    genes: Genes,
    fitness: Floats,
    wheel: Floats,
    table: Table,
    members: tuple[int, int],
    seed: int,
) -> None:
    """Makes and judges some of the children. `wheel` holds the parents' cumulative chances."""
    random.seed(seed)
    settings = table[0]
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
                father, mother = settings.parents + _spin(wheel), settings.parents + _spin(wheel)
            mother, father = father, mother
            if not _conceive(genes, mother, father, child, sim, opening, settings):
                fitness[child] = fitness[mother]
                continue
        decode(genes, child, opening, routes)
        sail(sim, opening, routes)
        note(shortlist, sim)
        fitness[child] = _penalised_cost(sim, settings)


@routine
def _spin(wheel: Floats) -> int:
    mark, low, high = between(0.0, wheel[-1]), 0, len(wheel) - 1
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if wheel[middle] < mark else (low, middle)
    return low


@routine
def _inherit(genes: Genes, parent: int, child: int) -> None:
    for assignment in range(genes.ports.shape[1]):
        for ship in range(genes.ports.shape[2]):
            copy_voyage(genes, parent, child, assignment, ship)


@routine
def _conceive(
    genes: Genes, mother: int, father: int, child: int, sim: Simulation, opening: State, settings: Record
) -> bool:
    """Returns whether the child may differ from its mother."""
    crossed, mutated = chance(settings.crossover), chance(settings.mutation)
    _inherit(genes, mother, child)
    if crossed:
        cross(genes, father, child)
    if mutated:
        mutate(genes, child, sim, opening)
    return crossed or mutated


@routine
def cross(genes: Genes, father: int, child: int) -> None:
    """Two points in each assignment. They fall between ships, so a port keeps quantities that suit it."""
    ships = genes.ports.shape[2]
    for assignment in range(genes.ports.shape[1]):
        one, other = below(ships + 1), below(ships + 1)
        for ship in range(min(one, other), max(one, other)):
            copy_voyage(genes, father, child, assignment, ship)


@routine
def _penalised_cost(sim: Simulation, settings: Record) -> float:
    """The cost, a penalty for stock that runs out before a ship comes, and one for demand never covered."""
    tally, uncovered = sim.tally[0], 0.0
    for storage in range(len(sim.tanks)):
        tank = sim.tanks[storage]
        uncovered += max(tank.rate * tally.horizon - tank.base - tank.tolerance, 0.0)
    return float(
        tally.cost + settings.lateness_weight * tally.breach + settings.completion_weight * uncovered
    )
