"""The cheapest speeds for one vessel's route, and what it then earns.

Every passage begins at its cheapest. While a start is late, the earlier passage on which an hour costs least
is hastened. Then the route's end is brought forward likewise, while an hour costs less than it saves.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from laycan.solver.explaining.passages import Curve, slope
from laycan.solver.explaining.timetable import ROUNDING_HOURS, Move, Timetable
from laycan.solver.explaining.works import Work

# Where a gate or a slot swallows a small gain, the next try is at least this much faster.
_LEAST_HOURS_GAINED = 0.25


class Paced(NamedTuple):
    """`profit` leaves out what is the same for any route with the same work at storages."""

    starts: list[float]
    profit: float


def paced(timetable: Timetable, vessel: int, works: Sequence[Work]) -> Paced | None:
    """None where even the fastest speeds miss a window."""
    curves = timetable.curves(vessel, works)
    if curves is None:
        return None
    pace = _Pace(timetable, vessel, works, curves)
    if not pace.meet_windows():
        return None
    on_time = pace.priced()
    return max(on_time, pace.priced(), key=lambda each: each.profit) if pace.save_hire() else on_time


class _Pace:
    def __init__(self, timetable: Timetable, vessel: int, works: Sequence[Work], curves: list[Curve]) -> None:
        self._timetable, self._vessel, self._works, self._curves = timetable, vessel, works, curves
        self._ship = timetable.problem.vessels[vessel]
        self._idle = [float(timetable.problem.port_fuel.idle[vessel, work.port]) for work in works]
        self._hours = [
            min(curve.hull, key=lambda point: point.cost - idle * point.hours).hours
            for curve, idle in zip(curves, self._idle, strict=True)
        ]
        self._moves = timetable.moves(vessel, works, self._hours)
        self._least_gain = 0.0

    def meet_windows(self) -> bool:
        for index, work in enumerate(self._works):
            while (late := self._moves[index].starts - work.closes) > ROUNDING_HOURS:
                if not self._hasten(index, late, math.inf):
                    return False
        return True

    def save_hire(self) -> bool:
        """Whether any speed has changed."""
        hastened = False
        while self._works and self._hasten(
            len(self._works) - 1, math.inf, self._ship.hire_per_hour + self._idle[-1]
        ):
            hastened = True
        return hastened

    def _hasten(self, index: int, wanted: float, worth: float) -> bool:
        """Gain up to `wanted` hours before a work, where they are cheapest, if each is `worth` its cost."""
        best: tuple[float, int, float] | None = None
        for passage in range(index, -1, -1):
            wanted = min(wanted, self._moves[passage].starts - self._works[passage].opens)
            if wanted <= ROUNDING_HOURS:
                break
            hull, hours = self._curves[passage].hull, self._hours[passage]
            if faster := sum(point.hours < hours - ROUNDING_HOURS / 10 for point in hull):
                price = self._idle[passage] - slope(*hull[faster - 1 : faster + 1])
                if price < (best[0] if best else worth):
                    best = price, passage, max(hull[faster - 1].hours, hours - max(wanted, self._least_gain))
        if best:
            self._hours[best[1]], before = best[2], self._moves[index].starts
            self._moves = self._timetable.moves(self._vessel, self._works, self._hours)
            swallowed = self._moves[index].starts >= before
            self._least_gain = max(_LEAST_HOURS_GAINED, 2 * self._least_gain) if swallowed else 0.0
        return best is not None

    def priced(self) -> Paced:
        problem, port, profit = self._timetable.problem, self._ship.open_port, 0.0
        profit -= self._ship.cost_if_used * bool(self._works)
        for work, move, curve, hours, idle in zip(
            self._works, self._moves, self._curves, self._hours, self._idle, strict=True
        ):
            on_hire = move.starts - move.free - self._off_hire(move)
            profit += work.worth - self._ship.hire_per_hour * (on_hire + work.hours)
            if work.port != port:
                entered = problem.ports[work.port]
                profit -= (
                    entered.call_cost
                    + entered.call_hours * problem.port_fuel.working[self._vessel, work.port]
                )
                profit -= curve.cost_within(hours, idle)
                on_hire -= hours + entered.call_hours
            profit -= idle * max(0.0, on_hire)
            port = work.port
        return Paced([move.starts for move in self._moves], float(profit + problem.ports[port].end_value))

    def _off_hire(self, move: Move) -> float:
        spells = self._ship.off_hire
        return sum(max(0.0, min(ends, move.starts) - max(begins, move.free)) for begins, ends in spells)
