"""Section 3.2.2: a first chromosome, built by coverage days.

The tanks serve as scratch here: `base` grows with each lot assigned, as if it had been delivered.
"""

from math import inf

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import between, chance
from laycan.solver.search.network.ga.chromosome import NO_PORT, Genes, fill_lot, opens_laden, voyage_of
from laycan.solver.search.network.simulator.operations import reset
from laycan.solver.search.network.simulator.room import lasts_until, need
from laycan.solver.search.network.simulator.rows import (
    TRACE,
)
from laycan.solver.search.network.simulator.tables import (
    Simulation,
    State,
)


@subroutine
def construct(genes: Genes, chromosome: int, sim: Simulation, opening: State) -> None:
    """`noise` blurs each comparison, so that the chromosomes differ. The first of them has none."""
    reset(sim, opening)
    noise = between(genes, 0.0, 1.0) if chromosome else 0.0
    assignments, ships, drops, holds = (
        genes.shape.assignments,
        len(sim.ships),
        genes.shape.drops,
        genes.shape.holds,
    )
    for assignment in range(assignments):
        for ship in range(ships):
            for drop in range(drops):
                genes.ports[voyage_of(genes, chromosome, assignment, ship), drop] = NO_PORT
                for hold in range(holds):
                    fill_lot(
                        genes,
                        sim,
                        genes.lots[voyage_of(genes, chromosome, assignment, ship), drop, hold],
                        ship,
                        -1,
                        0.0,
                        -1,
                    )
        _assign_ports(genes, chromosome, assignment, sim, opening, noise)


@subroutine
def _assign_ports(
    genes: Genes, chromosome: int, assignment: int, sim: Simulation, opening: State, noise: float
) -> None:
    """Step 2. The critical silo's port is served next; the more it needs, the larger the ship it gets."""
    for _ in range(len(sim.ships)):
        critical = _critical_storage(genes, sim, noise)
        if critical < 0 or chance(genes, 0.2 * noise):
            continue
        port = sim.tanks[critical].port
        demand, chosen, best_fit = _port_demand(sim, port), -1, inf
        for ship in range(len(sim.ships)):
            # Step 4's swap: a ship that may not call there leaves the port to another.
            if (
                genes.ports[voyage_of(genes, chromosome, assignment, ship), 0] == NO_PORT
                and sim.legs[ship, port, port].hours < inf
            ):
                capacity = sim.ships[ship].capacity
                fit = abs(capacity - demand) + noise * between(genes, 0.0, capacity + demand)
                if fit < best_fit:
                    chosen, best_fit = ship, fit
        if chosen >= 0:
            genes.ports[voyage_of(genes, chromosome, assignment, chosen), 0] = port
            laden = assignment == 0 and opens_laden(opening, chosen)
            _assign_quantities(genes, chromosome, assignment, chosen, sim, laden)


@subroutine
def _critical_storage(genes: Genes, sim: Simulation, noise: float) -> int:
    """The consumer with the fewest coverage days (CD), of those not yet covered to the horizon."""
    critical, least = -1, inf
    horizon = sim.tally.horizon
    for storage in range(len(sim.tanks)):
        tank = sim.tanks[storage]
        if not tank.supplies and need(sim, tank, 0.0) > TRACE:
            coverage = min(lasts_until(sim, tank, tank.base), horizon) + noise * between(
                genes, 0.0, min(horizon, tank.span / (tank.rate + TRACE))
            )
            if coverage < least:
                critical, least = storage, coverage
    return critical


@subroutine
def _port_demand(sim: Simulation, port: int) -> float:
    """What the port needs until the horizon (QPH)."""
    demand = 0.0
    for storage in range(len(sim.tanks)):
        if sim.tanks[storage].port == port and not sim.tanks[storage].supplies:
            demand += need(sim, sim.tanks[storage], 0.0)
    return demand


@subroutine
def _assign_quantities(
    genes: Genes, chromosome: int, assignment: int, ship: int, sim: Simulation, laden: bool
) -> None:
    """Step 3. The larger compartment goes to the larger demand, with either that demand or its capacity."""
    port, source = genes.ports[voyage_of(genes, chromosome, assignment, ship), 0], -1
    for rank in range(sim.ships[ship].holds):
        hold = _hold_ranked(sim, ship, rank)
        aboard = sim.holds[ship, hold]
        chosen, largest = -1, TRACE
        for storage in range(len(sim.tanks)):
            tank = sim.tanks[storage]
            demand = need(sim, tank, 0.0)
            fits = not laden or (aboard.quantity > 0 and aboard.product == tank.product)
            if tank.port == port and not tank.supplies and fits and demand > largest:
                chosen, largest = storage, demand
        if chosen >= 0:
            capacity = aboard.quantity if laden else aboard.capacity
            lot = genes.lots[voyage_of(genes, chromosome, assignment, ship), 0, hold]
            fill_lot(
                genes,
                sim,
                lot,
                ship,
                chosen,
                min(largest, capacity) if chance(genes, 0.5) else capacity,
                source,
            )
            source = lot.source
            sim.tanks[chosen].base += min(lot.quantity, sim.tanks[chosen].span)


@subroutine
def _hold_ranked(sim: Simulation, ship: int, rank: int) -> int:
    """The ship's largest compartment for rank 0, and so on down."""
    for hold in range(sim.ships[ship].holds):
        ahead, capacity = 0, sim.holds[ship, hold].capacity
        for other in range(sim.ships[ship].holds):
            rival = sim.holds[ship, other].capacity
            ahead += rival > capacity or (rival == capacity and other < hold)
        if ahead == rank:
            return hold
    return 0
