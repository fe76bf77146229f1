"""Column generation by itself, against brute force, the arc-flow model and published optima."""

import csv
import json
from dataclasses import replace

import pytest

from laycan.solver.formats import read_scenario
from laycan.solver.generating import generate_tramp
from laycan.solver.search.tramp.columns.routes import labels
from laycan.solver.situation import Situation
from tests.support.awkward_cases import generate_awkward
from tests.support.brute_force import best_for_cargoes
from tests.support.handmade import cargo, coast, vessel
from tests.support.proofs import column_proof_of, proof_of, situation_of
from tests.support.scenarios import period, random_tramp
from tests.support.shared import DATA, needs_shared

PASSAGE = 1100


def proven_profit(situation, problem=None, **options):
    outcome = column_proof_of(problem or situation.problem, **options)
    plan = situation.plan(outcome.draft)
    assert (outcome.optimal, plan.feasible) == (True, True)
    assert outcome.bound == pytest.approx(plan.profit, rel=1e-8, abs=0.01)
    return plan.profit


@pytest.mark.parametrize("economics", [False, True])
def test_no_plan_of_an_awkward_case_beats_the_bound_and_most_are_proven(economics):
    feasible = proven = 0
    for seed in range(40, 95):
        situation = situation_of(generate_awkward(seed, "cargoes", economics=economics))
        if (draft := best_for_cargoes(situation.scenario).draft) is None:
            continue
        best, outcome = situation.plan(draft), column_proof_of(situation.problem)
        rounding = 0.01 + 1e-9 * (best.revenue + best.costs.total)
        assert outcome.bound >= best.profit - rounding, seed
        if outcome.optimal:
            assert situation.plan(outcome.draft).profit == pytest.approx(outcome.bound, abs=rounding), seed
        feasible, proven = feasible + 1, proven + outcome.optimal
    assert proven > 0.7 * feasible > 20


@pytest.mark.parametrize("seed", range(6))
def test_it_agrees_with_the_arc_flow_model_under_port_hours_and_off_hire(seed):
    data = random_tramp(seed, pairs=0, port_hours=True)
    for item in data["cargoes"]:
        item.get("tolerance", {}).update({"option": "molco"})
        item |= {"relet_cost": 30_000} if item["kind"] == "contract" else {}
    situation = situation_of(data)
    assert proven_profit(situation) == pytest.approx(proof_of(situation.problem).profit)


def test_a_port_is_reached_by_way_of_another_cargo_where_the_direct_leg_is_too_slow():
    legs = [
        {"from": a, "to": b, "distance_nm": nm}
        for a, b, nm in [("A", "B", 240), ("B", "C", 240), ("A", "C", 2000)]
    ]
    far = cargo("far", kind="contract", discharge_port="C", discharge_window=period(0, 90), quantity=300)
    data = coast(legs=legs, cargoes=[far, cargo("near", quantity=300, freight=0)])
    assert proven_profit(situation_of(data)) == pytest.approx(5000 - 2 * PASSAGE)


def test_a_cargo_with_time_to_be_carried_twice_earns_its_freight_once():
    data = coast(vessels=[vessel("V1")], cargoes=[cargo(load_window=period(0, 200))])
    assert proven_profit(situation_of(data)) == pytest.approx(5000 - PASSAGE)


def test_a_pin_binds_one_of_two_sister_ships():
    fleet = [vessel("V1"), vessel("V2", open_port="C")]
    data = coast(vessels=fleet, cargoes=[cargo(load_window=period(0, 99), pinned_vessel="V2")])
    assert proven_profit(situation_of(data)) == pytest.approx(5000 - 2 * PASSAGE)


def test_a_vessel_that_opens_too_deep_for_its_port_may_sail_on():
    laden = vessel("V1", draft_m=10, tonnes_per_cm=5, onboard=[{"cargo": "C1"}])
    data = coast(vessels=[laden], cargoes=[cargo("C1", kind="contract", quantity=600)])
    data["ports"][0]["max_draft_m"] = 8.5
    assert proven_profit(situation_of(data)) == pytest.approx(5000 - PASSAGE)


def test_an_owners_option_gets_a_bound_that_is_not_taken_for_a_proof():
    terms = {"freight": None, "freight_per_unit": 10, "tolerance": {"percent": 10, "option": "moloo"}}
    data = coast(
        vessels=[vessel("V1")],
        cargoes=[cargo("C1", quantity=500, **terms), cargo("C2", quantity=480, **terms)],
    )
    outcome = column_proof_of(situation_of(data).problem)
    assert (outcome.optimal, outcome.bound) == (False, pytest.approx(10 * 1078 - PASSAGE))


@pytest.mark.parametrize(("change_cost", "carrier"), [(100, 0), (2000, 1)])
def test_a_cargo_moves_only_where_that_pays_for_the_change(change_cost, carrier):
    fleet = [vessel("V1"), vessel("V2", open_port="C")]
    problem = situation_of(coast(vessels=fleet, cargoes=[cargo(load_window=period(0, 99))])).problem
    problem = replace(
        problem, change_cost=change_cost, cargoes=(replace(problem.cargoes[0], baseline_vessel=1),)
    )
    outcome = column_proof_of(problem)
    assert outcome.optimal
    assert [len(steps) for steps in outcome.draft] == [2 * (v == carrier) for v in (0, 1)]


def test_stakes_that_no_decision_changes_hide_no_small_gain():
    data = generate_tramp(cargoes=20, vessels=4, pairs=0)
    expected = proven_profit(situation_of(data))
    data["cargoes"].append(
        data["cargoes"][0] | {"id": "huge", "kind": "spot", "quantity": 1e7, "freight": 1e9}
    )
    assert proven_profit(situation_of(data)) == pytest.approx(expected, abs=0.01)


def test_two_threads_prove_the_same_optimum():
    situation = situation_of(generate_tramp(cargoes=40, vessels=8, pairs=0))
    assert proven_profit(situation, threads=2) == pytest.approx(proven_profit(situation))


def test_nothing_is_claimed_once_the_tables_are_full(monkeypatch):
    monkeypatch.setattr(labels, "_BYTES", 50_000)
    outcome = column_proof_of(situation_of(generate_tramp(cargoes=40, vessels=8, pairs=0)).problem)
    assert (outcome.optimal, outcome.bound) == (False, None)


@needs_shared
@pytest.mark.parametrize(
    "name", ["SHORTSEA_MUN_C35_V7_HE_1", "DEEPSEA_MUN_C35_V7_HE_1", "SHORTSEA_FUN_C50_V20_HE_1"]
)
def test_the_public_benchmarks_optima_are_proven(name):
    rows = csv.reader((DATA / "hemmati/optima.csv").read_text().splitlines())
    optimum = next(float(row[1]) for row in rows if row[0].startswith(name))
    assert proven_profit(Situation(read_scenario(DATA / f"hemmati/{name}.txt"))) == -optimum


@needs_shared
@pytest.mark.parametrize("name", ["desk-6-vessels-30-cargoes", "desk-12-vessels-60-cargoes"])
def test_the_bound_with_speeds_lies_just_above_the_best_plan_on_a_grid_of_speeds(name):
    rows = csv.reader((DATA / "desks/reference.csv").read_text().splitlines())
    reference = next(float(row[1]) for row in rows if row[0].startswith(name))
    problem = situation_of(json.loads((DATA / f"desks/{name}.json").read_text())).problem
    assert reference <= column_proof_of(problem).bound <= 1.001 * reference
