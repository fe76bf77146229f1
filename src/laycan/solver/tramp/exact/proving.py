"""The steps of the proof for cargoes and pairs."""

from collections import Counter
from itertools import pairwise

from laycan.solver.model.draft import NONE, Draft, Step
from laycan.solver.model.problem import Problem
from laycan.solver.proving.proof import Proof
from laycan.solver.tramp.exact.arcs import Arc, TaskGraph
from laycan.solver.tramp.exact.formulation import ArcFlow
from laycan.solver.tramp.exact.tasks import Task

_NODES_FOR_FIXED_ROUTES = 500
_Label = tuple[bool, int, int, int] | None


def prove(problem: Problem, proof: Proof) -> None:
    graph = TaskGraph(problem)
    proof.explore(ArcFlow(graph, _arcs_sailed(graph, proof.draft)), nodes=_NODES_FOR_FIXED_ROUTES)
    if not proof.is_over:
        proof.explore(ArcFlow(graph, graph.arcs), elsewhere=float("-inf"))


def _arcs_sailed(graph: TaskGraph, draft: Draft) -> list[Arc]:
    """The draft's routes, for the model to time, size and price afresh."""
    under_coa = {end for pair in graph.problem.pairs if pair.programmes for end in (pair.source, pair.sink)}
    labels: list[list[_Label]] = [[None] * (len(steps) + 2) for steps in draft]
    visits: Counter[int] = Counter()
    for _, v, n in sorted(
        (step.start, v, n) for v, steps in enumerate(draft) for n, step in enumerate(steps)
    ):
        step: Step = draft[v][n]
        visit = step.parcel if step.storage == NONE or step.storage in under_coa else visits[step.storage]
        visits[step.storage] += 1
        labels[v][n + 1] = step.loads, step.cargo, step.storage, visit
    sailed = {(v, *ends) for v, route in enumerate(labels) for ends in pairwise(route)}
    return [arc for arc in graph.arcs if (arc.vessel, _label(arc.tail), _label(arc.head)) in sailed]


def _label(task: Task | None) -> _Label:
    return None if task is None else (task.loads, task.cargo, task.storage, task.visit)
