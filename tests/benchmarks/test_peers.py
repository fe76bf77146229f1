from importlib.util import find_spec

import pytest

from benchmarks.peer_models.report import tables
from benchmarks.peer_models.runs import Result, run_apart
from tests.support.shared import DATA, needs_shared


@pytest.mark.parametrize(
    ("ours", "verdict"),
    [((80, 100), "met, by 10.00%"), ((100, 100), "missed, by 0.00%"), ((50, None), "missed: no plan")],
)
def test_the_target_sets_our_mean_at_the_shortest_time_against_the_best_peer_at_the_longest(ours, verdict):
    results = [Result("Laycan", "1", "X", seed, 0.3, 0.3, cost) for seed, cost in enumerate(ours)]
    theirs = {"PyVRP": 100, "VROOM": 120, "OR-Tools": None}
    results += [Result(peer, "1", "X", 1, 30, 30, cost) for peer, cost in theirs.items()]
    assert f"| {verdict} |" in tables(results)


@needs_shared
@pytest.mark.parametrize(
    ("peer", "module"), [("PyVRP", "pyvrp"), ("VROOM", "vroom"), ("OR-Tools", "ortools")]
)
def test_each_peer_is_given_a_model_whose_optimum_is_the_true_one(peer, module):
    if not find_spec(module):
        pytest.skip("the benchmarks extra is not installed")
    (result,) = run_apart(peer, DATA / "cargo/Call_7_Vehicle_3.txt", [(1, 1.0)])
    assert result.cost == pytest.approx(1_134_176)
