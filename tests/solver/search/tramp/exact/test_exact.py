from dataclasses import replace
from random import Random

import pytest

from laycan.solver.formats import read_scenario
from laycan.solver.generating import generate_tramp
from laycan.solver.model.problem import Lifting, Size, Window
from laycan.solver.situation import Situation
from tests.support.handmade import cargo, coast, hours, storage, vessel, with_pair
from tests.support.proofs import (
    best_of,
    column_proof_of,
    every_cargo_draft,
    operations,
    proof_of,
    proven_plan,
    situation_of,
    unscreened_proof_of,
)
from tests.support.scenarios import at, period, random_tramp
from tests.support.shared import DATA, needs_shared

both_ways = pytest.mark.parametrize("prove", [proof_of, unscreened_proof_of], ids=["screened", "whole"])
# A day at sea and a call.
PASSAGE = 1100


def few_cargoes(seed, count, **features):
    data = random_tramp(seed, **features)
    kept = {vessel["id"] for vessel in data["vessels"][:2]}
    data["vessels"], data["cargoes"] = data["vessels"][:2], data["cargoes"][:count]
    for item in data["cargoes"]:
        item.pop("allowed_vessels", None)
        item["handling"] = [row for row in item.get("handling", []) if row["vessel"] in kept]
    return data


@pytest.mark.parametrize("seed", range(8))
def test_cargoes_earn_what_trying_every_plan_finds(seed):
    data = few_cargoes(seed, 3, pairs=0, port_hours=seed % 2 == 1)
    for item in data["cargoes"]:
        item.get("tolerance", {}).update({"option": "molco"})
    situation = situation_of(data)
    best = best_of(situation, every_cargo_draft(situation.problem))
    for prove in (proof_of, unscreened_proof_of):
        if best is None:
            assert prove(situation.problem).bound == float("-inf")
        else:
            assert proven_plan(data, prove).profit == pytest.approx(best)


@pytest.mark.parametrize("seed", range(4))
def test_screening_loses_no_plan_that_the_whole_model_has(seed):
    data = few_cargoes(seed, 2, pairs=1)
    data["inventory_pairs"][0]["max_visits"] = 2
    assert proven_plan(data).profit == pytest.approx(proven_plan(data, unscreened_proof_of).profit)


@both_ways
def test_a_port_is_reached_by_way_of_another_cargo_where_the_direct_leg_is_too_slow(prove):
    legs = [
        {"from": a, "to": b, "distance_nm": nm}
        for a, b, nm in [("A", "B", 240), ("B", "C", 240), ("A", "C", 2000)]
    ]
    far = cargo("far", kind="contract", discharge_port="C", discharge_window=period(0, 90), quantity=300)
    data = coast(legs=legs, cargoes=[far, cargo("near", quantity=300, freight=0)])
    assert proven_plan(data, prove).profit == pytest.approx(5000 - 2 * PASSAGE)


@both_ways
def test_operations_that_take_no_time_cannot_form_a_loop_that_no_vessel_sails_to(prove):
    instant = {"load_port": "C", "discharge_port": "B", "load_per_day": None, "discharge_per_day": None}
    legs = [{"from": "A", "to": port, "distance_nm": 240} for port in "BC"] + [
        {"from": "B", "to": "C", "hours": 0}
    ]
    data = coast(legs=legs, cargoes=[cargo(load_window=period(0, 200), **instant)])
    assert proven_plan(data, prove).profit == pytest.approx(5000 - PASSAGE - 100)


@both_ways
@pytest.mark.parametrize(("option", "profit"), [("moloo", 10 * 1000), ("molco", 10 * 500)])
def test_a_tolerance_is_used_by_the_owner_and_held_for_the_charterer(prove, option, profit):
    terms = {"freight": None, "freight_per_unit": 10, "tolerance": {"percent": 10, "option": option}}
    data = coast(
        vessels=[vessel("V1")],
        cargoes=[cargo("C1", quantity=500, **terms), cargo("C2", quantity=480, **terms)],
    )
    assert proven_plan(data, prove).profit == pytest.approx(profit - PASSAGE)


@both_ways
def test_a_parcel_grows_with_freight_as_far_as_pumping_while_the_source_fills_allows(prove):
    data = with_pair(max_visits=1, max_quantity=5000, freight_per_unit=10)
    data["vessels"] = [vessel("V1", capacity=5000)]
    data["storages"][1] |= {"max": 9000, "initial": 5000}
    # The source is full at its latest start, and makes 3 an hour while 100 an hour are pumped.
    assert proven_plan(data, prove).profit == pytest.approx(10 * 1000 / 0.97 - PASSAGE)


@both_ways
def test_a_discharge_runs_past_the_end_where_limits_no_longer_hold(prove):
    data = with_pair(max_visits=1, freight_per_unit=10)
    data["storages"][1] = storage("D", "B", 0, role="demand", initial=900)
    plan = proven_plan(data, prove)
    assert plan.profit == pytest.approx(10 * 600 - PASSAGE)
    assert hours(operations(plan)[-1].end) > 240


@both_ways
def test_two_vessels_pump_at_once_where_one_cannot_keep_up(prove):
    data = with_pair(min_quantity=0, max_quantity=1000)
    data["end"] = at(48)
    data["storages"] = [
        storage("S", "A", 0, role="supply", max=5000, initial=5000, handling_per_day=None),
        storage("D", "B", -1200, max=5000, initial=1200, handling_per_day=600),
    ]
    plan = proven_plan(data, prove)
    assert plan.profit == pytest.approx(-2 * PASSAGE)
    assert [hours(op.start) for op in operations(plan) if op.action == "discharge"] == [24, 24]


@both_ways
@pytest.mark.parametrize(("price", "profit"), [(2, -2 * 220), (20, -PASSAGE)])
def test_a_shortage_is_paid_for_only_where_that_is_cheaper(prove, price, profit):
    data = with_pair()
    data["storages"][0]["max"] = 5000
    data["storages"][1]["shortage_cost_per_unit"] = price
    assert proven_plan(data, prove).profit == pytest.approx(profit)


@both_ways
def test_what_is_aboard_is_discharged_and_takes_up_room_until_then(prove):
    data = with_pair(freight_per_unit=1, max_visits=2)
    data["vessels"] = [vessel("V1", onboard=[{"pair": "P", "quantity": 300}, {"cargo": "C1"}])]
    data["cargoes"] = [cargo(quantity=450)]
    assert proven_plan(data, prove).profit == pytest.approx(5000 + 550 - PASSAGE)


@both_ways
def test_one_coa_programme_is_chosen_and_its_sizes_keep_their_sum(prove):
    situation = situation_of(with_pair() | {"vessels": [vessel("V1", capacity=330)]})
    windows = Window(0, 100), Window(0, 200)
    programmes = ((Lifting(Size(400, 360, 440), *windows),), (Lifting(Size(200, 150, 250), *windows),) * 2)
    pair = replace(situation.problem.pairs[0], programmes=programmes)
    outcome = prove(replace(situation.problem, pairs=(pair,))).outcome
    loads = [step for step in outcome.draft[0] if step.loads]
    assert (outcome.optimal, outcome.bound) == (True, pytest.approx(-3 * PASSAGE))
    assert sorted(step.parcel for step in loads) == [0, 1]
    assert sum(step.quantity for step in loads) == pytest.approx(400)


@both_ways
@pytest.mark.parametrize(("change_cost", "carrier"), [(100, 0), (2000, 1)])
def test_a_cargo_moves_only_where_that_pays_for_the_change(prove, change_cost, carrier):
    fleet = [vessel("V1"), vessel("V2", open_port="C")]
    problem = situation_of(coast(vessels=fleet, cargoes=[cargo(load_window=period(0, 99))])).problem
    problem = replace(
        problem, change_cost=change_cost, cargoes=(replace(problem.cargoes[0], baseline_vessel=1),)
    )
    assert [len(steps) for steps in prove(problem).draft] == [2 * (v == carrier) for v in (0, 1)]


@both_ways
def test_a_prohibitive_relet_cost_does_not_hide_a_small_gain(prove):
    cargoes = [cargo(kind="contract", relet_cost=1e10), cargo("C2", quantity=100, freight=25)]
    assert proven_plan(coast(cargoes=cargoes), prove).profit == pytest.approx(5025 - PASSAGE)


@pytest.mark.parametrize(
    ("unit", "money"), [(1e3, 1.6e4), (1e-3, 1e-6)], ids=["kg and rupiah", "kt and millions"]
)
def test_the_optimum_does_not_depend_on_units(unit, money):
    data = generate_tramp(cargoes=3, vessels=2, pairs=1, max_visits=2, seed=3)
    expected = proven_plan(data).profit
    quantities = {"capacity", "quantity", "min", "max", "initial", "min_quantity", "max_quantity"}
    for item in (item for part in data.values() if isinstance(part, list) for item in part):
        for name in item:
            if name in ("call_cost", "freight", "cost_per_sailing_day"):
                item[name] *= money
            elif name in quantities or name.endswith("_per_day"):
                item[name] *= unit
    assert proven_plan(data).profit == pytest.approx(expected * money, rel=1e-7)


@needs_shared
@pytest.mark.parametrize(
    ("file", "profit"),
    [
        ("cargo/Call_7_Vehicle_3.txt", -1_134_176),
        ("vmi/atlantic-6-tasks-1-pairs-2-visits-2-ships.json", -405_490),
    ],
)
def test_the_best_known_values_of_small_benchmarks_are_proven(file, profit):
    situation = Situation(read_scenario(DATA / file))
    outcome = proof_of(situation.problem).outcome
    plan = situation.plan(outcome.draft)
    assert (outcome.optimal, plan.feasible, round(plan.profit)) == (True, True, profit)


@pytest.mark.parametrize("seed", range(6))
def test_hire_port_fuel_end_values_and_sole_cargoes_are_priced_as_column_generation_prices_them(seed):
    data, rng = few_cargoes(seed, 4, pairs=0, port_hours=seed % 2 == 1), Random(seed)
    data["fuels"] = [{"id": "oil", "price_per_tonne": 300}]
    for item in data["cargoes"]:
        item.get("tolerance", {}).update({"option": "molco"})
        item |= {"kind": "spot", "relet_cost": None, "sole_cargo": rng.random() < 0.5}
    for item in data["vessels"]:
        item |= {"hire_per_day": 300, "sea_fuel": "oil", "fuel_per_sailing_day": 1, "fuel_per_port_day": 2}
        item |= {"fuel_per_discharge_day": 5}
    for item in data["ports"]:
        item["end_value"] = rng.uniform(-9000, 9000)
    assert proven_plan(data).profit == pytest.approx(column_proof_of(situation_of(data).problem).bound)


@pytest.mark.parametrize(("sole", "passages"), [(False, 1), (True, 3)])
def test_nothing_sails_beside_a_sole_parcel(sole, passages):
    data = with_pair(sole_cargo=sole) | {"vessels": [vessel("V1")], "cargoes": [cargo()]}
    assert proven_plan(data).profit == pytest.approx(5000 - passages * PASSAGE)


@pytest.mark.parametrize(("price", "profit"), [(2, -2 * 220), (20, -PASSAGE)])
def test_an_overflow_is_paid_for_only_where_that_is_cheaper(price, profit):
    data = with_pair()
    data["storages"][0]["overflow_cost_per_unit"] = price
    data["storages"][1] |= {"max": 5000, "initial": 2000}
    assert proven_plan(data).profit == pytest.approx(profit)
