"""The strategies at the four decision points: ship, route, loading and unloading.

To add one, write a plain function with the arguments of its neighbours and list it in their tuple. It is
compiled, so it may use arithmetic, loops and other routines, and may not allocate.
"""

from math import inf

from laycan.solver.search.network.multi_heuristic_ga.voyage import (
    NO_PORT,
    Voyage,
    cover_of,
    nearest_port,
    urgent_port,
)
from laycan.solver.search.network.simulator.room import lasts_until, room
from laycan.solver.search.network.simulator.rows import (
    Tank,
)
from laycan.solver.search.network.simulator.tables import (
    Simulation,
)

Ports = tuple[int, int, int]


# 1. Ship: the lowest score wins, and the earliest free on a tie. `port` is the most urgent.


def earliest_free(sim: Simulation, vessel: int, port: int) -> float:
    return float(sim.ships[vessel].ready)


def latest_free(sim: Simulation, vessel: int, port: int) -> float:
    return float(-sim.ships[vessel].ready)


def nearest_to_need(sim: Simulation, vessel: int, port: int) -> float:
    return float(sim.ships[vessel].ready + sim.legs[vessel, sim.ships[vessel].port, port].hours)


def cheapest_to_need(sim: Simulation, vessel: int, port: int) -> float:
    return float(sim.legs[vessel, sim.ships[vessel].port, port].cost)


def largest(sim: Simulation, vessel: int, port: int) -> float:
    return float(-sim.ships[vessel].capacity)


def smallest(sim: Simulation, vessel: int, port: int) -> float:
    return float(sim.ships[vessel].capacity)


SHIP = (earliest_free, nearest_to_need, cheapest_to_need, largest, smallest, latest_free)


# 2. Route: the ports to discharge at. The first four are the paper's Table 6.


def most_urgent(sim: Simulation, voyage: Voyage) -> Ports:
    return urgent_port(voyage, 0), NO_PORT, NO_PORT


def two_most_urgent(sim: Simulation, voyage: Voyage) -> Ports:
    return urgent_port(voyage, 0), urgent_port(voyage, 1), NO_PORT


def second_most_urgent(sim: Simulation, voyage: Voyage) -> Ports:
    return urgent_port(voyage, 1), NO_PORT, NO_PORT


def two_most_urgent_reversed(sim: Simulation, voyage: Voyage) -> Ports:
    return urgent_port(voyage, 1), urgent_port(voyage, 0), NO_PORT


def third_most_urgent(sim: Simulation, voyage: Voyage) -> Ports:
    return urgent_port(voyage, 2), NO_PORT, NO_PORT


def urgent_then_neighbour(sim: Simulation, voyage: Voyage) -> Ports:
    port = urgent_port(voyage, 0)
    return port, nearest_port(sim, voyage, port, NO_PORT), NO_PORT


def neighbour_then_urgent(sim: Simulation, voyage: Voyage) -> Ports:
    port = urgent_port(voyage, 0)
    return nearest_port(sim, voyage, port, NO_PORT), port, NO_PORT


def urgent_then_two_neighbours(sim: Simulation, voyage: Voyage) -> Ports:
    port = urgent_port(voyage, 0)
    second = nearest_port(sim, voyage, port, NO_PORT)
    return port, second, nearest_port(sim, voyage, second, port)


def three_most_urgent(sim: Simulation, voyage: Voyage) -> Ports:
    return urgent_port(voyage, 0), urgent_port(voyage, 1), urgent_port(voyage, 2)


def where_it_lies(sim: Simulation, voyage: Voyage) -> Ports:
    return sim.ships[voyage.operation.vessel].port, NO_PORT, NO_PORT


def let_run_short(sim: Simulation, voyage: Voyage) -> Ports:
    """No voyage: the most urgent storage whose shortage has a price is served no more."""
    chosen, least = -1, inf
    for storage in range(len(sim.tanks)):
        tank = sim.tanks[storage]
        if tank.priced and not tank.promised and cover_of(sim, tank) < min(least, sim.tally.horizon):
            chosen, least = storage, cover_of(sim, tank)
    if chosen >= 0:
        sim.tanks[chosen].promised = inf
    return NO_PORT, NO_PORT, NO_PORT


ROUTE = (
    most_urgent,
    two_most_urgent,
    second_most_urgent,
    two_most_urgent_reversed,
    third_most_urgent,
    urgent_then_neighbour,
    neighbour_then_urgent,
    urgent_then_two_neighbours,
    three_most_urgent,
    where_it_lies,
    let_run_short,
)


# 3. Loading, in three genes. The product for an empty compartment: the highest positive score wins.
# `asked` is what the drops need of it beyond what is `given` to other compartments, and `cover` the hours
# until one of them runs out of it.


def largest_demand(asked: float, given: float, cover: float, compartment: int, product: int) -> float:
    return asked


def least_cover(asked: float, given: float, cover: float, compartment: int, product: int) -> float:
    return 1 / (1 + cover) if asked > 0 else 0.0


def one_of_each(asked: float, given: float, cover: float, compartment: int, product: int) -> float:
    return 1 / (1 + cover) if asked > 0 and not given else 0.0


def smallest_demand(asked: float, given: float, cover: float, compartment: int, product: int) -> float:
    return (1 if given else 1e9) / asked if asked > 0 else 0.0


def by_number(asked: float, given: float, cover: float, compartment: int, product: int) -> float:
    """The paper's Table 1: the first compartment for the first product, and so on."""
    return 1.0 if compartment == product and asked > 0 else 0.0


def first_compartment_only(asked: float, given: float, cover: float, compartment: int, product: int) -> float:
    return 1 / (1 + cover) if compartment == 0 and asked > 0 else 0.0


def not_first_compartment(asked: float, given: float, cover: float, compartment: int, product: int) -> float:
    return 1 / (1 + cover) if compartment > 0 and asked > 0 else 0.0


PRODUCT = (
    largest_demand,
    least_cover,
    one_of_each,
    smallest_demand,
    by_number,
    first_compartment_only,
    not_first_compartment,
)


# The supplier: the lowest score wins. `detour` is the hours from the ship by way of it to the first drop.


def shortest_detour(sim: Simulation, tank: Tank, detour: float, arrival: float) -> float:
    return detour


def most_stock(sim: Simulation, tank: Tank, detour: float, arrival: float) -> float:
    return -room(sim, tank, arrival)


def first_to_overflow(sim: Simulation, tank: Tank, detour: float, arrival: float) -> float:
    return lasts_until(sim, tank, tank.base) if tank.rate else 1e12 + detour


SUPPLIER = (shortest_detour, most_stock, first_to_overflow)


# The quantity, which the compartment then limits. The ship waits for what is not yet in `stock`.
# `everywhere` is the remaining demand of all ports, and `surplus` what must be lifted lest it overflow.
# `in_time` is the most it can load and still reach its first drop before that runs dry.


def remaining_demand(asked: float, everywhere: float, stock: float, surplus: float, in_time: float) -> float:
    return asked


def demand_in_stock(asked: float, everywhere: float, stock: float, surplus: float, in_time: float) -> float:
    """The paper's Table 7."""
    return min(asked, stock)


def for_later_voyages_too(
    asked: float, everywhere: float, stock: float, surplus: float, in_time: float
) -> float:
    return everywhere


def to_capacity(asked: float, everywhere: float, stock: float, surplus: float, in_time: float) -> float:
    """The paper's Table 1."""
    return inf


def relieving_supplier(
    asked: float, everywhere: float, stock: float, surplus: float, in_time: float
) -> float:
    return max(asked, surplus)


def in_a_hurry(asked: float, everywhere: float, stock: float, surplus: float, in_time: float) -> float:
    return min(asked, stock, in_time)


def nothing_more(asked: float, everywhere: float, stock: float, surplus: float, in_time: float) -> float:
    """It delivers what it has aboard."""
    return 0.0


QUANTITY = (
    remaining_demand,
    demand_in_stock,
    for_later_voyages_too,
    to_capacity,
    relieving_supplier,
    in_a_hurry,
    nothing_more,
)


# 4. Unloading: how much of what is `aboard` goes to a storage that has `space` now and needs `wanted` in all.
# The voyage's later drops need `later`. The ship waits for space that is not yet there.


def all_it_needs(aboard: float, space: float, wanted: float, later: float) -> float:
    return wanted


def what_fits_now(aboard: float, space: float, wanted: float, later: float) -> float:
    return min(wanted, space)


def equal_shares(aboard: float, space: float, wanted: float, later: float) -> float:
    """The paper's Table 1."""
    return min(wanted, aboard / 2) if later else wanted


def in_proportion(aboard: float, space: float, wanted: float, later: float) -> float:
    return wanted * min(1.0, aboard / (wanted + later)) if wanted else 0.0


def later_drops_first(aboard: float, space: float, wanted: float, later: float) -> float:
    return min(wanted, aboard - later)


def filling_the_space(aboard: float, space: float, wanted: float, later: float) -> float:
    return space


def emptying_the_ship(aboard: float, space: float, wanted: float, later: float) -> float:
    return min(wanted, space) if later else aboard


UNLOADING = (
    all_it_needs,
    what_fits_now,
    equal_shares,
    in_proportion,
    later_drops_first,
    filling_the_space,
    emptying_the_ship,
)

# An assignment has one gene for each.
DECISIONS = (SHIP, ROUTE, PRODUCT, SUPPLIER, QUANTITY, UNLOADING)
