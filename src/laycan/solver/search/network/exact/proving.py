"""The steps of the proof for a network.

A relaxed model chooses the routes, and its bound holds for every plan. The routes it proposes are then worked
out operation by operation and struck off, until it has none left that could beat the best plan.
"""

from dataclasses import replace
from itertools import groupby
from math import inf

from laycan.solver.model.draft import Draft, Step
from laycan.solver.model.problem import Problem
from laycan.solver.search.mip.linear import Linear, total
from laycan.solver.search.mip.proving.proof import Pin, Proof
from laycan.solver.search.mip.rounding import in_time
from laycan.solver.search.network.exact.formulation import NetworkModel, Outline, Routes

# Beyond this many calls in the fleet, or operations in one call, the relaxations are left to stand.
_MOST_CALLS = 48
_MOST_OPERATIONS = 16
_ITERATIONS_FOR_FIRST_BOUND = 200


def prove(problem: Problem, proof: Proof) -> None:
    draft = [_until_horizon(problem, steps) for steps in proof.draft]
    outlines = [_outline_of(problem, vessel, steps) for vessel, steps in enumerate(draft)]
    proof.adopt(*_following(problem, outlines, draft))
    in_totals = _relaxed(problem, [0] * len(outlines), [])
    proof.explore(in_totals, elsewhere=-inf, iterations=_ITERATIONS_FOR_FIRST_BOUND)
    share = _MOST_CALLS // max(1, len(outlines))
    _search_routes(problem, proof, [min(share, len(outline.operations)) for outline in outlines])


def _until_horizon(problem: Problem, steps: list[Step]) -> list[Step]:
    """Without the work that runs past the horizon, which the model leaves out because it earns nothing."""
    kept = []
    for step in steps:
        storage = problem.storages[step.storage]
        hours = problem.horizon - step.start - storage.setup_hours
        if in_time(storage.hours_per_unit * step.quantity, hours):
            kept.append(step)
        elif hours > 0:
            kept.append(replace(step, quantity=hours / storage.hours_per_unit))
    return kept


def _outline_of(problem: Problem, vessel: int, steps: list[Step]) -> Outline:
    ports = [problem.vessels[vessel].open_port, *(problem.storages[step.storage].port for step in steps)]
    (_, opening), *calls = [(port, len(list(group))) for port, group in groupby(ports)]
    return Outline(
        (opening - 1, *(count for _, count in calls)), tuple(port for port, _ in calls), batches=False
    )


def _following(problem: Problem, outlines: list[Outline], draft: Draft) -> tuple[NetworkModel, list[Pin]]:
    """A model with only the draft's own operations."""
    network, pins = NetworkModel(problem, outlines), []
    for operations, steps in zip(network.operations, draft, strict=True):
        for operation, step in zip(operations, steps, strict=True):
            network.model.add(operation.does.get((step.storage, step.compartment), Linear()) >= 1)
            pins.append(Pin(step, operation.count, operation.start, total(operation.quantity.values())))
    return network, pins


def _relaxed(problem: Problem, calls: list[int], struck_off: list[Routes]) -> NetworkModel:
    network = NetworkModel(problem, [Outline((0,) * (count + 1), None, batches=True) for count in calls])
    for routes in struck_off:
        network.exclude(routes)
    return network


def _search_routes(problem: Problem, proof: Proof, calls: list[int]) -> None:
    struck_off: list[Routes] = []
    unsettled = -inf
    while not proof.is_over and sum(calls) <= _MOST_CALLS:
        relaxed = _relaxed(problem, calls, struck_off)
        found = proof.explore(relaxed, elsewhere=unsettled)
        if found.values is None or proof.excludes(found.bound):
            return
        if any(further := relaxed.further_calls(found)):
            calls = [count + min(more, 2) for count, more in zip(calls, further, strict=True)]
            continue
        routes = relaxed.routes(found)
        unsettled = max(unsettled, _work_out(problem, proof, routes, relaxed.batched(found), found.bound))
        struck_off.append(routes)


def _work_out(problem: Problem, proof: Proof, routes: Routes, counts: list[list[int]], bound: float) -> float:
    """Finds the best plan on these routes, and returns what any plan on them can earn at most."""

    def model(*, batches: bool) -> NetworkModel:
        outlines = [
            Outline(tuple(own[: len(route) + 1]), route, batches)
            for own, route in zip(counts, routes, strict=True)
        ]
        return NetworkModel(problem, outlines)

    while not proof.is_over and max(map(max, counts), default=0) <= _MOST_OPERATIONS:
        proof.explore(model(batches=False))
        if proof.is_over or proof.excludes(bound):
            break
        relaxed = model(batches=True)
        found = proof.explore(relaxed)
        bound = min(bound, found.bound)
        if found.values is None or proof.excludes(bound) or relaxed.draft(found) is not None:
            break
        counts = [
            [count + more for count, more in zip(own, batched, strict=False)]
            for own, batched in zip(counts, relaxed.batched(found), strict=True)
        ]
    return bound
