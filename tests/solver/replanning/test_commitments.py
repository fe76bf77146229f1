"""What a replan's search keeps, and what it may change."""

from datetime import timedelta

import pytest

from laycan import Options, parse_scenario, solve
from laycan.solver.replanning.changes import carriers
from tests.support.handmade import cargo, checked, coast, faults, parcel_trip, trip, vessel, with_pair
from tests.support.scenarios import START, at, period, random_network, random_tramp

# V2 is 400 a day cheaper than V1, which the baseline uses.
FLEET = coast(cargoes=[cargo()], vessels=[vessel("V1"), vessel("V2", cost_per_sailing_day=600)])


def replanned(scenario, as_of=0, baseline=None, **options):
    baseline = baseline or checked(FLEET, V1=trip())
    return solve(
        parse_scenario(scenario),
        Options(iterations=500, **options),
        baseline=baseline,
        as_of=START + timedelta(hours=as_of),
    )


@pytest.mark.parametrize(
    ("price", "carrier", "profit", "charged"), [(399, "V2", 4300, 399), (401, "V1", 3900, 0)]
)
def test_a_cargo_moves_only_where_that_gains_more_than_the_price_of_change(price, carrier, profit, charged):
    plan = replanned(FLEET, change_cost=price)
    assert (carriers(plan), plan.profit, plan.change_cost) == ({"C1": carrier}, profit, charged)
    assert len(plan.changes.cargoes_moved) == (carrier == "V2")


@pytest.mark.parametrize(
    ("terms", "as_of", "options"),
    [({}, 11, {}), ({}, 0, {"freeze_days": 1}), ({"pinned_vessel": "V1"}, 0, {})],
)
def test_a_loaded_frozen_or_pinned_cargo_stays_on_its_vessel(terms, as_of, options):
    assert carriers(replanned(FLEET | {"cargoes": [cargo(**terms)]}, as_of, **options)) == {"C1": "V1"}


@pytest.mark.parametrize(("price", "saved"), [(399, 400), (401, 0)])
def test_parcels_are_reshuffled_only_for_more_than_the_price_of_one_change(price, saved):
    scenario = with_pair() | {"vessels": FLEET["vessels"]}
    plan = replanned(scenario, baseline=checked(scenario, V1=parcel_trip(10, 300)), change_cost=price)
    assert plan.changes.profit_change == pytest.approx(saved)


def test_a_fixed_spot_cargo_is_carried_even_at_a_loss():
    assert carriers(replanned(FLEET | {"cargoes": [cargo(freight=1)]})) == {}
    assert replanned(FLEET | {"cargoes": [cargo(freight=1, fixed=True)]}).profit == 1 - 700


def test_a_vessel_taken_off_hire_hands_its_cargo_over():
    scenario = FLEET | {"vessels": [vessel("V1", off_hire=[period(5, 100)]), vessel("V2")]}
    plan = replanned(scenario, change_cost=1e6)
    assert (plan.feasible, carriers(plan)) == (True, {"C1": "V2"})


def test_a_commitment_that_a_delay_breaks_is_named_with_the_hours_and_the_rest_is_planned():
    cargoes = [cargo(pinned_vessel="V1"), cargo("C2")]
    plan = replanned(
        FLEET | {"cargoes": cargoes, "actuals": {"delays": [{"vessel": "V1", "at": at(2), "hours": 25}]}}, 3
    )
    assert faults(plan) == [(5, "not_carried", 600)]
    assert (plan.unserved[0].cargo, plan.unserved[0].reason) == ("C1", "out_of_reach")
    assert plan.unserved[0].late_hours == pytest.approx(7)
    assert plan.unserved[0].detail in plan.violations[0].message
    assert carriers(plan) == {"C2": "V2"}


def test_cargo_aboard_is_delivered_late_rather_than_never():
    late = {"cargoes": [cargo(discharge_window=period(0, 60))]}
    plan = replanned(
        FLEET | late | {"actuals": {"delays": [{"vessel": "V1", "at": at(20), "hours": 30}]}}, 30
    )
    assert faults(plan) == [(3, "after_window", 10)]


def test_actuals_without_a_baseline_are_planned_on_from():
    loaded = trip()[0]["operations"][0] | {"vessel": "V1"}
    plan = solve(parse_scenario(FLEET | {"actuals": {"operations": [loaded]}}), Options(iterations=100))
    assert (plan.feasible, carriers(plan), plan.as_of) == (True, {"C1": "V1"}, START + timedelta(hours=16))


@pytest.mark.parametrize("seed", range(6))
def test_with_no_news_and_any_price_on_change_a_converged_plan_does_not_move(seed):
    scenario = parse_scenario(random_tramp(seed))
    first = plan = solve(scenario, Options(iterations=20_000))
    for day in (0, 1, 4, 9, 17):
        options = Options(iterations=2000, seed=day, change_cost=0.01)
        plan = solve(scenario, options, baseline=plan, as_of=START + timedelta(days=day))
        assert not any(
            plan.changes.model_dump(exclude={"profit", "previous_profit", "profit_change"}).values()
        )
        assert plan.profit == pytest.approx(first.profit)


@pytest.mark.parametrize(
    ("make", "method"),
    [(random_tramp, "auto"), (random_tramp, "icgr")]
    + [(random_network, m) for m in ("auto", "ga", "multi-heuristic-ga")],
)
def test_a_replan_is_never_worse_than_a_baseline_that_is_still_feasible(make, method):
    compared = 0
    for seed in range(6):
        scenario = parse_scenario(make(seed))
        baseline = solve(scenario, Options(iterations=2000))
        if baseline.feasible:
            as_of = START + timedelta(days=seed * 2.3)
            plan = solve(scenario, Options(method=method, iterations=1), baseline=baseline, as_of=as_of)
            assert plan.feasible
            assert plan.profit >= baseline.profit - 1e-3
            compared += 1
    assert compared >= 3
