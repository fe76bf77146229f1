"""Sails a fleet's routes side by side, first come first served, and sizes each operation by its rule.

A compartment's discharges are sized when it is loaded, and it loads what they add up to. So a route stays
sound when it is edited: the quantities follow. An operation that comes to nothing, or that the rules of a
plan forbid, is passed over, and the vessel does not sail for it.
"""

from math import inf

from laycan.solver.search.network.simulator.operating import (
    carry_out,
    close_books,
    movable,
    queued_until,
    reset,
    start_of,
)
from laycan.solver.search.network.simulator.routine import inlined, routine
from laycan.solver.search.network.simulator.stock import need, room, room_at, room_by_waiting
from laycan.solver.search.network.simulator.tables import (
    BEYOND_NEED,
    JUST_IN_TIME,
    LIFTS,
    TOKEN,
    TRACE,
    WAITS,
    Record,
    Routes,
    Simulation,
    State,
)
from laycan.solver.search.network.simulator.timing import ROUNDING, alongside_at


@routine
def sail(sim: Simulation, state: State, routes: Routes) -> None:
    """Leaves the outcome in the tally, the tanks and the log."""
    reset(sim, state)
    for vessel in range(len(sim.ships)):
        _open(sim, routes, vessel)
    while True:
        vessel, turn, rival_turn = -1, inf, inf
        for candidate in range(len(sim.ships)):
            candidate_turn = sim.ships[candidate].turn
            rival_turn = min(rival_turn, max(turn, candidate_turn))
            if candidate_turn < turn:
                vessel, turn = candidate, candidate_turn
        if vessel < 0:
            break
        _take_turn(sim, routes, vessel, rival_turn)
    close_books(sim)


@inlined
def _open(sim: Simulation, routes: Routes, vessel: int) -> None:
    ship = sim.ships[vessel]
    for index in range(routes.lengths[vessel]):
        routes.operations[vessel, index].quantity = 0.0
    ship.next = -1
    for compartment in range(ship.holds):
        hold = sim.holds[vessel, compartment]
        if hold.quantity > 0:
            _allot(sim, routes, vessel, compartment, hold.product, ship.port, ship.ready, hold.quantity, 0.0)
    _head_for_next(sim, routes, vessel)


@inlined
def _head_for_next(sim: Simulation, routes: Routes, vessel: int) -> None:
    ship = sim.ships[vessel]
    ship.next += 1
    ship.sized = 0
    ship.turn = inf
    if ship.next < routes.lengths[vessel]:
        operation = routes.operations[vessel, ship.next]
        ship.alongside = max(
            alongside_at(sim, vessel, sim.tanks[operation.storage].port), operation.not_before
        )
        if operation.rule & JUST_IN_TIME and sim.tanks[operation.storage].supplies:
            ship.alongside = max(ship.alongside, _just_in_time(sim, routes, vessel))
        ship.turn = ship.alongside if ship.alongside < inf else ship.ready


@routine
def _just_in_time(sim: Simulation, routes: Routes, vessel: int) -> float:
    """About when to start loading, so that the first discharge finds room as the vessel arrives."""
    first = sim.ships[vessel].next
    port, lead = sim.tanks[routes.operations[vessel, first].storage].port, 0.0
    for index in range(first, routes.lengths[vessel]):
        operation = routes.operations[vessel, index]
        tank = sim.tanks[operation.storage]
        quantity = min(sim.holds[vessel, operation.compartment].capacity, operation.most)
        if tank.port != port:
            lead += sim.legs[vessel, port, tank.port].hours + sim.ports[tank.port].call_hours
            port = tank.port
        if not tank.supplies:
            quantity = min(quantity, tank.span, need(tank, 0.0, sim.tally[0].horizon) - tank.promised)
            fits_at = room_at(tank, quantity) + tank.promised / max(tank.rate, TRACE)
            return float(min(fits_at, sim.tally[0].until) - lead) if operation.rule & WAITS else -inf
        lead += tank.setup_hours + quantity * tank.hours_per_unit
    return -inf


@inlined
def _take_turn(sim: Simulation, routes: Routes, vessel: int, rival_turn: float) -> None:
    """Carries out the vessel's next operation, unless it must wait and another vessel may be first."""
    ship, tally = sim.ships[vessel], sim.tally[0]
    operation = routes.operations[vessel, ship.next]
    tank = sim.tanks[operation.storage]
    earliest = queued_until(sim, tank, ship.alongside)
    possible = 0.0
    if earliest <= tally.until + ROUNDING:
        aboard = movable(ship, sim.holds[vessel, operation.compartment], tank, tally.max_drops)
        possible = min(aboard, room_by_waiting(tank, earliest, tally.until))
    if tank.supplies and not ship.sized:
        operation.quantity = _size_loading(sim, routes, vessel, earliest, possible)
        ship.sized = 1
    quantity = min(operation.quantity, possible)
    start = start_of(sim, ship, tank, earliest, quantity) if quantity > TRACE else inf
    if max(rival_turn, ship.turn) < start < inf:
        # A hair later, so that a vessel already at the berth finishes its call first.
        ship.turn = start + ROUNDING
        return
    if start < inf:
        carry_out(sim, vessel, operation, start, quantity)
    if not tank.supplies:
        tank.promised -= operation.quantity
    _head_for_next(sim, routes, vessel)


@inlined
def _size_loading(sim: Simulation, routes: Routes, vessel: int, earliest: float, possible: float) -> float:
    ship = sim.ships[vessel]
    operation = routes.operations[vessel, ship.next]
    tank, compartment = sim.tanks[operation.storage], operation.compartment
    hold = sim.holds[vessel, compartment]
    most = min(possible, operation.most)
    if not operation.rule & WAITS:
        most = min(most, room(tank, earliest))
    port, ready, product = ship.port, ship.ready, hold.product
    if most > TRACE:
        ready = max(earliest, room_at(tank, most)) + tank.setup_hours + most * tank.hours_per_unit
        port, product = tank.port, tank.product
    quantity = _allot(sim, routes, vessel, compartment, product, port, ready, hold.quantity, most)
    if operation.rule & LIFTS:
        relief = most if operation.rule & BEYOND_NEED else need(tank, earliest, sim.tally[0].horizon)
        quantity = max(quantity, min(most, relief))
    if quantity <= TRACE and _clears_the_way(sim, routes, vessel):
        quantity = min(most, TOKEN * hold.capacity)
    return quantity


@inlined
def _clears_the_way(sim: Simulation, routes: Routes, vessel: int) -> bool:
    """Whether the discharge after this loading would, without it, lack a leg or be a drop too many."""
    ship = sim.ships[vessel]
    if ship.next + 1 == routes.lengths[vessel]:
        return False
    following = routes.operations[vessel, ship.next + 1]
    tank = sim.tanks[following.storage]
    if tank.supplies or following.quantity <= TRACE or tank.port == ship.port:
        return False
    return bool(ship.drops >= sim.tally[0].max_drops or sim.legs[vessel, ship.port, tank.port].hours == inf)


@inlined
def _allot(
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
    allotted, last = 0.0, -1
    for index in range(sim.ships[vessel].next + 1, routes.lengths[vessel]):
        operation = routes.operations[vessel, index]
        tank = sim.tanks[operation.storage]
        hours = sim.legs[vessel, port, tank.port].hours
        if tank.port != port and hours < inf:
            moment += hours + sim.ports[tank.port].call_hours
            port = tank.port
        moment = max(moment, operation.not_before)
        if operation.compartment == compartment and tank.supplies:
            if tank.product != product and last >= 0 and allotted < aboard:
                # The compartment must be empty for the next product, whether or not the rest is needed.
                routes.operations[vessel, last].quantity += aboard - allotted
                sim.tanks[routes.operations[vessel, last].storage].promised += aboard - allotted
            break
        if operation.compartment == compartment and tank.product == product and hours < inf:
            operation.quantity = min(
                aboard + loadable - allotted, _wanted(operation, tank, moment, sim.tally[0])
            )
            tank.promised += operation.quantity
            allotted += operation.quantity
            last = index
        moment += tank.setup_hours + operation.quantity * tank.hours_per_unit
    return max(allotted - aboard, 0.0)


@inlined
def _wanted(operation: Record, tank: Record, arrival: float, tally: Record) -> float:
    """What a discharge would take, counting what other vessels are bringing as delivered."""
    if arrival > tally.until + ROUNDING:
        return 0.0
    base = tank.base
    tank.base += tank.promised
    wanted = room_by_waiting(tank, arrival, tally.until) if operation.rule & WAITS else room(tank, arrival)
    if not operation.rule & BEYOND_NEED:
        wanted = min(wanted, need(tank, arrival, tally.horizon))
    tank.base = base
    return float(min(wanted, operation.most))
