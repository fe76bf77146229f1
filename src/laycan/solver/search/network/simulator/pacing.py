"""When a vessel means to be alongside next: how fast it sails, and whether it holds back."""

from math import inf

from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.network.simulator.jobs import fixed_hours, window_of
from laycan.solver.search.network.simulator.passages import alongside_after, planned_hours
from laycan.solver.search.network.simulator.room import last_start, need, room_at
from laycan.solver.search.network.simulator.rows import JUST_IN_TIME, TRACE, WAITS
from laycan.solver.search.network.simulator.sizing import hours_of
from laycan.solver.search.network.simulator.tables import Routes, Simulation

# A vessel hurries for the windows of so many operations ahead.
_FORESIGHT = 8


@inlined
def alongside_by_plan(sim: Simulation, routes: Routes, vessel: int) -> float:
    ship = sim.ships[vessel]
    operation = routes.operations[vessel, ship.next]
    tank = sim.tanks[operation.storage]
    hours = sim.legs[vessel, ship.port, tank.port].hours
    if ship.ways >= 0 and tank.port != ship.port and hours < inf:
        hours = planned_hours(sim, ship, tank.port, operation.haste, _deadline(sim, routes, vessel))
    alongside = max(alongside_after(sim, vessel, tank.port, hours), operation.not_before)
    if operation.rule & JUST_IN_TIME and tank.supplies:
        alongside = max(alongside, _just_in_time(sim, routes, vessel))
    return float(alongside)


@subroutine
def _deadline(sim: Simulation, routes: Routes, vessel: int) -> float:
    """The last start that is in time for this call's stock, and at full speed for the windows after it."""
    first = sim.ships[vessel].next
    port = call = sim.tanks[routes.operations[vessel, first].storage].port
    deadline, lead, minds_stock = inf, 0.0, routes.operations[vessel, first].haste >= 0
    for index in range(first, min(first + _FORESIGHT, routes.lengths[vessel])):
        operation = routes.operations[vessel, index]
        tank, quantity = sim.tanks[operation.storage], operation.quantity
        if tank.port != port:
            lead += sim.legs[vessel, port, tank.port].hours + sim.ports[tank.port].call_hours
            port, call = tank.port, -1
        if lead == inf:
            break
        if tank.watched and port == call and minds_stock:
            deadline = min(deadline, min(last_start(sim, tank), tank.until) - lead)
        if operation.job >= 0:
            deadline = min(deadline, window_of(sim, operation)[1] - sim.tally.buffer_hours - lead)
            job = sim.jobs[operation.job]
            quantity = min(max(job.most, job.reserved), sim.ships[vessel].capacity)
            lead += fixed_hours(sim, vessel, operation) - tank.setup_hours
        elif tank.supplies or not quantity:
            quantity = sim.holds[vessel, operation.compartment].capacity
        lead += hours_of(tank, quantity)
    return min(deadline, 2 * sim.tally.horizon)


@subroutine
def _just_in_time(sim: Simulation, routes: Routes, vessel: int) -> float:
    """About when to start loading, so that the first discharge finds room as the vessel arrives."""
    ship = sim.ships[vessel]
    port, lead = sim.tanks[routes.operations[vessel, ship.next].storage].port, 0.0
    for index in range(ship.next, routes.lengths[vessel]):
        operation = routes.operations[vessel, index]
        tank = sim.tanks[operation.storage]
        if operation.job >= 0:
            quantity = min(ship.capacity, operation.most, sim.jobs[operation.job].most)
        else:
            quantity = min(sim.holds[vessel, operation.compartment].capacity, operation.most)
        if tank.port != port:
            lead += sim.legs[vessel, port, tank.port].hours + sim.ports[tank.port].call_hours
            port = tank.port
        if not tank.supplies:
            if not (tank.watched and operation.rule & WAITS):
                break
            quantity = max(min(quantity, tank.span, need(sim, tank, 0.0) - tank.promised), TRACE)
            fits_at = room_at(sim, tank, quantity) + tank.promised / max(tank.rate, TRACE)
            return float(min(fits_at, tank.until) - lead)
        lead += hours_of(tank, quantity)
    return -inf
