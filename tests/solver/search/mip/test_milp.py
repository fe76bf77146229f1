import subprocess
import sys
from math import inf

import pytest

from laycan.solver.search.mip.linear import Linear, total
from laycan.solver.search.mip.milp import Model, solve


def test_an_lp_gives_values_and_row_prices():
    model = Model()
    x, y = model.variable(0, 3), model.variable()
    model.add(x + y <= 4)
    model.earn(3 * x + 2 * y + 10)
    solution = solve(model.program())
    assert (solution[x], solution[y], solution.objective, solution.bound) == (3, 1, 21, 21)
    assert solution.duals.tolist() == [2]


def test_a_knapsack_is_proven_beyond_the_default_relative_gap():
    model = Model()
    take = [model.binary() for _ in range(3)]
    model.add(total(w * x for w, x in zip((6, 5, 5), take, strict=True)) <= 10)
    model.earn(total(p * x for p, x in zip((7, 5, 5), take, strict=True)) + 1e9)
    solution = solve(model.program())
    assert solution.proven
    assert solution.objective == solution.bound == 1e9 + 10


@pytest.mark.parametrize(("fee", "profit"), [(1, 9), (100, 2)])
def test_a_conditional_constraint_binds_only_when_switched_on(fee, profit):
    model = Model()
    x, paid = model.variable(0, 10), model.binary()
    model.add_if(1 - paid, x.equals(2))
    model.earn(x - fee * paid)
    assert solve(model.program()).objective == pytest.approx(profit)


@pytest.mark.parametrize("columns", [0, 1])
def test_infeasibility_is_proven_with_or_without_columns(columns):
    model = Model()
    model.add(total([Linear(), *(model.binary() for _ in range(columns))]) >= 2)
    solution = solve(model.program())
    assert (solution.values, solution.proven, solution.bound) == (None, True, -inf)


def test_a_program_is_solved_after_the_caller_has_used_highs_on_two_threads():
    program = """
import highspy
from laycan.solver.search.mip.milp import Model, solve
theirs = highspy.Highs()
theirs.setOptionValue("threads", 2)
theirs.setOptionValue("output_flag", False)
theirs.minimize(theirs.addVariable(lb=1, ub=2))
model = Model()
model.earn(model.variable(0, 3))
print(solve(model.program()).objective)
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == ["3.0"]
