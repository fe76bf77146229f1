"""The past keeps its prices and its stock, and a late vessel speeds up."""

import json
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

import laycan
from laycan.solver.situation import Situation
from tests.support.handmade import call, cargo, checked, coast, operation, trip, vessel
from tests.support.scenarios import START, at, period

CASES = Path(__file__).parent / "cases"


def kept(data, baseline, as_of_hours):
    """The baseline as a replan would keep it, with no search."""
    scenario = laycan.parse_scenario(data)
    situation = Situation(scenario, baseline=baseline, as_of=START + timedelta(hours=as_of_hours))
    plan = situation.plan(situation.draft(baseline))
    again = laycan.check(scenario, laycan.parse_plan(json.loads(plan.model_dump_json())))
    assert (again.profit, again.feasible) == (pytest.approx(plan.profit), plan.feasible)
    return plan


def desk(price=100, hire=240, call_cost=100, freight=5000, **parts):
    speeds = [
        {"knots": 10, "laden_fuel_per_day": 24, "ballast_fuel_per_day": 24},
        {"knots": 15, "laden_fuel_per_day": 72, "ballast_fuel_per_day": 72},
    ]
    ship = {"id": "V1", "capacity": 1000, "open_port": "A", "speeds": speeds, "sea_fuel": "oil"}
    ship |= {"hire_per_day": hire, "fuel_per_port_day": 4, "fuel_per_idle_day": 2.4}
    back = cargo("C2", load_port="B", discharge_port="A", load_window=period(100, 110))
    return coast(
        ports=[{"id": name, "call_cost": call_cost} for name in "ABC"],
        fuels=[{"id": "oil", "price_per_tonne": price}],
        vessels=[ship],
        cargoes=[cargo(freight=freight, discharge_window=period(0, 42)), back],
        **parts,
    )


THERE_AND_BACK = [
    trip()[0],
    call("B", 40, 106, *trip()[1]["operations"], operation("load", 100, 106, 600, cargo="C2")),
    call("A", 130, 136, operation("discharge", 130, 136, 600, cargo="C2")),
]


def test_new_prices_hold_only_from_as_of_however_many_nights_follow():
    baseline = checked(desk(), V1=THERE_AND_BACK)
    dearer = desk(price=200, hire=480, call_cost=300, freight=1)
    plan = kept(dearer, baseline, 70)
    first, second = plan.routes[0].voyages
    assert first == baseline.routes[0].voyages[0]
    # From hour 70: 66 hours of hire, 3 t idle, 2 t in port, 24 t at sea and one call.
    assert baseline.profit - plan.profit == pytest.approx(66 * 10 + 29 * 100 + 200)
    assert second.costs.hire == pytest.approx(24 * 10 + 66 * 20)
    assert kept(dearer, plan, 90).profit == pytest.approx(plan.profit)
    assert kept(desk(price=999), plan, 140).profit == pytest.approx(plan.profit)


def test_a_new_rate_leaves_the_stock_of_the_past_as_it_was():
    scenario = laycan.read_scenario(CASES / "changed-rate.json")
    baseline = laycan.parse_plan(json.loads((CASES / "changed-rate-baseline.json").read_text()))
    as_of = datetime(2027, 2, 15, tzinfo=UTC)
    situation = Situation(scenario, baseline=baseline, as_of=as_of)
    plan = situation.plan(situation.draft(baseline))
    for result in (plan, laycan.check(scenario, plan)):
        for before, after in zip(baseline.inventory, result.inventory, strict=True):
            past = [[each.level for each in stock.levels if each.at < as_of] for stock in (before, after)]
            assert past[1] == pytest.approx(past[0], abs=0.01)
    rates = {stock.storage: [each.rate_per_day for each in stock.rates] for stock in plan.inventory}
    assert all(rates[storage.id][-1] == storage.rate_per_day for storage in scenario.storages)
    assert len(rates["Oslo"]) == 2


@pytest.mark.parametrize(("delay", "knots", "feasible"), [(2, 10, True), (6, 12, True), (12, 12, False)])
def test_a_vessel_at_sea_makes_up_a_delay_as_far_as_it_must_and_can(delay, knots, feasible):
    baseline = checked(desk(), V1=THERE_AND_BACK)
    plan = kept(desk(actuals={"delays": [{"vessel": "V1", "at": at(28), "hours": delay}]}), baseline, 28)
    assert (plan.routes[0].calls[1].passage.speed_knots, plan.feasible) == (pytest.approx(knots), feasible)


def test_more_work_costs_the_days_since_the_last():
    baseline = checked(desk(), V1=trip())
    situation = Situation(laycan.parse_scenario(desk()), baseline=baseline, as_of=START + timedelta(hours=70))
    assert situation.problem.vessels[0].cost_if_used == pytest.approx(240 + 2.4 * 100)


@pytest.mark.parametrize("method", ["auto", "icgr", "exact"])
@pytest.mark.parametrize(("freight", "profit"), [(3800, 0), (3900, 60)])
def test_hire_runs_on_through_a_delay_that_is_not_over(method, freight, profit):
    # Delivered at hour 137: 2,740 of hire, and 1,100 for the passage.
    data = coast(
        vessels=[vessel("V1", hire_per_day=480)],
        cargoes=[cargo(load_window=period(10, 200), freight=freight)],
        actuals={"delays": [{"vessel": "V1", "at": at(1), "hours": 100}]},
    )
    plan = laycan.solve(laycan.parse_scenario(data), laycan.Options(method=method, iterations=200))
    assert plan.profit == pytest.approx(profit)
    assert plan.solver.optimal or method != "exact"


def test_a_replan_speeds_up_to_win_back_the_buffer():
    data = desk(buffer_hours=2)
    baseline = laycan.solve(laycan.parse_scenario(data), laycan.Options(iterations=200))
    assert baseline.routes[0].calls[1].passage.speed_knots == pytest.approx(10)
    delayed = laycan.parse_scenario(
        data | {"actuals": {"delays": [{"vessel": "V1", "at": at(9), "hours": 2}]}}
    )
    plan = laycan.solve(delayed, laycan.Options(iterations=200), baseline=baseline)
    assert plan.profit < baseline.profit
    assert (plan.tightest[0].cargo, plan.tightest[0].slack_hours) == ("C1", pytest.approx(2, abs=1e-3))
