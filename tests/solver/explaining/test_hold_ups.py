"""A reason names what really blocks the cargo, and says "cannot" only where that is proven."""

import json
import math
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from laycan import Options, assess, parse_cargo, parse_plan, parse_scenario, solve
from tests.solver.explaining.test_reasons import one_vessel, reason
from tests.support.handmade import cargo, checked, coast, trip, vessel
from tests.support.scenarios import START, at, period

QUICK = Options(iterations=300)


def case(name):
    return json.loads((Path(__file__).parent / "cases" / f"{name}.json").read_text())


def replanned(name, day, **options):
    baseline, as_of = parse_plan(case(f"{name}-baseline")), datetime(2027, 3, day, tzinfo=UTC)
    return solve(
        parse_scenario(case(name)), Options(iterations=300, **options), baseline=baseline, as_of=as_of
    )


def test_a_vessel_lying_in_the_port_is_kept_from_the_cargo_by_the_freeze():
    [left] = replanned("frozen-idle", 2, freeze_days=4).unserved
    assert (left.cargo, left.reason, left.late_hours) == ("C2", "out_of_reach", 48)
    assert "the freeze, which keeps its programme for 96 hours, until 2027-03-06" in left.detail


def test_a_laycan_that_closed_before_the_replan_says_so():
    [left] = replanned("frozen-idle", 5).unserved
    assert "as_of, 2027-03-05" in left.detail
    assert "freeze" not in left.detail


def test_a_delay_that_costs_a_laycan_by_minutes_is_named_with_the_minutes():
    plan = replanned("late-by-minutes", 13)
    left = next(each for each in plan.unserved if each.cargo == "Petcoke-COA2")
    assert (left.vessel, math.ceil(60 * left.late_hours)) == ("Supra2", 27)
    for told in ("27 minutes late", "a delay of 48 hours reported on 2027-03-13"):
        assert told in plan.violations[0].message


@pytest.mark.parametrize(
    ("port", "fields", "told"),
    [
        (
            {"closures": [period(20, 50)]},
            {},
            "the closure of A until 2027-03-17 02:00 UTC, a wait of 26 hours",
        ),
        ({"open_hours": [{"from": "18:00", "to": "20:00"}]}, {}, "opening hours of A, a wait of 18 hours"),
        ({}, {"off_hire": [period(12, 27)]}, "its off-hire of 15 hours until 2027-03-16 03:00 UTC"),
        ({}, {"open_at": at(20)}, "its opening at C only on 2027-03-15 20:00 UTC"),
    ],
)
def test_whatever_holds_the_nearest_vessel_up_is_named_and_nothing_else(port, fields, told):
    data = one_vessel(open_port="C", **fields)
    data["ports"][0] |= port
    entry = reason(cargo(load_window=period(10, 40)), data=data)
    assert entry.reason == "out_of_reach"
    assert entry.detail.endswith(f"{told}.")
    assert "and by" not in entry.detail


def test_a_stoppage_that_the_wait_for_the_laycan_absorbs_is_not_blamed():
    left = cargo(load_window=period(40, 50), discharge_window=period(0, 60))
    detail = reason(left, data=one_vessel(off_hire=[period(0, 20)])).detail
    assert "10 hours late" in detail
    assert "off-hire" not in detail


def test_a_freeze_that_holds_a_vessel_to_its_voyage_is_named():
    data = one_vessel() | {"cargoes": [cargo()]}
    baseline = solve(parse_scenario(data), QUICK)
    data["cargoes"].append(cargo("New", freight=1e6, load_window=period(10, 40)))
    options = Options(iterations=300, freeze_days=0.5)
    [left] = solve(
        parse_scenario(data), options, baseline=baseline, as_of=START + timedelta(hours=1)
    ).unserved
    assert "30 hours late after discharging C1 at B" in left.detail
    assert "the freeze" in left.detail


def test_a_commitment_in_the_way_is_named_with_how_late_it_makes_the_cargo():
    left = cargo("C2", load_window=period(30, 69.5))
    entry = reason(left, cargo("C1", fixed=True), data=one_vessel(), V1=trip())
    assert (entry.reason, entry.late_hours) == ("fleet_better_used", 0.5)
    assert "loading C2 after discharging C1 at B, 30 minutes late" in entry.detail


def test_jobs_that_are_reachable_only_by_way_of_each_other_are_not_out_of_reach():
    plan = checked(case("detour-mutual"))
    assert [each.reason for each in plan.unserved] == ["not_planned"] * 2
    assert "by way of work at B" in plan.unserved[0].detail


def test_two_short_passages_may_fit_round_an_off_hire_that_a_long_one_must_wait_out():
    legs = [
        {"from": a, "to": b, "hours": hours}
        for a, b, hours in (("C", "B", 15), ("B", "A", 15), ("C", "A", 24))
    ]
    data = coast(legs=legs, vessels=[vessel("V1", open_port="C", off_hire=[period(20, 30)])])
    left = cargo(load_window=period(0, 50))
    assert reason(left, data=data).reason == "out_of_reach"
    stepping_stone = cargo(
        "Stone", load_port="B", discharge_port="A", quantity=100, load_window=period(0, 20)
    )
    assert reason(left, stepping_stone, data=data).reason == "not_planned"
    assert reason(left, stepping_stone | {"load_window": period(0, 5)}, data=data).reason == "out_of_reach"


def test_an_offer_that_is_reachable_by_way_of_other_work_is_assessed():
    scenario = parse_scenario(case("detour-offer-fleet"))
    answer = assess(scenario, solve(scenario, QUICK), parse_cargo(case("detour-offer-cargo")), QUICK)
    assert answer.profit_change == pytest.approx(480_000)


def test_an_assessment_is_impossible_only_where_that_is_proven():
    scenario = parse_scenario(one_vessel() | {"cargoes": [cargo(fixed=True)]})
    plan = solve(scenario, QUICK)
    offers = (cargo("Far", load_port="C"), cargo("Clashing"))
    answers = [assess(scenario, plan, parse_cargo(offer), QUICK) for offer in offers]
    assert [(each.feasible, each.impossible) for each in answers] == [(False, True), (False, False)]
