"""How much each operation of a route is to move, by its rule.

A compartment's discharges are sized when it is loaded, and it loads what they add up to. So a route stays
sound when it is edited: the quantities follow.
"""

from math import inf

from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.network.simulator.room import need, room, room_at, room_by_waiting
from laycan.solver.search.network.simulator.rows import (
    ABOARD,
    BEYOND_NEED,
    LIFTS,
    ROUNDING,
    TOKEN,
    TRACE,
    WAITS,
    Operation,
    Tank,
)
from laycan.solver.search.network.simulator.tables import Routes, Simulation


@inlined
def size_loading(sim: Simulation, routes: Routes, vessel: int, earliest: float, possible: float) -> float:
    ship = sim.ships[vessel]
    operation = routes.operations[vessel, ship.next]
    tank, compartment = sim.tanks[operation.storage], operation.compartment
    hold = sim.holds[vessel, compartment]
    most = min(possible, operation.most)
    if ship.cramped:
        most = min(most, max(room_ahead(sim, routes, vessel), 0.0))
    if not operation.rule & WAITS:
        most = min(most, room(sim, tank, earliest))
    port, ready, product = ship.port, ship.ready, hold.product
    if most > TRACE:
        ready = max(earliest, room_at(sim, tank, most)) + hours_of(tank, most)
        port, product = tank.port, tank.product
    quantity = allot(sim, routes, vessel, compartment, product, port, ready, hold.quantity, most)
    if operation.rule & LIFTS:
        relief = most if operation.rule & BEYOND_NEED else need(sim, tank, earliest)
        quantity = max(quantity, min(most, relief))
    if quantity <= TRACE and _clears_the_way(sim, routes, vessel):
        quantity = min(most, TOKEN * hold.capacity)
    return quantity


@inlined
def hours_of(tank: Tank, quantity: float) -> float:
    return tank.setup_hours + tank.transfer_hours + quantity * tank.hours_per_unit


@subroutine
def room_ahead(sim: Simulation, routes: Routes, vessel: int) -> float:
    """The most that its next loading may add, for the drafts and the jobs on the way to its discharge."""
    ship = sim.ships[vessel]
    loading, aboard, most = routes.operations[vessel, ship.next], ship.aboard, inf
    for index in range(ship.next + 1, routes.lengths[vessel]):
        operation = routes.operations[vessel, index]
        tank, change = sim.tanks[operation.storage], operation.quantity
        is_own = operation.job == loading.job and operation.compartment == loading.compartment
        if operation.job >= 0:
            job, progress = sim.jobs[operation.job], sim.progress[operation.job]
            change = max(progress.quantity if progress.stage == ABOARD else job.least, job.reserved)
        aboard += change * tank.supplies
        most = min(most, sim.stays[vessel, tank.port].most_aboard - aboard)
        if is_own:
            return most
        aboard -= change * (not tank.supplies)
    return most


@inlined
def _clears_the_way(sim: Simulation, routes: Routes, vessel: int) -> bool:
    """Whether the discharge after this loading would, without it, lack a leg or be a drop too many."""
    ship = sim.ships[vessel]
    if ship.next + 1 == routes.lengths[vessel]:
        return False
    following = routes.operations[vessel, ship.next + 1]
    tank = sim.tanks[following.storage]
    if tank.port == ship.port or (following.job < 0 and (tank.supplies or following.quantity <= TRACE)):
        return False
    has_no_leg = sim.legs[vessel, ship.port, tank.port].hours == inf
    return bool(has_no_leg or (ship.drops >= sim.tally.max_drops and not tank.supplies))


@inlined
def allot(
    sim: Simulation,
    routes: Routes,
    vessel: int,
    compartment: int,
    product: int,
    port: int,
    moment: float,
    aboard: float,
    loadable: float,
) -> float:
    """Shares a compartment among its discharges up to its next loading. Returns what that needs loaded."""
    allotted, last, must_empty = 0.0, -1, False
    for index in range(sim.ships[vessel].next + 1, routes.lengths[vessel]):
        operation = routes.operations[vessel, index]
        tank = sim.tanks[operation.storage]
        hours = sim.legs[vessel, port, tank.port].hours
        if tank.port != port and hours < inf:
            moment += hours + sim.ports[tank.port].call_hours
            port = tank.port
        moment = max(moment, operation.not_before)
        if operation.job >= 0:
            job = sim.jobs[operation.job]
            must_empty |= tank.supplies and operation.rule & LIFTS > 0
            moment = max(moment, job.load_opens if tank.supplies else job.discharge_opens)
            moment += hours_of(tank, job.least)
            continue
        if operation.compartment == compartment and tank.supplies:
            must_empty |= tank.product != product
            break
        if operation.compartment == compartment and tank.product == product and hours < inf:
            most = min(aboard + loadable - allotted, operation.most)
            operation.quantity = min(most, wanted(sim, operation, tank, moment, tank.eager))
            tank.promised += operation.quantity
            allotted += operation.quantity
            last = index
        moment += hours_of(tank, operation.quantity)
    if must_empty and last >= 0 and allotted < aboard:
        # The compartment is wanted for something else, whether or not the rest is needed.
        routes.operations[vessel, last].quantity += aboard - allotted
        sim.tanks[routes.operations[vessel, last].storage].promised += aboard - allotted
    return max(allotted - aboard, 0.0)


@inlined
def wanted(sim: Simulation, discharge: Operation, tank: Tank, arrival: float, eager: bool) -> float:
    """What a discharge would take, counting what other vessels are bringing as delivered."""
    if arrival > tank.until + ROUNDING:
        return 0.0
    base = tank.base
    tank.base += tank.promised
    most = room_by_waiting(sim, tank, arrival) if discharge.rule & WAITS else room(sim, tank, arrival)
    if not (eager or discharge.rule & BEYOND_NEED):
        most = min(most, need(sim, tank, arrival))
    tank.base = base
    return most
