"""A plan's routes, each ready to have a left cargo tried in it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from laycan.solver.explaining.pacing import paced
from laycan.solver.explaining.timetable import ROUNDING_HOURS, Timetable
from laycan.solver.explaining.works import Work, planned_works
from laycan.solver.model.draft import Draft, Step
from laycan.solver.model.problem import Problem


@dataclass(frozen=True)
class Rerouting:
    """A vessel's new steps, and what the plan gains by them.

    `in_hand` is the least time left before a deadline, where they take that below the buffer.
    """

    vessel: int
    steps: list[Step]
    gain: float
    in_hand: float | None


class Routes:
    """`starts` are the earliest, and None for a route that cannot be sailed.

    What is late already may stay so, but not get later. The same goes for what is inside the buffer.
    """

    def __init__(self, problem: Problem, draft: Draft, *, hold_parcels: bool) -> None:
        self.problem = problem
        self.works = planned_works(problem, draft, hold_parcels=hold_parcels)
        self.timetable = Timetable(problem, self.works)
        self.starts: list[list[float] | None] = []
        self._earliest: dict[Step, float] = {}
        self._profits: dict[int, float] = {}
        for vessel, works in enumerate(self.works):
            moves = self.timetable.fastest(vessel, works)
            self.starts.append(None if moves is None else [move.starts for move in moves])
            for index, move in enumerate(moves or ()):
                works[index] = works[index]._replace(closes=max(works[index].closes, move.starts))
                self._earliest[works[index].step] = move.starts

    def rerouted(self, vessel: int, works: Sequence[Work]) -> Rerouting | None:
        """None where the works cannot be done in time."""
        kept, in_hand = self._within_buffer(vessel, works)
        if (pace := paced(self.timetable, vessel, kept)) is None:
            return None
        steps = [replace(work.step, start=start) for work, start in zip(works, pace.starts, strict=True)]
        return Rerouting(vessel, steps, pace.profit - self._profit(vessel), in_hand)

    def _profit(self, vessel: int) -> float:
        """At its own best speeds, so that a cargo gets no credit for mending those of the plan."""
        if vessel not in self._profits:
            pace = paced(self.timetable, vessel, self._within_buffer(vessel, self.works[vessel])[0])
            self._profits[vessel] = pace.profit if pace else math.inf
        return self._profits[vessel]

    def _within_buffer(self, vessel: int, works: Sequence[Work]) -> tuple[Sequence[Work], float | None]:
        """The works with their windows closing as much earlier as the buffer asks and the route allows."""
        problem = self.problem
        moves = self.timetable.fastest(vessel, works) if problem.buffer_hours else None
        if moves is None:
            return works, None
        kept, squeezed = [], []
        for work, move in zip(works, moves, strict=True):
            wished = work.closes - problem.buffer_hours * (work.closes < problem.horizon)
            if move.starts > max(wished, self._earliest.get(work.step, wished)) + ROUNDING_HOURS:
                squeezed.append(max(0.0, work.closes - move.starts))
            kept.append(work._replace(closes=min(work.closes, max(wished, move.starts))))
        return kept, min(squeezed, default=None)
