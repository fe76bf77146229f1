"""Section 3.2.1: a chromosome is a list of assignments, each of which gives every ship one voyage or none.

A voyage names a port, and for each compartment a quantity of a product for that port. Where the scenario
allows several drops, it has that many ports, each with its quantities.
"""

from dataclasses import dataclass
from math import inf

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import Stream, below, between, chance
from laycan.solver.search.jit.tables import Row, Table, Tables
from laycan.solver.search.network.simulator.rows import (
    BEYOND_NEED,
    JUST_IN_TIME,
    LIFTS,
    WAITS,
)
from laycan.solver.search.network.simulator.tables import (
    Routes,
    Simulation,
    State,
)

NO_PORT = -1


class Lot(Row):
    """What one compartment brings to one port."""

    storage: int  # stands for the product there; -1 for nothing
    source: int
    rule: int
    source_rule: int
    quantity: float


class Shape(Row):
    assignments: int
    ships: int
    drops: int
    holds: int


@dataclass(frozen=True, eq=False)
class Genes(Tables):
    """All chromosomes' voyages, numbered by `voyage_of`."""

    ports: Table  # by [voyage, drop]
    lots: Table  # by [voyage, drop, compartment]
    shape: Shape
    random: Stream


@subroutine
def voyage_of(genes: Genes, chromosome: int, assignment: int, ship: int) -> int:
    return (chromosome * genes.shape.assignments + assignment) * genes.shape.ships + ship


@subroutine
def copy_voyage(genes: Genes, source: int, target: int, assignment: int, ship: int) -> None:
    old, new = voyage_of(genes, source, assignment, ship), voyage_of(genes, target, assignment, ship)
    for drop in range(genes.shape.drops):
        genes.ports[new, drop] = genes.ports[old, drop]
        for hold in range(genes.shape.holds):
            genes.lots[new, drop, hold] = genes.lots[old, drop, hold]


@subroutine
def opens_laden(opening: State, ship: int) -> bool:
    """Such a ship's first assignment is to deliver what it has aboard, without loading."""
    aboard = 0.0
    for hold in range(opening.ships[ship].holds):
        aboard += opening.holds[ship, hold].quantity
    return aboard > 0


@subroutine
def fill_lot(
    genes: Genes, sim: Simulation, lot: Lot, ship: int, storage: int, quantity: float, source: int
) -> None:
    """`source` is kept if it can supply the lot; otherwise one is drawn, more often near than far."""
    lot.storage, lot.quantity, lot.source = storage, quantity, -1
    lot.rule = lot.source_rule = WAITS
    if storage < 0:
        return
    tank, nearest = sim.tanks[storage], inf
    for candidate in range(len(sim.tanks)):
        supplier = sim.tanks[candidate]
        if supplier.supplies and supplier.product == tank.product:
            hours = (
                sim.legs[ship, supplier.port, tank.port].hours
                + sim.legs[ship, supplier.port, supplier.port].hours
            )
            if hours < inf and source >= 0 and supplier.port == sim.tanks[source].port:
                hours = -1.0
            hours *= between(genes, 0.2, 1.0)
            if hours < nearest:
                lot.source, nearest = candidate, hours


@subroutine
def vary_rules(genes: Genes, opening: State, lot: Lot) -> None:
    """Whether the lot waits for stock and room, and whether it is to keep its supplier from overflowing."""
    lot.rule = WAITS if chance(genes, 0.8) else 0
    lot.source_rule = (WAITS if chance(genes, 0.8) else 0) | (JUST_IN_TIME if chance(genes, 0.2) else 0)
    supplier = opening.tanks[max(lot.source, 0)]
    if lot.source >= 0 and supplier.least_base > supplier.base and chance(genes, 0.3):
        lot.source_rule |= LIFTS
        lot.rule |= BEYOND_NEED if chance(genes, 0.3) else 0


@subroutine
def consumer_at(genes: Genes, sim: Simulation, port: int, product: int) -> int:
    """Any consuming storage in the port (of `product`, unless that is -1); -1 if there is none."""
    chosen, count = -1, 0
    for storage in range(len(sim.tanks)):
        tank = sim.tanks[storage]
        if tank.port == port and not tank.supplies and (product < 0 or product == tank.product):
            count += 1
            chosen = storage if below(genes, count) == 0 else chosen
    return chosen


@subroutine
def decode(genes: Genes, chromosome: int, opening: State, routes: Routes) -> None:
    """Each voyage becomes its loadings, then its discharges. Those that are not needed come to nothing."""
    assignments, ships, drops = genes.shape.assignments, genes.shape.ships, genes.shape.drops
    for ship in range(ships):
        routes.lengths[ship] = 0
        holds = opening.ships[ship].holds
        for assignment in range(assignments):
            for hold in range(0 if assignment == 0 and opens_laden(opening, ship) else holds):
                for drop in range(drops):
                    lot = genes.lots[voyage_of(genes, chromosome, assignment, ship), drop, hold]
                    if lot.source >= 0:
                        _append(routes, ship, lot.source, hold, lot.source_rule, inf)
                        break
            for drop in range(drops):
                for hold in range(holds):
                    lot = genes.lots[voyage_of(genes, chromosome, assignment, ship), drop, hold]
                    if lot.storage >= 0:
                        _append(routes, ship, lot.storage, hold, lot.rule, lot.quantity)


@subroutine
def _append(routes: Routes, ship: int, storage: int, hold: int, rule: int, most: float) -> None:
    if routes.lengths[ship] < len(routes.operations[ship]):
        operation = routes.operations[ship, routes.lengths[ship]]
        operation.storage, operation.compartment, operation.rule, operation.most = storage, hold, rule, most
        routes.lengths[ship] += 1
