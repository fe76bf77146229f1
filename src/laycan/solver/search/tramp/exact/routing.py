"""Each vessel's route as a path of arcs, with time flowing along it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache

from laycan.solver.model.problem import Problem, Window
from laycan.solver.search.mip.linear import Linear, total
from laycan.solver.search.mip.milp import Model, Solution
from laycan.solver.search.mip.proving.timing import pass_gate, passage_cost, stay_on_hire
from laycan.solver.search.tramp.exact.arcs import Arc
from laycan.solver.search.tramp.exact.tasks import Task

# Below this many hours from one start to the next, times alone cannot be trusted to rule out a cycle.
NO_TIME = 0.1


class Routing:
    """`leaves[arc]` is when the vessel sets off along an arc, and 0 where it does not use it.

    Carrying time on the arcs needs no big M, and bounds far better than a time for each task would.
    """

    def __init__(self, model: Model, problem: Problem, tasks: Sequence[Task], arcs: Sequence[Arc]) -> None:
        self.model, self.problem = model, problem
        self.used = {arc: model.binary() for arc in arcs}
        self.leaves = {arc: model.variable(0, arc.latest) for arc in arcs}
        self.into: dict[Task | None, list[Arc]] = defaultdict(list)
        self.out_of: dict[Task | None, list[Arc]] = defaultdict(list)
        for arc in arcs:
            self.into[arc.head].append(arc)
            self.out_of[arc.tail].append(arc)
            self._sail(arc)
        self.by = {task: self._assign(task) for task in tasks}
        self.done = {
            task: model.named(total(self.by[task].values()), task.required, 1, integer=True) for task in tasks
        }
        self.start = {task: model.variable(0, max(0.0, task.window.closes)) for task in tasks}
        self.rank = cache(lambda _: model.variable(0, len(tasks)))
        for vessel in range(len(problem.vessels)):
            opening = [arc for arc in self.out_of[None] if arc.vessel == vessel]
            model.add(self.flow(opening).equals(1))
            self._depart(opening)

    def flow(self, arcs: Iterable[Arc]) -> Linear:
        return total(self.used[arc] for arc in arcs)

    def _sail(self, arc: Arc) -> None:
        used, leaves = self.used[arc], self.leaves[arc]
        self.model.add(leaves >= arc.earliest * used)
        self.model.add(leaves <= arc.latest * used)
        if arc.head and arc.sails:
            self.model.pay(passage_cost(self.problem, arc.vessel, arc.origin, arc.head.port) * used)

    def _assign(self, task: Task) -> dict[int, Linear]:
        by = {}
        for vessel in sorted({arc.vessel for arc in self.into[task] + self.out_of[task]}):
            by[vessel] = self.model.binary()
            for arcs in (self.into[task], self.out_of[task]):
                self.model.add(self.flow(arc for arc in arcs if arc.vessel == vessel).equals(by[vessel]))
            self.model.pay(task.cost[vessel] * by[vessel])
        return by

    def schedule(self, task: Task, room: Linear) -> None:
        """Fits the task between its arcs. `room` is the quantity that port time is held for."""
        model, start, by = self.model, self.start[task], self.by[task]
        ends = (
            start + task.hours_per_unit * room + total(task.fixed_hours[v] * does for v, does in by.items())
        )
        model.add(start >= task.window.opens * self.done[task])
        model.add(start <= task.window.closes * self.done[task])
        model.add(start >= total(self.leaves[arc] + arc.hours * self.used[arc] for arc in self.into[task]))
        model.add(ends <= total(self.leaves[arc] for arc in self.out_of[task]))
        self._enter(task)
        self._depart(self.out_of[task])
        for vessel, does in by.items():
            stay_on_hire(model, self.problem.vessels[vessel].off_hire, does, start, ends)
        for arc in self.out_of[task]:
            if arc.head and arc.hours + task.least_hours(arc.vessel) < NO_TIME:
                self.put_before(task, arc.head, self.used[arc])

    def put_before(self, first: Task, second: Task, switch: Linear) -> None:
        self.model.add_if(switch, self.rank(second) >= self.rank(first) + 1)

    def _enter(self, task: Task) -> None:
        port = self.problem.ports[task.port]
        arcs = [arc for arc in self.into[task] if arc.sails]
        if port.gate is None or not arcs:
            return
        sails, latest = self.flow(arcs), max(0.0, task.window.closes - port.call_hours)
        enters = self.model.variable(0, latest)
        self.model.add(enters >= total(self._reaches(arc) for arc in arcs))
        self.model.add(self.start[task] >= enters + port.call_hours * sails)
        pass_gate(self.model, enters, [(sails, port.gate)], Window(min(arc.earliest for arc in arcs), latest))

    def _depart(self, outward: list[Arc]) -> None:
        arcs = [arc for arc in outward if arc.sails]
        if not arcs:
            return
        span = Window(min(arc.earliest for arc in arcs), max(arc.latest for arc in arcs))
        if (gate := self.problem.ports[arcs[0].origin].gate) is not None:
            leaves = self.model.named(total(self.leaves[arc] for arc in arcs), 0, span.closes)
            pass_gate(self.model, leaves, [(self.flow(arcs), gate)], span)
        for v, vessel in enumerate(self.problem.vessels):
            if vessel.off_hire and (own := [arc for arc in arcs if arc.vessel == v]):
                leaves = self.model.named(total(self.leaves[arc] for arc in own), 0, span.closes)
                reaches = self.model.named(total(map(self._reaches, own)), 0, self.problem.horizon)
                stay_on_hire(self.model, vessel.off_hire, self.flow(own), leaves, reaches)

    def _reaches(self, arc: Arc) -> Linear:
        assert arc.head
        return self.leaves[arc] + (arc.hours - self.problem.ports[arc.head.port].call_hours) * self.used[arc]

    def route(self, solution: Solution, vessel: int) -> list[Task]:
        following = {
            arc.tail: arc.head
            for arc, used in self.used.items()
            if arc.vessel == vessel and solution[used] > 0.5
        }
        route: list[Task] = []
        while task := following[route[-1] if route else None]:
            route.append(task)
        return route
