"""`exact` as users meet it: after `auto`, in its own process, under limits."""

import subprocess
import sys
from dataclasses import replace

import pytest

from laycan.solver.errors import UnsupportedError
from laycan.solver.generating import generate_network, generate_tramp
from laycan.solver.model.options import Options
from laycan.solver.model.problem import Lifting, Size, Window
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.plan import solve
from laycan.solver.run import Run
from laycan.solver.search.methods import search
from laycan.solver.search.mip.proving import process
from laycan.solver.search.mip.proving.effort import Effort
from laycan.solver.search.mip.proving.messages import Assignment
from tests.support.handmade import cargo, coast, with_pair
from tests.support.proofs import proof_of, proven_plan, situation_of
from tests.support.scenarios import period

TOO_HARD = generate_tramp(cargoes=17, vessels=6, pairs=3)


def solved(data, **options):
    return solve(parse_scenario(data), Options(**{"method": "exact"} | options))


def assignment(data, module="laycan.solver.search.tramp.exact.proving"):
    problem = situation_of(data).problem
    return Assignment(module, problem, [[] for _ in problem.vessels], Effort(), seed=1)


@pytest.fixture
def children(monkeypatch):
    started, start = [], subprocess.Popen

    def recorded(*arguments, **keywords):
        started.append(start(*arguments, **keywords))
        return started[-1]

    monkeypatch.setattr(process.subprocess, "Popen", recorded)
    return started


@pytest.mark.parametrize("data", [with_pair(), generate_network(ports=3, days=12), coast()])
def test_a_small_scenario_is_proven_with_its_bound_and_no_gap(data):
    plan = solved(data)
    assert plan.feasible
    assert plan.solver.optimal
    assert (plan.solver.bound, plan.solver.gap_percent) == pytest.approx((plan.profit, 0), abs=1e-3)


@pytest.mark.parametrize(
    "data",
    [generate_tramp(cargoes=5, vessels=2, pairs=1, max_visits=2, seed=seed) for seed in range(2)]
    + [generate_network(ports=3, days=12, seed=2)],
)
def test_auto_finds_what_exact_proves_without_it(data):
    assert solved(data, method="auto").profit == pytest.approx(proven_plan(data).profit)


def test_an_iteration_limit_repeats_exactly():
    data = generate_tramp(cargoes=3, vessels=2, pairs=1, max_visits=2)
    first, second = (solved(data, iterations=1) for _ in range(2))
    assert (first.routes, first.solver.bound) == (second.routes, second.solver.bound)
    assert first.solver.bound >= first.profit


def test_a_proof_cut_short_repeats_exactly_and_claims_only_a_bound():
    problem = situation_of(generate_network(ports=4, days=24, shortages=True, seed=8)).problem
    first, second = (proof_of(problem, Effort(iterations=8)).outcome for _ in range(2))
    assert first == second
    assert (first.optimal, first.bound < 0, 8 <= first.iterations < 16) == (False, True, True)


@pytest.mark.parametrize(("price", "optimal"), [(None, True), (5, False)])
def test_a_coa_arm_is_not_called_optimal_where_it_could_pay_for_a_shortage(price, optimal):
    data = with_pair()
    data["storages"][1]["shortage_cost_per_unit"] = price
    problem = situation_of(data).problem
    lifting = Lifting(Size(300, 300, 300), Window(0, 200), Window(0, 240))
    problem = replace(problem, pairs=(replace(problem.pairs[0], programmes=((lifting,),)),))
    outcome = search("exact", problem, Run())
    assert (outcome.optimal, outcome.bound) == (optimal, pytest.approx(-1100))


def test_a_priced_shortage_that_has_already_begun_is_refused_by_name():
    problem = situation_of(with_pair()).problem
    source, sink = problem.storages
    problem = replace(problem, storages=(source, replace(sink, min=600, shortage_cost=5)))
    with pytest.raises(UnsupportedError, match=r"storages\[1\].shortage_cost_per_unit"):
        search("exact", problem, Run())


def test_the_least_bad_plan_comes_back_where_none_is_feasible():
    stranded = cargo("late", kind="contract", load_port="C", load_window=period(0, 5))
    plan = solved(coast(cargoes=[cargo(), stranded]))
    assert not plan.feasible
    assert (plan.solver.optimal, plan.solver.bound) == (False, None)
    assert [violation.cargo for violation in plan.violations] == ["late"]


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (generate_tramp(cargoes=80, vessels=20, pairs=1), "`cargoes`"),
        (generate_network(ports=30, vessels=20, products=4, days=180), "`storages`"),
    ],
)
def test_what_is_too_large_is_refused_by_name(data, named):
    with pytest.raises(UnsupportedError, match=f"too large for exact.*{named}"):
        solved(data)


def test_cancelling_ends_the_process_in_the_middle_of_a_proof(children):
    heard = []
    for standing in process.standings(assignment(TOO_HARD), Run(cancelled=lambda: bool(heard))):
        heard.append(standing)
    assert len(heard) == 1
    assert children[0].returncode not in (None, 0)


def test_the_time_limit_ends_a_proof_that_would_take_hours(children):
    list(process.standings(assignment(TOO_HARD), Run(time_limit=0.3)))
    assert children[0].returncode not in (None, 0)


def test_the_proof_ends_when_its_parent_goes(children):
    news = process.standings(assignment(TOO_HARD), Run())
    next(news)
    children[0].stdin.close()
    assert children[0].wait(timeout=60) == 1
    news.close()


def test_a_fault_in_the_proof_is_raised_and_not_taken_for_its_end():
    with pytest.raises(RuntimeError, match="No module named 'absent'"):
        list(process.standings(assignment(coast(), "absent"), Run()))


def test_the_proof_never_loads_numba():
    modules = "laycan.solver.search.mip.proving.child, laycan.solver.search.tramp.exact.proving"
    modules += ", laycan.solver.search.network.exact.proving"
    assert (
        subprocess.run(
            [sys.executable, "-c", f"import sys, {modules}; sys.exit('numba' in sys.modules)"]
        ).returncode
        == 0
    )
