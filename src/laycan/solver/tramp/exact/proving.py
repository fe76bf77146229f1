"""The steps of the proof for cargoes and pairs."""

from collections import Counter
from itertools import pairwise
from math import inf

from laycan.solver.model.draft import NONE, Draft
from laycan.solver.model.problem import Problem
from laycan.solver.proving.proof import ITERATIONS_FOR_A_DRAFT, NEAR_HOURS, Proof
from laycan.solver.tramp.exact.arcs import TaskGraph
from laycan.solver.tramp.exact.formulation import ArcFlow
from laycan.solver.tramp.exact.screening.candidates import candidates
from laycan.solver.tramp.exact.tasks import Task

# With fewer arcs, screening gives a better bound as soon; with more, the linear program takes minutes.
_WORTH_A_LINEAR_BOUND = range(1500, 6000)
_Label = tuple[bool, int, int, int] | None


def prove(problem: Problem, proof: Proof) -> None:
    graph = TaskGraph(problem)
    proof.explore(_following(graph, proof.draft), iterations=ITERATIONS_FOR_A_DRAFT)
    if not proof.is_over and len(graph.arcs) in _WORTH_A_LINEAR_BOUND:
        proof.bound_linearly(ArcFlow(graph, graph.arcs))
    _screen(graph, proof)
    if not proof.is_over:
        proof.explore(ArcFlow(graph, graph.arcs), elsewhere=-inf)


def _screen(graph: TaskGraph, proof: Proof) -> None:
    for candidate in candidates(graph, lambda: proof.profit):
        proof.tighten(candidate.bound)
        if proof.is_over:
            return
        if candidate.arcs is not None:
            found = proof.explore(ArcFlow(graph, candidate.arcs()))
            if not proof.excludes(min(found.bound, candidate.bound)):
                # The part is left open, so no later candidate's bound covers it.
                return


def _following(graph: TaskGraph, draft: Draft) -> ArcFlow:
    """The draft's own routes at its own moments, which the model then prices."""
    under_coa = {end for pair in graph.problem.pairs if pair.programmes for end in (pair.source, pair.sink)}
    routes: list[list[_Label]] = [[None] for _ in draft]
    starts: dict[_Label, float] = {}
    visits: Counter[int] = Counter()
    in_order = sorted(
        ((step, v) for v, steps in enumerate(draft) for step in steps), key=lambda x: x[0].start
    )
    for step, vessel in in_order:
        visit = step.parcel if step.storage == NONE or step.storage in under_coa else visits[step.storage]
        visits[step.storage] += 1
        routes[vessel].append((step.loads, step.cargo, step.storage, visit))
        starts[routes[vessel][-1]] = step.start
    sailed = {(v, *ends) for v, route in enumerate(routes) for ends in pairwise([*route, None])}
    flow = ArcFlow(graph, [a for a in graph.arcs if (a.vessel, _label(a.tail), _label(a.head)) in sailed])
    for task in graph.tasks:
        if (start := starts.get(_label(task))) is not None:
            flow.model.add(flow.routing.start[task] <= start + NEAR_HOURS)
            flow.model.add(flow.routing.start[task] >= (start - NEAR_HOURS) * flow.routing.done[task])
    return flow


def _label(task: Task | None) -> _Label:
    return None if task is None else (task.loads, task.cargo, task.storage, task.visit)
