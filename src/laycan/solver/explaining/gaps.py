"""A draft as the gaps between its operations, where another cargo might go."""

from collections import defaultdict
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from laycan.solver.explaining.calendar import Calendar, Indices
from laycan.solver.model.draft import NONE, Draft, Step
from laycan.solver.model.problem import Problem, Storage
from laycan.solver.model.stock_windows import limit_reached_at


class _Work(NamedTuple):
    """An operation. `worth` is what the plan loses without it, sailing apart."""

    port: int
    opens: float
    closes: float
    hours: float = 0.0
    room_taken: float = 0.0
    lots_taken: int = 0
    worth: float = 0.0
    committed: bool = True
    cargo: int = NONE


class Gaps:
    """A vessel has a gap before each operation and one after its last, in one run of indices.

    `port`, `free_at`, `room` and `empty` describe the vessel in the gap, and `work` the operation that ends
    it. The `last` gap of a route ends with nothing to do. Parcels keep their sizes, and start no earlier
    than planned; `hold_parcels` keeps them from starting later too.
    """

    def __init__(self, problem: Problem, draft: Draft, calendar: Calendar, *, hold_parcels: bool) -> None:
        transfers = defaultdict(list)
        for step in (step for route in draft for step in route if step.cargo == NONE):
            transfers[step.storage].append(step)
        aboard = _quantities_aboard(problem)
        rows, ports = [], []
        room: list[float] = []
        lots: list[int] = []
        for index, (vessel, route) in enumerate(zip(problem.vessels, draft, strict=True)):
            works = [
                _cargo_work(problem, index, step)
                if step.cargo != NONE
                else _parcel_work(problem, step, None if hold_parcels else transfers[step.storage])
                for step in route
            ]
            ports += [vessel.open_port, *(work.port for work in works)]
            rows += [*works, _Work(ports[-1], -np.inf, np.inf)]
            room += accumulate(
                (-work.room_taken for work in works), initial=vessel.capacity - sum(aboard[index])
            )
            lots += accumulate((work.lots_taken for work in works), initial=len(aboard[index]))
        counts = np.array([len(route) + 1 for route in draft])
        self.vessel = np.repeat(np.arange(len(draft)), counts)
        self.last = np.append(self.vessel[1:] != self.vessel[:-1], True)
        self.port, self.room, self.empty = np.array(ports), np.array(room), np.array(lots) == 0
        columns = dict(zip(_Work._fields, map(np.array, zip(*rows, strict=True)), strict=True))
        self.work_port, self.opens, self.closes = columns["port"], columns["opens"], columns["closes"]
        self.hours, self.worth = columns["hours"], columns["worth"]
        self.committed, self.cargo = columns["committed"], columns["cargo"]
        self.leg_cost = np.nan_to_num(calendar.move_cost(self.vessel, self.port, self.work_port), posinf=0.0)
        self.free_at, self.start = np.zeros(len(rows)), np.zeros(len(rows))
        self._time_forwards(problem, calendar, np.cumsum(counts) - counts)
        self._time_backwards(calendar)

    def place(self, first: int, last: int) -> tuple[int, tuple[int, int]]:
        """The vessel of two gaps, and how many of its steps come before each."""
        vessel = int(self.vessel[first])
        opening = int(np.searchsorted(self.vessel, vessel))
        return vessel, (first - opening, last - opening)

    def _time_forwards(self, problem: Problem, calendar: Calendar, gap: Indices) -> None:
        self.free_at[gap] = [vessel.open_at for vessel in problem.vessels]
        while len(gap := gap[~self.last[gap]]):
            self.start[gap] = calendar.earliest_start(
                self.vessel[gap],
                self.port[gap],
                self.free_at[gap],
                self.work_port[gap],
                self.opens[gap],
                self.hours[gap],
            )
            self.free_at[gap + 1] = self.start[gap] + self.hours[gap]
            gap = gap + 1

    def _time_backwards(self, calendar: Calendar) -> None:
        """`latest` ignores gates and off-hire. What is late already may stay so, but not get later."""
        moves = calendar.move_hours(self.vessel, self.port, self.work_port).tolist()
        latest, hours, start = self.closes.tolist(), self.hours.tolist(), self.start.tolist()
        for gap in np.flatnonzero(~self.last)[::-1].tolist():
            latest[gap] = max(start[gap], min(latest[gap], latest[gap + 1] - moves[gap + 1] - hours[gap]))
        self.latest = np.array(latest)


def _quantities_aboard(problem: Problem) -> defaultdict[int, list[float]]:
    aboard = defaultdict(list)
    for cargo in problem.cargoes:
        aboard[cargo.aboard].append(max(cargo.size.nominal, cargo.size.reserved))
    for parcel in (parcel for pair in problem.pairs for parcel in pair.aboard):
        aboard[parcel.vessel].append(parcel.quantity)
    return aboard


def _cargo_work(problem: Problem, vessel: int, step: Step) -> _Work:
    cargo = problem.cargoes[step.cargo]
    stop, sign = (cargo.load, 1) if step.loads else (cargo.discharge, -1)
    room = max(step.quantity, cargo.size.reserved)
    earned = cargo.freight + cargo.freight_per_unit * step.quantity + cargo.relet_cost if step.loads else 0.0
    return _Work(
        stop.port,
        *stop.window,
        hours=stop.fixed_hours[vessel] + room * stop.hours_per_unit,
        room_taken=sign * room,
        lots_taken=sign,
        worth=earned - stop.cost[vessel],
        committed=cargo.required or cargo.aboard != NONE,
        cargo=step.cargo,
    )


def _parcel_work(problem: Problem, step: Step, transfers: list[Step] | None) -> _Work:
    storage, sign = problem.storages[step.storage], 1 if step.loads else -1
    room = max(step.quantity, step.reserved_quantity)
    closes = (
        step.start if transfers is None else min(problem.horizon, _latest_start(storage, step, transfers))
    )
    hours = storage.setup_hours + room * storage.hours_per_unit
    return _Work(storage.port, step.start, closes, hours, sign * room, sign)


def _latest_start(storage: Storage, step: Step, transfers: list[Step]) -> float:
    """How long the storage can wait on the strength of the transfers finished before this one."""
    if abs(storage.rate_per_hour) * storage.hours_per_unit > 1:
        return step.start
    moved = sum(
        other.quantity
        for other in transfers
        if other.start + other.quantity * storage.hours_per_unit <= step.start and other.start < step.start
    )
    return limit_reached_at(storage, moved) - storage.setup_hours
