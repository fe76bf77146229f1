"""When a vessel can start each operation of a route, beside what the other vessels have planned."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from laycan.solver.explaining.passages import Curve, Passages
from laycan.solver.explaining.works import Work, works_aboard
from laycan.solver.model.movement import next_departure, next_open, next_start
from laycan.solver.model.problem import Problem

ROUNDING_HOURS = 1e-6
# Less than this share of what a vessel has moved is rounding, and leaves it in ballast.
_RESIDUE = 1e-7


class Move(NamedTuple):
    """From being `free` to starting the next operation. Within one port the first five are the same."""

    free: float
    leaves: float
    arrives: float
    enters: float
    ready: float
    starts: float


class Timetable:
    """`planned` holds each vessel's works. The others' keep their starts, and so their berths."""

    def __init__(self, problem: Problem, planned: Sequence[Sequence[Work]] = ()) -> None:
        self.problem, self.passages = problem, Passages(problem)
        self._aboard: dict[int, list[Work]] = {}
        self._at_berth: dict[int, list[tuple[int, float, float]]] = defaultdict(list)
        for vessel, works in enumerate(planned if "berths" in problem.features else ()):
            for work in works:
                if problem.ports[work.port].berths and work.hours:
                    self._at_berth[work.port].append((vessel, work.step.start, work.step.start + work.hours))

    def opens_with(self, vessel: int) -> list[Work]:
        """The discharges of the cargoes and parcels aboard."""
        if vessel not in self._aboard:
            self._aboard[vessel] = works_aboard(self.problem, vessel)
        return self._aboard[vessel]

    def quantities(self, vessel: int, works: Sequence[Work]) -> list[float]:
        """What is aboard before each work, and after the last."""
        opening = sum(hold.quantity for hold in self.problem.vessels[vessel].compartments)
        opening -= sum(work.quantity for work in self.opens_with(vessel))
        aboard = list(accumulate((work.quantity for work in works), initial=opening))
        residue = _RESIDUE * max(aboard)
        return [quantity if quantity > residue else 0.0 for quantity in aboard]

    def curves(self, vessel: int, works: Sequence[Work]) -> list[Curve] | None:
        """The passage before each work. None where one cannot be sailed."""
        port = self.problem.vessels[vessel].open_port
        curves: list[Curve] = []
        for work, aboard in zip(works, self.quantities(vessel, works), strict=False):
            if (curve := self.passages.curve(vessel, port, work.port, aboard, first=not curves)) is None:
                return None
            port = work.port
            curves.append(curve)
        return curves

    def fastest(self, vessel: int, works: Sequence[Work]) -> list[Move] | None:
        curves = self.curves(vessel, works)
        return None if curves is None else self.moves(vessel, works, [each.hull[0].hours for each in curves])

    def moves(self, vessel: int, works: Sequence[Work], passage_hours: Sequence[float]) -> list[Move]:
        """Each as early as it may be, late or not."""
        ship = self.problem.vessels[vessel]
        port, free, moves = ship.open_port, ship.open_at, []
        for work, hours in zip(works, passage_hours, strict=True):
            moves.append(self.move(vessel, port, free, hours, work))
            port, free = work.port, moves[-1].starts + work.hours
        return moves

    def move(self, vessel: int, origin: int, free: float, passage_hours: float, work: Work) -> Move:
        ports, off_hire = self.problem.ports, self.problem.vessels[vessel].off_hire
        leaves = arrives = enters = ready = free
        if origin != work.port:
            leaves = next_departure(ports[origin].gate, off_hire, free, passage_hours)
            arrives = leaves + passage_hours
            enters = next_open(ports[work.port].gate, arrives)
            ready = enters + ports[work.port].call_hours
        starts = next_start(off_hire, self.problem.slot_hours, max(ready, work.opens), work.hours)
        while (freed := self.berth_taken_until(vessel, work, starts)) is not None:
            starts = next_start(off_hire, self.problem.slot_hours, freed, work.hours)
        return Move(free, leaves, arrives, enters, ready, starts)

    def berth_taken_until(self, vessel: int, work: Work, start: float) -> float | None:
        """None where a berth is free for the whole of the work."""
        if work.port not in self._at_berth or not work.hours:
            return None
        others = [
            (begins, ends)
            for other, begins, ends in self._at_berth[work.port]
            if other != vessel
            and begins < start + work.hours - ROUNDING_HOURS
            and ends > start + ROUNDING_HOURS
        ]
        for moment in sorted(max(start, begins) for begins, _ in others):
            leaving = [ends for begins, ends in others if begins <= moment < ends - ROUNDING_HOURS]
            if len(leaving) >= (self.problem.ports[work.port].berths or 0):
                return min(leaving)
        return None
