"""`auto` as users meet it: a plan, a bound, and an early end once they meet."""

import pytest

from laycan import Options, parse_scenario, solve
from laycan.solver.generating import generate_tramp
from laycan.solver.run import Run
from laycan.solver.search.tramp import columns
from tests.support.handmade import cargo, coast, with_pair
from tests.support.proofs import situation_of
from tests.support.scenarios import period

DESK = generate_tramp(cargoes=40, vessels=8, pairs=0)


def many_small_parcels():
    ends = [("A", "B"), ("B", "C"), ("C", "A")]
    terms = {"quantity": 10, "load_window": period(0, 200)}
    return coast(
        cargoes=[cargo(f"C{n}", load_port=a, discharge_port=b, **terms) for n, (a, b) in enumerate(ends * 10)]
    )


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_the_search_ends_with_a_proof_long_before_its_limit(method):
    plan = solve(
        parse_scenario(generate_tramp(cargoes=52, vessels=6, pairs=0)),
        Options(method=method, iterations=10**6),
    )
    assert plan.solver.optimal
    assert plan.solver.gap_percent == pytest.approx(0, abs=1e-6)
    assert plan.solver.iterations < 10_000


def test_a_plan_is_shown_before_any_bound_and_bounds_only_fall():
    heard = []
    run = Run(improved=lambda _: heard.append(None), bounded=heard.append)
    outcome = columns.search(situation_of(DESK).problem, run)
    bounds = [bound for bound in heard if bound is not None]
    assert heard[0] is None
    assert bounds == pytest.approx(sorted(bounds, reverse=True))
    assert bounds[-1] == outcome.bound


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("iterations", [1500, 50_000])
def test_a_seed_repeats_whether_or_not_the_proof_is_cut_short(iterations, threads):
    problem = situation_of(DESK).problem
    first, second = (columns.search(problem, Run(iterations=iterations, threads=threads)) for _ in range(2))
    assert first == second
    assert first.optimal == (iterations > 1500)


def test_the_iterations_go_to_annealing_where_pricing_is_out_of_reach():
    plan = solve(parse_scenario(many_small_parcels()), Options(iterations=2000))
    assert (plan.feasible, plan.unserved) == (True, [])
    assert (plan.solver.iterations, plan.solver.optimal, plan.solver.bound) == (2000, False, None)


def test_a_cancel_keeps_the_plan_and_the_bound_so_far():
    bounds, situation = [], situation_of(DESK)
    outcome = columns.search(situation.problem, Run(bounded=bounds.append, cancelled=lambda: bool(bounds)))
    assert not outcome.optimal
    assert situation.plan(outcome.draft).profit < outcome.bound == bounds[0]


def test_a_replan_is_proven_among_the_plans_that_keep_its_history():
    scenario = parse_scenario(DESK)
    baseline = solve(scenario)
    starts = sorted(op.start for route in baseline.routes for call in route.calls for op in call.operations)
    replan = solve(scenario, baseline=baseline, as_of=starts[len(starts) // 3])
    assert replan.solver.optimal
    assert replan.solver.bound == pytest.approx(baseline.profit)


@pytest.mark.parametrize("data", [with_pair(), coast(cargoes=[cargo()], buffer_hours=4)])
def test_no_bound_is_claimed_with_stock_or_a_buffer(data):
    assert columns.search(situation_of(data).problem, Run(iterations=500)).bound is None
