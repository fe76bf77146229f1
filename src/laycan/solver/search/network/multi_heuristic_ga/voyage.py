"""The voyage being planned, and what strategies ask about the network as it stands."""

from collections.abc import Callable, Sequence
from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from laycan.solver.model.problem import Flags, Floats
from laycan.solver.search.network.simulator.routine import routine
from laycan.solver.search.network.simulator.stock import need
from laycan.solver.search.network.simulator.tables import OPERATION, Record, Simulation, Table

MOST_DROPS = 3
NO_PORT = -1


class Voyage(NamedTuple):
    """`ports` are its drops in order, ending at the first `NO_PORT`; `products` has one for each compartment.

    `cover` is each port's hours of stock (the paper's CD), infinite where it needs nothing or is closed to
    the ship. `asked` is, per product, what the drops need and no compartment has been given yet.
    `served` marks the storages that have had their turn.
    `operation` is the next one to carry out, and names the vessel.
    """

    ports: NDArray[np.int64]
    products: NDArray[np.int64]
    cover: Floats
    asked: Floats
    served: Flags
    operation: Table


def new_voyage(sim: Simulation, products: int) -> Voyage:
    ports, holds = np.zeros(MOST_DROPS + 1, np.int64), np.zeros(sim.holds.shape[1], np.int64)
    served = np.zeros(len(sim.tanks), np.bool_)
    return Voyage(ports, holds, np.zeros(len(sim.ports)), np.zeros(products), served, np.zeros(1, OPERATION))


def menu(strategies: Sequence[Any]) -> Callable[..., Any]:
    """Compiles plain functions into one, whose first argument is a gene that says which of them to call."""
    first = routine(strategies[0])
    if len(strategies) == 1:

        def only(_: int, *arguments: Any) -> Any:
            return first(*arguments)

        return routine(only)
    rest = menu(strategies[1:])

    def choose(gene: int, *arguments: Any) -> Any:
        return first(*arguments) if gene == 0 else rest(gene - 1, *arguments)

    return routine(choose)


@routine
def remaining(sim: Simulation, tank: Record) -> float:
    """The paper's remaining demand. A storage that has been given up on is `promised` all of it."""
    return float(max(need(tank, 0.0, sim.tally[0].horizon) - tank.promised, 0.0))


@routine
def urgent_port(voyage: Voyage, rank: int) -> int:
    """The paper's CDP[rank]: the ports in order of their cover. `NO_PORT` if there are too few."""
    chosen = NO_PORT
    for _ in range(rank + 1):
        previous, chosen = chosen, NO_PORT
        for port in range(len(voyage.cover)):
            cover = voyage.cover[port]
            is_later = previous == NO_PORT or (cover, port) > (voyage.cover[previous], previous)
            if cover < inf and is_later and (chosen == NO_PORT or cover < voyage.cover[chosen]):
                chosen = port
        if chosen == NO_PORT:
            break
    return chosen


@routine
def nearest_port(sim: Simulation, voyage: Voyage, origin: int, other_than: int) -> int:
    """The port in need that lies nearest to `origin`, which is not itself counted."""
    chosen, nearest = NO_PORT, inf
    for port in range(len(voyage.cover) if origin != NO_PORT else 0):
        hours = sim.legs[voyage.operation[0].vessel, origin, port].hours
        if voyage.cover[port] < inf and port != origin and port != other_than and hours < nearest:
            chosen, nearest = port, hours
    return chosen


@routine
def is_served(voyage: Voyage, tank: Record, from_drop: int) -> bool:
    """Whether the tank consumes at one of the drops, from that one on."""
    for drop in range(from_drop, MOST_DROPS):
        if voyage.ports[drop] == tank.port:
            return not tank.supplies
    return False
