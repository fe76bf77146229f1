"""Past the reach of proofs: the way to the root for many cargoes, and plans from diving."""

import pytest

from laycan import Options, parse_scenario, solve
from laycan.solver.generating import generate_desk, generate_tramp
from laycan.solver.search.tramp.columns import diving, generation, proof
from laycan.solver.search.tramp.columns.effort import OutOfReachError
from tests.support.proofs import column_proof_of, situation_of

SITUATION = situation_of(generate_tramp(cargoes=50, vessels=10, pairs=0))


@pytest.fixture(scope="module")
def optimum():
    outcome = column_proof_of(SITUATION.problem)
    assert outcome.optimal
    return outcome.bound


def test_the_stages_for_many_cargoes_lead_to_the_same_proof(monkeypatch, optimum):
    monkeypatch.setattr(generation, "_MANY_CARGOES", 10)
    outcome = column_proof_of(SITUATION.problem)
    assert (outcome.optimal, outcome.bound) == (True, pytest.approx(optimum))


def test_many_sole_cargoes_are_proven_with_an_effort_too_small_for_as_many_that_share():
    plan = solve(parse_scenario(generate_desk(cargoes=200, vessels=40)), Options(iterations=60_000))
    assert (plan.solver.optimal, plan.solver.gap_percent) == (True, 0)


@pytest.mark.parametrize("last", [0, 12])
def test_where_routes_cannot_be_listed_dives_come_near_the_optimum_and_leave_the_bound_valid(
    monkeypatch, optimum, last
):
    def too_many_routes(*_):
        raise OutOfReachError

    monkeypatch.setattr(proof.Proof, "_close_gap", too_many_routes)
    monkeypatch.setattr(diving, "_LAST_CARGOES", last)
    monkeypatch.setattr(diving, "_FREED_CARGOES", (15, 35))
    monkeypatch.setattr(diving, "_MOST_FAILURES", 12)
    outcome, on_two_threads = (column_proof_of(SITUATION.problem, threads=threads) for threads in (1, 2))
    plan = SITUATION.plan(outcome.draft)
    assert plan.feasible
    assert 0.995 * optimum < plan.profit <= optimum + 0.01 <= outcome.bound + 0.02
    assert on_two_threads == outcome
