"""Work that pays, or is in reach, only along with other work; money of any size; pumps side by side."""

import json
from pathlib import Path

import pytest

from laycan import Options, parse_scenario, solve
from laycan.solver.generating import generate_tramp
from laycan.solver.run import Run
from laycan.solver.search.tramp import auto, icgr
from laycan.solver.situation import Situation
from tests.support.scenarios import period
from tests.support.searching import searched


def case(name):
    return json.loads((Path(__file__).parent / "cases" / f"{name}.json").read_text())


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("name", "profit"),
    [("reposition-for-short-sea", 261_764), ("far-paying-pair", 160_000), ("detour-mutual", -40_000)],
)
def test_jobs_that_need_each_other_are_found(name, profit, seed):
    plan = searched(case(name), seed=seed)
    assert plan.feasible
    assert plan.profit == pytest.approx(profit, abs=1)


def test_a_ballast_that_takes_twenty_jobs_to_repay_is_made_and_one_that_they_do_not_repay_is_not():
    data = case("far-paying-pair") | {"storages": [], "inventory_pairs": [], "end": "2027-06-01"}
    data |= {"start": period(0, 0)["from"], "cargoes": []}
    for number in range(24):
        ends = dict(zip(("load_port", "discharge_port"), "AB" if number % 2 else "BA", strict=True))
        window = period(400 + 30 * number, 410 + 30 * number)
        data["cargoes"].append(
            {"id": f"C{number}", "kind": "spot", "quantity": 4000, "load_window": window} | ends
        )
    for freight, profit in ((18_000, 23 * 8000 - 150_000), (16_000, 0)):
        data["cargoes"] = [cargo | {"freight": freight} for cargo in data["cargoes"]]
        assert searched(data, 20_000).profit == pytest.approx(profit)


def test_a_far_vessel_comes_to_save_a_priced_shortage():
    data = case("far-paying-pair")
    del data["inventory_pairs"][0]["freight_per_unit"]
    data["storages"][1] |= {"initial": 20_000, "rate_per_day": -1000, "shortage_cost_per_unit": 20}
    assert searched(data).profit == pytest.approx(-240_000)


@pytest.mark.parametrize(
    "terms", [{"relet_cost": 999_999_999}, {"freight": 1e9}, {"kind": "spot", "freight": 1e9}]
)
def test_money_that_no_decision_changes_does_not_change_the_plan(terms):
    def sailing(**more):
        data = case("prohibitive-relet-60")
        data["cargoes"] = [
            {key: value for key, value in cargo.items() if key != "relet_cost"} | more
            for cargo in data["cargoes"]
        ]
        plans = [searched(data, 10_000, seed=seed) for seed in range(3)]
        assert not any(plan.unserved for plan in plans)
        return sum(plan.revenue - plan.profit for plan in plans)

    assert sailing(**terms) == pytest.approx(sailing(), rel=0.01)


def test_two_vessels_pump_at_once_into_a_tank_at_its_limit():
    plan = searched(case("two-pumps-sink"))
    assert (plan.feasible, plan.profit) == (True, pytest.approx(-20_000))


def test_two_unlike_vessels_pump_at_once():
    data = case("two-pumps-sink")
    data["vessels"][1]["capacity"] = 2200
    assert searched(data).feasible


def test_two_vessels_pump_at_once_out_of_a_tank_where_the_exact_model_does_not_reach():
    data = case("two-pumps-sink")
    data["storages"][0] |= {"max": 1000, "initial": 0, "rate_per_day": 1000, "handling_per_day": 600}
    data["storages"][1] |= {"max": 20_000, "rate_per_day": -100, "handling_per_day": 50_000}
    data["vessels"][0]["hire_per_day"], data["buffer_hours"] = 100, 1
    assert searched(data).feasible


def test_icgr_lets_the_last_discharge_run_past_the_end():
    plan = solve(parse_scenario(case("still-sink-tight")), Options(method="icgr", iterations=2000))
    assert (plan.feasible, plan.profit) == (True, pytest.approx(-60_000))


@pytest.mark.parametrize("method", [auto, icgr])
def test_a_first_plan_is_whole_however_long_ago_the_limit_passed(method):
    data = generate_tramp(cargoes=150, vessels=150, pairs=0, seed=1)
    data["cargoes"] = [
        {key: value for key, value in cargo.items() if key != "relet_cost"} | {"kind": "contract"}
        for cargo in data["cargoes"]
    ]
    problem = Situation(parse_scenario(data)).problem
    assert sum(map(len, method.search(problem, Run(time_limit=-60)).draft)) > 2 * 140


def test_no_iterations_give_the_first_plan():
    situation = Situation(parse_scenario(generate_tramp(cargoes=10, vessels=4, pairs=0, seed=1)))
    assert any(auto.search(situation.problem, Run(iterations=0)).draft)
