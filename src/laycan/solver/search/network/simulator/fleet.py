"""Sails a fleet's routes side by side, first come first served.

An operation that comes to nothing, or that the rules forbid, is passed over: the vessel does not sail for it.
"""

from math import inf

from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.network.simulator.jobs import job_start
from laycan.solver.search.network.simulator.operations import carry_out, close_books, reset, start_of
from laycan.solver.search.network.simulator.pacing import alongside_by_plan
from laycan.solver.search.network.simulator.room import room, room_at, room_by_waiting, whole_fits_at
from laycan.solver.search.network.simulator.rows import OTHERWISE_SPLIT, ROUNDING, TRACE, Operation
from laycan.solver.search.network.simulator.sizing import allot, size_loading
from laycan.solver.search.network.simulator.sizing_jobs import size_job
from laycan.solver.search.network.simulator.stowage import movable, movable_in_full, passes_empty_handed
from laycan.solver.search.network.simulator.tables import Routes, Simulation, State
from laycan.solver.search.network.simulator.timing import next_off_hire, next_start, queued_until

# Less than this share of an operation is not worth splitting off.
_LEAST_PART = 1e-3


@subroutine
def sail(sim: Simulation, state: State, routes: Routes) -> None:
    """Leaves the outcome in the tally, the lacks and the log."""
    reset(sim, state)
    queue, count = sim.queue, len(sim.ships)
    queue[count].moment, queue[count].vessel = inf, count
    for vessel in range(count):
        _open(sim, routes, vessel)
    for vessel in range(count - 1, -1, -1):
        _line_up(sim, vessel, vessel)
    while queue[0].moment < inf and sim.tally.logged < len(sim.log):
        vessel, rival_turn = queue[0].vessel, queue[1].moment
        # A vessel in the middle of a call is seldom overtaken, and then there is no need to look again.
        while _take_turn(sim, routes, vessel, rival_turn) < rival_turn and sim.tally.logged < len(sim.log):
            pass
        _line_up(sim, vessel, 0)
    close_books(sim)


@inlined
def _line_up(sim: Simulation, vessel: int, place: int) -> None:
    """From that place in the queue, the vessel falls back to where its turn comes."""
    queue, turn = sim.queue, sim.ships[vessel].turn
    while queue[place + 1].moment < turn or (
        queue[place + 1].moment == turn and queue[place + 1].vessel < vessel
    ):
        queue[place] = queue[place + 1]
        place += 1
    queue[place].moment, queue[place].vessel = turn, vessel


@inlined
def _open(sim: Simulation, routes: Routes, vessel: int) -> None:
    ship = sim.ships[vessel]
    for index in range(routes.lengths[vessel]):
        routes.operations[vessel, index].quantity = 0.0
    ship.next = -1
    for compartment in range(0 if ship.full_cargoes else ship.holds):
        hold = sim.holds[vessel, compartment]
        if hold.quantity > 0:
            allot(sim, routes, vessel, compartment, hold.product, ship.port, ship.ready, hold.quantity, 0.0)
    _head_for_next(sim, routes, vessel)


@inlined
def _head_for_next(sim: Simulation, routes: Routes, vessel: int) -> None:
    ship = sim.ships[vessel]
    ship.next += 1
    ship.sized = ship.continuing = False
    ship.turn = inf
    if ship.next < routes.lengths[vessel]:
        ship.alongside = alongside_by_plan(sim, routes, vessel)
        ship.turn = ship.alongside if ship.alongside < inf else ship.ready


@inlined
def _take_turn(sim: Simulation, routes: Routes, vessel: int, rival_turn: float) -> float:
    """Carries out the vessel's next operation, unless another vessel may be first. Returns its next turn."""
    ship = sim.ships[vessel]
    operation = routes.operations[vessel, ship.next]
    tank = sim.tanks[operation.storage]
    earliest, is_part = queued_until(sim, tank, ship.alongside), False
    is_allotted = operation.job < 0 and not ship.full_cargoes
    if is_allotted:
        start, quantity = _offer_product(sim, routes, vessel, earliest)
        if ship.last_window > ship.first_window and start > earliest:
            part_start, part = _before_off_hire(sim, vessel, operation, earliest, quantity)
            if part:
                start, quantity, is_part = part_start, part, True
    else:
        start, quantity = _offer_whole(sim, routes, vessel, earliest)
    if max(rival_turn, ship.turn) < start < inf:
        # A hair later, so that a vessel already at the berth finishes its call first.
        ship.turn = start + ROUNDING
        return float(ship.turn)
    if start < inf:
        carry_out(sim, vessel, operation, start, quantity)
    if is_allotted and not tank.supplies:
        tank.promised -= quantity if is_part else operation.quantity
    if is_part or (start < inf and ship.bound_to >= 0):
        operation.quantity -= quantity
        ship.continuing, ship.alongside, ship.turn = True, ship.ready, ship.ready
    else:
        _head_for_next(sim, routes, vessel)
    return float(ship.turn)


@inlined
def _offer_product(sim: Simulation, routes: Routes, vessel: int, earliest: float) -> tuple[float, float]:
    """When the next operation would start, and how much it would move."""
    ship = sim.ships[vessel]
    operation = routes.operations[vessel, ship.next]
    tank, possible = sim.tanks[operation.storage], 0.0
    if earliest <= tank.until + ROUNDING:
        aboard = movable(sim, vessel, sim.holds[vessel, operation.compartment], tank)
        possible = min(aboard, room_by_waiting(sim, tank, earliest))
    if tank.supplies and not ship.sized:
        operation.quantity, ship.sized = size_loading(sim, routes, vessel, earliest, possible), True
    quantity = min(operation.quantity, possible)
    if quantity <= TRACE and earliest < inf and passes_empty_handed(sim, vessel, operation):
        return start_of(sim, ship, tank, earliest, 0.0), 0.0
    return start_of(sim, ship, tank, earliest, quantity) if quantity > TRACE else inf, quantity


@subroutine
def _offer_whole(sim: Simulation, routes: Routes, vessel: int, earliest: float) -> tuple[float, float]:
    """The same for a job; or for a full cargo, of which one operation moves each compartment in turn."""
    ship = sim.ships[vessel]
    operation = routes.operations[vessel, ship.next]
    tank = sim.tanks[operation.storage]
    if operation.job >= 0:
        if tank.supplies and not ship.sized:
            operation.quantity, ship.sized = size_job(sim, routes, vessel, earliest), True
        quantity = operation.quantity if tank.supplies else sim.progress[operation.job].quantity
        return job_start(sim, vessel, operation, earliest, quantity), quantity
    whole = ship.capacity if tank.supplies else ship.aboard
    if earliest < inf and (ship.bound_to >= 0 or whole_fits_at(sim, tank, whole) <= tank.until + ROUNDING):
        for compartment in range(ship.holds):
            quantity = movable_in_full(sim, vessel, sim.holds[vessel, compartment], tank)
            if quantity > TRACE:
                operation.compartment = compartment
                return start_of(sim, ship, tank, earliest, quantity), quantity
    return inf, 0.0


@subroutine
def _before_off_hire(
    sim: Simulation, vessel: int, operation: Operation, earliest: float, quantity: float
) -> tuple[float, float]:
    """The start and size of the part that can be done before off-hire. 0 where it is not split."""
    ship, tank = sim.ships[vessel], sim.tanks[operation.storage]
    splits = (tank.setup_cost == 0) != (operation.rule & OTHERWISE_SPLIT > 0)
    if not splits or not tank.hours_per_unit or quantity <= TRACE:
        return inf, 0.0
    start = next_start(sim, ship, earliest, 0.0)
    off_hire = next_off_hire(sim, ship, start)
    part = min((off_hire - start - tank.setup_hours) / tank.hours_per_unit, room(sim, tank, start))
    whole_ends = max(start, room_at(sim, tank, quantity)) + tank.setup_hours + quantity * tank.hours_per_unit
    is_worth_it = _LEAST_PART * quantity < part < quantity and whole_ends > off_hire and start <= tank.until
    return start, part if is_worth_it else 0.0
