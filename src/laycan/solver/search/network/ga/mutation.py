"""Section 3.2.3's two mutations: of the routing genes, and of the quantities on board."""

from math import inf

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import below, between, chance
from laycan.solver.search.network.ga.chromosome import (
    NO_PORT,
    Genes,
    consumer_at,
    fill_lot,
    vary_rules,
    voyage_of,
)
from laycan.solver.search.network.simulator.tables import (
    Simulation,
    State,
)

# How often the port that a swap brings in comes from outside the chromosome.
_NEW_PORT = 0.35


@subroutine
def mutate(genes: Genes, chromosome: int, sim: Simulation, opening: State) -> None:
    """Works on one assignment, and then perhaps on more."""
    assignments, ships, drops = genes.shape.assignments, genes.shape.ships, genes.shape.drops
    again = True
    while again:
        assignment, ship = below(genes, assignments), below(genes, ships)
        drop = (
            below(genes, drops)
            if genes.ports[voyage_of(genes, chromosome, assignment, ship), 0] != NO_PORT
            else 0
        )
        if genes.ports[voyage_of(genes, chromosome, assignment, ship), drop] == NO_PORT or chance(genes, 0.5):
            _swap_ports(genes, chromosome, assignment, ship, drop, sim, opening)
        else:
            _redraw_quantity(
                genes,
                chromosome,
                assignment,
                ship,
                drop,
                below(genes, opening.ships[ship].holds),
                sim,
                opening,
            )
        again = chance(genes, 0.5)


@subroutine
def _swap_ports(
    genes: Genes, chromosome: int, assignment: int, ship: int, drop: int, sim: Simulation, opening: State
) -> None:
    """With another ship in the same assignment, or in one next to it; or for any port, or none."""
    assignments, ships, drops = genes.shape.assignments, genes.shape.ships, genes.shape.drops
    port = genes.ports[voyage_of(genes, chromosome, assignment, ship), drop]
    if chance(genes, _NEW_PORT):
        tank = sim.tanks[below(genes, len(sim.tanks))]
        _send(
            genes, chromosome, assignment, ship, drop, NO_PORT if tank.supplies else tank.port, sim, opening
        )
        return
    other, other_drop = below(genes, ships), below(genes, drops) if chance(genes, 0.5) else 0
    row = assignment if chance(genes, 0.5) else min(max(assignment + below(genes, 5) - 2, 0), assignments - 1)
    _send(
        genes,
        chromosome,
        assignment,
        ship,
        drop,
        genes.ports[voyage_of(genes, chromosome, row, other), other_drop],
        sim,
        opening,
    )
    _send(genes, chromosome, row, other, other_drop, port, sim, opening)


@subroutine
def _send(
    genes: Genes,
    chromosome: int,
    assignment: int,
    ship: int,
    drop: int,
    port: int,
    sim: Simulation,
    opening: State,
) -> None:
    """Sets a routing gene, and makes the quantities suit the port."""
    if port != NO_PORT and sim.legs[ship, port, port].hours == inf:
        port = NO_PORT
    genes.ports[voyage_of(genes, chromosome, assignment, ship), drop] = port
    for hold in range(opening.ships[ship].holds):
        _redraw_quantity(genes, chromosome, assignment, ship, drop, hold, sim, opening)


@subroutine
def _redraw_quantity(
    genes: Genes,
    chromosome: int,
    assignment: int,
    ship: int,
    drop: int,
    hold: int,
    sim: Simulation,
    opening: State,
) -> None:
    """Any product of the port that the compartment may hold, from nothing up to its capacity."""
    lots = genes.lots[voyage_of(genes, chromosome, assignment, ship)]
    product, source = -1, -1
    for other_drop in range(genes.shape.drops):
        for other_hold in range(genes.shape.holds):
            other = lots[other_drop, other_hold]
            if other.storage >= 0 and (other_drop != drop or other_hold != hold):
                source = other.source
                product = sim.tanks[other.storage].product if other_hold == hold else product
    storage = (
        consumer_at(genes, sim, genes.ports[voyage_of(genes, chromosome, assignment, ship), drop], product)
        if chance(genes, 0.75)
        else -1
    )
    quantity = opening.holds[ship, hold].capacity * (1.0 if chance(genes, 0.6) else between(genes, 0.0, 1.0))
    fill_lot(genes, sim, lots[drop, hold], ship, storage, quantity, source if chance(genes, 0.9) else -1)
    vary_rules(genes, opening, lots[drop, hold])
