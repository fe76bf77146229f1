"""`auto`, `exact` and brute force agree on awkward cases. `benchmarks/awkward.py` tries thousands."""

import pytest

from tests.support import brute_force_trial
from tests.support.awkward_cases import generate_awkward
from tests.support.brute_force_trial import EXACT_FALLS_SHORT, FALSE_PROOF, INVALID_BOUND, Claim, trial


@pytest.mark.parametrize("seed", range(36))
def test_no_method_gives_a_wrong_answer(seed):
    # With its effort cut short, `exact` may fall short of the optimum, as long as it claims nothing.
    faults = trial(generate_awkward(seed, economics=seed >= 20)).faults
    assert faults.keys() <= {EXACT_FALLS_SHORT}, faults


@pytest.mark.parametrize("seed", [149, 249, 1079])
def test_a_network_is_sailed_by_way_of_a_port_where_nothing_is_moved(seed):
    assert trial(generate_awkward(seed)).faults == {}


def test_a_network_whose_only_vessel_is_far_off_is_still_supplied():
    assert trial(generate_awkward(2719)).faults == {}


def test_a_seed_fixes_the_scenario():
    assert generate_awkward(3) == generate_awkward(3) != generate_awkward(4)


def test_a_false_proof_would_be_noticed(monkeypatch):
    monkeypatch.setattr(brute_force_trial, "_exact", lambda situation, how: [Claim(-1e12, True, -1e12)])
    assert {FALSE_PROOF, INVALID_BOUND} <= trial(generate_awkward(0)).faults.keys()
