"""The steps of the proof for cargoes and pairs."""

from collections import Counter
from itertools import pairwise
from math import inf

from laycan.solver.model.draft import NONE, Draft, Step
from laycan.solver.model.problem import Problem
from laycan.solver.search.mip.proving.proof import Pin, Proof
from laycan.solver.search.tramp.exact.arcs import TaskGraph
from laycan.solver.search.tramp.exact.formulation import ArcFlow
from laycan.solver.search.tramp.exact.screening.candidates import candidates
from laycan.solver.search.tramp.exact.tasks import Task

# With fewer arcs, screening gives a better bound as soon; with more, the linear program takes minutes.
_WORTH_A_LINEAR_BOUND = range(1500, 6000)
# A model this small is solved whole sooner than in hundreds of parts.
_FEW_ARCS = 250
_MANY_PARTS = 60
# Screening knows nothing of the other features' costs and earnings.
_SCREENED = {"cargoes", "pairs"}
_Label = tuple[bool, int, int, int] | None


def prove(problem: Problem, proof: Proof) -> None:
    graph = TaskGraph(problem)
    proof.adopt(*_following(graph, proof.draft))
    if len(graph.arcs) in _WORTH_A_LINEAR_BOUND:
        proof.bound_linearly(ArcFlow(graph, graph.arcs))
    if problem.features <= _SCREENED:
        _screen(graph, proof)
    if not proof.is_over:
        proof.explore(ArcFlow(graph, graph.arcs), elsewhere=-inf)


def _screen(graph: TaskGraph, proof: Proof) -> None:
    for number, candidate in enumerate(candidates(graph, lambda: proof.profit)):
        proof.tighten(candidate.bound)
        if proof.is_over or (number > _MANY_PARTS and len(graph.arcs) <= _FEW_ARCS):
            return
        if candidate.part is not None:
            found = proof.explore(candidate.part())
            if not proof.excludes(min(found.bound, candidate.bound)):
                # The part is left open, so no later candidate's bound covers it.
                return


def _following(graph: TaskGraph, draft: Draft) -> tuple[ArcFlow, list[Pin]]:
    """A model with only the draft's own arcs."""
    under_coa = {end for pair in graph.problem.pairs if pair.programmes for end in (pair.source, pair.sink)}
    routes: list[list[_Label]] = [[None] for _ in draft]
    steps: dict[_Label, Step] = {}
    visits: Counter[int] = Counter()
    every_step = [(step, vessel) for vessel, own in enumerate(draft) for step in own]
    for step, vessel in sorted(every_step, key=lambda entry: entry[0].start):
        visit = step.parcel if step.storage == NONE or step.storage in under_coa else visits[step.storage]
        visits[step.storage] += 1
        label = step.loads, step.cargo, step.storage, visit
        routes[vessel].append(label)
        steps[label] = step
    sailed = {(v, *ends) for v, route in enumerate(routes) for ends in pairwise([*route, None])}
    flow = ArcFlow(graph, [a for a in graph.arcs if (a.vessel, _label(a.tail), _label(a.head)) in sailed])
    return flow, [
        Pin(steps[_label(task)], flow.routing.done[task], flow.routing.start[task], flow.quantity[task])
        for task in graph.tasks
        if _label(task) in steps
    ]


def _label(task: Task | None) -> _Label:
    return None if task is None else (task.loads, task.cargo, task.storage, task.visit)
