"""Speeds, ways, hire, end values, drafts, the buffer and stock terms, on cases worked out on paper."""

import json

import pytest

from laycan import Options, parse_scenario, solve
from tests.support.handmade import cargo, coast, hours, storage, with_pair
from tests.support.scenarios import at, period
from tests.support.searching import operations, parcel_sizes, searched
from tests.support.shared import DATA, needs_shared

# A leg of 240 miles burns 10 tonnes at 10 knots, and 20 at 15.
SPEEDS = [
    {"knots": 10, "laden_fuel_per_day": 10, "ballast_fuel_per_day": 10},
    {"knots": 15, "laden_fuel_per_day": 30, "ballast_fuel_per_day": 30},
]


def desk(*cargoes, ship=None, **parts):
    steamer = {"id": "V1", "open_port": "A", "capacity": 1000, "speeds": SPEEDS, "sea_fuel": "oil"} | (
        ship or {}
    )
    return (
        coast(vessels=[steamer], cargoes=list(cargoes), fuels=[{"id": "oil", "price_per_tonne": 100}]) | parts
    )


def speeds(plan):
    return [call.passage.speed_knots for call in plan.routes[0].calls if call.passage]


def backhaul(closes, **terms):
    return cargo("C2", load_port="B", discharge_port="A", load_window=period(0, closes), **terms)


def test_it_hurries_just_enough_to_catch_a_laycan_that_pays_and_is_slow_after():
    plan = searched(desk(cargo(), backhaul(42)))
    assert speeds(plan) == pytest.approx([12, 10])
    assert plan.profit == pytest.approx(10_000 - 1500 - 1000 - 200)


def test_it_does_not_hurry_for_one_that_does_not_pay_for_the_haste():
    assert speeds(searched(desk(cargo(), backhaul(42, freight=1400)))) == pytest.approx([10])


@pytest.mark.parametrize(("hire", "knots"), [(2900, 10), (3100, 15)])
def test_hire_sets_the_speed(hire, knots):
    assert speeds(searched(desk(cargo(freight=50_000), ship={"hire_per_day": hire}))) == pytest.approx(
        [knots]
    )


@pytest.mark.parametrize(("toll", "via"), [(400, ["cut"]), (600, [])])
def test_it_goes_round_where_the_toll_is_not_worth_it(toll, via):
    data = desk(cargo(), canals=[{"id": "cut", "cost": toll}])
    data["legs"].append({"from": "A", "to": "B", "distance_nm": 120, "via": ["cut"]})
    assert (searched(data).routes[0].calls[-1].passage.via or []) == via


def test_a_cargo_that_loses_is_taken_for_where_it_ends():
    data = desk(cargo(freight=10))
    assert not operations(searched(data))
    data["ports"][1]["end_value"] = 5000
    assert searched(data).profit == pytest.approx(3910)


@pytest.mark.parametrize("terms", [{"sole_cargo": True}, {}])
def test_a_sole_cargo_or_a_shallow_port_keeps_two_cargoes_apart(terms):
    data = desk(
        cargo(quantity=400), cargo("C2", quantity=400, **terms), ship={"draft_m": 10, "tonnes_per_cm": 3}
    )
    data["ports"][1]["max_draft_m"] = 10 if terms else 9
    plan = searched(data)
    assert (plan.feasible, len(plan.unserved)) == (True, 1)


def test_a_tolerance_is_used_up_to_the_draft():
    terms = {"freight": None, "freight_per_unit": 10, "tolerance": {"percent": 30, "option": "moloo"}}
    data = desk(cargo(**terms), ship={"draft_m": 10, "tonnes_per_cm": 3})
    data["ports"][1]["max_draft_m"] = 9
    assert operations(searched(data))[0].quantity == pytest.approx(700)


def test_a_wait_is_moved_to_the_port_where_idle_fuel_is_cheaper():
    data = desk(
        cargo(discharge_window=period(100, 120)), ship={"fuel_per_idle_day": 1}, ets_price_per_tonne=50
    )
    data["fuels"][0]["co2_per_tonne"], data["ports"][1]["ets"] = 3, True
    assert [hours(each.start) for each in operations(searched(data))] == [20, 100]


@pytest.mark.parametrize("method", ["auto", "icgr"])
@pytest.mark.parametrize(("closes", "knots"), [(60, 10), (52, 12), (44, 10)])
def test_a_buffer_is_kept_by_speed_or_by_leaving_a_spot_cargo(method, closes, knots):
    data = desk(cargo(), backhaul(closes), buffer_hours=10)
    plan = solve(parse_scenario(data), Options(method=method, iterations=1000))
    assert speeds(plan)[0] == pytest.approx(knots)
    assert min(each.slack_hours for each in operations(plan)) >= 10 - 1e-5
    assert len(plan.unserved) == (closes == 44)


@pytest.mark.parametrize("relet", [None, 9000])
def test_a_commitment_is_kept_with_as_much_as_can_be_had(relet):
    data = desk(cargo(kind="contract"), backhaul(44, kind="contract", relet_cost=relet), buffer_hours=10)
    plan = searched(data)
    assert (plan.feasible, plan.unserved, speeds(plan)) == (True, [], pytest.approx([15, 10]))


def test_a_buffer_is_kept_before_a_stock_limit():
    data = with_pair() | {"buffer_hours": 24, "fuels": [{"id": "oil", "price_per_tonne": 100}]}
    data["vessels"] = desk()["vessels"]
    data["storages"][1] = storage("D", "B", -72, initial=150)
    assert operations(searched(data), "discharge")[0].slack_hours >= 24 - 1e-5


@pytest.mark.parametrize("method", ["auto", "icgr"])
@pytest.mark.parametrize(
    ("end", "terms", "moved"),
    [
        (1, {"forecast": [{"from": at(120), "rate_per_day": -144}]}, 580),
        (1, {"end_min": 300}, 520),
        (0, {"end_min": 1220 - 876.54321, "end_max": 1220 - 876.54321}, 876.54321),
        (0, {"rate_per_day": 150, "overflow_cost_per_unit": 0.01}, 220),
        (1, {"handling_per_day": None, "transfer_hours": 30}, 220),
    ],
)
def test_a_pair_moves_what_its_stock_terms_ask(method, end, terms, moved):
    data = with_pair()
    data["storages"][end] |= terms
    data["storages"][1]["cost_per_unit"] = 1
    plan = solve(parse_scenario(data), Options(method=method, iterations=2000))
    assert plan.feasible
    assert sum(parcel_sizes(plan)) == pytest.approx(moved, rel=1e-7)


@needs_shared
@pytest.mark.parametrize("size", ["3-vessels-12", "6-vessels-30", "12-vessels-60"])
def test_annealing_comes_within_a_thousandth_of_the_desks_references(size):
    name = f"desk-{size}-cargoes.json"
    references = dict(line.split(",") for line in (DATA / "desks" / "reference.csv").read_text().splitlines())
    plan = searched(json.loads((DATA / "desks" / name).read_text()), 30_000)
    assert plan.feasible
    assert plan.profit >= 0.999 * float(references[name])
