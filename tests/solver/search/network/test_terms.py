"""Forecasts, end limits, voyage economics and the buffer, on networks that can be worked out on paper."""

import json
from pathlib import Path

import pytest

from laycan.solver.generating import generate_network
from tests.support.handmade import hours, storage, vessel
from tests.support.networks import HEURISTICS, network, operations, planned, plant
from tests.support.scenarios import at

each_heuristic = pytest.mark.parametrize("method", HEURISTICS)
TWO_HOLDS = [{"id": "fore", "capacity": 300}, {"id": "aft", "capacity": 200}]
FUEL = {"fuels": [{"id": "oil", "price_per_tonne": 100}]}


def cost(data, method="auto"):
    plan = planned(data, method)
    assert plan.violations == []
    return pytest.approx(-plan.profit, abs=0.01)


def steamer(**fields):
    """A leg costs it 1,000 in 24 hours, or 2,000 in 16."""
    speeds = [
        {"knots": k, "laden_fuel_per_day": f, "ballast_fuel_per_day": f} for k, f in ((10, 10), (15, 30))
    ]
    return {"id": "V1", "capacity": 1000, "open_port": "A", "sea_fuel": "oil", "speeds": speeds} | fields


@each_heuristic
def test_a_forecast_and_an_end_limit_set_what_is_delivered(method):
    sink = storage("D", "B", -40, cost_per_unit=1, forecast=[{"from": at(120), "rate_per_day": -100}])
    assert cost(network(plant(), sink), method) == 1100 + 200
    assert cost(network(plant(), sink | {"end_min": 150}), method) == 1100 + 350


@each_heuristic
def test_it_steams_just_fast_enough_to_be_there_before_the_stock_runs_out(method):
    sink = storage("D", "B", -48, initial=40)
    assert cost(network(plant(handling_per_day=None), sink, vessels=[steamer()], **FUEL), method) == 1600


@each_heuristic
def test_it_steams_fast_where_its_time_is_worth_more_than_the_fuel(method):
    silos = plant(handling_per_day=None), storage("D", "B", -80, handling_per_day=None)
    assert cost(network(*silos, vessels=[steamer(hire_per_day=2400)], **FUEL), method) == 1100 + 2400
    assert cost(network(*silos, vessels=[steamer(hire_per_day=4800)], **FUEL), method) == 2100 + 3200


@each_heuristic
def test_the_draft_at_the_far_end_limits_what_is_loaded(method):
    data = network(plant(), storage("D", "B", -110), vessels=[vessel("V1", draft_m=8, tonnes_per_cm=5)])
    data["ports"][1]["max_draft_m"] = 7
    assert cost(data, method) == 3 * 1100


def test_a_vessel_ends_where_it_is_worth_most():
    data = network(plant(), storage("D", "B", -80), storage("E", "C", -80))
    for port in (1, 2):
        data["ports"][port]["end_value"], data["ports"][3 - port]["end_value"] = 500, 0
        assert cost(data) == 2 * 1100 - 500


def test_overflow_is_paid_for_where_that_is_cheaper_than_lifting():
    def overflowing(price):
        return network(
            storage("S", "A", 80, overflow_cost_per_unit=price, setup_cost=400), storage("D", "B", -1)
        )

    assert cost(overflowing(1)) == 300
    assert cost(overflowing(2)) == 400


def test_a_delivery_that_pays_fills_the_storage_by_the_end():
    data = network(plant(), storage("D", "B", -40, price_per_unit=2))
    assert cost(data) == 1100 - 2 * 900


def test_full_cargoes_on_slots_fill_and_empty_every_compartment():
    fixed = {"handling_per_day": None, "transfer_hours": 12, "cost_per_unit": 1}
    ship = vessel("V1", compartments=TWO_HOLDS, full_cargoes=True)
    data = network(plant(**fixed), storage("D", "B", -60, **fixed), vessels=[ship], slot_hours=24)
    assert cost(data) == 1100 + 2 * 500
    assert {hours(operation.start) % 24 for operation in operations(planned(data))} == {0}


def test_the_buffer_is_kept_at_a_price_and_else_as_much_of_it_as_can_be():
    def arrival(buffer_hours):
        silos = plant(handling_per_day=None), storage("D", "B", -48, initial=60)
        plan = planned(network(*silos, vessels=[steamer()], buffer_hours=buffer_hours, **FUEL))
        assert plan.feasible
        return hours(operations(plan)[1].start)

    # It runs dry at hour 30.
    assert [arrival(hours) for hours in (2, 10, 24)] == pytest.approx([24, 20, 16], abs=0.01)


def test_a_discharge_is_split_around_off_hire():
    data = json.loads(Path(__file__).with_name("network-small-gap.json").read_text())
    assert planned(data, iterations=None).profit == pytest.approx(-145_833.33, abs=0.01)


def test_handling_that_every_plan_pays_does_not_change_the_search():
    def sailing(cost_per_unit):
        data = generate_network(ports=4, vessels=2, days=30, shortages=False)
        for silo in data["storages"]:
            silo["cost_per_unit"] = cost_per_unit * (silo["rate_per_day"] < 0)
        return planned(data, iterations=600).costs.sailing

    assert sailing(1e5) == pytest.approx(sailing(0), rel=0.02)


def test_a_long_way_is_sailed_for_shortages_that_only_several_voyages_repay():
    far = vessel("V1", open_port="C", capacity=100)
    data = network(plant(), storage("D", "B", -100, initial=300, shortage_cost_per_unit=40), vessels=[far])
    data["legs"] = [
        {"from": "A", "to": "B", "hours": 5, "cost": 0},
        *({"from": "C", "to": port, "hours": 24, "cost": 20_000} for port in "AB"),
    ]
    assert cost(data) == 20_000 + 14 * 100


def test_a_token_call_is_made_where_two_legs_cost_less_than_one():
    data = network(plant(), storage("D", "B", -80), storage("E", "C", -1))
    data["legs"][0] = {"from": "A", "to": "B", "hours": 24, "cost": 9000}
    data["storages"][2] |= {"initial": 1000, "cost_per_unit": 9}
    assert cost(data) == 2 * 1100


def test_a_first_plan_is_built_however_short_the_time():
    assert planned(network(plant(), storage("D", "B", -80)), iterations=None, time_limit=1e-9).feasible
