"""A vessel's quickest way to load and discharge one cargo: Dijkstra's search over its port and its lots.

It is hopeful, so that a miss is a proof: other cargoes are at their least size and need not be delivered, a
storage always has work, and compartments, berths and a network's product aboard are no hindrance.
"""

import heapq
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from laycan.solver.explaining.timetable import ROUNDING_HOURS, Timetable
from laycan.solver.explaining.works import Work, storage_work, voyage_works
from laycan.solver.model.draft import NONE, Step
from laycan.solver.model.problem import Cargo, Floats, Problem

# The states grow with the sets of lots aboard. A vessel that opens with more sails direct as if empty.
_MOST_LOTS_FOLLOWED = 5
_MOST_STATES = 2000


class TooManyDetoursError(Exception):
    """There are too many to rule them all out."""


class Attempt(NamedTuple):
    """The last of the `works` is on the cargo, and starts so many hours `late`."""

    vessel: int
    works: tuple[Work, ...]
    late: float

    @property
    def rank(self) -> tuple[bool, float]:
        """A vessel that can at least load comes nearer than one that cannot."""
        return self.works[-1].step.loads, self.late


class _State(NamedTuple):
    """`aboard` holds the discharges that are due, the cargo's own apart."""

    port: int
    aboard: frozenset[Work]
    loaded: bool


class Quickest:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._timetable = problem, Timetable(problem)
        calls = [port.call_hours for port in problem.ports]
        self._legs = problem.sailing.hours.min(axis=0, initial=np.inf) + calls
        self._hours_to: dict[int, Floats] = {}
        self._other_work: dict[int, list[list[Work]]] = {}

    def attempt(self, vessel: int, cargo: Cargo, *, direct: bool) -> Attempt | None:
        """Sailing `direct`, it stops only to discharge what it opens with. Otherwise any work will do."""
        ship, lots = self._problem.vessels[vessel], self._timetable.opens_with(vessel)
        load, discharge = voyage_works(self._problem, vessel, cargo, cargo.size.least)
        opening = _State(ship.open_port, frozenset(lots if len(lots) <= _MOST_LOTS_FOLLOWED else ()), False)
        if not direct and len(lots) > _MOST_LOTS_FOLLOWED:
            raise TooManyDetoursError
        labels: list[tuple[float, tuple[Work, ...], _State]] = [(ship.open_at, (), opening)]
        queue, seen, misses = [(ship.open_at, 0)], set(), []
        while queue:
            free, done, state = labels[heapq.heappop(queue)[1]]
            goal = discharge if state.loaded else load
            spare = goal.closes + ROUNDING_HOURS - free - self.least_hours_to(goal.port)
            if state in seen or (not direct and spare[state.port] < 0):
                continue
            seen.add(state)
            if len(seen) > _MOST_STATES:
                raise TooManyDetoursError
            held = [*state.aboard, *[discharge] * state.loaded]
            choices = [(lot, state._replace(aboard=state.aboard - {lot})) for lot in _in_order(state.aboard)]
            if state.loaded or _has_room(ship.capacity, held, load):
                choices.append((goal, state._replace(loaded=True)))
            if not direct:
                choices += self._stopovers(vessel, cargo, state, held, free, spare)
            for work, after in choices:
                hours = self._passage_hours(vessel, state.port, work.port, held, direct, first=not done)
                if hours == math.inf:
                    continue
                start = self._timetable.move(vessel, state.port, free, hours, work).starts
                works, late = (*done, work), start - work.closes
                if work is discharge and late <= ROUNDING_HOURS:
                    return Attempt(vessel, works, late)
                # What a vessel opens with is discharged late if need be.
                if late <= ROUNDING_HOURS or work in lots:
                    heapq.heappush(queue, (start + work.hours, len(labels)))
                    labels.append((start + work.hours, works, after._replace(port=work.port)))
                elif work is goal:
                    misses.append(Attempt(vessel, works, late))
        return min(misses, key=lambda miss: miss.rank, default=None)

    def least_hours_to(self, port: int) -> Floats:
        """From each port, for the fastest vessel on each leg, by way of any ports."""
        if port not in self._hours_to:
            least = np.where(np.arange(len(self._legs)) == port, 0.0, np.inf)
            while ((sooner := np.minimum(least, (self._legs + least).min(axis=1))) < least).any():
                least = sooner
            self._hours_to[port] = least
        return self._hours_to[port]

    def _passage_hours(
        self, vessel: int, origin: int, port: int, held: list[Work], direct: bool, *, first: bool
    ) -> float:
        """On a detour it may be laden from a storage, which could be the faster condition."""
        if not direct and not held:
            return float(self._problem.sailing.hours[vessel, origin, port])
        aboard = -sum(work.quantity for work in held)
        curve = self._timetable.passages.curve(vessel, origin, port, aboard, first=first)
        return curve.hull[0].hours if curve else math.inf

    def _stopovers(
        self, vessel: int, cargo: Cargo, state: _State, held: list[Work], free: float, spare: Floats
    ) -> Iterator[tuple[Work, _State]]:
        """The other work that the vessel might be in time for, and still have `spare` hours for its goal."""
        if vessel not in self._other_work:
            self._other_work[vessel] = _other_work(self._problem, vessel)
        hours, to_spare = self._problem.sailing.hours[vessel, state.port].tolist(), spare.tolist()
        for work, *due in self._other_work[vessel]:
            earliest = max(hours[work.port], work.opens - free)
            if earliest > work.closes - free + ROUNDING_HOURS or earliest + work.hours > to_spare[work.port]:
                continue
            if not due:
                yield work, state
            elif work.name != cargo.id and _has_room(self._problem.vessels[vessel].capacity, held, work):
                yield work, state._replace(aboard=state.aboard | set(due))


def _in_order(lots: frozenset[Work]) -> list[Work]:
    """A set's own order differs from one process to the next, and would settle ties."""
    return sorted(lots, key=lambda lot: lot.name)


def _has_room(capacity: float, held: list[Work], load: Work) -> bool:
    if held and (load.sole or any(work.sole for work in held)):
        return False
    return load.room - sum(work.room for work in held) <= capacity * (1 + 1e-9)


def _other_work(problem: Problem, vessel: int) -> list[list[Work]]:
    """Each cargo's loading with its discharge, and the quickest operation at each storage."""
    works = [
        voyage_works(problem, vessel, cargo, cargo.size.least)
        for cargo in problem.cargoes
        if cargo.vessels[vessel] and cargo.aboard == NONE
    ]
    for index, storage in enumerate(problem.storages):
        if problem.may_call[vessel, storage.port]:
            work = storage_work(problem, Step(storage.supplies, 0.0, 0.0, storage=index), None)
            works.append([work._replace(closes=problem.horizon)])
    return works
