"""Whether any vessel could make a cargo's windows if it gave up all other work.

Sailing direct proves nothing: legs may break the triangle inequality, and two short passages may fit around
an off-hire that a long one must wait out. A miss is proven only if no way by other work's ports is in time.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import numpy as np

from laycan.solver.explaining.timetable import ROUNDING_HOURS, Timetable
from laycan.solver.explaining.works import Work, storage_work, voyage_works
from laycan.solver.model.draft import NONE, Step
from laycan.solver.model.problem import Cargo, Floats, Problem

_VESSELS_TOLD = 3
# Each set of the lots aboard is a state of the search. With more, it is as if none were.
_MOST_LOTS_FOLLOWED = 5


class Attempt(NamedTuple):
    """A vessel's quickest way to a cargo's `works[-1]`, which starts so many hours `late`."""

    vessel: int
    works: tuple[Work, ...]
    late: float


@dataclass(frozen=True)
class Reach:
    """Some of the vessels that are `able` to sail direct. With none, the `nearest` if any leg leads there,
    and a `detour` that may be in time.
    """

    able: list[int]
    nearest: Attempt | None = None
    detour: Attempt | None = None

    @property
    def miss(self) -> bool:
        """It is proven that no plan carries the cargo."""
        return not self.able and self.detour is None


class _Label(NamedTuple):
    free: float
    order: int
    port: int
    aboard: frozenset[int]
    loaded: bool
    works: tuple[Work, ...]


class Reaching:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._timetable = problem, Timetable(problem)
        self._legs = problem.sailing.hours.min(axis=0, initial=np.inf) + [
            port.call_hours for port in problem.ports
        ]
        self._hours_to: dict[int, Floats] = {}
        self._stopovers: dict[int, dict[int, list[Work]]] = {}

    def reach(self, cargo: Cargo) -> Reach:
        vessels, to_load = self._problem.vessels, self._least_hours_to(cargo.load.port)
        soonest = sorted(
            (vessels[v].open_at + to_load[vessels[v].open_port] - cargo.load.window.closes, v)
            for v in cargo.vessels.nonzero()[0].tolist()
        )
        able: list[int] = []
        nearest: Attempt | None = None
        for late, vessel in soonest:
            hopeless = late > ROUNDING_HOURS and (able or (nearest and _rank(nearest) <= (True, late)))
            if hopeless or len(able) == _VESSELS_TOLD:
                break
            attempt = self._quickest(vessel, cargo, direct=True)
            if attempt and attempt.late <= ROUNDING_HOURS:
                able.append(vessel)
            elif attempt and (nearest is None or _rank(attempt) < _rank(nearest)):
                nearest = attempt
        if able:
            return Reach(able)
        detours = (self._quickest(v, cargo, direct=False) for late, v in soonest if late <= ROUNDING_HOURS)
        return Reach(
            [], nearest, next((each for each in detours if each and each.late <= ROUNDING_HOURS), None)
        )

    def _quickest(self, vessel: int, cargo: Cargo, *, direct: bool) -> Attempt | None:
        """Dijkstra's search over where the vessel is, what it still has aboard, and whether it has loaded."""
        ship, order = self._problem.vessels[vessel], count()
        load, discharge = voyage_works(self._problem, vessel, cargo, cargo.size.least)
        lots = self._timetable.opens_with(vessel)
        lots = lots if len(lots) <= _MOST_LOTS_FOLLOWED else []
        labels = [_Label(ship.open_at, next(order), ship.open_port, frozenset(range(len(lots))), False, ())]
        seen, misses = set(), []
        while labels:
            label = heapq.heappop(labels)
            goal = discharge if label.loaded else load
            too_late = label.free + self._least_hours_to(goal.port)[label.port] > goal.closes + ROUNDING_HOURS
            if label[2:5] in seen or (too_late and not direct):
                continue
            seen.add(label[2:5])
            held = [lots[lot] for lot in label.aboard]
            quantity = load.quantity * label.loaded - sum(work.quantity for work in held)
            choices = [(lots[lot], label.aboard - {lot}) for lot in label.aboard]
            if label.loaded or _has_room(ship.capacity, held, load):
                choices.append((goal, label.aboard))
            if not direct:
                choices += [(work, label.aboard) for work in self._stopovers_from(vessel, label, cargo)]
            for work, aboard in choices:
                if (
                    hours := self._passage_hours(vessel, label.port, work.port, quantity, direct)
                ) == math.inf:
                    continue
                start = self._timetable.move(vessel, label.port, label.free, hours, work).starts
                works, late = (*label.works, work), start - work.closes
                if work is discharge and late <= ROUNDING_HOURS:
                    return Attempt(vessel, works, late)
                if late <= ROUNDING_HOURS or aboard != label.aboard:
                    loaded = label.loaded or work is load
                    heapq.heappush(
                        labels, _Label(start + work.hours, next(order), work.port, aboard, loaded, works)
                    )
                elif work is goal:
                    misses.append(Attempt(vessel, works, late))
        return min(misses, key=_rank, default=None)

    def _passage_hours(self, vessel: int, origin: int, port: int, aboard: float, direct: bool) -> float:
        """On a detour it may be laden with other work, which could be the faster condition."""
        if not direct and not aboard > 0:
            return float(self._problem.sailing.hours[vessel, origin, port])
        curve = self._timetable.passages.curve(vessel, origin, port, aboard)
        return curve.hull[0].hours if curve else math.inf

    def _stopovers_from(self, vessel: int, label: _Label, cargo: Cargo) -> Iterator[Work]:
        """The work at other ports that the vessel might still be in time for."""
        if vessel not in self._stopovers:
            self._stopovers[vessel] = _other_work(self._problem, vessel)
        hours = self._problem.sailing.hours[vessel, label.port].tolist()
        for port, works in self._stopovers[vessel].items():
            if port != label.port:
                arrives = label.free + hours[port] - ROUNDING_HOURS
                yield from (work for work in works if arrives <= work.closes and work.name != cargo.id)

    def _least_hours_to(self, port: int) -> Floats:
        """From each port, for the fastest vessel on each leg, by way of any ports."""
        if port not in self._hours_to:
            legs = self._legs
            least = np.where(np.arange(len(legs)) == port, 0.0, np.inf)
            while ((sooner := np.minimum(least, (legs + least).min(axis=1))) < least).any():
                least = sooner
            self._hours_to[port] = least
        return self._hours_to[port]


def reach(problem: Problem, cargoes: Sequence[Cargo]) -> list[Reach]:
    return list(map(Reaching(problem).reach, cargoes))


def _rank(attempt: Attempt) -> tuple[bool, float]:
    """A vessel that can at least load comes nearer than one that cannot."""
    return attempt.works[-1].step.loads, attempt.late


def _has_room(capacity: float, aboard: list[Work], load: Work) -> bool:
    if aboard and (load.sole or any(work.sole for work in aboard)):
        return False
    return load.room - sum(work.room for work in aboard) <= capacity * (1 + 1e-9)


def _other_work(problem: Problem, vessel: int) -> dict[int, list[Work]]:
    """By port, the quickest form of each operation that the vessel might do there."""
    works = [
        work
        for cargo in problem.cargoes
        if cargo.vessels[vessel]
        for work in voyage_works(problem, vessel, cargo, cargo.size.least)[cargo.aboard != NONE :]
    ]
    for index, storage in enumerate(problem.storages):
        if problem.may_call[vessel, storage.port]:
            work = storage_work(problem, Step(storage.supplies, 0.0, storage.known_at, storage=index), None)
            works.append(work._replace(name="", closes=problem.horizon))
    by_port = defaultdict(list)
    for work in works:
        by_port[work.port].append(work)
    return by_port
