"""Carrying out one operation after another. What the rules forbid a vessel is passed over."""

from math import inf

from laycan.solver.search.jit.decorators import inlined, kernel, subroutine
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.network.simulator.jobs import (
    ANY_HOLD,
    book_job,
    close_jobs,
    fixed_hours,
    job_start,
    room_for_job,
)
from laycan.solver.search.network.simulator.passages import alongside_at, cost_of_time
from laycan.solver.search.network.simulator.room import room, room_at, whole_fits_at
from laycan.solver.search.network.simulator.rows import CONTINUES, ROUNDING, TRACE, Operation, Ship, Tank
from laycan.solver.search.network.simulator.stock import close_tank, transfer
from laycan.solver.search.network.simulator.stowage import (
    has_more_to_move,
    movable,
    movable_in_full,
    passes_empty_handed,
)
from laycan.solver.search.network.simulator.tables import Simulation, State
from laycan.solver.search.network.simulator.timing import next_start, queued_until, take_berth

# A fault weighs as this many jobs left, so that leaving the work is always the lesser evil.
_FAULT = 1e5


@subroutine
def reset(sim: Simulation, state: State) -> None:
    for vessel in range(len(sim.ships)):
        sim.ships[vessel] = state.ships[vessel]
        for compartment in range(sim.ships[vessel].holds):
            sim.holds[vessel, compartment] = state.holds[vessel, compartment]
    for storage in range(state.tally.storages):
        sim.tanks[storage] = state.tanks[storage]
        for flow in range(sim.tanks[storage].flows):
            sim.flows[storage, flow] = state.flows[storage, flow]
    for job in range(len(sim.progress)):
        sim.progress[job] = state.progress[job]
    for pair in range(len(sim.contracts)):
        sim.contracts[pair] = state.contracts[pair]
    for lack in range(len(sim.lacks)):
        sim.lacks[lack] = state.lacks[lack]
    for berth in range(len(sim.berths)):
        sim.berths[berth] = state.berths[berth]
    tally, opening = sim.tally, state.tally
    tally.logged, tally.faults, tally.hopeless, tally.until = 0, 0, False, opening.until
    tally.cost, tally.least_cost, tally.earned = opening.cost, opening.least_cost, opening.earned
    tally.stakes = tally.lost = tally.forgone = tally.breach = 0.0


@inlined
def start_of(sim: Simulation, ship: Ship, tank: Tank, earliest: float, quantity: float) -> float:
    """The first start from `earliest` with stock or room for network product; infinite if too late."""
    fits_at = whole_fits_at(sim, tank, quantity) if ship.full_cargoes else room_at(sim, tank, quantity)
    duration = tank.setup_hours + tank.transfer_hours + quantity * tank.hours_per_unit
    start = next_start(sim, ship, max(earliest, fits_at), duration)
    return start if start <= tank.until + ROUNDING else inf


@inlined
def carry_out(sim: Simulation, vessel: int, operation: Operation, start: float, quantity: float) -> None:
    ship, tank, tally = sim.ships[vessel], sim.tanks[operation.storage], sim.tally
    sim.log[tally.logged] = operation
    entry = sim.log[tally.logged]
    entry.vessel, entry.start, entry.quantity = vessel, start, quantity
    entry.rule = entry.rule | CONTINUES if ship.continuing else entry.rule & ~CONTINUES
    tally.logged += 1

    setup_hours, hours = tank.setup_hours, tank.transfer_hours + quantity * tank.hours_per_unit
    reserved_hours = 0.0
    if operation.job >= 0:
        setup_hours = fixed_hours(sim, vessel, operation)
        reserved_hours = max(sim.jobs[operation.job].reserved - quantity, 0.0) * tank.hours_per_unit
    fixed_cost = sim.legs[vessel, ship.port, tank.port].cost + tank.setup_cost
    tally.least_cost += fixed_cost
    tally.cost += fixed_cost + tank.unit_cost * quantity
    if ship.timed:
        tally.cost += cost_of_time(sim, vessel, tank, start, setup_hours, hours)
    if operation.job >= 0:
        book_job(sim, vessel, entry, tank)
        tank.out_of_reach -= ship.capacity * tank.watched
    else:
        _book_product(sim, vessel, entry, tank)
    if tank.watched:
        transfer(sim, tank, start, quantity)
    if ship.aboard < 100 * TRACE:
        ship.aboard = 0.0
    if tank.supplies:
        ship.drops, ship.dropping = 0, False
    else:
        ship.drops += 0 if ship.dropping and ship.port == tank.port else 1
        ship.dropping = True
    ship.port, ship.paid_until = tank.port, start + setup_hours + hours
    ship.ready = ship.paid_until + reserved_hours
    entry.berth = take_berth(sim, tank, start, ship.ready)


@inlined
def _book_product(sim: Simulation, vessel: int, entry: Operation, tank: Tank) -> None:
    ship, hold = sim.ships[vessel], sim.holds[vessel, entry.compartment]
    before = hold.quantity
    tank.out_of_reach -= hold.capacity
    if tank.supplies:
        hold.product, hold.quantity = tank.product, before + entry.quantity
    else:
        hold.quantity = before - entry.quantity if before > entry.quantity + TRACE else 0.0
    ship.aboard += hold.quantity - before
    if ship.full_cargoes:
        ship.bound_to = tank.number if has_more_to_move(sim, vessel, tank) else -1


@subroutine
def operate(sim: Simulation, operation: Operation) -> float:
    """Carries out as much of the operation's `quantity` as can be, as early as can be. Returns how much.

    A vessel that chooses its speed keeps to the operation's `start`, since that is what sets the speed.
    """
    vessel = operation.vessel
    ship, tank = sim.ships[vessel], sim.tanks[operation.storage]
    not_before = max(operation.not_before, operation.start if ship.ways >= 0 else -inf)
    earliest = queued_until(sim, tank, max(alongside_at(sim, vessel, tank.port), not_before))
    if operation.job >= 0:
        quantity = sim.progress[operation.job].quantity
        if tank.supplies:
            most = room_for_job(sim, vessel, operation.job, ANY_HOLD)
            quantity = min(max(operation.quantity, sim.jobs[operation.job].least), most)
        start = job_start(sim, vessel, operation, earliest, quantity)
    else:
        hold = sim.holds[vessel, operation.compartment]
        if ship.full_cargoes:
            quantity = movable_in_full(sim, vessel, hold, tank)
        else:
            quantity = min(operation.quantity, movable(sim, vessel, hold, tank), room(sim, tank, tank.until))
        start = start_of(sim, ship, tank, earliest, quantity) if quantity > TRACE else inf
        if quantity <= TRACE and earliest < inf and passes_empty_handed(sim, vessel, operation):
            start, quantity = start_of(sim, ship, tank, earliest, 0.0), 0.0
    if start == inf or sim.tally.logged == len(sim.log):
        return 0.0
    carry_out(sim, vessel, operation, start, quantity)
    return float(quantity)


@subroutine
def close_books(sim: Simulation) -> None:
    """Settles every tank and job up to the end, after the last operation."""
    tally = sim.tally
    for storage in range(tally.storages):
        if sim.tanks[storage].watched:
            close_tank(sim, sim.tanks[storage])
    close_jobs(sim)
    for vessel in range(len(sim.ships)):
        if sim.ships[vessel].bound_to >= 0:
            sim.lacks[sim.ships[vessel].bound_to].breach += sim.ships[vessel].capacity
            tally.faults += 1
    for lack in range(len(sim.lacks)):
        tally.breach += sim.lacks[lack].breach
        tally.stakes += sim.lacks[lack].stake
    tally.breach += _FAULT * tally.job_units * tally.faults


@kernel
def replay(sim: Simulation, state: State, operations: Table, closing: bool) -> None:
    """Carries out the operations in the order given, from `state`."""
    reset(sim, state)
    for index in range(len(operations)):
        operate(sim, operations[index])
    if closing:
        close_books(sim)
