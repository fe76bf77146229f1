"""The voyage being planned, and what strategies ask about the network as it stands."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laycan.solver.model.problem import Flags, Floats
from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import Stream, stream
from laycan.solver.search.jit.tables import Tables, single
from laycan.solver.search.network.simulator.room import lasts_until, need
from laycan.solver.search.network.simulator.rows import (
    Operation,
    Tank,
)
from laycan.solver.search.network.simulator.tables import (
    Simulation,
)

MOST_DROPS = 3
NO_PORT = -1


@dataclass(frozen=True, eq=False)
class Voyage(Tables):
    ports: NDArray[np.int64]  # its drops in order, ending at the first `NO_PORT`
    products: NDArray[np.int64]  # by compartment
    cover: Floats  # each port's hours of stock (the paper's CD); infinite where it needs nothing or is closed
    asked: Floats  # by product: what the drops need, and no compartment has been given yet
    served: Flags  # the storages that have had their turn
    operation: Operation  # the next to carry out, which names the vessel
    random: Stream


def new_voyage(sim: Simulation, products: int, seed: int) -> Voyage:
    ports, holds = np.zeros(MOST_DROPS + 1, np.int64), np.zeros(sim.holds.shape[1], np.int64)
    served, operation = np.zeros(len(sim.tanks), np.bool_), single(Operation, job=-1)
    return Voyage(ports, holds, np.zeros(len(sim.ports)), np.zeros(products), served, operation, stream(seed))


def menu(strategies: Sequence[Any]) -> Callable[..., Any]:
    """Compiles plain functions into one, whose first argument is a gene that says which of them to call."""
    first = subroutine(strategies[0])
    if len(strategies) == 1:

        def only(_: int, *arguments: Any) -> Any:
            return first(*arguments)

        return subroutine(only)
    rest = menu(strategies[1:])

    def choose(gene: int, *arguments: Any) -> Any:
        return first(*arguments) if gene == 0 else rest(gene - 1, *arguments)

    return subroutine(choose)


@subroutine
def remaining(sim: Simulation, tank: Tank) -> float:
    """The paper's remaining demand. A storage that has been given up on is `promised` all of it."""
    return float(max(need(sim, tank, 0.0) - tank.promised, 0.0))


@subroutine
def cover_of(sim: Simulation, tank: Tank) -> float:
    """When it runs out. One that needs stock only for its end limit has until the horizon."""
    return min(lasts_until(sim, tank, tank.base), 2 * sim.tally.horizon)


@subroutine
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


@subroutine
def nearest_port(sim: Simulation, voyage: Voyage, origin: int, other_than: int) -> int:
    """The port in need that lies nearest to `origin`, which is not itself counted."""
    chosen, nearest = NO_PORT, inf
    for port in range(len(voyage.cover) if origin != NO_PORT else 0):
        hours = sim.legs[voyage.operation.vessel, origin, port].hours
        if voyage.cover[port] < inf and port != origin and port != other_than and hours < nearest:
            chosen, nearest = port, hours
    return chosen


@subroutine
def is_served(voyage: Voyage, tank: Tank, from_drop: int) -> bool:
    """Whether the tank consumes at one of the drops, from that one on."""
    for drop in range(from_drop, MOST_DROPS):
        if voyage.ports[drop] == tank.port:
            return not tank.supplies
    return False
