"""Carrying out one operation after another. Only a stock limit can be broken; all other rules always hold."""

from math import inf

from laycan.solver.search.jit.decorators import kernel
from laycan.solver.search.network.simulator.routine import inlined, routine
from laycan.solver.search.network.simulator.stock import room, room_at, settle, transfer
from laycan.solver.search.network.simulator.tables import TRACE, Record, Simulation, State, Table
from laycan.solver.search.network.simulator.timing import (
    ROUNDING,
    alongside_at,
    berth_free_at,
    next_on_hire,
    take_berth,
)


@routine
def reset(sim: Simulation, state: State) -> None:
    for vessel in range(len(sim.ships)):
        sim.ships[vessel] = state.ships[vessel]
        for compartment in range(sim.holds.shape[1]):
            sim.holds[vessel, compartment] = state.holds[vessel, compartment]
    for storage in range(len(sim.tanks)):
        sim.tanks[storage] = state.tanks[storage]
    for berth in range(len(sim.berths)):
        sim.berths[berth] = state.berths[berth]
    sim.tally[0] = state.tally[0]


@inlined
def movable(ship: Record, hold: Record, tank: Record, max_drops: int) -> float:
    """The most that the vessel's side allows: rule 8, and the limit on drops."""
    same_product = hold.product == tank.product
    if tank.supplies:
        return float(hold.capacity - hold.quantity) if same_product or hold.quantity == 0 else 0.0
    drops = ship.drops + (0 if ship.dropping and ship.port == tank.port else 1)
    return float(hold.quantity) if same_product and drops <= max_drops else 0.0


@inlined
def queued_until(sim: Simulation, tank: Record, alongside: float) -> float:
    """The first start that the berths and the storage's earlier operations allow."""
    return float(max(alongside, tank.open_from, berth_free_at(sim.berths, sim.ports[tank.port])))


@inlined
def start_of(sim: Simulation, ship: Record, tank: Record, earliest: float, quantity: float) -> float:
    """The first start from `earliest` with stock or room for `quantity`; infinite if that is too late."""
    duration = tank.setup_hours + quantity * tank.hours_per_unit
    start = next_on_hire(sim.windows, ship, max(earliest, room_at(tank, quantity)), duration)
    return start if start <= sim.tally[0].until + ROUNDING else inf


@inlined
def carry_out(sim: Simulation, vessel: int, operation: Record, start: float, quantity: float) -> None:
    ship, tank, tally = sim.ships[vessel], sim.tanks[operation.storage], sim.tally[0]
    hold = sim.holds[vessel, operation.compartment]
    fixed_cost = sim.legs[vessel, ship.port, tank.port].cost + tank.setup_cost
    tally.least_cost += fixed_cost
    tank.out_of_reach -= hold.capacity
    lost = transfer(tank, start, quantity, tally.until)
    tally.shortage_cost += lost
    tally.cost += fixed_cost + tank.unit_cost * quantity + lost
    if tank.supplies:
        hold.product = tank.product
        hold.quantity += quantity
        ship.drops = ship.dropping = 0
    else:
        hold.quantity = hold.quantity - quantity if hold.quantity > quantity + TRACE else 0.0
        ship.drops += 0 if ship.dropping and ship.port == tank.port else 1
        ship.dropping = 1
    ship.port = tank.port
    ship.ready = start + tank.setup_hours + quantity * tank.hours_per_unit

    sim.log[tally.logged] = operation
    entry = sim.log[tally.logged]
    entry.vessel, entry.start, entry.quantity = vessel, start, quantity
    entry.berth = take_berth(sim.berths, sim.ports[tank.port], start, ship.ready)
    tally.logged += 1


@routine
def operate(sim: Simulation, operation: Record) -> float:
    """Carries out as much of the operation's `quantity` as can be, as early as can be. Returns how much."""
    vessel, tally = operation.vessel, sim.tally[0]
    ship, tank = sim.ships[vessel], sim.tanks[operation.storage]
    aboard = movable(ship, sim.holds[vessel, operation.compartment], tank, tally.max_drops)
    quantity = min(operation.quantity, aboard, room(tank, tally.until))
    if quantity <= TRACE or tally.logged == len(sim.log):
        return 0.0
    earliest = queued_until(sim, tank, max(alongside_at(sim, vessel, tank.port), operation.not_before))
    start = start_of(sim, ship, tank, earliest, quantity)
    if start == inf:
        return 0.0
    carry_out(sim, vessel, operation, start, quantity)
    return float(quantity)


@routine
def close_books(sim: Simulation) -> None:
    """Settles every tank up to the end, after the last operation."""
    tally = sim.tally[0]
    for storage in range(len(sim.tanks)):
        tank = sim.tanks[storage]
        lost = settle(tank, tally.until)
        tally.shortage_cost += lost
        tally.cost += lost + tank.worth * max(tank.rate * tally.horizon - tank.base, 0.0)
        tally.breach += tank.breach
        if tank.out_of_reach > tank.tolerance:
            tally.least_cost += tank.out_of_reach * tank.premium
            tally.hopeless |= 1 - tank.priced


@kernel
def replay(sim: Simulation, state: State, operations: Table, closing: bool) -> None:
    """Carries out the operations in the order given, from `state`."""
    reset(sim, state)
    for index in range(len(operations)):
        operate(sim, operations[index])
    if closing:
        close_books(sim)
