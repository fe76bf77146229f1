import csv
import json
from dataclasses import replace
from datetime import timedelta
from types import SimpleNamespace

import pytest

from laycan.solver.errors import UnsupportedError
from laycan.solver.model.draft import Step
from laycan.solver.model.options import ArmTerms, Options
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.compare import compare
from laycan.solver.questions.compare.arms import ArmUnderCoa
from laycan.solver.questions.effort import SharedEffort
from laycan.solver.questions.observer import Observer
from laycan.solver.questions.plan import check, solve
from laycan.solver.situation import Situation
from tests.support.coa import assert_obeys_derived_coa
from tests.support.handmade import cargo, coast, hours, storage, vessel, with_pair
from tests.support.scenarios import START, period, random_network, random_tramp
from tests.support.shared import DATA, shared_files

QUICK = Options(iterations=400)
MOLCO_10 = ArmTerms(option="molco", tolerance_percent=10)


def compared(data, options=QUICK, **more):
    return compare(parse_scenario(data), options, **more)


def loadings(plan):
    operations = (op for route in plan.routes for call in route.calls for op in call.operations)
    return [op for op in operations if op.parcel and op.action == "load"]


def shared_voyage():
    """A spot cargo leaves room for the 220 that must move, but not for MOLCO's 242."""
    spot = cargo(quantity=770, load_window=period(10, 20), freight=5000)
    return with_pair(max_visits=1) | {"vessels": [vessel("V1")], "cargoes": [spot]}


class Recorder(Observer):
    def __init__(self, stop_after=None):
        self.results, self.shares, self.stop_after = [], [], stop_after

    def on_result(self, result):
        self.results.append(result)

    def on_progress(self, share):
        self.shares.append(share)

    def should_stop(self):
        return self.stop_after is not None and self.stop_after(self)


@pytest.mark.parametrize("method", ["auto", "icgr", "exact"])
def test_reserved_room_costs_molco_a_second_voyage(method):
    result = compared(shared_voyage(), Options(method=method, iterations=400))
    assert result.vmi.profit == pytest.approx(3900)
    assert [(arm.option, arm.tolerance_percent) for arm in result.coa] == [
        ("molco", 10),
        ("molco", 20),
        ("moloo", 10),
        ("moloo", 20),
    ]
    assert [arm.gain for arm in result.coa] == pytest.approx([2200, 2200, 0, 0])
    molco = result.coa[0]
    assert molco.loss_percent == pytest.approx(100 * 2200 / 3900)
    assert (molco.gain_split.costs, molco.gain_split.spot_freight) == pytest.approx((2200, 0))
    assert [(each.pair, each.parcels, round(each.quantity)) for each in molco.pairs] == [("P", 1, 220)]


def test_loss_percent_is_null_where_vmi_makes_no_profit():
    result = compared(with_pair())
    assert result.vmi.profit < 0
    assert [(arm.gain, arm.loss_percent) for arm in result.coa] == [(0, None)] * 4


def test_vmi_may_move_more_than_the_coa_where_the_pair_s_freight_pays():
    arm = compared(with_pair(freight_per_unit=10, max_visits=1)).coa[0]
    assert arm.gain_split.pair_freight == pytest.approx(10 * (600 - 220))


@pytest.mark.parametrize(
    "data", [coast(cargoes=[cargo()]), with_pair() | {"end": period(0, 100)["to"], "cargoes": [cargo()]}]
)
def test_with_nothing_under_a_coa_every_arm_equals_vmi(data):
    result = compared(data)
    assert [(arm.feasible, arm.profit, arm.gain) for arm in result.coa] == [(True, 3900, 0)] * 4


def test_a_network_has_no_coa_to_compare_with():
    with pytest.raises(UnsupportedError, match="inventory_pairs"):
        compared(random_network(1))


def test_an_arm_that_cannot_be_derived_says_why_and_leaves_the_others():
    result = compared(with_pair(max_visits=1) | {"vessels": [vessel("V1", capacity=250)]})
    assert [arm.feasible for arm in result.coa] == [True, False, True, True]
    assert "room for 264" in result.coa[1].reason
    assert (result.coa[1].profit, result.coa[1].gain, result.coa[1].plan) == (None, None, None)


def test_an_arm_whose_lifting_no_vessel_reaches_says_how_late():
    liftings = [{"quantity": 220, "load_window": period(5, 20)}]
    result = compared(with_pair(coa_liftings=liftings) | {"vessels": [vessel("V1", open_port="C")]})
    assert result.vmi.feasible
    assert not result.coa[0].feasible
    assert "V1, would be 4 hours late" in result.coa[0].reason


def test_real_liftings_are_kept_to_their_laycans_and_sizes():
    liftings = [
        {"quantity": 150, "load_window": period(100, 110)},
        {"quantity": 120, "load_window": period(30, 40)},
    ]
    result = compared(with_pair(coa_liftings=liftings))
    first, second = sorted(loadings(result.coa[0].plan), key=lambda op: op.start)
    assert (first.quantity, second.quantity) == (120, 150)
    assert 30 <= hours(first.start) <= 40
    assert 100 <= hours(second.start) <= 110


def test_a_wide_real_laycan_is_used_only_where_the_stock_allows():
    data = with_pair(coa_liftings=[{"quantity": 600, "load_window": period(0, 240)}])
    arm = compared(data).coa[0]
    assert arm.feasible
    assert hours(loadings(arm.plan)[0].end) >= 100 / 3 - 1e-3


def test_real_liftings_that_break_the_stock_limits_make_the_arm_infeasible():
    arm = compared(with_pair(coa_liftings=[{"quantity": 100, "load_window": period(0, 100)}])).coa[0]
    assert (arm.feasible, arm.gain) == (False, None)
    assert {violation.rule for violation in arm.plan.violations} == {7}
    assert arm.plan.violations[0].message.rstrip(".") in arm.reason


@pytest.mark.parametrize(
    ("start", "quantity", "kind"), [(10, 220, None), (90, 220, "coa_window"), (10, 230, "coa_quantity")]
)
def test_a_plan_that_passes_the_checker_must_still_keep_the_coa(start, quantity, kind):
    data = with_pair(coa_liftings=[{"quantity": 220, "load_window": period(5, 20)}])
    arm = ArmUnderCoa(Situation(parse_scenario(data)), MOLCO_10, None)
    load = Step(True, quantity, start, storage=0, parcel=0)
    arm.found([[load, replace(load, loads=False, storage=1)], []])
    assert {violation.kind for violation in arm.plan.violations} == ({kind} if kind else set())
    assert arm.plan.feasible == (kind is None)


def test_in_a_replan_the_coa_covers_what_is_left_to_move():
    data = with_pair(max_visits=4, max_quantity=200) | {
        "storages": [storage("S", "A", 96), storage("D", "B", -96)]
    }
    scenario = parse_scenario(data | {"vessels": [vessel("V1", capacity=250)]})
    baseline = solve(scenario, QUICK)
    first = loadings(baseline)[0]
    result = compare(scenario, QUICK, baseline=baseline, as_of=first.end + timedelta(hours=1))
    for arm in result.coa:
        assert arm.feasible, arm.reason
        assert loadings(arm.plan)[0].identity == first.identity
        assert arm.pairs[0].quantity == pytest.approx(460)
        assert check(scenario, arm.plan).feasible


def test_a_replan_does_not_lift_again_what_history_has_lifted():
    liftings = [
        {"quantity": 120, "load_window": period(0, 40)},
        {"quantity": 150, "load_window": period(100, 110)},
    ]
    scenario = parse_scenario(with_pair(coa_liftings=liftings))
    baseline = compare(scenario, QUICK).coa[0].plan
    arm = compare(scenario, QUICK, baseline=baseline, as_of=START + timedelta(hours=45)).coa[0]
    assert sorted(op.quantity for op in loadings(arm.plan)) == [120, 150]


def test_progress_rises_through_the_arms_and_results_come_as_they_finish():
    recorder = Recorder()
    result = compared(shared_voyage(), observer=recorder)
    assert recorder.shares == sorted(recorder.shares)
    assert 0.8 <= recorder.shares[-1] <= 1
    assert {sum(arm.feasible for arm in each.coa) for each in recorder.results} >= {0, 1, 2, 3}
    assert [arm.profit for arm in result.coa] == [arm.profit for arm in compared(shared_voyage()).coa]


def test_cancelling_keeps_the_arms_searched_so_far_and_marks_the_rest():
    recorder = Recorder(stop_after=lambda self: bool(self.shares) and self.shares[-1] > 0.55)
    result = compared(shared_voyage(), observer=recorder)
    assert result.vmi.feasible
    assert (result.coa[0].feasible, result.coa[0].reason) == (True, None)
    assert "not finished" in result.coa[1].reason
    assert [(arm.plan, arm.reason[:12]) for arm in result.coa[2:]] == [(None, "Not searched")] * 2


def test_a_resumed_comparison_is_no_worse_than_the_stored_one():
    data = random_tramp(3, pairs=2)
    stored = compared(data, Options(iterations=2000))
    resumed = compared(data, Options(iterations=1, seed=9), resume_from=stored)
    assert any(arm.feasible for arm in stored.coa)
    for before, after in zip([stored.vmi, *stored.coa], [resumed.vmi, *resumed.coa], strict=True):
        assert not before.feasible or after.profit >= before.profit - 1e-6


@pytest.mark.parametrize(
    ("cargoes", "overrun", "expected"), [(10, 0, [4] * 5), (1000, 0, [3.58] * 5), (10, 4.4, [4, 4, 4, 2, 2])]
)
def test_the_time_limit_is_shared_equally_and_shrinks_only_to_make_up_an_overrun(
    monkeypatch, cargoes, overrun, expected
):
    now, limits = [0.0], []

    def search(_method, _problem, run):
        limits.append(run.time_limit)
        run._started = now[0]
        now[0] += run.time_limit + (overrun if len(limits) == 3 else 0)

    monkeypatch.setattr("time.monotonic", lambda: now[0])
    monkeypatch.setattr("laycan.solver.search.methods.search", search)
    effort = SharedEffort(Options(time_limit_seconds=20), None, 5)
    for _ in range(5):
        effort.search(SimpleNamespace(cargoes=range(cargoes)))
    assert limits == pytest.approx(expected)


@pytest.mark.parametrize(("method", "seeds"), [("auto", 25), ("icgr", 8)])
def test_vmi_is_never_below_a_derived_arm_and_every_arm_keeps_its_terms(method, seeds):
    feasible_arms = 0
    for seed in range(seeds):
        data = random_tramp(seed, pairs=1 + seed % 2)
        scenario = parse_scenario(data)
        laycan = {"laycan_days": 5} if seed % 3 == 0 else {}
        result = compare(scenario, Options(method=method, iterations=200, seed=seed, **laycan))
        assert check(scenario, result.vmi.plan).feasible == result.vmi.feasible
        for arm in result.coa:
            assert arm.feasible or arm.reason
            if arm.feasible:
                feasible_arms += 1
                checked = check(scenario, arm.plan)
                assert checked.feasible
                assert result.vmi.feasible
                assert checked.profit == pytest.approx(arm.profit)
                assert arm.gain == result.vmi.profit - arm.profit >= 0
                assert sum(arm.gain_split.model_dump().values()) == pytest.approx(arm.gain, abs=1e-4)
                assert_obeys_derived_coa(data, arm)
    assert feasible_arms >= 2.4 * seeds


@pytest.mark.parametrize("path", shared_files("vmi/*.json"))
def test_every_benchmark_scenario_has_a_feasible_comparison(path):
    data = json.loads(path.read_text())
    result = compared(data, Options(iterations=2000))
    for arm in result.coa:
        assert arm.feasible, arm.reason
        assert_obeys_derived_coa(data, arm)
    if "-6-tasks" in path.name:
        floors = {
            row["file"]: row for row in csv.DictReader((DATA / "vmi/floors.csv").read_text().splitlines())
        }
        assert result.coa[0].profit >= float(floors[path.name]["molco_10_profit"]) - 1
