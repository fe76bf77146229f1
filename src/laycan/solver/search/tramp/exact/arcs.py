"""Which task can follow which on a vessel. Only arcs that no feasible plan uses are left out."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from laycan.solver.model.problem import Problem
from laycan.solver.search.mip.proving.timing import passage_hours, quickest
from laycan.solver.search.mip.rounding import fits, in_time
from laycan.solver.search.tramp.exact.tasks import Task, Trade, trades_of


class Arc(NamedTuple):
    """`vessel` goes from `tail` (None: where it opens) to `head` (None: it stops).

    It is ready to leave from `earliest`, and must leave by `latest`; `hours` include the call.
    """

    vessel: int
    tail: Task | None
    head: Task | None
    origin: int
    hours: float
    earliest: float
    latest: float

    @property
    def sails(self) -> bool:
        return self.head is not None and self.head.port != self.origin


class TaskGraph:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.trades = trades_of(problem)
        self.tasks = [task for trade in self.trades for task in trade.tasks]
        self.reach = [Reach(problem, self.trades, vessel) for vessel in range(len(problem.vessels))]
        self.arcs = [arc for reach in self.reach for arc in reach.arcs()]


class Reach:
    """The earliest and latest start of each task that one vessel can do."""

    def __init__(self, problem: Problem, trades: list[Trade], vessel: int) -> None:
        self.vessel, self.ship = vessel, problem.vessels[vessel]
        self.direct = passage_hours(problem, vessel)
        self.quickest = quickest(self.direct, {task.port for trade in trades for task in trade.tasks})
        self.trade = {task: trade for trade in trades for task in trade.tasks}
        self.sole = {task for task, trade in self.trade.items() if trade.is_sole(problem)}
        self.earliest: dict[Task, float] = {}
        self.latest: dict[Task, float] = {}
        self.aboard: set[Task] = set()
        for link in (link for trade in trades for link in trade.links if vessel in link.vessels):
            self._admit(link.load, link.discharge)

    def _admit(self, load: Task | None, discharge: Task) -> None:
        first = load or discharge
        begins = max(first.window.opens, self.ship.open_at + self.quickest[self.ship.open_port, first.port])
        transit = self.gap(load, discharge) if load else 0.0
        arrives = max(discharge.window.opens, begins + transit)
        if not (in_time(begins, first.window.closes) and in_time(arrives, discharge.window.closes)):
            return
        self._widen(discharge, arrives, discharge.window.closes)
        if load:
            self._widen(load, begins, min(load.window.closes, discharge.window.closes - transit))
        else:
            self.aboard.add(discharge)

    def _widen(self, task: Task, earliest: float, latest: float) -> None:
        self.earliest[task] = min(self.earliest.get(task, inf), earliest)
        self.latest[task] = max(self.latest.get(task, -inf), latest, earliest)

    def gap(self, first: Task, second: Task) -> float:
        """The least time from one start to the other, whatever lies between."""
        return first.least_hours(self.vessel) + float(self.quickest[first.port, second.port])

    def arcs(self) -> Iterator[Arc]:
        ship = self.ship
        yield Arc(self.vessel, None, None, ship.open_port, 0.0, ship.open_at, ship.open_at)
        for tail in (None, *self.earliest):
            origin = tail.port if tail else ship.open_port
            ready = self.earliest[tail] + tail.least_hours(self.vessel) if tail else ship.open_at
            if tail and not tail.loads:
                done = (
                    self.latest[tail] + tail.fixed_hours[self.vessel] + tail.hours_per_unit * tail.most_room
                )
                yield Arc(self.vessel, tail, None, origin, 0.0, ready, done)
            for head in self.earliest:
                hours = float(self.direct[origin, head.port])
                latest = self.latest[head] - hours
                if in_time(ready, latest) and self._may_follow(tail, head, ready + hours):
                    yield Arc(self.vessel, tail, head, origin, hours, ready, max(ready, latest))

    def _may_follow(self, tail: Task | None, head: Task, arrival: float) -> bool:
        if tail is None:
            return head.loads or head in self.aboard
        if (tail.loads and tail in self.sole) or (not head.loads and head in self.sole):
            return tail.loads and not head.loads and self.trade[tail] is self.trade[head]
        if self.trade[tail] is self.trade[head]:
            if tail.loads == head.loads:
                return tail.visit < head.visit and self._fit_together(tail, head)
            return tail.loads or self.trade[tail].is_vmi
        if (tail.loads or not head.loads) and not self._fit_together(tail, head):
            return False
        return self._delivers_after(tail, head, arrival) and self._loads_before(tail, head)

    def _fit_together(self, first: Task, second: Task) -> bool:
        return fits(first.least_room + second.least_room, self.ship.capacity)

    def _delivers_after(self, tail: Task, head: Task, arrival: float) -> bool:
        """What `tail` loads can still be discharged after `head`."""
        starts = max(arrival, self.earliest[head])
        return not tail.loads or any(
            in_time(starts + self.gap(head, discharge), self.latest.get(discharge, -inf))
            for discharge in self.trade[tail].discharges
        )

    def _loads_before(self, tail: Task, head: Task) -> bool:
        """What `head` discharges can have been loaded before `tail`."""
        if head.loads or head in self.aboard:
            return True
        latest = min(self.latest[tail], self.latest[head] - self.gap(tail, head))
        return any(
            in_time(self.earliest.get(load, inf) + self.gap(load, tail), latest)
            for load in self.trade[head].loads
        )
