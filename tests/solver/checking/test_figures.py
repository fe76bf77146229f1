import json

import pytest

from laycan.solver.errors import InvalidInputError
from laycan.solver.model.parsing import parse_document
from laycan.solver.model.plan import Plan
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.plan import check
from tests.support.handmade import cargo, checked, coast, faults, hours, parcel_trip, trip, vessel, with_pair
from tests.support.scenarios import at, period


def test_days_and_earnings_add_up_for_a_vessel_and_the_fleet():
    burning = vessel(
        "V1", open_port="C", fuel_per_sailing_day=20, fuel_per_port_day=4, off_hire=[period(216, 300)]
    )
    scenario = coast(cargoes=[cargo(load_window=period(0, 50))], vessels=[burning, vessel("V2")])
    plan = checked(scenario, V1=trip(24))
    assert plan.routes[0].performance.model_dump() == pytest.approx(
        {"laden_days": 1, "ballast_days": 1, "port_days": 0.5, "idle_days": 6.5, "off_hire_days": 1}
        | {
            "utilisation_percent": 100 * 1.5 / 9,
            "quantity_delivered": 600,
            "revenue": 5000,
            "sailing_cost": 2000,
        }
        | {"port_cost": 200, "tce_per_day": 2800 / 9, "fuel_tonnes": 42, "co2_tonnes": 42 * 3.114}
        | {"voyage_tce_per_day": 2800 / 2.5}
    )
    assert (plan.fleet.idle_days, plan.fleet.fuel_tonnes) == (16.5, 42)
    assert plan.fleet.tce_per_day == pytest.approx(2800 / 19)
    assert plan.routes[1].performance.fuel_tonnes is None


def test_a_storage_reports_its_extremes_and_days_of_cover():
    source, sink = checked(with_pair(), V1=parcel_trip(10, 300)).inventory
    assert (source.lowest, source.highest, sink.lowest, sink.highest) == pytest.approx((239, 920, 80, 680))
    assert (source.days_of_cover, sink.days_of_cover) == pytest.approx((80 / 72, 80 / 72))


def test_a_plans_own_figures_are_not_believed():
    scenario = coast(cargoes=[cargo()])
    document = json.loads(checked(scenario, V1=trip(25)).model_dump_json())
    document |= {"profit": 1e9, "feasible": True, "violations": []}
    plan = check(parse_scenario(scenario), parse_document(Plan, document))
    assert (plan.feasible, plan.profit) == (False, 3900)


def test_a_plans_moments_without_an_offset_are_local_to_the_port():
    scenario = coast(cargoes=[cargo()])
    scenario["ports"][0]["timezone"] = "Asia/Jakarta"
    calls = trip()
    calls[0]["operations"][0] |= {"start": "2027-03-15T17:00", "end": "2027-03-15T23:00"}
    plan = checked(scenario, V1=calls)
    assert plan.feasible
    assert hours(plan.routes[0].calls[0].operations[0].start) == 10


def test_moments_rounded_to_the_second_pass_but_a_minute_does_not():
    scenario = coast(cargoes=[cargo()])
    assert checked(scenario, V1=trip(20 + 1 / 3600)).feasible
    assert not checked(scenario, V1=trip(20 + 1 / 60)).feasible


def test_a_reading_replaces_the_level():
    scenario = with_pair() | {"actuals": {"readings": [{"storage": "D", "at": at(100), "level": 400}]}}
    assert faults(checked(scenario, V1=parcel_trip(10, 300))) == [(7, "stock_below_min", 20)]


def test_what_history_broke_is_listed_apart():
    plan = checked(coast(cargoes=[cargo()]), as_of=30, V1=trip(25))
    assert plan.feasible
    assert [violation.kind for violation in plan.past_violations] == ["after_window"]
    assert not checked(coast(cargoes=[cargo(kind="contract")]), as_of=200).feasible


def test_a_plan_must_agree_with_the_actuals():
    report = {"vessel": "V1"} | trip(11)[0]["operations"][0]
    for actuals, kind in [
        ({"operations": [report]}, "actual_ignored"),
        ({"positions": [{"vessel": "V1", "port": "C", "at": at(50)}]}, "actual_ignored"),
        ({"delays": [{"vessel": "V1", "at": at(20), "hours": 5}]}, "arrives_too_early"),
    ]:
        plan = checked(coast(cargoes=[cargo()], actuals=actuals), V1=trip())
        assert [violation.kind for violation in plan.violations] == [kind]


def test_a_plan_that_names_what_the_scenario_lacks_is_bad_input():
    with pytest.raises(InvalidInputError) as raised:
        checked(with_pair(), V11=trip(loads={"storage": "S"}, discharges={"cargo": "C9"}))
    assert [error.path for error in raised.value.errors] == [
        "routes[0].vessel",
        "routes[0].calls[0].operations[0].parcel",
        "routes[0].calls[1].operations[0].cargo",
    ]
    assert "did you mean 'V1'" in str(raised.value)


def test_a_vast_max_quantity_does_not_excuse_a_parcel_below_the_minimum():
    plan = checked(with_pair(min_quantity=400, max_quantity=1e9), V1=parcel_trip(100, 300))
    assert faults(plan) == [(6, "wrong_quantity", 100)]
