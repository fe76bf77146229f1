"""Break-even freights use the whole voyage estimate, and a place obeys every rule of a mixed scenario."""

import json
import random

import pytest

from laycan import Options, assess, parse_cargo, parse_plan, parse_scenario
from laycan.solver.explaining.best_placements import best_placements
from laycan.solver.explaining.routes import Routes
from laycan.solver.model.draft import NONE
from laycan.solver.model.plan import Plan
from laycan.solver.situation import Situation
from tests.solver.explaining.test_reasons import one_vessel, reason
from tests.support.handmade import cargo, coast, trip, vessel
from tests.support.scenarios import period, random_tramp
from tests.support.shared import shared_files

FUELS = [{"id": "oil", "price_per_tonne": 100}]


def two_speeds(**fields):
    """The 240 miles take 24 hours and 1,000 of fuel, or 16 hours and 2,000."""
    speeds = [
        {"knots": knots, "laden_fuel_per_day": tonnes, "ballast_fuel_per_day": tonnes}
        for knots, tonnes in ((10, 10), (15, 30))
    ]
    ship = {"id": "V1", "capacity": 1000, "open_port": "A", "speeds": speeds, "sea_fuel": "oil"}
    return coast(vessels=[ship | fields], fuels=FUELS)


@pytest.mark.parametrize(
    ("fields", "due", "expected"),
    [
        ({}, 100, 1100),
        ({}, 36, 1600),
        ({"hire_per_day": 2400}, 100, 1100 + 100 * 46),
        ({"hire_per_day": 4800}, 100, 2100 + 200 * 38),
        ({"fuel_per_port_day": 4, "fuel_per_idle_day": 2.4}, 100, 1100 + 200 + 100),
    ],
)
def test_a_break_even_is_at_the_best_speed_with_hire_and_port_fuel(fields, due, expected):
    entry = reason(cargo(freight=1, discharge_window=period(0, due)), data=two_speeds(**fields))
    assert (entry.reason, entry.break_even_freight) == ("does_not_pay", pytest.approx(expected))


def test_a_break_even_is_before_commission_and_counts_where_the_vessel_ends():
    data = one_vessel()
    data["ports"][1]["end_value"] = -800
    left = cargo(freight=1000, commission_percent=5)
    assert reason(left, data=data).break_even_freight == pytest.approx(2000)
    answer = assess(parse_scenario(data), Plan(routes=[]), parse_cargo(left), Options(iterations=100))
    assert (answer.profit_change, answer.break_even_freight) == pytest.approx((-950, 2000))
    assert answer.voyage.costs.commission == pytest.approx(50)


@pytest.mark.parametrize(("first", "second"), [({"sole_cargo": True}, {}), ({}, {"sole_cargo": True})])
def test_nothing_is_placed_beside_a_sole_cargo(first, second):
    entry = reason(
        cargo("C2", quantity=300, **second), cargo(fixed=True, **first), data=one_vessel(), V1=trip()
    )
    assert (entry.reason, entry.break_even_freight) == ("fleet_better_used", None)


def test_a_draft_limit_says_how_much_the_vessel_could_lift():
    data = one_vessel(draft_m=10, tonnes_per_cm=5)
    data["ports"][1]["max_draft_m"] = 9
    assert "9 m draft limit at B, which lets it lift 500 of the 600" in reason(cargo(), data=data).detail


def test_a_cargo_left_for_the_buffer_s_sake_says_so():
    entry = reason(cargo(load_window=period(10, 30)), data=one_vessel(open_port="C") | {"buffer_hours": 12})
    assert "leave 6 hours in hand where buffer_hours asks for 12" in entry.detail


def test_a_cargo_waits_for_the_berth_that_another_vessel_holds():
    data = coast(vessels=[vessel("V1"), vessel("V2")])
    data["ports"][0]["berths"] = 1
    left = cargo("C2", load_window=period(10, 12), allowed_vessels=["V2"])
    entry = reason(left, cargo(), data=data, V1=trip())
    assert (entry.late_hours, "other vessels at the berths of A" in entry.detail) == (4, True)


def awkward_desk(seed):
    rng, data = random.Random(seed), random_tramp(seed, pairs=0)
    data |= {"fuels": FUELS} | ({"slot_hours": 6} if seed % 4 == 0 else {})
    for port in data["ports"]:
        port |= {"end_value": rng.randrange(-3000, 3000)} | ({"berths": 1} if seed % 2 else {})
    for ship in data["vessels"]:
        knots, capacity = ship.pop("speed_knots"), ship["capacity"]
        speeds = [
            {"knots": knots * f, "laden_fuel_per_day": 40 * f**3, "ballast_fuel_per_day": 30 * f**3}
            for f in (0.7, 1, 1.2)
        ]
        ship |= {
            "speeds": speeds,
            "sea_fuel": "oil",
            "hire_per_day": rng.choice([0, 3000]),
            "fuel_per_port_day": 5,
        }
        for field in ("fuel_per_sailing_day", "onboard"):
            ship.pop(field, None)
        if seed % 3 == 0:
            ship["compartments"] = [{"id": f"H{n}", "capacity": capacity / 4} for n in range(4)]
            del ship["capacity"]
    for each in data["cargoes"]:
        each |= {"kind": "spot", "sole_cargo": rng.random() < 0.3, "commission_percent": 2.5}
        each.pop("relet_cost", None)
    return data


def test_each_place_passes_the_checker_and_earns_what_was_said():
    placed = exact = 0
    for seed in range(24):
        situation = Situation(parse_scenario(awkward_desk(seed)))
        problem, draft = situation.problem, [[] for _ in situation.problem.vessels]
        for index in range(len(problem.cargoes)):
            before = situation.plan(draft).profit
            found = best_placements(Routes(problem, draft, hold_parcels=False), [index]).get(index)
            if found:
                draft[found.rerouting.vessel] = found.rerouting.steps
                plan = situation.plan(draft)
                assert plan.violations == [], seed
                assert plan.profit - before == pytest.approx(found.rerouting.gain, abs=2500), seed
                placed += 1
                exact += plan.profit - before == pytest.approx(found.rerouting.gain, abs=0.1)
    assert placed >= 80
    assert exact >= 0.7 * placed


@pytest.mark.parametrize("path", shared_files("desks/*.reference.json")[:2])
def test_a_cargo_struck_from_a_desk_s_reference_plan_is_put_back_for_as_much(path):
    situation = Situation(
        parse_scenario(json.loads(path.with_name(path.name.replace(".reference", "")).read_text()))
    )
    whole = situation.draft(parse_plan(json.loads(path.read_text())))
    profit = situation.plan(whole).profit
    for index in {step.cargo for route in whole[:2] for step in route} - {NONE}:
        draft = [[step for step in route if step.cargo != index] for route in whole]
        found = best_placements(Routes(situation.problem, draft, hold_parcels=False), [index])[
            index
        ].rerouting
        draft[found.vessel] = found.steps
        plan = situation.plan(draft)
        assert plan.feasible
        assert plan.profit >= profit - 1
