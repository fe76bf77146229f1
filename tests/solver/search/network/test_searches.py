"""What every heuristic for networks promises."""

from dataclasses import replace

import pytest

from laycan import examples
from laycan.solver.generating import generate_network
from laycan.solver.model.draft import Step
from laycan.solver.run import Run
from laycan.solver.search import methods
from tests.support.handmade import storage, vessel
from tests.support.networks import (
    HEURISTICS,
    awkward_network,
    network,
    planned,
    plant,
    planted_network,
    situation_of,
)

each_heuristic = pytest.mark.parametrize("method", HEURISTICS)


@each_heuristic
def test_only_a_stock_limit_is_ever_broken_and_each_report_is_of_a_valid_plan(method):
    feasible = 0
    for seed in range(15):
        situation, reports = situation_of(awkward_network(seed)), []
        outcome = methods.search(
            method, situation.problem, Run(iterations=15, seed=seed, improved=reports.append)
        )
        plans = [situation.plan(draft) for draft in (*(report() for report in reports[-2:]), outcome.draft)]
        assert {violation.rule for plan in plans for violation in plan.violations} <= {7}
        feasible += plans[-1].feasible
    assert feasible >= 5


@each_heuristic
@pytest.mark.parametrize("threads", [1, 2])
def test_seed_iterations_and_threads_fix_the_plan_whatever_the_time_limit(method, threads):
    problem = situation_of(examples.load("cement-30")).problem
    runs = [
        Run(iterations=12, seed=seed, threads=threads, time_limit=limit)
        for seed, limit in ((3, None), (3, 900), (4, None))
    ]
    first, again, other = (methods.search(method, problem, run) for run in runs)
    assert first == again
    assert first.draft != other.draft
    assert first.iterations == 12


@each_heuristic
@pytest.mark.parametrize("threads", [1, 2])
def test_a_cancelled_search_returns_what_it_has(method, threads):
    situation, reports = situation_of(examples.load("cement-30")), []
    run = Run(iterations=10**9, threads=threads, improved=reports.append, cancelled=lambda: len(reports) > 0)
    assert methods.search(method, situation.problem, run).draft == reports[-1]()
    assert methods.search(method, situation.problem, Run(cancelled=lambda: True)).draft == [[]] * 5


@each_heuristic
def test_a_warm_start_that_cannot_be_bettered_is_kept_to_the_hour(method):
    problem = situation_of(
        network(plant(), storage("D", "B", -80), vessels=[vessel("V1"), vessel("V2")])
    ).problem
    warm = [
        [],
        [
            Step(True, 450.0, 30.0, storage=0, compartment=0),
            Step(False, 450.0, 99.0, storage=1, compartment=0),
        ],
    ]
    assert methods.search(method, replace(problem, warm_start=warm), Run(iterations=20)).draft == warm


@each_heuristic
def test_drops_already_made_count_against_the_limit(method):
    laden = vessel("V1", open_port="C", onboard=[{"product": "oil", "quantity": 400}])
    data = network(plant(), storage("D", "B", -80), vessels=[laden], max_discharge_ports_per_voyage=1)
    problem = situation_of(data).problem
    problem = replace(problem, vessels=(replace(problem.vessels[0], drops_made=1, dropping_here=True),))
    steps = methods.search(method, problem, Run(iterations=100)).draft[0]
    assert [step.loads for step in steps] == [True, False]


@each_heuristic
def test_no_operation_starts_before_the_stock_is_known(method):
    problem = situation_of(network(plant(), storage("D", "B", -240))).problem
    problem = replace(problem, storages=tuple(replace(silo, known_at=150.0) for silo in problem.storages))
    steps = methods.search(method, problem, Run(iterations=30)).draft[0]
    assert [step.start for step in steps] == pytest.approx([150, 178])


@each_heuristic
def test_a_network_without_vessels_has_an_empty_plan(method):
    problem = situation_of(network(plant(), storage("D", "B", -80))).problem
    problem = replace(problem, vessels=())
    assert methods.search(method, problem, Run()).draft == []


@pytest.mark.parametrize("seed", range(1, 5))
def test_auto_finds_a_feasible_plan_where_the_limits_leave_almost_no_slack(seed):
    assert planned(planted_network(seed, ports=4, vessels=2, days=20, slack=0.02), iterations=600).feasible


def test_auto_stops_by_itself_and_reports_its_progress():
    shares = []
    assert planned(examples.load("three-ports-10"), iterations=None, progress=shares.append).feasible
    assert shares == sorted(shares)
    assert 0.9 < shares[-1] <= 1


def test_auto_plans_a_long_horizon_with_hard_limits_in_stages():
    data = generate_network(
        ports=12, vessels=7, products=2, days=150, shortages=False, berths=True, port_hours=True
    )
    assert planned(data, iterations=1500).feasible


@pytest.mark.parametrize("days", [10, 15, 20, 25])
def test_the_three_port_examples_have_feasible_plans(days):
    assert planned(examples.load(f"three-ports-{days}")).feasible


def test_the_cement_example_cannot_avoid_shortage_and_costs_no_less_than_its_demand():
    plan = planned(examples.load("cement-15"))
    # Each port's demand beyond its opening stock, at its cost per tonne.
    least = (8161 + 3167) * 183 + 10616 * 105 + 7273 * 250 + 1447 * 255
    assert plan.feasible
    assert plan.costs.shortage > 0
    assert least == 5_374_939 < -plan.profit < 1.15 * least
