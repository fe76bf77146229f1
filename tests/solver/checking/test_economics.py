"""Rules 11 to 15, on figures worked out on paper or published."""

import csv
import json

import pytest

import laycan
from laycan.solver.model.draft import Step
from laycan.solver.situation import Situation
from tests.support.handmade import call, cargo, checked, coast, faults, hours, operation, trip, vessel
from tests.support.scenarios import at, period
from tests.support.shared import shared_files

# At 10 knots a mile burns 0.1 t laden, and at 15 knots 0.2 t. Half that in ballast.
SPEEDS = [
    {"knots": 10, "laden_fuel_per_day": 24, "ballast_fuel_per_day": 12},
    {"knots": 15, "laden_fuel_per_day": 72, "ballast_fuel_per_day": 36},
]
FUELS = [
    {"id": "oil", "price_per_tonne": 100, "co2_per_tonne": 3, "fueleu_cost_per_tonne": 10},
    {"id": "gas", "price_per_tonne": 200, "co2_per_tonne": 2},
]


def steamer(**fields):
    return {"id": "V1", "capacity": 1000, "open_port": "A", "speeds": SPEEDS, "sea_fuel": "oil"} | fields


def desk(*, ship=None, **parts):
    return coast(**{"fuels": FUELS, "vessels": [ship or steamer()], "cargoes": [cargo()]} | parts)


def sailed(passage_hours, **passage):
    arrives = 16 + passage_hours
    discharge = call("B", arrives, arrives + 6, operation("discharge", arrives, arrives + 6, 600, cargo="C1"))
    return [trip()[0], discharge | ({"passage": passage} if passage else {})]


def with_canal(**terms):
    legs = [
        {"from": "A", "to": "B", "distance_nm": 240},
        {"from": "A", "to": "B", "distance_nm": 60, "via": ["cut"]},
    ]
    return {"legs": legs, "canals": [{"id": "cut", "cost": 2500, "ballast_cost": 100, "hours": 4} | terms]}


def baltic(miles, laden, ballast, eca=(0, 0), ports=({}, {}), terms=None, ship=None):
    """In ballast from B to A, and back laden. The vessel never waits."""
    legs = [
        {"from": a, "to": b, "distance_nm": nm, "eca_nm": in_eca}
        for (a, b), nm, in_eca in zip(("BA", "AB"), miles, eca, strict=True)
    ]
    speeds = [{"knots": 12.5, "ballast_fuel_per_day": ballast}, {"knots": 13, "laden_fuel_per_day": laden}]
    scenario = {
        "start": at(0),
        "end": at(2000),
        "sea_margin_percent": 5,
        "fuels": [{"id": "oil", "price_per_tonne": 500}, {"id": "gas", "price_per_tonne": 500}],
        "ports": [{"id": name} | more for name, more in zip("AB", ports, strict=True)],
        "legs": legs,
        "vessels": [steamer(open_port="B", speeds=speeds, eca_fuel="gas", **ship or {})],
        "cargoes": [
            cargo(load_window=period(0, 2000), load_per_day=300, discharge_per_day=300, **terms or {})
        ],
    }
    parsed = laycan.parse_scenario(scenario)
    situation = Situation(parsed)

    return situation.plan([[Step(True, 600, 0, cargo=0), Step(False, 600, 0, cargo=0)]])


def test_the_baltic_exchanges_tc2_estimate_is_met_to_the_cent():
    plan = baltic(
        (3349, 3348),
        laden=28,
        ballast=22.5,
        eca=(1667, 1658),
        ports=({"call_cost": 56_129.68, "waiting_hours": 24}, {"call_cost": 63_905}),
        terms={"freight": 486_685.42, "commission_percent": 3.75},
        ship={"fuel_per_port_day": 5, "fuel_per_discharge_day": 25},
    )
    (voyage,) = plan.routes[0].voyages
    assert (round(voyage.days, 4), round(voyage.tce_per_day, 2)) == (27.9888, 939.33)
    assert {each.fuel: round(each.tonnes, 2) for each in voyage.bunkers} == {"oil": 291.71, "gas": 352.51}


def test_the_baltic_exchanges_td3c_passages_are_met():
    passages = [call.passage for call in baltic((5812, 5812), laden=70, ballast=53).routes[0].calls]
    figures = [(round(passage.hours / 24, 4), round(passage.fuel_tonnes, 2)) for passage in passages]
    assert figures == [(20.342, 1078.13), (19.5596, 1369.17)]


@pytest.mark.parametrize("path", shared_files("desks/*.reference.json"))
def test_a_desks_reference_plan_has_its_published_profit(path):
    name = path.name.replace(".reference", "")
    profits = dict(csv.reader((path.parent / "reference.csv").read_text().splitlines()))
    plan = laycan.check(
        laycan.read_scenario(path.with_name(name)), laycan.parse_plan(json.loads(path.read_text()))
    )
    assert plan.feasible
    assert plan.profit == pytest.approx(float(profits[name]), abs=0.5)


@pytest.mark.parametrize(
    ("passage_hours", "passage", "knots", "fuel"),
    [(30, {}, 10, 24), (20, {}, 12, 36), (16, {}, 15, 48), (30, {"speed_knots": 12}, 12, 36)],
)
def test_a_passage_has_its_given_speed_or_the_cheapest_in_time(passage_hours, passage, knots, fuel):
    plan = checked(desk(), V1=sailed(passage_hours, **passage))
    taken = plan.routes[0].calls[1].passage
    assert plan.feasible
    assert (taken.speed_knots, taken.fuel_tonnes, plan.costs.sailing) == pytest.approx(
        (knots, fuel, 100 * fuel)
    )


@pytest.mark.parametrize(
    ("parts", "route", "fault"),
    [
        ({}, sailed(15), (1, "arrives_too_early", 1)),
        ({}, sailed(20, speed_knots=10), (1, "arrives_too_early", 4)),
        ({}, sailed(30, speed_knots=16), (11, "wrong_speed", 1)),
        ({}, sailed(30, speed_knots=9), (11, "wrong_speed", 1)),
        ({}, sailed(30, via=["suez"]), (11, "no_such_way", 1)),
        (
            with_canal(max_draft_m=9) | {"ship": steamer(draft_m=10)},
            sailed(30, via=["cut"]),
            (11, "draft_exceeded", 1),
        ),
    ],
)
def test_a_speed_or_way_that_the_vessel_does_not_have_is_a_violation(parts, route, fault):
    assert faults(checked(desk(**parts), V1=route)) == [fault]


@pytest.mark.parametrize(
    ("passage_hours", "via", "canals", "sailing"), [(24, [], 0, 2400), (12, ["cut"], 2500, 600)]
)
def test_the_canal_is_taken_only_where_it_is_worth_its_toll(passage_hours, via, canals, sailing):
    plan = checked(desk(**with_canal()), V1=sailed(passage_hours))
    assert (plan.routes[0].calls[1].passage.via, plan.costs.canals) == (via, canals)
    assert plan.costs.sailing == pytest.approx(sailing)


def test_a_vessels_own_canal_entry_wins():
    parts = with_canal()
    parts["canals"].insert(0, {"id": "cut", "cost": 7, "vessel": "V1"})
    plan = checked(desk(**parts), V1=sailed(24))
    assert (plan.costs.canals, plan.routes[0].calls[1].passage.hours) == (7, 6)


def test_every_line_of_an_estimate():
    burns = {"fuel_per_port_day": 4, "fuel_per_discharge_day": 8, "fuel_per_idle_day": 2.4, "eca_fuel": "gas"}
    ports = [{"id": "A", "ets": True, "end_value": 7}, {"id": "B", "call_cost": 100, "end_value": -300}]
    scenario = desk(
        vessels=[steamer(hire_per_day=240, off_hire=[period(0, 5)], **burns), vessel("V2", hire_per_day=999)],
        ports=ports,
        legs=[{"from": "A", "to": "B", "distance_nm": 240, "eca_nm": 60}],
        cargoes=[cargo(commission_percent=2)],
        ets_price_per_tonne=10,
    )
    plan = checked(scenario, V1=trip())
    # In port A 0.5 t idle and 1 t loading; at sea 18 t of oil and 6 t of gas; in B 2 t.
    lines = {"sailing": 1800 + 1200, "port": 100 + 3.5 * 200, "commission": 100, "hire": 410}
    lines["emissions"] = 1.5 * 20 + (18 * 40 + 6 * 20) / 2
    assert {line: cost for line, cost in plan.costs if cost} == pytest.approx(lines)
    assert plan.end_value == -293
    assert plan.profit == pytest.approx(5000 - 293 - sum(lines.values()))
    (voyage,) = plan.routes[0].voyages
    assert (hours(voyage.start), hours(voyage.end), voyage.days) == (0, 46, pytest.approx(41 / 24))
    assert voyage.tce_per_day == pytest.approx((5000 - sum(lines.values()) + 410) / voyage.days)
    assert voyage.co2_tonnes == pytest.approx(18 * 3 + 9.5 * 2)
    longer = checked(scenario | {"end": at(999)}, V1=trip())
    assert longer.routes[0].performance.voyage_tce_per_day == pytest.approx(voyage.tce_per_day)


def test_a_vessel_that_is_ready_in_its_laycan_has_met_it_however_long_the_queue():
    scenario = coast(cargoes=[cargo()])
    scenario["ports"][0]["waiting_hours"] = 100
    route = [call("A", 20, 126, operation("load", 20, 126, 600, cargo="C1")), trip(120)[1]]
    assert checked(scenario, V1=route).feasible
    assert faults(checked(scenario, V1=trip())) == [(3, "wrong_duration", 100)]


@pytest.mark.parametrize(("port", "limit", "found"), [(0, 9.6, []), (0, 9.5, [0.1]), (1, 9.5, [0.1])])
def test_draft_follows_what_is_aboard_on_arriving_and_leaving(port, limit, found):
    scenario = coast(cargoes=[cargo()], vessels=[vessel("V1", draft_m=10, tonnes_per_cm=10)])
    scenario["ports"][port]["max_draft_m"] = limit
    assert faults(checked(scenario, V1=trip())) == [(1, "draft_exceeded", excess) for excess in found]


@pytest.mark.parametrize("sole", ["C1", "C2"])
def test_nothing_is_aboard_with_a_sole_cargo(sole):
    cargoes = [cargo(name, quantity=100, sole_cargo=name == sole) for name in ("C1", "C2")]
    route = [
        call("A", 10, 12, *(operation("load", 10 + n, 11 + n, 100, cargo=f"C{n + 1}") for n in range(2))),
        call(
            "B", 36, 38, *(operation("discharge", 36 + n, 37 + n, 100, cargo=f"C{n + 1}") for n in range(2))
        ),
    ]
    assert faults(checked(coast(cargoes=cargoes), V1=route)) == [(15, "not_sole", 100)]


def test_a_relet_cost_near_the_freight_gets_a_note():
    cargoes = [
        cargo("Gross", kind="contract", relet_cost=5200),
        cargo("Net", kind="contract", relet_cost=200),
    ]
    (note,) = checked(coast(cargoes=cargoes)).notes
    assert "Gross" in note
    assert "Net" not in note
