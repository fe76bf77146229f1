"""Limits, cancelling, threads, reports and warm starts."""

from dataclasses import replace
from itertools import count, pairwise

import pytest

from laycan.solver.generating import generate_tramp
from laycan.solver.model.validation import parse_scenario
from laycan.solver.run import Run
from laycan.solver.search.tramp import auto
from laycan.solver.situation import Situation
from tests.support.handmade import cargo, coast, vessel
from tests.support.scenarios import random_tramp


@pytest.fixture(scope="module")
def fleet():
    return Situation(parse_scenario(generate_tramp(cargoes=60, vessels=18, pairs=3, seed=4)))


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_seed_iterations_and_threads_fix_the_draft(fleet, threads):
    def outcome(seed):
        return auto.search(fleet.problem, Run(iterations=4000, seed=seed, threads=threads))

    first = outcome(1)
    assert first == outcome(1)
    assert first.draft != outcome(2).draft
    assert first.iterations == 4000
    assert fleet.plan(first.draft).feasible


def test_a_time_limit_that_is_not_reached_changes_nothing(fleet):
    runs = Run(iterations=2000), Run(iterations=2000, time_limit=3600)
    assert auto.search(fleet.problem, runs[0]) == auto.search(fleet.problem, runs[1])


def test_with_no_limit_it_stops_by_itself_and_repeats():
    problem = Situation(parse_scenario(random_tramp(3))).problem
    assert auto.search(problem, Run()) == auto.search(problem, Run())


def test_a_limit_that_is_already_spent_still_gives_a_first_plan():
    situation = Situation(parse_scenario(coast(cargoes=[cargo()])))
    assert situation.plan(auto.search(situation.problem, Run(time_limit=1e-9)).draft).profit == 3900


def test_cancelling_stops_it_within_a_stride(fleet):
    polls = count()
    outcome = auto.search(fleet.problem, Run(time_limit=3600, cancelled=lambda: next(polls) > 20))
    assert 0 < outcome.iterations < 20_000


def test_cancelled_at_once_it_still_discharges_what_is_aboard():
    data = coast(cargoes=[cargo()], vessels=[vessel("V1", onboard=[{"cargo": "C1"}])])
    situation = Situation(parse_scenario(data))
    assert situation.plan(auto.search(situation.problem, Run(cancelled=lambda: True)).draft).feasible


def test_reported_drafts_get_better_and_outlive_the_search(fleet):
    reports, shares = [], []
    final = auto.search(fleet.problem, Run(iterations=3000, improved=reports.append, progress=shares.append))
    plans = [fleet.plan(report()) for report in reports]
    profits = [plan.profit for plan in plans if plan.feasible]
    assert len(profits) > 2
    assert all(before < after for before, after in pairwise(profits))
    assert fleet.plan(final.draft).profit >= profits[-1] - 0.01
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_a_short_warm_run_is_no_worse_than_its_start(fleet):
    start = auto.search(fleet.problem, Run(iterations=20_000)).draft
    again = auto.search(replace(fleet.problem, warm_start=start), Run(iterations=50, seed=9)).draft
    assert fleet.plan(again).profit >= fleet.plan(start).profit - 0.01


def twins(**second):
    """A problem in which V1 and V2 can both carry the cargo, and a draft in which V2 does."""
    problem = Situation(
        parse_scenario(coast(cargoes=[cargo()], vessels=[vessel("V1"), vessel("V2", **second)]))
    ).problem
    return problem, [[], max(auto.search(problem, Run(iterations=100)).draft, key=len)]


def test_the_warm_start_is_kept_on_a_tie():
    problem, on_second = twins()
    assert auto.search(replace(problem, warm_start=on_second), Run(iterations=2000)).draft == on_second


@pytest.mark.parametrize(("change_cost", "moves"), [(99, True), (101, False)])
def test_a_cargo_changes_vessel_only_to_save_more_than_the_price_of_change(change_cost, moves):
    problem, on_second = twins(cost_per_sailing_day=1100)
    cargoes = (replace(problem.cargoes[0], baseline_vessel=1),)
    problem = replace(problem, cargoes=cargoes, change_cost=change_cost, warm_start=on_second)
    assert bool(auto.search(problem, Run(iterations=500)).draft[0]) == moves


def test_a_warm_start_that_makes_no_sense_is_mended(fleet):
    draft = auto.search(fleet.problem, Run(iterations=500)).draft
    jumbled = [route[:0:-1] if index % 3 == 0 else route * 2 for index, route in enumerate(reversed(draft))]
    assert fleet.plan(
        auto.search(replace(fleet.problem, warm_start=jumbled), Run(iterations=3000)).draft
    ).feasible
