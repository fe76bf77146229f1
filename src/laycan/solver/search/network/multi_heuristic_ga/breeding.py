"""One generation from the last: elitism, tournaments, two-point crossover and mutation."""

import random

import numpy as np
from numpy.typing import NDArray

from laycan.solver.search.jit.decorators import kernel
from laycan.solver.search.network.multi_heuristic_ga.decoding import Genes, decode
from laycan.solver.search.network.multi_heuristic_ga.strategies import DECISIONS
from laycan.solver.search.network.multi_heuristic_ga.voyage import Voyage
from laycan.solver.search.network.shortlist import Shortlist, note
from laycan.solver.search.network.simulator.routine import below, between, chance, routine
from laycan.solver.search.network.simulator.tables import Simulation, State, Table, record

# `played` is how many of its assignments a chromosome needed.
MEMBER = record("played", "fitness")
_CHOICES = tuple(len(strategies) for strategies in DECISIONS)
_CROSSOVER = 0.7
Generations = NDArray[np.int8]


@kernel
def fill_generation(
    sim: Simulation,
    opening: State,
    voyage: Voyage,
    shortlist: Shortlist,
    parents: tuple[Generations, Table],
    children: tuple[Generations, Table],
    members: tuple[int, int],
    penalty: float,
    seed: int,
) -> None:
    """Makes and judges some of the children; at random, where there are no parents."""
    random.seed(seed)
    for member in range(members[0], members[1]):
        child = children[0][member]
        if len(parents[0]) == 0:
            _draw(child)
        else:
            mother = _tournament(parents[1], 2 if member else 0)
            played = max(1, parents[1][mother].played)
            _copy(parents[0][mother], child, 0, child.size)
            # The first child is the fittest parent, unchanged.
            if member:
                _vary(child, parents[0][_tournament(parents[1], 2)], played)
        children[1][member].played = decode(sim, opening, voyage, child)
        note(shortlist, sim)
        children[1][member].fitness = sim.tally[0].cost + penalty * sim.tally[0].breach


@routine
def _draw(chromosome: Genes) -> None:
    """Each gene tends to repeat the one before, since a long horizon is better served by a steady policy."""
    steadiness = between(0.0, 1.0) ** (4.0 / len(chromosome))
    for assignment in range(len(chromosome)):
        for gene in range(len(_CHOICES)):
            repeats = assignment > 0 and chance(steadiness)
            chromosome[assignment, gene] = chromosome[0, gene] if repeats else below(_CHOICES[gene])


@routine
def _tournament(members: Table, size: int) -> int:
    """The fittest of `size` members drawn at random; of them all, where `size` is 0."""
    winner = -1
    for turn in range(size if size else len(members)):
        rival = below(len(members)) if size else turn
        if winner < 0 or members[rival].fitness < members[winner].fitness:
            winner = rival
    return winner


@routine
def _copy(source: Genes, target: Genes, first: int, last: int) -> None:
    for position in range(first, last):
        assignment, gene = divmod(position, len(_CHOICES))
        target[assignment, gene] = source[assignment, gene]


@routine
def _vary(child: Genes, father: Genes, played: int) -> None:
    """Only the assignments that its mother played are crossed and mutated: the rest had no effect."""
    if chance(_CROSSOVER):
        one, other = below(played * len(_CHOICES) + 1), below(played * len(_CHOICES) + 1)
        _copy(father, child, min(one, other), max(one, other))
    again = True
    while again:
        gene = below(len(_CHOICES))
        child[below(played), gene] = below(_CHOICES[gene])
        again = chance(0.5)
