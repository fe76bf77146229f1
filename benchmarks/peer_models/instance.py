"""A cargo-routing problem as the pickup-and-delivery problem that the peers solve."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from laycan.solver.model.draft import Draft, Step
from laycan.solver.model.problem import Problem


class Found(NamedTuple):
    """The best routes after so many seconds: for each vessel, its stops in order."""

    seconds: float
    routes: list[list[int]]


@dataclass(frozen=True)
class Instance:
    """Nodes are the stops (cargo c loads at 2c and discharges at 2c + 1), the open positions, and one end.

    Peers compute in integers, which is exact for the benchmark files and for nothing else.
    """

    problem: Problem

    @property
    def stops(self):
        return [stop for cargo in self.problem.cargoes for stop in (cargo.load, cargo.discharge)]

    @property
    def end(self) -> int:
        return 2 * len(self.problem.cargoes) + len(self.problem.vessels)

    @property
    def last_hour(self) -> int:
        return round(self.problem.horizon + max(stop.fixed_hours.max() for stop in self.stops))

    def start(self, vessel: int) -> int:
        return 2 * len(self.problem.cargoes) + vessel

    def window(self, stop: int) -> tuple[int, int]:
        cargo = self.problem.cargoes[stop // 2]
        opens, closes = (cargo.discharge if stop % 2 else cargo.load).window
        return round(opens), round(closes)

    def matrices(self, vessel: int) -> tuple[np.ndarray, np.ndarray]:
        """Hours and costs. An arc has the port time of its first stop and the port cost of its second."""
        problem, stops = self.problem, self.stops
        ports = [stop.port for stop in stops] + [ship.open_port for ship in problem.vessels]
        hours, costs = np.zeros((2, self.end + 1, self.end + 1))
        hours[:-1, :-1] = problem.sailing.hours[vessel][np.ix_(ports, ports)]
        costs[:-1, :-1] = problem.sailing.cost[vessel][np.ix_(ports, ports)]
        hours[: len(stops)] += np.array([stop.fixed_hours[vessel] for stop in stops])[:, None]
        costs[:, : len(stops)] += np.array([stop.cost[vessel] for stop in stops])
        for matrix in (hours, costs):
            np.fill_diagonal(matrix, 0)
        return hours.round().astype(np.int64), costs.round().astype(np.int64)

    def draft(self, routes: list[list[int]]) -> Draft:
        """Each operation starts when its window opens, or as soon after as the vessel is there."""
        cargoes = self.problem.cargoes
        return [
            [
                Step(stop % 2 == 0, cargoes[stop // 2].size.nominal, self.window(stop)[0], stop // 2)
                for stop in route
            ]
            for route in routes
        ]
