"""For each rule on vessels, cargoes and ports, a plan that breaks that rule and no other."""

import pytest

from tests.support.handmade import (
    call,
    cargo,
    checked,
    coast,
    faults,
    operation,
    parcel_trip,
    trip,
    vessel,
    with_pair,
)
from tests.support.scenarios import at, period


def with_port(scenario, index, **fields):
    scenario["ports"][index] |= fields
    return scenario


def test_a_sound_plan_breaks_nothing():
    plan = checked(coast(cargoes=[cargo()]), V1=trip())
    assert plan.feasible
    assert plan.violations == []


def test_rule_1_a_vessel_starts_at_its_open_time():
    scenario = coast(cargoes=[cargo()], vessels=[vessel("V1", open_at=at(12))])
    assert faults(checked(scenario, V1=trip())) == [(1, "arrives_too_early", 2)]


def test_rule_1_a_vessel_must_sail_from_its_open_port():
    scenario = coast(cargoes=[cargo()], vessels=[vessel("V1", open_port="C")])
    assert faults(checked(scenario, V1=trip())) == [(1, "arrives_too_early", 14)]


def test_rule_1_sailing_takes_distance_over_speed():
    scenario = coast(cargoes=[cargo()], vessels=[vessel("V1", speed_knots=8)])
    assert faults(checked(scenario, V1=trip())) == [(1, "arrives_too_early", 6)]


def test_rule_1_a_vessel_ends_empty():
    assert faults(checked(coast(cargoes=[cargo()]), V1=trip()[:1])) == [(1, "not_discharged", 600)]


def test_rule_1_cargo_aboard_at_the_start_is_discharged_too():
    scenario = coast(cargoes=[cargo()], vessels=[vessel("V1", onboard=[{"cargo": "C1"}])])
    assert faults(checked(scenario)) == [(1, "not_discharged", 600)]
    assert checked(scenario, V1=trip()[1:]).profit == 5000 - 1000 - 100


def test_rule_1_draft_and_allowed_ports_keep_a_vessel_out():
    deep = with_port(coast(cargoes=[cargo()], vessels=[vessel("V1", draft_m=12)]), 1, max_draft_m=11.5)
    assert faults(checked(deep, V1=trip())) == [(1, "draft_exceeded", 0.5)]
    barred = coast(cargoes=[cargo()], vessels=[vessel("V1", allowed_ports=["A"])])
    assert faults(checked(barred, V1=trip())) == [(1, "port_not_allowed", 1)]


@pytest.mark.parametrize(("spell", "fault"), [((20, 25), (1, "off_hire", 5)), ((11, 13), (3, "off_hire", 2))])
def test_a_vessel_off_hire_neither_sails_nor_works(spell, fault):
    scenario = coast(cargoes=[cargo()], vessels=[vessel("V1", off_hire=[period(*spell)])])
    assert faults(checked(scenario, V1=trip())) == [fault]


def test_rule_2_a_call_takes_its_hours_but_not_at_the_open_port():
    scenario = with_port(with_port(coast(cargoes=[cargo()]), 0, call_hours=50), 1, call_hours=3)
    assert faults(checked(scenario, V1=trip())) == [(2, "vessel_not_ready", 3)]


def test_rule_2_operations_do_not_overlap():
    scenario = coast(cargoes=[cargo(quantity=400), cargo("C2", quantity=400)])
    loads = [operation("load", 10, 14, 400, cargo="C1"), operation("load", 13, 17, 400, cargo="C2")]
    discharges = [
        operation("discharge", 41, 45, 400, cargo="C1"),
        operation("discharge", 45, 49, 400, cargo="C2"),
    ]
    plan = checked(scenario, V1=[call("A", 10, 17, *loads), call("B", 41, 49, *discharges)])
    assert faults(plan) == [(2, "vessel_not_ready", 1)]


def test_rule_2_a_vessel_finishes_before_it_leaves():
    calls = trip()
    calls[0]["departure"] = at(15)
    assert faults(checked(coast(cargoes=[cargo()]), V1=calls)) == [(2, "leaves_too_early", 1)]


@pytest.mark.parametrize(("per_day", "wrong_by"), [(1200, 6), (4800, 3)])
def test_rule_3_an_operation_takes_quantity_over_rate(per_day, wrong_by):
    plan = checked(coast(cargoes=[cargo(discharge_per_day=per_day)]), V1=trip())
    assert faults(plan) == [(3, "wrong_duration", wrong_by)]


@pytest.mark.parametrize(
    ("start", "expected"), [(8, [(3, "before_window", 2)]), (20, []), (21.5, [(3, "after_window", 1.5)])]
)
def test_rule_3_only_the_start_must_lie_in_the_window(start, expected):
    assert faults(checked(coast(cargoes=[cargo()]), V1=trip(start))) == expected


@pytest.mark.parametrize(("end", "expected"), [(40, []), (39, [(3, "after_end", 1)])])
def test_rule_3_an_operation_starts_by_the_end(end, expected):
    assert faults(checked(coast(cargoes=[cargo()], end=at(end)), V1=trip())) == expected


def test_rule_4_a_cargo_goes_whole():
    calls = [trip()[0], call("B", 40, 45, operation("discharge", 40, 45, 500, cargo="C1"))]
    assert faults(checked(coast(cargoes=[cargo()]), V1=calls)) == [(4, "not_whole", 100)]
    assert faults(checked(coast(cargoes=[cargo()]), V1=trip(quantity=550))) == [(4, "wrong_quantity", 50)]


def test_rule_4_a_cargo_is_loaded_once_and_paid_once():
    plan = checked(coast(cargoes=[cargo()]), V1=trip(), V2=trip())
    assert faults(plan) == [(4, "loaded_twice", 1)]
    assert plan.revenue == 5000


def test_rule_4_a_vessel_discharges_only_what_it_loaded():
    assert faults(checked(coast(cargoes=[cargo()]), V2=trip()[1:])) == [(4, "not_aboard", 600)]


def test_rule_4_a_cargo_goes_between_its_own_ports_on_an_allowed_vessel():
    assert faults(checked(coast(cargoes=[cargo()]), V1=trip(to="C"))) == [(4, "wrong_port", 1)]
    plan = checked(coast(cargoes=[cargo(allowed_vessels=["V2"])]), V1=trip())
    assert faults(plan) == [(4, "vessel_not_allowed", 1)]


def test_rule_4_cargoes_aboard_together_share_the_capacity():
    loads = [operation("load", 10, 16, 600, cargo="C1"), operation("load", 16, 22, 600, cargo="C2")]
    discharges = [
        operation("discharge", 46, 52, 600, cargo="C1"),
        operation("discharge", 52, 58, 600, cargo="C2"),
    ]
    plan = checked(
        coast(cargoes=[cargo(), cargo("C2")]), V1=[call("A", 10, 22, *loads), call("B", 46, 58, *discharges)]
    )
    assert faults(plan) == [(4, "over_capacity", 200)]


def test_moloo_lets_the_owner_choose_within_the_tolerance():
    scenario = coast(cargoes=[cargo(tolerance={"percent": 10, "option": "moloo"})])
    assert checked(scenario, V1=trip(quantity=660)).feasible
    assert faults(checked(scenario, V1=trip(quantity=530))) == [(4, "wrong_quantity", 10)]


def test_molco_holds_room_and_port_time_for_the_most_the_charterer_may_choose():
    scenario = coast(cargoes=[cargo(tolerance={"percent": 10, "option": "molco"})])
    assert faults(checked(scenario, V1=trip())) == [(2, "leaves_too_early", 0.6)] * 2
    calls = [
        call("A", 10, 16.6, operation("load", 10, 16, 600, cargo="C1")),
        call("B", 41, 47.6, operation("discharge", 41, 47, 600, cargo="C1")),
    ]
    assert checked(scenario, V1=calls).feasible
    scenario["vessels"][0]["capacity"] = 650
    assert faults(checked(scenario, V1=calls)) == [(4, "over_capacity", 10)]


@pytest.mark.parametrize(
    "terms",
    [
        {"kind": "contract"},
        {"fixed": True},
        {"pinned_vessel": "V1"},
        {"kind": "contract", "relet_cost": 1, "fixed": True},
    ],
)
def test_rule_5_a_promised_cargo_is_carried(terms):
    assert faults(checked(coast(cargoes=[cargo(**terms)]))) == [(5, "not_carried", 600)]


def test_rule_5_a_contract_cargo_may_be_relet_and_a_spot_cargo_left():
    plan = checked(coast(cargoes=[cargo(kind="contract", relet_cost=700), cargo("C2")]))
    assert (plan.feasible, plan.profit, plan.costs.relet) == (True, -700, 700)
    assert [(left.cargo, left.relet) for left in plan.unserved] == [("C1", True), ("C2", False)]


def test_rule_5_a_pinned_cargo_stays_on_its_vessel():
    assert faults(checked(coast(cargoes=[cargo(pinned_vessel="V2")]), V1=trip())) == [(5, "pin_broken", 1)]


@pytest.mark.parametrize(
    ("port", "fields", "expected"),
    [
        (1, {"open_hours": [{"from": "07:00", "to": "15:00"}]}, [(9, "port_closed", 1)]),
        (0, {"open_hours": [{"from": "18:00", "to": "06:00"}]}, [(9, "port_closed", 2)]),
        (1, {"closures": [period(30, 43)]}, [(9, "port_closed", 3)]),
        (1, {"open_hours": [{"from": "22:00", "to": "02:00"}], "timezone": "Asia/Jakarta"}, []),
        (0, {"open_hours": [{"from": "15:30", "to": "16:30"}]}, []),
    ],
)
def test_rule_9_vessels_enter_and_leave_in_open_hours_but_work_at_any(port, fields, expected):
    assert faults(checked(with_port(coast(cargoes=[cargo()]), port, **fields), V1=trip())) == expected


def test_rule_9_leaving_the_open_port_waits_for_its_hours_even_without_a_call_there():
    scenario = with_port(coast(), 0, open_hours=[{"from": "07:00", "to": "15:00"}])
    assert faults(checked(scenario, V1=[call("B", 24, 24)])) == [(1, "arrives_too_early", 7)]


def test_rule_10_profit_is_freight_less_every_cost():
    handling = [{"vessel": "V1", "load_cost": 30, "discharge_cost": 40}]
    scenario = with_pair(freight_per_unit=2) | {
        "cargoes": [
            cargo(freight=None, freight_per_unit=10, handling=handling),
            cargo("C2", kind="contract", relet_cost=700),
        ]
    }
    scenario["storages"][0] |= {"setup_cost": 11, "cost_per_unit": 0.5}
    scenario["storages"][1] |= {"shortage_cost_per_unit": 10}
    scenario["legs"].append({"from": "B", "to": "A", "vessel": "V2", "hours": 24, "cost": 1234})
    plan = checked(scenario, V1=trip(), V2=parcel_trip(150, 300))
    assert plan.feasible
    assert plan.freight.model_dump() == {"contract": 0, "spot": 6000, "pairs": 600, "network": 0}
    assert plan.costs.model_dump(exclude_defaults=True) == pytest.approx(
        {"sailing": 2234, "port": 431, "relet": 700, "shortage": 310}
    )
    assert plan.profit == pytest.approx(6600 - 3675)
