"""A plan as the gaps between its operations, where another cargo might go."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from laycan.solver.explaining.routes import Routes
from laycan.solver.explaining.stowing import rooms_left
from laycan.solver.model.problem import Floats

Indices = NDArray[np.intp]


class _Gap(NamedTuple):
    vessel: int
    position: int
    port: int
    free_at: float
    room: float
    empty: bool
    work_port: int
    opens: float = -np.inf
    latest: float = np.inf
    hours: float = 0.0
    worth: float = 0.0
    committed: bool = True
    last: bool = True
    to_end: float = 0.0
    earliest_end: float = -np.inf


class Gaps:
    """A vessel has a gap before each operation and one after its `last`, in one run of indices.

    `port`, `free_at`, `room` and `empty` describe the vessel in the gap, and the rest the work that ends it.
    From that work's start the route needs `to_end` hours, and is not over before `earliest_end`.
    Every figure is hopeful: the fastest time and the cheapest cost, with no gate, off-hire or berth.
    """

    def __init__(self, routes: Routes) -> None:
        problem = self._problem = routes.problem
        self._call_hours = np.array([port.call_hours for port in problem.ports])
        self._call_cost = np.array([port.call_cost for port in problem.ports])
        self.end_value = np.array([port.end_value for port in problem.ports])
        self.hire = np.array([vessel.hire_per_hour for vessel in problem.vessels])
        rows = [gap for vessel in range(len(problem.vessels)) for gap in self._of_route(routes, vessel)]
        columns = dict(zip(_Gap._fields, map(np.array, zip(*rows, strict=True)), strict=True))
        self.vessel, self.position, self.port = columns["vessel"], columns["position"], columns["port"]
        self.free_at, self.room, self.empty = columns["free_at"], columns["room"], columns["empty"]
        self.work_port, self.opens, self.latest = columns["work_port"], columns["opens"], columns["latest"]
        self.hours, self.worth, self.committed = columns["hours"], columns["worth"], columns["committed"]
        self.last, self.to_end, self.earliest_end = (
            columns["last"],
            columns["to_end"],
            columns["earliest_end"],
        )
        self.leg_cost = np.nan_to_num(self.move_cost(self.vessel, self.port, self.work_port), posinf=0.0)
        self.ends_at = self.free_at[self.last]

    def move_cost(self, vessel: Indices, origin: Indices, port: Indices) -> Floats:
        cost: Floats = self._problem.sailing.cost[vessel, origin, port] + self._call_cost[port] * (
            origin != port
        )
        return cost

    def move_hours(self, vessel: Indices | int, origin: Indices, port: Indices) -> Floats:
        hours = self._problem.sailing.hours[vessel, origin, port]
        return np.asarray(hours + self._call_hours[port] * (origin != port))

    def _of_route(self, routes: Routes, vessel: int) -> list[_Gap]:
        ship, works, starts = self._problem.vessels[vessel], routes.works[vessel], routes.starts[vessel]
        if starts is None:
            return [_Gap(vessel, 0, ship.open_port, np.inf, 0.0, False, ship.open_port)]
        ports = [ship.open_port, *(work.port for work in works)]
        free_at = [ship.open_at, *(start + work.hours for start, work in zip(starts, works, strict=True))]
        rooms, aboard = (
            rooms_left(routes.timetable, vessel, works),
            routes.timetable.quantities(vessel, works),
        )
        onward = self.move_hours(vessel, np.array(ports), np.array([*ports[1:], ports[-1]])).tolist()
        gaps = [
            _Gap(vessel, index, port, free_at[index], rooms[index], not aboard[index], port)
            for index, port in enumerate(ports)
        ]
        for index, work in reversed(list(enumerate(works))):
            following, until_next = gaps[index + 1], work.hours + onward[index + 1]
            gaps[index] = gaps[index]._replace(
                work_port=work.port,
                opens=work.opens,
                latest=max(starts[index], min(work.closes, following.latest - until_next)),
                hours=work.hours,
                worth=work.worth,
                committed=work.committed,
                last=False,
                to_end=until_next + following.to_end,
                earliest_end=max(following.earliest_end, following.opens + following.to_end),
            )
        return gaps
