"""Section 3.2.1: a chromosome is a list of assignments, each of which gives every ship one voyage or none.

A voyage names a port, and for each compartment a quantity of a product for that port. Where the scenario
allows several drops, it has that many ports, each with its quantities.
"""

from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from laycan.solver.search.network.simulator.routine import below, between, chance, routine
from laycan.solver.search.network.simulator.tables import (
    BEYOND_NEED,
    JUST_IN_TIME,
    LIFTS,
    WAITS,
    Record,
    Routes,
    Simulation,
    State,
    Table,
    record,
)

NO_PORT = -1
# What one compartment brings to one port. `storage` stands for the product there, and is -1 for nothing.
LOT = record("storage source rule source_rule", "quantity")


class Genes(NamedTuple):
    """Indexed `[chromosome, assignment, ship, drop]`; `lots` has the compartment as a fifth index."""

    ports: NDArray[np.int64]
    lots: Table


@routine
def copy_voyage(genes: Genes, source: int, target: int, assignment: int, ship: int) -> None:
    for drop in range(genes.ports.shape[3]):
        genes.ports[target, assignment, ship, drop] = genes.ports[source, assignment, ship, drop]
        for hold in range(genes.lots.shape[4]):
            genes.lots[target, assignment, ship, drop, hold] = genes.lots[
                source, assignment, ship, drop, hold
            ]


@routine
def opens_laden(opening: State, ship: int) -> bool:
    """Such a ship's first assignment is to deliver what it has aboard, without loading."""
    aboard = 0.0
    for hold in range(opening.ships[ship].holds):
        aboard += opening.holds[ship, hold].quantity
    return aboard > 0


@routine
def fill_lot(sim: Simulation, lot: Record, ship: int, storage: int, quantity: float, source: int) -> None:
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
            hours *= between(0.2, 1.0)
            if hours < nearest:
                lot.source, nearest = candidate, hours


@routine
def vary_rules(opening: State, lot: Record) -> None:
    """Whether the lot waits for stock and room, and whether it is to keep its supplier from overflowing."""
    lot.rule = WAITS if chance(0.8) else 0
    lot.source_rule = (WAITS if chance(0.8) else 0) | (JUST_IN_TIME if chance(0.2) else 0)
    supplier = opening.tanks[max(lot.source, 0)]
    if lot.source >= 0 and supplier.rate * opening.tally[0].horizon > supplier.base and chance(0.3):
        lot.source_rule |= LIFTS
        lot.rule |= BEYOND_NEED if chance(0.3) else 0


@routine
def consumer_at(sim: Simulation, port: int, product: int) -> int:
    """Any consuming storage in the port (of `product`, unless that is -1); -1 if there is none."""
    chosen, count = -1, 0
    for storage in range(len(sim.tanks)):
        tank = sim.tanks[storage]
        if tank.port == port and not tank.supplies and product in (-1, tank.product):
            count += 1
            chosen = storage if below(count) == 0 else chosen
    return chosen


@routine
def decode(genes: Genes, chromosome: int, opening: State, routes: Routes) -> None:
    """Each voyage becomes its loadings, then its discharges. Those that are not needed come to nothing."""
    _, assignments, ships, drops, _ = genes.lots.shape
    for ship in range(ships):
        routes.lengths[ship] = 0
        holds = opening.ships[ship].holds
        for assignment in range(assignments):
            for hold in range(0 if assignment == 0 and opens_laden(opening, ship) else holds):
                for drop in range(drops):
                    lot = genes.lots[chromosome, assignment, ship, drop, hold]
                    if lot.source >= 0:
                        _append(routes, ship, lot.source, hold, lot.source_rule, inf)
                        break
            for drop in range(drops):
                for hold in range(holds):
                    lot = genes.lots[chromosome, assignment, ship, drop, hold]
                    if lot.storage >= 0:
                        _append(routes, ship, lot.storage, hold, lot.rule, lot.quantity)


@routine
def _append(routes: Routes, ship: int, storage: int, hold: int, rule: int, most: float) -> None:
    if routes.lengths[ship] < routes.operations.shape[1]:
        operation = routes.operations[ship, routes.lengths[ship]]
        operation.storage, operation.compartment, operation.rule, operation.most = storage, hold, rule, most
        routes.lengths[ship] += 1
