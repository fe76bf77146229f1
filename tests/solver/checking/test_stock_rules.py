"""For each rule on pairs, stock, compartments and berths, a plan that breaks that rule and no other."""

import pytest

from tests.support.handmade import (
    call,
    checked,
    coast,
    faults,
    hours,
    operation,
    parcel_trip,
    storage,
    vessel,
    with_pair,
)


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


@pytest.mark.parametrize(("second_starts", "expected"), [(1, [(9, "berths_exceeded", 1)]), (2, [])])
def test_rule_9_berths_limit_the_vessels_at_work(second_starts, expected):
    second = [call("A", 0, 4, pump("load", second_starts, 200, "G"))]
    data = network()
    data["ports"][0]["berths"] = 1
    plan = checked(data, V1=[call("A", 0, 4, pump("load", 0, 200, "S"))], V2=second)
    assert faults(plan) == expected
