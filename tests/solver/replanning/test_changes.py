from datetime import timedelta

import pytest

from laycan.solver.model.validation import parse_scenario
from laycan.solver.replanning.changes import diff_plans
from laycan.solver.replanning.rolling import roll_horizon
from laycan.solver.situation import Situation
from tests.support.handmade import cargo, checked, coast, parcel_trip, trip, with_pair
from tests.support.scenarios import START

SCENARIO = coast(cargoes=[cargo(), cargo("C2", freight=7000)])


def test_a_plan_does_not_differ_from_itself():
    plan = checked(SCENARIO, V1=trip())
    assert not any(diff_plans(plan, plan).model_dump(exclude={"profit", "previous_profit"}).values())


def test_a_later_start_shifts_every_call_after_it():
    changes = diff_plans(checked(SCENARIO, V1=trip()), checked(SCENARIO, V1=trip(13)))
    assert [(call.port, call.shift_hours) for call in changes.calls_shifted] == [("A", 3), ("B", 3)]
    assert changes.calls_added == changes.calls_dropped == changes.cargoes_moved == []


def test_cargoes_moved_added_and_dropped_are_told_apart():
    before, after = checked(SCENARIO, V1=trip()), checked(SCENARIO, V1=trip(loads={"cargo": "C2"}), V2=trip())
    changes = diff_plans(before, after)
    assert [(m.cargo, m.from_vessel, m.to_vessel) for m in changes.cargoes_moved] == [("C1", "V1", "V2")]
    assert [(added.cargo, added.vessel) for added in changes.cargoes_added] == [("C2", "V1")]
    assert [(call.vessel, call.port) for call in changes.calls_added] == [("V2", "A"), ("V2", "B")]
    assert changes.profit_change == 5900
    assert [dropped.cargo for dropped in diff_plans(after, before).cargoes_dropped] == ["C2"]


@pytest.mark.parametrize(("terms", "visits_left"), [({}, 2), ({"rolling_visits": False}, 1)])
def test_under_a_rolling_horizon_past_parcels_use_up_no_visits(terms, visits_left):
    baseline = checked(with_pair(), V1=parcel_trip(10, 300))
    scenario = roll_horizon(parse_scenario(with_pair(**terms)), START + timedelta(days=20))
    problem = Situation(
        parse_scenario(scenario.model_dump()), None, baseline, START + timedelta(days=3)
    ).problem
    assert (problem.horizon, problem.pairs[0].max_visits) == (480, visits_left)
    assert roll_horizon(scenario, START + timedelta(days=5)) is scenario
