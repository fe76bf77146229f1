"""On the `coast`, a voyage from A to B costs 1,100."""

import subprocess
import sys
from dataclasses import replace

import pytest

from laycan.solver.explaining import explain
from laycan.solver.model.draft import Step
from laycan.solver.model.options import Options
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.plan import solve
from laycan.solver.situation import Situation
from tests.support.handmade import cargo, checked, coast, parcel_trip, trip, vessel, with_pair
from tests.support.scenarios import at, period, random_tramp


def reason(left, *others, data=None, **routes):
    plan = checked((data or coast()) | {"cargoes": [*others, left]}, **routes)
    return next(entry for entry in plan.unserved if entry.cargo == left["id"])


def one_vessel(**fields):
    return coast(vessels=[vessel("V1", **fields)])


def test_a_cargo_too_large_is_told_against_the_largest_vessel():
    entry = reason(cargo(quantity=950, tolerance={"percent": 10, "option": "molco"}))
    assert entry.reason == "no_vessel_fits"
    assert "needs room for 1,045, and the largest vessel, V1, holds 1,000" in entry.detail


def test_each_vessel_is_named_under_what_rules_it_out():
    fleet = [
        vessel("Deep", draft_m=12),
        vessel("Barred", allowed_ports=["A"]),
        vessel("Unlisted"),
        vessel("Small", capacity=500),
    ]
    data = coast(vessels=fleet)
    data["ports"][1]["max_draft_m"] = 10.5
    detail = reason(cargo(allowed_vessels=["Deep", "Barred", "Small"]), data=data).detail
    for told in (
        "10.5 m draft limit at B rules out Deep",
        "without B rules out Barred",
        "list rules out Unlisted",
        "Small, holds 500",
    ):
        assert told in detail


def test_a_laycan_out_of_reach_names_the_nearest_vessel_and_how_late():
    data = coast(vessels=[vessel("V1", open_port="B", speed_knots=5), vessel("V2", open_port="C")])
    entry = reason(cargo(), data=data)
    assert (entry.reason, entry.vessel, entry.late_hours) == ("out_of_reach", "V2", 4)
    assert "V2, would be 4 hours late" in entry.detail


def test_a_discharge_window_can_be_the_one_out_of_reach():
    entry = reason(cargo(discharge_window=period(0, 35)))
    assert (entry.reason, entry.late_hours) == ("out_of_reach", 5)
    assert "discharging at B" in entry.detail


def test_closures_and_off_hire_count_towards_the_lateness():
    closed = one_vessel(open_port="C")
    closed["ports"][0]["closures"] = [period(20, 50)]
    assert reason(cargo(load_window=period(10, 40)), data=closed).late_hours == pytest.approx(10)
    assert reason(cargo(), data=one_vessel(off_hire=[period(12, 27)])).late_hours == pytest.approx(7)


def test_a_cargo_that_does_not_pay_has_its_break_even_freight():
    entry = reason(cargo(freight=700))
    assert (entry.reason, entry.break_even_freight) == ("does_not_pay", 1100)
    assert "costs 1,100 against freight of 700" in entry.detail


def test_a_relet_cargo_breaks_even_sooner_by_its_relet_cost():
    entry = reason(cargo(kind="contract", freight=100, relet_cost=400))
    assert (entry.reason, entry.relet, entry.break_even_freight) == ("does_not_pay", True, 700)


def test_a_cargo_that_loses_to_a_better_one_names_it():
    entry = reason(cargo("C2", freight=3000), cargo("C1"), data=one_vessel(), V1=trip())
    assert (entry.reason, entry.vessel, entry.break_even_freight) == ("fleet_better_used", "V1", 5000)
    assert "in place of C1, which would lower the profit by 2,000" in entry.detail


def test_a_cargo_that_must_be_carried_is_never_offered_in_exchange():
    entry = reason(cargo("C2", freight=9000), cargo("C1", fixed=True), data=one_vessel(), V1=trip())
    assert (entry.reason, entry.break_even_freight) == ("fleet_better_used", None)
    assert "V1 could carry it with no other work" in entry.detail


def test_a_profitable_cargo_that_a_plan_overlooks_is_not_excused():
    entry = reason(cargo("C2", quantity=300), cargo("C1"), data=one_vessel(), V1=trip())
    assert entry.reason == "not_planned"
    assert "would add 5,000" in entry.detail


@pytest.mark.parametrize(
    ("laycan", "expected"),
    [(period(60, 70), "not_planned"), (period(130, 140), "not_planned"), (period(0, 1), "fleet_better_used")],
)
def test_a_parcel_gives_way_only_as_far_as_its_storages_can_wait(laycan, expected):
    slow = 24 * 900 / (80 if expected == "fleet_better_used" else 6)
    left = cargo(quantity=900, load_window=laycan, load_per_day=slow, discharge_per_day=slow, freight=9000)
    data = with_pair() | {"vessels": [vessel("V1")]}
    assert reason(left, data=data, V1=parcel_trip(50, 300)).reason == expected


def test_a_commitment_that_a_delay_has_made_impossible_says_by_how_much():
    data = one_vessel(open_port="C") | {"cargoes": [cargo(fixed=True, load_window=period(10, 30))]}
    data["actuals"] = {"delays": [{"vessel": "V1", "at": at(0), "hours": 15}]}
    [violation] = solve(parse_scenario(data), Options(iterations=50)).violations
    assert violation.kind == "not_carried"
    assert "9 hours late" in violation.message


def cheapest_insertion(situation, draft, index):
    """By trying every pair of positions with the checker."""
    problem, base = situation.problem, situation.plan(draft)
    wanted = problem.cargoes[index]
    ends = [
        Step(loads, wanted.size.least, stop.window.opens, cargo=index)
        for loads, stop in ((True, wanted.load), (False, wanted.discharge))
    ]
    gains = []
    for v in wanted.vessels.nonzero()[0]:
        for first in range(len(draft[v]) + 1):
            for second in range(first, len(draft[v]) + 1):
                route = [*draft[v][:first], ends[0], *draft[v][first:second], ends[1], *draft[v][second:]]
                plan = situation.plan([route if w == v else steps for w, steps in enumerate(draft)])
                gains += [plan.profit - base.profit] if plan.feasible else []
    return wanted.freight - max(gains) if gains else None


@pytest.mark.parametrize(("onboard", "max_draft_m"), [(None, 7), ([{"cargo": "Aboard"}], 8.5)])
def test_a_vessel_may_leave_an_open_port_that_it_is_too_deep_to_enter(onboard, max_draft_m):
    onward = cargo(load_port="B", discharge_port="C", load_window=period(0, 100), freight=10)
    ship = vessel("V1", draft_m=10, tonnes_per_cm=5, onboard=onboard)
    data = coast(vessels=[ship], cargoes=[onward, *[cargo("Aboard")] * bool(onboard)])
    data["ports"][0]["max_draft_m"] = max_draft_m
    [entry] = solve(parse_scenario(data), Options(iterations=20)).unserved
    assert (entry.reason, entry.break_even_freight) == (
        "does_not_pay",
        pytest.approx(1100 if onboard else 2200),
    )


def test_break_evens_match_trying_every_position_with_the_checker():
    matched = 0
    for seed in range(30):
        data = random_tramp(seed, pairs=0, port_hours=seed % 2 == 0)
        for entry in data["cargoes"]:
            entry |= {"kind": "spot", "freight": 60_000}
            for field in ("relet_cost", "tolerance", "freight_per_unit"):
                entry.pop(field, None)
        data["cargoes"][-1]["freight"] = 0
        carried = data | {"cargoes": [{**entry, "fixed": True} for entry in data["cargoes"][:-1]]}
        plan = solve(parse_scenario(carried), Options(iterations=100))
        if not plan.feasible:
            continue
        situation = Situation(parse_scenario(data | {"cargoes": [*carried["cargoes"], data["cargoes"][-1]]}))
        problem = situation.problem
        draft = [
            [
                replace(
                    step,
                    start=(
                        problem.cargoes[step.cargo].load
                        if step.loads
                        else problem.cargoes[step.cargo].discharge
                    ).window.opens,
                )
                for step in route
            ]
            for route in situation.draft(plan)
        ]
        [entry] = explain(situation, situation.plan(draft)).unserved
        expected = cheapest_insertion(situation, draft, len(problem.cargoes) - 1)
        assert entry.break_even_freight == (
            None if expected is None else pytest.approx(max(0, expected), abs=1e-3)
        )
        matched += expected is not None
    assert matched >= 15


def test_a_cent_over_the_break_even_freight_makes_the_search_take_the_cargo():
    tried = 0
    for seed in range(25):
        data = random_tramp(seed)
        data["cargoes"][-1] |= {"kind": "spot", "freight": 1}
        for field in ("relet_cost", "freight_per_unit"):
            data["cargoes"][-1].pop(field, None)
        plan = solve(parse_scenario(data), Options(iterations=300))
        priced = [entry for entry in plan.unserved if entry.break_even_freight and plan.feasible]
        for entry in priced[:1]:
            left = next(each for each in data["cargoes"] if each["id"] == entry.cargo)
            left.pop("freight_per_unit", None)
            left["freight"] = entry.break_even_freight + 0.01
            assert solve(parse_scenario(data), Options(iterations=3000), baseline=plan).profit > plan.profit
            tried += 1
    assert tried >= 5


def test_explaining_does_not_load_numba():
    program = "import sys, laycan.solver.explaining; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
