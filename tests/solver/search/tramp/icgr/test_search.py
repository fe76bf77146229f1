import json
from dataclasses import replace
from datetime import timedelta

import pytest

from laycan.solver.formats import read_scenario
from laycan.solver.model.options import Options
from laycan.solver.model.resolving import resolve
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.plan import solve
from laycan.solver.run import Run
from laycan.solver.search.tramp import icgr
from laycan.solver.search.tramp.icgr.alns.search import Alns
from laycan.solver.situation import Situation
from tests.support.handmade import cargo, coast, storage, vessel, with_pair
from tests.support.scenarios import START, at, period, random_tramp
from tests.support.shared import DATA, needs_shared, shared_files


def solved(data, iterations=2000, **options):
    return solve(parse_scenario(data), Options(method="icgr", iterations=iterations, **options))


def parcels(plan):
    operations = (op for route in plan.routes for call in route.calls for op in call.operations)
    return sorted(round(op.quantity, 3) for op in operations if op.parcel and op.action == "load")


def test_new_quantities_let_a_parcel_share_a_vessel_with_a_spot_cargo():
    # Equal shares of 110 would need a third voyage, since the first cargo leaves room for only 50.
    cargoes = [cargo(quantity=950), cargo("C2", quantity=830, load_window=period(100, 110))]
    plan = solved(with_pair(min_quantity=10) | {"vessels": [vessel("V1")], "cargoes": cargoes})
    assert parcels(plan) == [50, 170]
    assert plan.profit == pytest.approx(10_000 - 3 * 1100)


def test_a_contract_is_not_relet_for_want_of_its_buffer():
    tight = cargo(kind="contract", relet_cost=9000, discharge_window=period(0, 42))
    plan = solved(coast(cargoes=[tight], buffer_hours=10), iterations=200)
    assert (plan.unserved, plan.profit) == ([], pytest.approx(3900))


def test_the_grid_is_searched_where_equal_quantities_are_infeasible():
    # Only the small vessel can reach the sink before it runs dry.
    fleet = [vessel("Late", open_at=at(150)), vessel("Small", capacity=80)]
    plan = solved(with_pair(min_quantity=10) | {"vessels": fleet})
    assert plan.feasible
    assert parcels(plan)[0] <= 80


def test_fewer_visits_are_a_last_resort_where_the_fleet_cannot_make_them_all():
    storages = [storage("S", "A", 72, setup_hours=40), storage("D", "B", -72)]
    plan = solved(with_pair(max_visits=6, min_quantity=0) | {"storages": storages, "vessels": [vessel("V1")]})
    assert plan.feasible
    assert len(parcels(plan)) < 6


def test_priced_demand_is_left_unmet_where_that_is_cheaper_than_a_voyage():
    storages = [storage("S", "A", 72, max=5000), storage("D", "B", -72, shortage_cost_per_unit=1)]
    plan = solved(with_pair() | {"storages": storages})
    assert (plan.feasible, plan.profit) == (True, pytest.approx(-220))


def test_a_parcel_that_cannot_be_on_time_is_delivered_late():
    plan = solved(with_pair() | {"vessels": [vessel("V1", open_at=at(150))]})
    assert not plan.feasible
    assert sum(parcels(plan)) == pytest.approx(220)


def test_a_moloo_cargo_that_earns_by_the_unit_fills_the_vessel():
    flexible = cargo(quantity=950, freight_per_unit=10, tolerance={"percent": 10, "option": "moloo"})
    del flexible["freight"]
    assert solved(coast(cargoes=[flexible])).profit == pytest.approx(8900, abs=0.1)


@pytest.mark.parametrize("data", [coast(), with_pair() | {"end": at(100)}])
def test_with_nothing_to_carry_it_returns_at_once_whatever_the_limit(data):
    plan = solve(parse_scenario(data), Options(method="icgr", time_limit_seconds=1e6))
    assert (plan.feasible, plan.profit) == (True, 0)


def test_cancelled_at_once_it_still_returns_a_plan():
    situation = Situation(parse_scenario(random_tramp(3, pairs=2)))
    outcome = icgr.search(situation.problem, Run(cancelled=lambda: True))
    assert outcome.iterations == 0
    assert situation.plan(outcome.draft).revenue > 0


@pytest.mark.parametrize("threads", [1, 2])
def test_seed_iterations_and_threads_fix_the_plan(threads):
    first, second = (solved(random_tramp(5, pairs=2), threads=threads, seed=7) for _ in range(2))
    assert first.routes == second.routes
    assert first.solver.iterations == 2000


def test_every_report_is_better_than_the_last():
    situation, reports = Situation(parse_scenario(random_tramp(3, pairs=2))), []
    outcome = icgr.search(situation.problem, Run(iterations=3000, improved=reports.append))
    profits = [plan.profit for plan in (situation.plan(build()) for build in reports) if plan.feasible]
    assert profits == sorted(set(profits))
    assert profits[-1] == pytest.approx(situation.plan(outcome.draft).profit)


def test_a_warm_start_is_kept_with_its_own_quantities():
    situation = Situation(parse_scenario(random_tramp(3, pairs=2)))
    draft = icgr.search(situation.problem, Run(iterations=10_000)).draft
    again = icgr.search(replace(situation.problem, warm_start=draft), Run(iterations=1, seed=2)).draft
    assert situation.plan(again).profit >= situation.plan(draft).profit - 1e-6


def test_the_alns_uses_every_heuristic_and_adapts_their_weights():
    alns = Alns(resolve(parse_scenario(random_tramp(1, pairs=0))), 1, 1000, Run())
    while not alns.finished:
        alns.advance(0.0)
    weights = alns._space.heuristics["weight"]
    assert all(0 < weight != 1 for weight in [*weights[0], *weights[1, :2]])


def test_plans_keep_every_rule_and_the_times_the_search_gave_them():
    feasible = 0
    for seed in range(40):
        situation = Situation(parse_scenario(random_tramp(seed, port_hours=seed % 2 == 0)))
        draft = icgr.search(situation.problem, Run(iterations=600, seed=seed)).draft
        plan = situation.plan(draft)
        # An impossible commitment or stock limit is all that a plan may break.
        assert {violation.kind for violation in plan.violations if violation.rule not in (5, 7)} <= {
            "late_start"
        }
        starts = [[step.start for step in route] for route in situation.draft(plan)]
        assert starts == [pytest.approx([step.start for step in route], abs=1e-3) for route in draft]
        feasible += plan.feasible
    assert feasible >= 32


def test_a_replan_with_parcels_aboard_stays_feasible():
    scenario = parse_scenario(random_tramp(3, pairs=2))
    options = Options(method="icgr", iterations=1000)
    baseline = solve(scenario, options)
    for days in (5, 12, 20):
        situation = Situation(scenario, options, baseline, START + timedelta(days=days))
        plan = situation.plan(icgr.search(situation.problem, Run(iterations=500)).draft)
        assert plan.feasible
        assert plan.profit >= baseline.profit - 1e-3


@pytest.mark.parametrize("path", shared_files("vmi/*.json"))
def test_every_benchmark_scenario_is_feasible(path):
    assert solved(json.loads(path.read_text()), 4000).feasible


@needs_shared
def test_the_alns_reaches_the_best_known_cost_of_a_small_cargo_benchmark():
    scenario = read_scenario(DATA / "cargo/Call_18_Vehicle_5.txt")
    assert solve(scenario, Options(method="icgr")).profit == pytest.approx(-2_374_420)
