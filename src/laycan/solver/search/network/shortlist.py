"""Schedules met in a search that better quantities might turn into the best one.

The simulator sizes operations by rule, so it can miss the quantities that make a cheap set of voyages
feasible. A search notes such schedules here, and the linear program is tried on the most promising.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf

import numpy as np

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.tables import Row, Table, Tables, single
from laycan.solver.search.network.simulator.rows import TIE, Operation
from laycan.solver.search.network.simulator.tables import Simulation

_SLOTS, _MOST_OPERATIONS = 61, 150
# The share of what is not certain in a schedule's cost that better quantities are expected to leave.
_DOUBT = 0.4
_MIX = 0x2545F4914F6CDD1D


class Slot(Row):
    signature: int  # of its routes
    length: int
    merit: float  # what it might cost with better quantities
    least_cost: float
    cost: float
    breach: float


class Terms(Row):
    ceiling: float  # a schedule is a candidate only if its least cost is below this
    fine: float  # what a unit of breach counts for in its merit


@dataclass(frozen=True, eq=False)
class Shortlist(Tables):
    """Slot 0 holds the best schedule as it stands; each of the others, the best with certain routes."""

    slots: Table
    operations: Table  # by [slot, position]
    terms: Terms


def new_shortlist(longest: int, expected: int, fine: float) -> Shortlist:
    """Of long schedules only the best is kept: a linear program takes too long to try on many."""
    size = 1 + (_SLOTS if expected <= _MOST_OPERATIONS else 0)
    shortlist = Shortlist(
        np.zeros(size, Slot), np.zeros((size, longest), Operation), single(Terms, fine=fine)
    )
    clear(shortlist, inf)
    return shortlist


def clear(shortlist: Shortlist, ceiling: float) -> None:
    shortlist.slots[:] = (0, 0, inf, inf, inf, inf)
    shortlist.terms["ceiling"] = ceiling


def best_noted(shortlist: Shortlist) -> Table:
    return shortlist.operations[0, : shortlist.slots[0]["length"]].copy()


def candidates(shortlist: Shortlist) -> Iterator[tuple[Slot, Table]]:
    """Each filled slot with its operations, from the most promising."""
    for index in [0, *(1 + np.argsort(shortlist.slots["merit"][1:], kind="stable"))]:
        slot = shortlist.slots[index]
        if slot["length"]:
            yield slot, shortlist.operations[index, : slot["length"]]


@subroutine
def note(shortlist: Shortlist, sim: Simulation) -> bool:
    """Considers the schedule just simulated. Returns whether it is the best since the list was cleared."""
    tally, terms, best = sim.tally, shortlist.terms, shortlist.slots[0]
    is_best = tally.breach < best.breach
    if abs(tally.breach - best.breach) <= TIE * tally.breach:
        is_best = tally.cost + tally.stakes < best.cost
    is_candidate = len(shortlist.slots) > 1 and tally.least_cost < terms.ceiling
    is_candidate &= not tally.hopeless or terms.ceiling == inf
    if not is_best and not is_candidate:
        return False
    signature = _signature(sim)
    trouble = tally.breach
    for lack in range(len(sim.lacks) if tally.stakes else 0):
        trouble += sim.lacks[lack].strain
    merit = tally.least_cost + _DOUBT * (tally.cost - tally.least_cost + terms.fine * trouble)
    if is_best:
        _keep(shortlist, 0, sim, signature, merit)
    if is_candidate:
        index = 1 + signature % (len(shortlist.slots) - 1)
        if merit < shortlist.slots[index].merit:
            _keep(shortlist, index, sim, signature, merit)
    return bool(is_best)


@subroutine
def _signature(sim: Simulation) -> int:
    """A hash of the routes, whatever the order among vessels. The ships' `next` fields serve as counters."""
    for vessel in range(len(sim.ships)):
        sim.ships[vessel].next = 0
    signature = 0
    for index in range(sim.tally.logged):
        entry = sim.log[index]
        ship = sim.ships[entry.vessel]
        ship.next += 1
        mixed = ((((entry.vessel << 16) + ship.next << 16) + entry.storage << 8) + entry.compartment) * _MIX
        signature += (mixed ^ (mixed >> 29)) * _MIX >> 20
    return signature


@subroutine
def _keep(shortlist: Shortlist, index: int, sim: Simulation, signature: int, merit: float) -> None:
    tally, slot = sim.tally, shortlist.slots[index]
    slot.signature, slot.length, slot.merit = signature, tally.logged, merit
    slot.least_cost, slot.cost, slot.breach = tally.least_cost, tally.cost + tally.stakes, tally.breach
    for position in range(tally.logged):
        shortlist.operations[index, position] = sim.log[position]
