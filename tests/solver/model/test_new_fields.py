"""A field that means nothing where it stands is an error, or, where it was released, gets a note."""

import json
from pathlib import Path

import pytest

import laycan
from laycan.solver.model.resolving import resolve
from tests.support.handmade import cargo, checked, coast, storage, vessel, with_pair
from tests.support.scenarios import at

CASES = Path(__file__).parent / "cases"
SPEED = {"knots": 10, "laden_fuel_per_day": 20, "ballast_fuel_per_day": 15}
HOLDS = [{"id": "fore", "capacity": 500}, {"id": "aft", "capacity": 500}]


def with_vessel(**fields):
    fuels = [{"id": "oil", "price_per_tonne": 1}]
    cargoes = [cargo(), cargo("Small", quantity=50, sole_cargo=True), cargo("Other", quantity=50)]
    return coast(fuels=fuels, cargoes=cargoes, vessels=[vessel("V1", **fields)])


def with_storage(rate, **fields):
    return coast(storages=[storage("S", "A", rate, **fields)])


def priced_sink():
    scenario = with_pair()
    scenario["storages"][1]["price_per_unit"] = 1
    return scenario


@pytest.mark.parametrize(
    ("data", "path"),
    [
        (with_vessel(sea_fuel="coal", fuel_per_sailing_day=1), "vessels[0].sea_fuel"),
        (with_vessel(sea_fuel="oil"), "vessels[0].sea_fuel"),
        (with_vessel(eca_fuel="oil", fuel_per_sailing_day=1), "vessels[0].eca_fuel"),
        (with_vessel(speeds=[SPEED]), "vessels[0].speed_knots"),
        (with_vessel(speed_knots=None, speeds=[SPEED, SPEED]), "vessels[0].speeds[1]"),
        (with_vessel(speed_knots=None, speeds=[SPEED, {"knots": 12}]), "vessels[0].speeds[1]"),
        (with_vessel(speed_knots=None, speeds=[{"knots": 9, "laden_fuel_per_day": 1}]), "vessels[0].speeds"),
        (with_vessel(tonnes_per_cm=50), "vessels[0].tonnes_per_cm"),
        (with_vessel(under_way=True), "vessels[0].under_way"),
        (with_vessel(onboard=[{"cargo": "C1"}, {"cargo": "Small"}]), "vessels[0].onboard[1]"),
        (
            with_vessel(compartments=HOLDS, onboard=[{"cargo": "C1"}, {"cargo": "Other"}]),
            "vessels[0].onboard",
        ),
        (
            with_vessel(compartments=HOLDS, onboard=[{"cargo": "C1", "compartments": ["aft"]}]),
            "vessels[0].onboard[0]",
        ),
        (coast(canals=[{"id": "suez"}, {"id": "suez"}]), "canals[1]"),
        (coast(canals=[{"id": "suez"}], avoid_canals=["suez"]), "canals[0].id"),
        (with_storage(-1, overflow_cost_per_unit=1), "storages[0].overflow_cost_per_unit"),
        (with_storage(1, price_per_unit=1), "storages[0].price_per_unit"),
        (priced_sink(), "storages[1].price_per_unit"),
        (with_storage(1, transfer_hours=1), "storages[0].transfer_hours"),
        (with_storage(1, end_min=2000), "storages[0].end_min"),
        (with_storage(1, end_min=20, end_max=10), "storages[0].end_max"),
        (with_storage(1, forecast=[{"from": at(5)}]), "storages[0].forecast[0]"),
        (
            with_storage(1, forecast=[{"from": at(5), "rate_per_day": -1}]),
            "storages[0].forecast[0].rate_per_day",
        ),
        (with_storage(1, forecast=[{"from": at(5), "rate_per_day": 1}] * 2), "storages[0].forecast[1]"),
        (
            with_storage(1, forecast=[{"from": at(5), "shortage_cost_per_unit": 1}]),
            "storages[0].forecast[0].shortage_cost_per_unit",
        ),
    ],
)
def test_one_mistake_gives_one_error_at_its_field(data, path):
    with pytest.raises(laycan.InvalidInputError) as raised:
        laycan.parse_scenario(data)
    assert [error.path for error in raised.value.errors] == [path]


def test_a_shortage_cost_on_a_supply_storage_gets_a_note_that_points_to_overflow():
    (note,) = checked(with_storage(1, shortage_cost_per_unit=5)).notes
    assert "overflow_cost_per_unit" in note


def test_tables_follow_the_ports_in_use():
    scenario = laycan.read_scenario(CASES / "many-unused-ports.json")
    assert len(scenario.ports) > 1000
    assert len(resolve(scenario).ports) < 10
    plan = laycan.solve(scenario, laycan.Options(time_limit_seconds=1e-6))
    assert (plan.feasible, plan.profit) == (True, pytest.approx(70_000))


def test_a_queue_does_not_put_a_cargo_out_of_reach():
    data = json.loads((CASES / "congestion.json").read_text())
    data["ports"][0]["waiting_hours"] = data["ports"][0].pop("call_hours")
    plan = laycan.solve(laycan.parse_scenario(data), laycan.Options(iterations=50))
    assert (plan.feasible, plan.unserved) == (True, [])
