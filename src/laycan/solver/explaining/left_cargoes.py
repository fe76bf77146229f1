"""Cargoes that a plan leaves, as arrays."""

from collections.abc import Sequence

import numpy as np

from laycan.solver.model.problem import Cargo, Floats, Stop


class Stops:
    """One stop of every offer. `hours` and `cost` are indexed `[offer, vessel]`."""

    def __init__(self, stops: Sequence[Stop], room: Floats) -> None:
        self.port = np.array([stop.port for stop in stops], dtype=np.intp)
        self.opens, self.closes = np.array([stop.window for stop in stops]).T
        transfer = room * np.array([stop.hours_per_unit for stop in stops])
        self.hours = np.array([stop.fixed_hours for stop in stops]) + transfer[:, None]
        self.cost = np.array([stop.cost for stop in stops])


class Offers:
    """An offer is a cargo at one size. `cargo[offer]` is its position in the cargoes given."""

    def __init__(self, cargoes: Sequence[Cargo], sizes: Sequence[Sequence[float]]) -> None:
        self.cargo = np.repeat(np.arange(len(cargoes)), [len(each) for each in sizes])
        offered = [cargoes[position] for position in self.cargo.tolist()]
        self.quantity = np.array([quantity for each in sizes for quantity in each])
        self.room = np.maximum(self.quantity, [cargo.size.reserved for cargo in offered])
        self.vessels = np.array([cargo.vessels for cargo in offered], dtype=bool)
        self.sole = np.array([cargo.sole for cargo in offered], dtype=bool)
        self.load = Stops([cargo.load for cargo in offered], self.room)
        self.discharge = Stops([cargo.discharge for cargo in offered], self.room)
