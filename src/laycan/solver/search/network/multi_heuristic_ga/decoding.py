"""Plays a chromosome out: each assignment's strategies plan one voyage, on the state the others have left."""

from math import inf

import numpy as np
from numpy.typing import NDArray

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.network.multi_heuristic_ga import strategies
from laycan.solver.search.network.multi_heuristic_ga.voyage import (
    MOST_DROPS,
    NO_PORT,
    Voyage,
    cover_of,
    is_served,
    menu,
    remaining,
    urgent_port,
)
from laycan.solver.search.network.simulator.operations import close_books, operate, reset
from laycan.solver.search.network.simulator.passages import alongside_at
from laycan.solver.search.network.simulator.room import need, room, room_by_waiting
from laycan.solver.search.network.simulator.rows import (
    TOKEN,
    TRACE,
    Operation,
    Tank,
)
from laycan.solver.search.network.simulator.tables import (
    Simulation,
    State,
)
from laycan.solver.search.network.simulator.timing import queued_until

Genes = NDArray[np.int8]
_ship_score, _route, _product_score, _supplier_score, _loading, _unloading = map(menu, strategies.DECISIONS)


@subroutine
def decode(sim: Simulation, opening: State, voyage: Voyage, chromosome: Genes) -> int:
    """Returns how many assignments were played before nothing more was needed."""
    reset(sim, opening)
    played = 0
    while played < len(chromosome) and _choose_ship(sim, voyage, chromosome[played, 0]):
        _choose_route(sim, voyage, chromosome[played, 1])
        _load(sim, voyage, chromosome[played, 2], chromosome[played, 3], chromosome[played, 4])
        _unload(sim, voyage, chromosome[played, 5])
        played += 1
    close_books(sim)
    return played


@subroutine
def _choose_ship(sim: Simulation, voyage: Voyage, gene: int) -> bool:
    """Also works out each port's cover. Returns whether there is anything to do, and a ship to do it."""
    voyage.cover[:] = inf
    overflowing = NO_PORT
    for storage in range(len(sim.tanks)):
        tank = sim.tanks[storage]
        if remaining(sim, tank) > TRACE:
            if tank.supplies:
                overflowing = tank.port
            else:
                voyage.cover[tank.port] = min(voyage.cover[tank.port], cover_of(sim, tank))
    port = urgent_port(voyage, 0)
    if port == NO_PORT:
        port = overflowing
        _rank_by_space(sim, voyage)
    chosen, best = -1, (True, inf, inf)
    for vessel in range(len(sim.ships) if port != NO_PORT else 0):
        ready = sim.ships[vessel].ready
        score = (sim.legs[vessel, port, port].hours == inf, _ship_score(gene, sim, vessel, port), ready)
        if ready <= sim.tally.until and score < best:
            chosen, best = vessel, score
    voyage.operation.vessel = chosen
    for port in range(len(voyage.cover) if chosen >= 0 else 0):
        voyage.cover[port] += sim.legs[chosen, port, port].hours
    return chosen >= 0


@subroutine
def _rank_by_space(sim: Simulation, voyage: Voyage) -> None:
    """Where only a supplier needs a ship, the most urgent port is the one with the most room."""
    for storage in range(len(sim.tanks)):
        tank = sim.tanks[storage]
        if not tank.supplies:
            voyage.cover[tank.port] = min(voyage.cover[tank.port], -room(sim, tank, sim.tally.until))


@subroutine
def _choose_route(sim: Simulation, voyage: Voyage, gene: int) -> None:
    voyage.ports[:] = NO_PORT
    drops = 0
    for port in _route(gene, sim, voyage):
        if port != NO_PORT and drops < sim.tally.max_drops:
            voyage.ports[drops] = port
            drops += 1


@subroutine
def _load(sim: Simulation, voyage: Voyage, product_gene: int, supplier_gene: int, quantity_gene: int) -> None:
    operation = voyage.operation
    vessel = operation.vessel
    voyage.asked[:] = 0.0
    for storage in range(len(sim.tanks)):
        tank = sim.tanks[storage]
        if is_served(voyage, tank, 0):
            voyage.asked[tank.product] += min(remaining(sim, tank), tank.span / max(tank.gain, 0.1))
    for compartment in range(sim.ships[vessel].holds):
        hold = sim.holds[vessel, compartment]
        voyage.products[compartment] = hold.product if hold.quantity > 0 else -1
        if hold.quantity > 0:
            voyage.asked[hold.product] -= hold.quantity
    for compartment in range(sim.ships[vessel].holds if voyage.ports[0] != NO_PORT else 0):
        if voyage.products[compartment] < 0:
            voyage.products[compartment] = _choose_product(sim, voyage, compartment, product_gene)
        product = voyage.products[compartment]
        operation.storage, operation.compartment = (
            _choose_supplier(sim, voyage, product, supplier_gene),
            compartment,
        )
        if operation.storage >= 0:
            operation.quantity = _size_loading(sim, voyage, sim.tanks[operation.storage], quantity_gene)
            voyage.asked[product] -= operate(sim, operation)


@subroutine
def _choose_product(sim: Simulation, voyage: Voyage, compartment: int, gene: int) -> int:
    """Where the strategy wants none, a product that is about to overflow its supplier; or else -1."""
    chosen, best = -1, 0.0
    for storage in range(len(sim.tanks)):
        tank, score = sim.tanks[storage], 0.0
        if tank.supplies:
            score = 1e-30 * remaining(sim, tank)
        elif (tank.rate > 0 or tank.least_base > tank.base) and is_served(voyage, tank, 0):
            asked, cover = voyage.asked[tank.product], max(cover_of(sim, tank), 0.0)
            given = _aboard(sim, voyage.operation.vessel, tank.product)
            score = _product_score(
                gene, asked if asked > TRACE else 0.0, given, cover, compartment, tank.product
            )
        if score > best:
            chosen, best = tank.product, score
    return chosen


@subroutine
def _choose_supplier(sim: Simulation, voyage: Voyage, product: int, gene: int) -> int:
    """A ship that has begun to load stays in that port, if it has the product."""
    vessel = voyage.operation.vessel
    ship, chosen, best = sim.ships[vessel], -1, inf
    has_begun = sim.tally.logged > 0 and sim.log[sim.tally.logged - 1].vessel == vessel and not ship.dropping
    for storage in range(len(sim.tanks)):
        tank = sim.tanks[storage]
        if tank.supplies and tank.product == product:
            there = sim.legs[vessel, ship.port, tank.port].hours
            detour = there + sim.legs[vessel, tank.port, voyage.ports[0]].hours
            score = (
                -inf
                if has_begun and tank.port == ship.port
                else _supplier_score(gene, sim, tank, detour, ship.ready + there)
            )
            if there < inf and score < best and room(sim, tank, sim.tally.until) > TRACE:
                chosen, best = storage, score
    return chosen


@subroutine
def _size_loading(sim: Simulation, voyage: Voyage, supplier: Tank, gene: int) -> float:
    vessel = voyage.operation.vessel
    start = queued_until(sim, supplier, alongside_at(sim, vessel, supplier.port))
    everywhere = -_aboard(sim, vessel, supplier.product)
    for storage in range(len(sim.tanks)):
        if sim.tanks[storage].product == supplier.product and not sim.tanks[storage].supplies:
            everywhere += remaining(sim, sim.tanks[storage])
    asked, surplus = voyage.asked[supplier.product], remaining(sim, supplier)
    port = voyage.ports[0]
    passage = sim.legs[vessel, supplier.port, port].hours + sim.ports[port].call_hours
    to_spare = voyage.cover[port] - passage - start - 2 * supplier.setup_hours
    in_time = to_spare / supplier.hours_per_unit if to_spare > 0 else inf
    quantity = _loading(gene, asked, everywhere, room(sim, supplier, start), surplus, in_time)
    if (
        quantity <= 0
        and sim.ships[vessel].drops >= sim.tally.max_drops
        and _aboard(sim, vessel, supplier.product)
    ):
        # It has enough aboard, but may make no more drops until it has loaded.
        quantity = TOKEN * sim.ships[vessel].capacity
    afloat = sim.stays[vessel, port].most_aboard - sim.ships[vessel].aboard
    return float(min(quantity, afloat, room_by_waiting(sim, supplier, start)))


@subroutine
def _unload(sim: Simulation, voyage: Voyage, gene: int) -> None:
    operation = voyage.operation
    vessel = operation.vessel
    voyage.served[:] = False
    for drop in range(MOST_DROPS):
        while voyage.ports[drop] != NO_PORT:
            operation.storage = _next_to_serve(sim, voyage, voyage.ports[drop])
            if operation.storage < 0:
                break
            tank = sim.tanks[operation.storage]
            start, later = queued_until(sim, tank, alongside_at(sim, vessel, tank.port)), 0.0
            for storage in range(len(sim.tanks)):
                if sim.tanks[storage].product == tank.product and is_served(
                    voyage, sim.tanks[storage], drop + 1
                ):
                    later += min(remaining(sim, sim.tanks[storage]), sim.tanks[storage].span)
            wanted = 0.0 if tank.promised else need(sim, tank, start)
            share = _unloading(
                gene, _aboard(sim, vessel, tank.product), room(sim, tank, start), wanted, later
            )
            _discharge(sim, operation, min(share, room_by_waiting(sim, tank, start)))


@subroutine
def _next_to_serve(sim: Simulation, voyage: Voyage, port: int) -> int:
    """Marks the port's storages as they are served: the one with the least cover goes first."""
    chosen, least = -1, inf
    for storage in range(len(sim.tanks)):
        tank = sim.tanks[storage]
        cover = cover_of(sim, tank)
        if tank.port == port and not tank.supplies and not voyage.served[storage] and cover < least:
            chosen, least = storage, cover
    if chosen >= 0:
        voyage.served[chosen] = True
    return chosen


@subroutine
def _discharge(sim: Simulation, operation: Operation, quantity: float) -> None:
    """From the emptiest compartment that holds enough, or else from the fullest and then the next."""
    vessel, product = operation.vessel, sim.tanks[operation.storage].product
    while quantity > TRACE:
        best = (True, inf)
        for compartment in range(sim.ships[vessel].holds):
            hold = sim.holds[vessel, compartment]
            fit = (hold.quantity < quantity - TRACE, abs(hold.quantity - quantity))
            if hold.product == product and hold.quantity > 0 and fit < best:
                operation.compartment, best = compartment, fit
        operation.quantity = quantity
        moved = operate(sim, operation) if best[1] < inf else 0.0
        quantity = quantity - moved if moved else 0.0


@subroutine
def _aboard(sim: Simulation, vessel: int, product: int) -> float:
    aboard = 0.0
    for compartment in range(sim.ships[vessel].holds):
        if sim.holds[vessel, compartment].product == product:
            aboard += sim.holds[vessel, compartment].quantity
    return aboard
