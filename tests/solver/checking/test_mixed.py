"""Rules 16 to 19, and slack."""

import pytest

from laycan import InvalidInputError
from tests.support.handmade import (
    call,
    cargo,
    checked,
    coast,
    faults,
    operation,
    parcel_trip,
    storage,
    trip,
    vessel,
    with_pair,
)
from tests.support.scenarios import at, period

HOLDS = [{"id": "fore", "capacity": 400}, {"id": "mid", "capacity": 400}, {"id": "aft", "capacity": 400}]


def network(supply=None, demand=None, **parts):
    ends = [storage("S", "A", 24, **supply or {}), storage("D", "B", -24, **demand or {})]
    return coast(storages=ends, **parts)


def delivery(quantity=300, start=10):
    return trip(start, quantity, loads={"storage": "S"}, discharges={"storage": "D"})


def beside_product(holds, hold="aft", out_of=None):
    """300 of product, then the cargo."""
    product = {"compartment": hold} if hold else {}
    loads = (
        operation("load", 10, 13, 300, storage="S", **product),
        operation("load", 13, 19, 600, cargo="C1", compartments=holds),
    )
    discharges = (
        operation("discharge", 43, 46, 300, storage="D", **product),
        operation("discharge", 46, 52, 600, cargo="C1", compartments=out_of or holds),
    )
    return [call("A", 10, 19, *loads), call("B", 43, 52, *discharges)]


@pytest.mark.parametrize(
    ("route", "found"),
    [
        (beside_product(["fore", "mid"]), []),
        (beside_product(["fore"]), [(17, "over_capacity", 200)]),
        (beside_product(["fore", "aft"]), [(17, "products_mixed", 300), (17, "compartment_taken", 300)]),
        (beside_product(["fore", "mid"], out_of=["aft"]), [(17, "wrong_compartments", 600)]),
    ],
)
def test_a_cargo_has_whole_compartments_to_itself(route, found):
    scenario = network(cargoes=[cargo()], vessels=[vessel("V1", compartments=HOLDS)])
    assert faults(checked(scenario, V1=route)) == found


def test_a_loading_must_say_which_compartments_it_fills():
    with pytest.raises(InvalidInputError, match=r"operations\[0\].compartments"):
        checked(coast(cargoes=[cargo()], vessels=[vessel("V1", compartments=HOLDS)]), V1=trip())


@pytest.mark.parametrize(("capacity", "found"), [(900, []), (850, [(4, "over_capacity", 50)])])
def test_in_one_hold_a_cargo_and_a_product_share_the_capacity(capacity, found):
    scenario = network(cargoes=[cargo()], vessels=[vessel("V1", capacity=capacity)])
    assert faults(checked(scenario, V1=beside_product(None, hold=None))) == found


def test_a_parcel_from_a_shared_source_belongs_to_the_pair_of_its_sink():
    scenario = with_pair(freight_per_unit=1)
    scenario["storages"].append(storage("E", "C", -1))
    scenario["inventory_pairs"].append(
        scenario["inventory_pairs"][0] | {"id": "Q", "sink": "E", "freight_per_unit": 10}
    )
    to_e = trip(20, 100, "C", {"storage": "S", "parcel": "x"}, {"storage": "E", "parcel": "x"})
    plan = checked(scenario, V1=parcel_trip(10, 300, "x"), V2=to_e)
    assert (plan.feasible, plan.revenue) == (True, 1300)
    assert [route.calls[0].operations[0].pair for route in plan.routes] == ["P", "Q"]


def test_each_figure_of_a_forecast_holds_until_the_next_that_gives_it():
    forecast = [
        {"from": at(200), "shortage_cost_per_unit": 5},
        {"from": at(100), "rate_per_day": -240},
        {"from": at(120), "shortage_cost_per_unit": 2},
    ]
    plan = checked(network(demand={"forecast": forecast}))
    # 400 is left at hour 100, and lasts until hour 140.
    assert plan.feasible
    assert (plan.inventory[1].shortage, plan.costs.shortage) == pytest.approx((1000, 600 * 2 + 400 * 5))
    assert faults(checked(network(demand={"forecast": forecast[:2]}))) == [(7, "stock_below_min", 600)]


def test_production_that_finds_the_storage_full_is_lost_and_paid_for():
    plan = checked(network(supply={"max": 600, "overflow_cost_per_unit": 3}))
    assert (plan.feasible, plan.inventory[0].highest) == (True, 600)
    assert (plan.inventory[0].overflow, plan.costs.overflow, plan.profit) == pytest.approx((140, 420, -420))


def test_the_level_at_the_end_keeps_to_its_own_limits():
    scenario = network(supply={"end_max": 500}, demand={"end_min": 500})
    assert faults(checked(scenario)) == [(18, "end_above_max", 240), (18, "end_below_min", 240)]
    assert checked(scenario, V1=delivery()).feasible


@pytest.mark.parametrize(("start", "revenue"), [(10, 600), (212, 200)])
def test_a_demand_storage_pays_for_what_has_flowed_in_by_the_end(start, revenue):
    plan = checked(network(demand={"price_per_unit": 2}), V1=delivery(start=start))
    assert (plan.revenue, plan.freight.network) == pytest.approx((revenue, revenue))


def test_a_transfer_may_take_a_fixed_time_and_start_on_a_slot():
    fixed = {"handling_per_day": None, "transfer_hours": 3}
    assert checked(network(fixed, fixed, slot_hours=9), V1=delivery(start=9)).feasible
    assert faults(checked(network(fixed, slot_hours=9), V1=delivery(start=10))) == [(19, "off_slot", 1)] * 2
    assert faults(checked(network(fixed), V1=delivery(200))) == [(3, "wrong_duration", 1)]


def test_full_cargoes_fill_the_vessel_and_go_to_one_storage():
    scenario = network(vessels=[vessel("V1", capacity=300, full_cargoes=True)])
    assert checked(scenario, V1=delivery()).feasible
    assert faults(checked(scenario, V1=delivery(200))) == [(19, "not_full_cargo", 100)]
    in_part = [delivery()[0], call("B", 37, 38, operation("discharge", 37, 38, 100, storage="D"))]
    assert faults(checked(scenario, V1=in_part)) == [(19, "not_full_cargo", 200)]


def slacks(plan):
    return [op.slack_hours for route in plan.routes for each in route.calls for op in each.operations]


@pytest.mark.parametrize(
    ("terms", "ship", "expected"),
    [
        ({}, {}, [10, 200]),
        ({"discharge_window": period(0, 43)}, {}, [3, 3]),
        ({"discharge_window": period(0, 60)}, {"off_hire": [period(48, 100)]}, [2, 2]),
    ],
)
def test_slack_is_the_least_in_hand_here_or_further_on(terms, ship, expected):
    plan = checked(coast(cargoes=[cargo(**terms)], vessels=[vessel("V1", **ship)]), V1=trip())
    assert slacks(plan) == expected
    assert (plan.tightest[0].cargo, plan.tightest[0].slack_hours) == ("C1", expected[0])


@pytest.mark.parametrize("pumped", [2400, 60, None])
def test_a_vessel_can_be_later_by_its_slack_and_no_more(pumped):
    scenario = with_pair() | {"end": at(400)}
    scenario["storages"][0] |= {"max": 5000, "initial": 1000}
    scenario["storages"][1] |= {"handling_per_day": pumped, "max": 2000, "initial": 700}

    def plan(late):
        arrives = 40 + late
        done = arrives + (24 * 600 / pumped if pumped else 0)
        discharge = operation("discharge", arrives, done, 600, storage="D", parcel="P#1")
        return checked(scenario, V1=[parcel_trip(10 + late, 600)[0], call("B", arrives, done, discharge)])

    slack = slacks(plan(0))[0]
    assert plan(slack - 0.01).feasible
    assert not plan(slack + 0.01).feasible
