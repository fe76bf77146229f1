"""Runs a proof in this process and from no plan at all, and finds best plans by trying everything."""

from contextlib import suppress
from itertools import permutations, product

import pytest

from laycan.solver.model.draft import Outcome, Step
from laycan.solver.model.validation import parse_scenario
from laycan.solver.run import Run
from laycan.solver.search.jit.threads import Threads
from laycan.solver.search.mip.coverage import TRAMP
from laycan.solver.search.mip.proving.proof import Proof
from laycan.solver.search.network.exact.proving import prove as prove_network
from laycan.solver.search.tramp.auto.incumbent import Incumbent
from laycan.solver.search.tramp.columns import can_bound
from laycan.solver.search.tramp.columns.effort import Effort as ColumnEffort
from laycan.solver.search.tramp.columns.effort import OutOfReachError
from laycan.solver.search.tramp.columns.proof import Proof as ColumnProof
from laycan.solver.search.tramp.columns.routes.building import costs_of
from laycan.solver.search.tramp.exact.arcs import TaskGraph
from laycan.solver.search.tramp.exact.formulation import ArcFlow
from laycan.solver.search.tramp.exact.proving import prove as prove_tramp
from laycan.solver.situation import Situation


def situation_of(data):
    return Situation(parse_scenario(data))


def proof_of(problem, effort=None):
    proof = Proof([[] for _ in problem.vessels], effort)
    (prove_network if problem.is_network else prove_tramp)(problem, proof)
    return proof


def column_proof_of(problem, seconds=10.0, threads=1):
    """Column generation alone, with no annealing to find a plan for it."""
    run = Run(threads=threads)
    best = Incumbent(problem, run)
    proof = ColumnProof(problem, best, run, costs_of(problem))
    with Threads(run) as pool, suppress(OutOfReachError):
        proof.pursue(ColumnEffort(run, pool, seconds))
    return Outcome(best.draft(), 0, proof.is_complete, proof.bound)


def outcomes_of_proofs(problem, effort=None):
    """From each of the ways in which `exact` may prove this problem."""
    by_columns = [column_proof_of(problem)] if can_bound(problem) else []
    return by_columns + (
        [proof_of(problem, effort).outcome] if problem.features <= TRAMP or problem.storages else []
    )


def unscreened_proof_of(problem):
    """The whole arc-flow model at once, as for a scenario with too many routes to list."""
    proof, graph = Proof([[] for _ in problem.vessels]), TaskGraph(problem)
    proof.explore(ArcFlow(graph, graph.arcs), elsewhere=float("-inf"))
    return proof


def proven_plan(data, prove=proof_of):
    """The checked plan, which must be feasible, proven optimal, and priced as the model priced it."""
    situation = situation_of(data)
    outcome = prove(situation.problem).outcome
    plan = situation.plan(outcome.draft)
    assert plan.violations == []
    assert outcome.optimal
    assert plan.profit == pytest.approx(outcome.bound, rel=1e-7, abs=1e-3)
    return plan


def operations(plan):
    return [operation for route in plan.routes for call in route.calls for operation in call.operations]


def best_of(situation, drafts):
    """The checker's highest profit among the feasible drafts, or None."""
    plans = map(situation.plan, drafts)
    return max((plan.profit for plan in plans if plan.feasible), default=None)


def every_cargo_draft(problem):
    """Every assignment and order of cargoes at their nominal sizes, each operation as early as it can be."""
    fleet = range(len(problem.vessels))
    for carriers in product([None, *fleet], repeat=len(problem.cargoes)):
        routes = [
            _every_route(problem, [c for c, v in enumerate(carriers) if v == vessel]) for vessel in fleet
        ]
        yield from map(list, product(*routes))


def _every_route(problem, carried):
    stops = [
        (c, loads) for c in carried for loads in (True, False) if not loads or problem.cargoes[c].aboard < 0
    ]
    return [
        [_step(problem.cargoes[c], c, loads) for c, loads in order]
        for order in permutations(stops)
        if all(order.index((c, True)) < order.index((c, False)) for c, loads in stops if loads)
    ]


def _step(cargo, index, loads):
    return Step(loads, cargo.size.nominal, (cargo.load if loads else cargo.discharge).window.opens, index)
