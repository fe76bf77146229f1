"""One generation from the last: elitism, tournaments, two-point crossover and mutation."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from laycan.solver.search.jit.decorators import kernel, subroutine
from laycan.solver.search.jit.random_draws import below, between, chance
from laycan.solver.search.jit.tables import Row, Table, Tables
from laycan.solver.search.network.multi_heuristic_ga.decoding import Genes, decode
from laycan.solver.search.network.multi_heuristic_ga.strategies import DECISIONS
from laycan.solver.search.network.multi_heuristic_ga.voyage import Voyage
from laycan.solver.search.network.shortlist import Shortlist, note
from laycan.solver.search.network.simulator.tables import (
    Simulation,
    State,
)

_CHOICES = tuple(len(strategies) for strategies in DECISIONS)
_CROSSOVER = 0.7


class Member(Row):
    played: int  # how many of its assignments it needed
    fitness: float


@dataclass(frozen=True, eq=False)
class Generation(Tables):
    genes: NDArray[np.int8]  # by [member, assignment, decision]
    members: Table


@kernel
def fill_generation(
    sim: Simulation,
    opening: State,
    voyage: Voyage,
    shortlist: Shortlist,
    parents: Generation,
    children: Generation,
    members: tuple[int, int],
    penalty: float,
) -> None:
    """Makes and judges some of the children; at random, where there are no parents."""
    for member in range(members[0], members[1]):
        child = children.genes[member]
        if len(parents.genes) == 0:
            _draw(voyage, child)
        else:
            mother = _tournament(voyage, parents.members, 2 if member else 0)
            played = max(1, parents.members[mother].played)
            _copy(parents.genes[mother], child, 0, child.size)
            # The first child is the fittest parent, unchanged.
            if member:
                _vary(voyage, child, parents.genes[_tournament(voyage, parents.members, 2)], played)
        children.members[member].played = decode(sim, opening, voyage, child)
        note(shortlist, sim)
        children.members[member].fitness = sim.tally.cost + sim.tally.stakes + penalty * sim.tally.breach


@subroutine
def _draw(voyage: Voyage, chromosome: Genes) -> None:
    """Each gene tends to repeat the one before, since a long horizon is better served by a steady policy."""
    steadiness = between(voyage, 0.0, 1.0) ** (4.0 / len(chromosome))
    for assignment in range(len(chromosome)):
        for gene in range(len(_CHOICES)):
            repeats = assignment > 0 and chance(voyage, steadiness)
            chromosome[assignment, gene] = chromosome[0, gene] if repeats else below(voyage, _CHOICES[gene])


@subroutine
def _tournament(voyage: Voyage, members: Table, size: int) -> int:
    """The fittest of `size` members drawn at random; of them all, where `size` is 0."""
    winner = -1
    for turn in range(size if size else len(members)):
        rival = below(voyage, len(members)) if size else turn
        if winner < 0 or members[rival].fitness < members[winner].fitness:
            winner = rival
    return winner


@subroutine
def _copy(source: Genes, target: Genes, first: int, last: int) -> None:
    for position in range(first, last):
        assignment, gene = divmod(position, len(_CHOICES))
        target[assignment, gene] = source[assignment, gene]


@subroutine
def _vary(voyage: Voyage, child: Genes, father: Genes, played: int) -> None:
    """Only the assignments that its mother played are crossed and mutated: the rest had no effect."""
    if chance(voyage, _CROSSOVER):
        one, other = below(voyage, played * len(_CHOICES) + 1), below(voyage, played * len(_CHOICES) + 1)
        _copy(father, child, min(one, other), max(one, other))
    again = True
    while again:
        gene = below(voyage, len(_CHOICES))
        child[below(voyage, played), gene] = below(voyage, _CHOICES[gene])
        again = chance(voyage, 0.5)
