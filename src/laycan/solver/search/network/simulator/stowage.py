"""What a vessel has room for: rules 8, 17 and 19, its draft, and the limit on drops."""

from math import inf

from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.network.simulator.rows import (
    CONSIGNED,
    MOST_HOLDS,
    PASSES,
    TRACE,
    Hold,
    Operation,
    Ship,
    Tank,
)
from laycan.solver.search.network.simulator.tables import Simulation


@inlined
def may_drop(sim: Simulation, ship: Ship, port: int) -> bool:
    return ship.drops < sim.tally.max_drops or (ship.dropping and ship.port == port)


@inlined
def movable(sim: Simulation, vessel: int, hold: Hold, tank: Tank) -> float:
    """The most network product that the vessel's side allows."""
    ship, same_product = sim.ships[vessel], hold.product == tank.product
    if not tank.supplies:
        return hold.quantity if same_product and may_drop(sim, ship, tank.port) else 0.0
    most = hold.capacity - hold.quantity if same_product or hold.quantity == 0 else 0.0
    if ship.cramped:
        return 0.0 if ship.sole else float(min(most, sim.stays[vessel, tank.port].most_aboard - ship.aboard))
    return most


@subroutine
def passes_empty_handed(sim: Simulation, vessel: int, operation: Operation) -> bool:
    """Whether the operation is to be made, and may be, even with nothing to move."""
    ship, tank = sim.ships[vessel], sim.tanks[operation.storage]
    hold = sim.holds[vessel, operation.compartment]
    if not operation.rule & PASSES or tank.supplies or tank.port == ship.port or ship.full_cargoes:
        return False
    return (hold.quantity == 0 or hold.product == tank.product) and may_drop(sim, ship, tank.port)


@subroutine
def movable_in_full(sim: Simulation, vessel: int, hold: Hold, tank: Tank) -> float:
    """For a vessel with `full_cargoes`, which moves just that or nothing."""
    ship = sim.ships[vessel]
    may_begin = ship.bound_to < 0
    if tank.supplies:
        may_begin &= ship.aboard == 0 and sim.stays[vessel, tank.port].most_aboard >= ship.capacity
    return movable(sim, vessel, hold, tank) if may_begin or ship.bound_to == tank.number else 0.0


@subroutine
def has_more_to_move(sim: Simulation, vessel: int, tank: Tank) -> bool:
    """Whether a full cargo is as yet only partly loaded, or partly discharged."""
    for compartment in range(sim.ships[vessel].holds):
        hold = sim.holds[vessel, compartment]
        if hold.quantity == 0 if tank.supplies else hold.quantity > 0 and hold.product != CONSIGNED:
            return True
    return False


@subroutine
def empty_room(sim: Simulation, vessel: int, among: int) -> float:
    """The capacity of the empty compartments among those whose bits are set."""
    ship, capacity = sim.ships[vessel], 0.0
    if ship.holds == 1:
        return inf
    for compartment in range(min(ship.holds, MOST_HOLDS)):
        if among >> compartment & 1 and sim.holds[vessel, compartment].quantity == 0:
            capacity += sim.holds[vessel, compartment].capacity
    return capacity


@subroutine
def choose_holds(sim: Simulation, vessel: int, quantity: float, among: int, first: int) -> int:
    """Empty compartments for a job: `first`, then the smallest that takes the rest, or else the largest."""
    count, chosen, left = min(sim.ships[vessel].holds, MOST_HOLDS), 0, quantity * (1 - 1e-12)
    while count > 1 and (left > TRACE or not chosen):
        best, fit = -1, (True, True, inf)
        for compartment in range(count):
            hold = sim.holds[vessel, compartment]
            if (among & ~chosen) >> compartment & 1 and hold.quantity == 0:
                rival = compartment != first, hold.capacity < left - TRACE, abs(hold.capacity - left)
                if rival < fit:
                    best, fit = compartment, rival
        if best < 0:
            break
        chosen |= 1 << best
        left -= sim.holds[vessel, best].capacity
    return chosen


@subroutine
def fill_holds(sim: Simulation, vessel: int, holds: int, filled: bool) -> None:
    """With a job, or no longer."""
    for compartment in range(min(sim.ships[vessel].holds, MOST_HOLDS)):
        if holds >> compartment & 1:
            hold = sim.holds[vessel, compartment]
            hold.product, hold.quantity = CONSIGNED, hold.capacity if filled else 0.0
