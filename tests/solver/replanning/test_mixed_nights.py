"""Replans and rolls of scenarios that use every field."""

import json
import random

import pytest

import laycan
from laycan.solver.model.moments import parse_moment
from laycan.solver.questions.roll import roll_forward
from tests.support.mixed import random_mixed

QUICK = laycan.Options(iterations=30)
# What a delay may make unavoidable.
LATENESS = {"not_carried", "after_window", "after_end", "not_discharged"}


def operations(plan):
    return [(route.vessel, op) for route in plan.routes for call in route.calls for op in call.operations]


def nights(seed):
    data = random_mixed(seed)
    start, end = parse_moment(data["start"]), parse_moment(data["end"])
    rng = random.Random(seed)
    moments = [start + share * (end - start) for share in sorted(rng.uniform(0.05, 0.8) for _ in range(3))]
    return data, laycan.solve(laycan.parse_scenario(data), QUICK), moments, rng


@pytest.mark.parametrize("seed", range(6))
def test_with_no_news_a_replan_keeps_the_past_and_loses_nothing(seed):
    data, plan, moments, _ = nights(seed)
    scenario = laycan.parse_scenario(data)
    for as_of in moments:
        before, plan = plan, laycan.solve(scenario, QUICK, baseline=plan, as_of=as_of)
        past = [[each for each in operations(p) if each[1].start < as_of] for p in (before, plan)]
        assert past[0] == past[1]
        if before.feasible:
            assert plan.feasible, plan.violations
            assert plan.profit >= before.profit - 0.01 or scenario.buffer_hours


@pytest.mark.parametrize("seed", range(6))
def test_after_a_delay_only_deadlines_can_break_and_check_agrees(seed):
    data, plan, moments, rng = nights(seed)
    for as_of in moments:
        delay = {
            "vessel": rng.choice(data["vessels"])["id"],
            "at": as_of.isoformat(),
            "hours": rng.uniform(1, 20),
        }
        data.setdefault("actuals", {"delays": []})["delays"].append(delay)
        scenario = laycan.parse_scenario(data)
        plan = laycan.solve(scenario, QUICK, baseline=plan, as_of=as_of)
        assert all(fault.rule in (7, 18) or fault.kind in LATENESS for fault in plan.violations), (
            plan.violations
        )
        again = laycan.check(scenario, laycan.parse_plan(json.loads(plan.model_dump_json())))
        assert (again.profit, again.feasible) == (pytest.approx(plan.profit), plan.feasible)


@pytest.mark.parametrize("seed", range(6))
def test_a_feasible_plan_stays_feasible_when_rolled(seed):
    data, whole, moments, _ = nights(seed)
    scenario, plan = laycan.parse_scenario(data), whole
    for start in moments:
        scenario, plan = roll_forward(scenario, plan, start)
        scenario = laycan.parse_scenario(json.loads(scenario.model_dump_json()))
        assert laycan.check(scenario, plan).feasible or not whole.feasible, plan.violations
        to_come = [op.identity for _, op in operations(whole) if op.start >= parse_moment(scenario.start)]
        assert len(operations(plan)) == len(to_come)
