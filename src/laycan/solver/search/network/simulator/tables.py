"""The simulator's sets of tables. `rows` says what is in them, and `building` fills them."""

from dataclasses import dataclass, fields, replace
from math import inf
from typing import Self

import numpy as np

from laycan.solver.search.jit.tables import Table, Tables
from laycan.solver.search.network.simulator.rows import WAITS, Operation, Tally


@dataclass(frozen=True, eq=False)
class State(Tables):
    """All that operations change."""

    ships: Table
    holds: Table  # by [vessel, compartment]
    tanks: Table
    flows: Table  # by [storage, n]
    progress: Table  # by job
    contracts: Table  # by pair
    lacks: Table
    berths: Table  # when each is free
    tally: Tally


@dataclass(frozen=True, eq=False)
class Simulation(State):
    """A state with the world around it."""

    legs: Table  # by [vessel, from, to]
    ways: Table  # by [ship.ways + laden, from * ports + to, way]
    speeds: Table  # by [ship.ways + laden, speed], from the slowest
    ports: Table
    stays: Table  # by [vessel, port]
    windows: Table
    spells: Table
    jobs: Table
    handling: Table  # by [job, vessel]
    queue: Table  # of Turn, the earliest first
    log: Table  # the operations in the order they were carried out

    def fork(self) -> Self:
        """One that another thread may use."""
        state = snapshot(self)
        own = {field.name: getattr(state, field.name) for field in fields(State)}
        return replace(self, queue=self.queue.copy(), log=np.zeros(len(self.log), Operation), **own)


@dataclass(frozen=True, eq=False)
class Routes(Tables):
    """Vessel v is to carry out `operations[v, :lengths[v]]`."""

    operations: Table
    lengths: Table


def snapshot(state: State) -> State:
    copy = State(*(getattr(state, field.name).copy() for field in fields(State)))
    copy.tally["logged"] = 0
    return copy


def new_operations(shape: int | tuple[int, int], **values: object) -> Table:
    """On network product, of any size, waiting for stock or room; unless `values` say otherwise."""
    operations = np.zeros(shape, Operation)
    for name, value in ({"job": -1, "first_hold": -1, "rule": WAITS, "most": inf} | values).items():
        operations[name] = value
    return operations


def empty_routes(sim: Simulation, spare_rows: int = 0) -> Routes:
    rows, length = len(sim.ships) + spare_rows, len(sim.log) // max(1, len(sim.ships))
    return Routes(new_operations((rows, length)), np.zeros(rows, np.int64))
