"""The search and the checker share no code, so where they agree both are likely right."""

from contextlib import suppress

import pytest

from laycan.solver.errors import InvalidInputError
from laycan.solver.generating import generate_tramp
from laycan.solver.model.options import ArmTerms
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.compare.coa import CoaProblem
from laycan.solver.questions.compare.conformity import conform
from laycan.solver.questions.compare.contracts import contracts
from laycan.solver.run import Run
from laycan.solver.search.tramp.auto.searching import Search
from laycan.solver.search.tramp.kernel.changes import breach_and_cost
from laycan.solver.situation import Situation
from tests.support.awkward import awkward_tramp
from tests.support.economics import with_economics, with_stock_terms
from tests.support.scenarios import random_tramp
from tests.support.searching import operations


def believed_feasible(situation, run):
    search = Search(situation.problem, run)
    draft = search.finish().draft
    profit, plan = search.best.profit, situation.plan(draft)
    if profit is None:
        return False
    assert plan.violations == []
    # A plan is built by putting off any step that the vessel is not ready for, which would hide a fault.
    starts = [situation.problem.clock.hours(operation.start) for operation in operations(plan)]
    assert starts == pytest.approx(sorted(step.start for route in draft for step in route), abs=1e-4)
    if plan.costs.shortage or plan.costs.overflow:
        # The search counts no less shortage than there is, and more where pumps are slower than demand.
        assert plan.profit >= profit - 0.01
    else:
        assert plan.profit == pytest.approx(profit, abs=0.01)
    return True


def with_everything(seed):
    data = with_stock_terms(with_economics(random_tramp(seed), seed), seed)
    return data | {"buffer_hours": 24 * (seed % 4 == 0)}


@pytest.mark.parametrize("make", [random_tramp, awkward_tramp, with_everything])
def test_what_the_search_believes_feasible_passes_the_checker_with_the_same_profit(make):
    feasible = 0
    for seed in range(80):
        with suppress(InvalidInputError):
            run = Run(iterations=[3, 60, 1500][seed % 3], seed=seed)
            feasible += believed_feasible(Situation(parse_scenario(make(seed))), run)
    assert feasible >= 50


@pytest.mark.parametrize("seed", range(4))
def test_solutions_merged_from_several_threads_pass_too(seed):
    data = generate_tramp(cargoes=80, vessels=30, pairs=6, seed=seed)
    for pair in data["inventory_pairs"][::2]:
        pair["freight_per_unit"] = 12
    for sink in data["storages"][1::6]:
        sink["shortage_cost_per_unit"] = 25
    assert believed_feasible(Situation(parse_scenario(data)), Run(iterations=5000, seed=seed, threads=3))


@pytest.mark.parametrize("option", ["molco", "moloo"])
def test_plans_under_a_coa_keep_its_terms_through_switches_of_programme(option):
    scenario = parse_scenario(generate_tramp(cargoes=8, vessels=5, pairs=2, seed=3))
    whole = Situation(scenario).problem
    agreed = contracts(scenario, whole, ArmTerms(option=option, tolerance_percent=10.0), None)
    assert all(len(contract.programmes) > 1 for contract in agreed)
    search = Search(CoaProblem(whole, agreed).starting_from(None, "auto"), Run(iterations=40_000, threads=2))
    draft, violations = conform(whole, agreed, search.finish().draft)
    plan = Situation(scenario).plan(draft)
    assert violations == plan.violations == []
    assert breach_and_cost(search.best.state) == pytest.approx((0, -plan.profit))
