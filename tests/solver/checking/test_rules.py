"""For each rule, a plan that breaks that rule and no other."""

import pytest

from tests.support.handmade import (
    call,
    cargo,
    checked,
    coast,
    faults,
    hours,
    operation,
    parcel_trip,
    storage,
    trip,
    vessel,
    with_pair,
)
from tests.support.scenarios import at, period


def with_port(scenario, index, **fields):
    scenario["ports"][index] |= fields
    return scenario


def network(**parts):
    holds = [{"id": "fore", "capacity": 300}, {"id": "aft", "capacity": 300}]
    storages = [
        storage("S", "A", 0, role="supply"),
        storage("G", "A", 0, role="supply", product="gas"),
        storage("D", "B", -24),
        storage("E", "C", -24),
    ]
    return (
        coast(storages=storages, vessels=[vessel(name, compartments=holds) for name in ("V1", "V2")]) | parts
    )


def pump(action, start, quantity, at_storage, compartment="fore"):
    return operation(
        action, start, start + quantity / 100, quantity, storage=at_storage, compartment=compartment
    )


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


def test_rule_6_a_pair_has_at_most_its_visits():
    routes = {"V1": parcel_trip(10, 150), "V2": parcel_trip(20, 150, "P#2")}
    assert checked(with_pair(), **routes).feasible
    assert faults(checked(with_pair(max_visits=1), **routes)) == [(6, "too_many_visits", 1)]


@pytest.mark.parametrize("limits", [{"min_quantity": 320}, {"max_quantity": 280}])
def test_rule_6_a_parcel_lies_within_the_pairs_sizes(limits):
    assert faults(checked(with_pair(**limits), V1=parcel_trip(10, 300))) == [(6, "wrong_quantity", 20)]


def test_rule_7_stock_is_checked_to_the_end_and_says_where_and_when():
    plan = checked(with_pair())
    assert faults(plan) == [(7, "stock_above_max", 220), (7, "stock_below_min", 220)]
    assert [(v.storage, v.port, hours(v.at)) for v in plan.violations] == [
        ("S", "A", 166.6667),
        ("D", "B", 166.6667),
    ]


def test_rule_7_stock_is_checked_between_operations_not_just_at_the_end():
    # The sink is dry at hour 166.7, and the parcel arrives at hour 177.
    assert faults(checked(with_pair(), V1=parcel_trip(150, 300))) == [(7, "stock_below_min", 31)]


def test_rule_7_a_vessel_may_pump_while_the_storage_fills_but_no_faster():
    # 500 + 3 an hour: by the end of 5.4 hours' pumping from hour 10 there has been 546.2.
    assert checked(with_pair(), V1=parcel_trip(10, 540)).feasible
    assert faults(checked(with_pair(), V1=parcel_trip(10, 550))) == [(7, "stock_below_min", 3.5)]


def test_rule_7_the_transfer_follows_the_set_up():
    scenario = network(storages=[storage("S", "A", 0, role="supply", setup_hours=2)])
    plan = checked(
        scenario, V1=[call("A", 0, 15, operation("load", 10, 15, 300, storage="S", compartment="fore"))]
    )
    assert [(hours(p.at), p.level) for p in plan.inventory[0].levels] == [
        (0, 500),
        (12, 500),
        (15, 200),
        (240, 200),
    ]


def test_rule_7_a_priced_shortage_is_lost_and_paid_for():
    scenario = with_pair()
    scenario["storages"][1] |= {"shortage_cost_per_unit": 10}
    plan = checked(scenario, V1=parcel_trip(150, 300))
    assert plan.feasible
    assert plan.costs.shortage == pytest.approx(310)
    levels = [(hours(point.at), round(point.level, 6)) for point in plan.inventory[1].levels]
    assert levels == [(0, 500), (166.6667, 0), (177, 0), (180, 291), (240, 111)]


def test_rule_7_product_runs_from_supply_to_demand():
    assert faults(checked(network(), V1=[call("B", 24, 25, pump("load", 24, 100, "D"))])) == [
        (7, "wrong_direction", 100)
    ]


def test_rule_8_a_compartment_holds_one_product():
    mixed = [call("A", 0, 2, pump("load", 0, 100, "S"), pump("load", 1, 100, "G"))]
    assert faults(checked(network(), V1=mixed)) == [(8, "products_mixed", 100)]
    apart = [call("A", 0, 2, pump("load", 0, 100, "S"), pump("load", 1, 100, "G", "aft"))]
    assert checked(network(), V1=apart).feasible


def test_a_capacity_that_stands_for_no_limit_excuses_nothing():
    boundless = network(vessels=[vessel("V1", compartments=[{"id": "fore", "capacity": 1e9}])])
    mixed = [call("A", 0, 2, pump("load", 0, 100, "S"), pump("load", 1, 100, "G"))]
    assert faults(checked(boundless, V1=mixed)) == [(8, "products_mixed", 100)]
    from_nothing = [call("B", 24, 25, pump("discharge", 24, 100, "D"))]
    assert faults(checked(boundless, V1=from_nothing)) == [(8, "not_aboard", 100)]

    scenario = with_pair(min_quantity=320, max_quantity=1e9) | {"vessels": [vessel("V1", capacity=1e9)]}
    plan = checked(scenario, V1=parcel_trip(10, 300))
    assert faults(plan) == [(6, "wrong_quantity", 20)]
    assert plan.routes[0].calls[1].passage.laden


def test_rule_8_an_empty_compartment_takes_another_product():
    calls = [
        call("A", 0, 1, pump("load", 0, 100, "S")),
        call("B", 25, 26, pump("discharge", 25, 100, "D")),
        call("A", 50, 51, pump("load", 50, 100, "G")),
    ]
    assert checked(network(), V1=calls).feasible


def test_rule_8_a_compartment_is_neither_overfilled_nor_overdrawn():
    assert faults(checked(network(), V1=[call("A", 0, 4, pump("load", 0, 400, "S"))])) == [
        (8, "over_capacity", 100)
    ]
    assert faults(checked(network(), V1=[call("B", 24, 25, pump("discharge", 24, 100, "D"))])) == [
        (8, "not_aboard", 100)
    ]


def test_a_direct_voyage_has_one_drop():
    calls = [
        call("A", 0, 2, pump("load", 0, 200, "S")),
        call("B", 26, 27, pump("discharge", 26, 100, "D")),
        call("C", 51, 52, pump("discharge", 51, 100, "E")),
    ]
    assert checked(network(max_discharge_ports_per_voyage=2), V1=calls).feasible
    assert faults(checked(network(max_discharge_ports_per_voyage=1), V1=calls)) == [(8, "too_many_drops", 1)]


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


@pytest.mark.parametrize(("second_starts", "expected"), [(1, [(9, "berths_exceeded", 1)]), (2, [])])
def test_rule_9_berths_limit_the_vessels_at_work(second_starts, expected):
    second = [call("A", 0, 4, pump("load", second_starts, 200, "G"))]
    plan = checked(
        with_port(network(), 0, berths=1), V1=[call("A", 0, 4, pump("load", 0, 200, "S"))], V2=second
    )
    assert faults(plan) == expected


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
