"""How large a cargo or parcel is to be, and which compartments it takes."""

from math import inf

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.network.simulator.jobs import ANY_HOLD, room_for_job
from laycan.solver.search.network.simulator.room import need, room, room_at, room_by_waiting
from laycan.solver.search.network.simulator.rows import (
    BEYOND_NEED,
    EXACT,
    MOST_HOLDS,
    TRACE,
    WAITS,
    Operation,
)
from laycan.solver.search.network.simulator.sizing import hours_of, room_ahead, wanted
from laycan.solver.search.network.simulator.stowage import choose_holds
from laycan.solver.search.network.simulator.tables import Routes, Simulation


@subroutine
def size_job(sim: Simulation, routes: Routes, vessel: int, earliest: float) -> float:
    """The quantity of the vessel's next loading; 0 if it is not to be made. Also sets its `holds`."""
    ship = sim.ships[vessel]
    loading = routes.operations[vessel, ship.next]
    job, port = sim.jobs[loading.job], sim.tanks[loading.storage].port
    among, hours, discharge = ANY_HOLD, 0.0, -1
    for index in range(ship.next + 1, routes.lengths[vessel]):
        operation = routes.operations[vessel, index]
        tank = sim.tanks[operation.storage]
        if tank.port != port and sim.legs[vessel, port, tank.port].hours < inf:
            hours += sim.legs[vessel, port, tank.port].hours + sim.ports[tank.port].call_hours
            port = tank.port
        if operation.job == loading.job and not tank.supplies:
            discharge = index
            break
        if tank.supplies and 0 <= operation.compartment < MOST_HOLDS:
            among &= ~(1 << operation.compartment)
        hours += hours_of(tank, sim.jobs[operation.job].least if operation.job >= 0 else operation.quantity)
    # It leaves to network product the compartments that are to be loaded meanwhile, if it can.
    most = room_for_job(sim, vessel, loading.job, among)
    if most < 0:
        among, most = ANY_HOLD, room_for_job(sim, vessel, loading.job, ANY_HOLD)
    if most < 0 or discharge < 0 or earliest == inf:
        return 0.0
    if loading.rule & EXACT:
        quantity = loading.most
    elif job.programme >= 0:
        quantity = job.nominal + sim.contracts[job.pair].behind
    else:
        quantity = min(most, loading.most, max(room_ahead(sim, routes, vessel), job.least))
        if job.pair >= 0:
            quantity = _parcel(sim, loading, routes.operations[vessel, discharge], earliest, hours, quantity)
            if quantity <= TRACE:
                return 0.0
        elif job.freight <= 0:
            quantity = job.least
    quantity = max(min(quantity, most), job.least)
    loading.holds = choose_holds(sim, vessel, max(quantity, job.reserved), among, loading.first_hold)
    return float(quantity)


@subroutine
def _parcel(
    sim: Simulation, loading: Operation, discharge: Operation, earliest: float, hours: float, most: float
) -> float:
    """What either storage needs, or all there is room for where that pays. It is `hours` on its way."""
    source, sink = sim.tanks[loading.storage], sim.tanks[discharge.storage]
    stock = room_by_waiting(sim, source, earliest) if loading.rule & WAITS else room(sim, source, earliest)
    most = min(most, stock)
    arrival = max(earliest, room_at(sim, source, most)) + hours_of(source, most) + hours
    arrival = min(max(arrival, discharge.not_before), sink.until)
    most = min(most, wanted(sim, discharge, sink, arrival, True))
    pays = sim.jobs[loading.job].freight > source.unit_cost + sink.unit_cost
    if pays or (loading.rule | discharge.rule) & BEYOND_NEED:
        return max(most, 2 * TRACE)
    needed = max(need(sim, source, earliest), wanted(sim, discharge, sink, arrival, False))
    return min(max(most, 2 * TRACE), needed)
