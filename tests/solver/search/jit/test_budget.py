from types import SimpleNamespace

import pytest

from laycan.solver.search.jit.budget import Budget


def test_time_kept_back_for_two_steps_adds_up_each_within_its_share():
    run = SimpleNamespace(time_limit=10.0, iterations=None, elapsed=0.0, should_stop=lambda: False)
    budget = Budget(run, patience=1)
    budget.keep_back(0.5)
    budget.keep_back(4.0, most_share=0.15)
    run.elapsed = 4.0
    assert budget.share == pytest.approx(0.5)
    run.elapsed = 8.0
    assert budget.is_spent
