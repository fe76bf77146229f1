"""What a baseline and the actuals settle, before any search."""

from datetime import timedelta

import pytest

from laycan.solver.errors import InvalidInputError
from laycan.solver.model.options import Options
from laycan.solver.model.validation import parse_scenario
from laycan.solver.situation import Situation
from tests.support.handmade import (
    cargo,
    checked,
    coast,
    faults,
    hours,
    operation,
    parcel_trip,
    trip,
    vessel,
    with_pair,
)
from tests.support.scenarios import START, at, period

# V1 loads at A from hour 10 to 16, and discharges at B from 40 to 46.
SCENARIO = coast(cargoes=[cargo()])


def situation(as_of, scenario=SCENARIO, baseline=None, freeze_days=None, **actuals):
    baseline = baseline or checked(SCENARIO, V1=trip())
    today = parse_scenario(scenario | {"actuals": actuals})
    return Situation(today, Options(freeze_days=freeze_days), baseline, START + timedelta(hours=as_of))


def continued(now):
    return now.plan(now.problem.warm_start)


def standing(now, v=0):
    ship = now.problem.vessels[v]
    return now.problem.ports[ship.open_port].id, round(ship.open_at, 4)


def timetable(plan, v=0):
    return [
        (c.port, hours(c.arrival), [hours(op.start) for op in c.operations]) for c in plan.routes[v].calls
    ]


def finished(action, start, end, quantity=600, vessel="V1"):
    return operation(action, start, end, quantity, cargo="C1", vessel=vessel)


@pytest.mark.parametrize(
    ("as_of", "expected", "aboard"),
    [(5, ("A", 5), -1), (10, ("A", 10), -1), (12, ("A", 16), 0), (16, ("A", 16), 0), (20, ("B", 40), 0)],
)
def test_work_begun_is_finished_and_a_vessel_under_way_keeps_its_destination(as_of, expected, aboard):
    now = situation(as_of)
    assert standing(now) == expected
    assert now.problem.cargoes[0].aboard == aboard
    assert continued(now).routes[0].calls[1] == checked(SCENARIO, V1=trip()).routes[0].calls[1]
    assert continued(now).profit == 3900


def test_a_delivered_cargo_is_no_longer_to_decide_but_still_counts():
    now = situation(100)
    assert (now.problem.cargoes, standing(now), standing(now, 1)) == ((), ("B", 100), ("A", 100))
    assert now.plan([[], []]).profit == 3900


def test_a_ballast_passage_is_sunk_even_where_its_cargo_is_withdrawn():
    scenario = coast(cargoes=[cargo(load_window=period(30, 40))], vessels=[vessel("V1", open_port="C")])
    now = situation(5, scenario | {"cargoes": []}, checked(scenario, V1=trip(30)))
    plan = now.plan([[]])
    assert (plan.feasible, plan.profit, timetable(plan)) == (True, -1100, [("A", 30, [])])


def test_a_changed_scenario_does_not_rewrite_history():
    slower = SCENARIO | {"vessels": [vessel("V1", speed_knots=5)], "cargoes": [cargo(load_per_day=100)]}
    plan = continued(situation(100, slower))
    assert timetable(plan) == [("A", 0, [10]), ("B", 40, [40])]
    assert plan.feasible
    assert {violation.kind for violation in plan.past_violations} >= {"arrives_too_early", "wrong_duration"}


def test_stock_rolls_forward_with_the_transfer_under_way_counted_in_full():
    source, sink = situation(11, with_pair(), checked(with_pair(), V1=parcel_trip(10, 300))).problem.storages
    assert (source.known_at, source.initial, sink.known_at, sink.initial) == pytest.approx((11, 233, 11, 467))


def test_a_reading_wins_over_the_rolled_stock():
    baseline = checked(with_pair(), V1=parcel_trip(10, 300))
    now = situation(30, with_pair(), baseline, readings=[{"storage": "D", "at": at(20), "level": 200}])
    assert now.problem.storages[1].initial == pytest.approx(170)
    assert (now.problem.pairs[0].max_visits, now.problem.pairs[0].aboard[0].id) == (1, "P#1")


def test_a_delay_at_sea_moves_the_arrival_and_undoes_what_was_assumed():
    now = situation(42, delays=[{"vessel": "V1", "at": at(20), "hours": 30}])
    assert (standing(now), now.problem.cargoes[0].aboard) == (("B", 70), 0)
    assert timetable(continued(now)) == [("A", 0, [10]), ("B", 70, [70])]
    assert continued(now).feasible


def test_a_delay_past_the_laycan_is_not_assumed_to_end_in_a_loading():
    now = situation(50, delays=[{"vessel": "V1", "at": at(5), "hours": 20}])
    assert (standing(now), now.problem.cargoes[0].aboard) == (("A", 50), -1)


def test_off_hire_interrupts_a_passage_under_way():
    plan = continued(situation(20, SCENARIO | {"vessels": [vessel("V1", off_hire=[period(25, 35)])]}))
    assert (plan.feasible, timetable(plan)[1]) == (True, ("B", 50, [50]))


@pytest.mark.parametrize("arrives", [35, 55])
def test_a_reported_arrival_wins_whether_early_or_late(arrives):
    now = situation(30, positions=[{"vessel": "V1", "port": "B", "at": at(arrives)}])
    assert standing(now) == ("B", arrives)
    assert continued(now).feasible


def test_a_vessel_reported_elsewhere_is_planned_from_there_with_its_cargo():
    now = situation(45, positions=[{"vessel": "V1", "port": "C", "at": at(44)}])
    assert (standing(now), now.problem.cargoes[0].aboard) == (("C", 45), 0)
    assert timetable(continued(now)) == [("A", 0, [10]), ("C", 44, []), ("B", 69, [69])]


def test_a_vessel_reported_back_at_an_earlier_port_keeps_what_it_did_since():
    now = situation(100, positions=[{"vessel": "V1", "port": "A", "at": at(90)}])
    assert timetable(continued(now)) == [("A", 0, [10]), ("B", 40, [40]), ("A", 90, [])]


def test_a_finished_operation_wins_and_the_discharge_follows_its_quantity():
    plan = continued(situation(100, operations=[finished("load", 12, 22, 500)]))
    assert timetable(plan) == [("A", 0, [12]), ("B", 46, [46])]
    assert plan.routes[0].calls[1].operations[0].quantity == 500
    assert plan.feasible


def test_a_cargo_loaded_by_another_vessel_is_taken_off_the_planned_one():
    now = situation(18, operations=[finished("load", 11, 17, vessel="V2")])
    assert now.problem.cargoes[0].aboard == 1
    assert timetable(continued(now), 1) == [("A", 0, [11])]
    assert not any(call.operations for call in continued(now).routes[0].calls)


@pytest.mark.parametrize(
    "actuals",
    [
        {"delays": [{"vessel": "V1", "at": at(20), "hours": 30}]},
        {"positions": [{"vessel": "V1", "port": "B", "at": at(55)}]},
        {"positions": [{"vessel": "V1", "port": "C", "at": at(44)}]},
        {"positions": [{"vessel": "V1", "port": "A", "at": at(14)}]},
        {"operations": [finished("load", 12, 22)]},
    ],
)
def test_an_actual_counts_once_however_many_nights_it_stays_in_the_scenario(actuals):
    first = plan = continued(situation(30, **actuals))
    for as_of in (30, 54, 78, 102):
        plan = continued(situation(as_of, baseline=plan, **actuals))
        assert timetable(plan) == timetable(first)
        assert plan.feasible


def test_frozen_days_are_settled_like_history():
    now = situation(0, freeze_days=1)
    assert (standing(now), standing(now, 1), now.problem.cargoes[0].aboard) == (("B", 40), ("A", 24), 0)


def test_a_frozen_operation_that_the_scenario_now_forbids_is_released():
    now = situation(0, SCENARIO | {"cargoes": [cargo(load_window=period(60, 80))]}, freeze_days=1)
    assert (standing(now), now.problem.cargoes[0].aboard) == (("A", 24), -1)


def test_a_delay_that_breaks_a_discharge_window_says_by_how_much():
    scenario = SCENARIO | {"cargoes": [cargo(discharge_window=period(0, 60))]}
    plan = continued(situation(30, scenario, delays=[{"vessel": "V1", "at": at(20), "hours": 30}]))
    assert faults(plan) == [(3, "after_window", 10)]


def test_a_delivered_cargo_may_be_removed_from_the_scenario():
    assert situation(100, SCENARIO | {"cargoes": []}).plan([[], []]).feasible


@pytest.mark.parametrize(
    ("parts", "actuals", "path"),
    [
        ({"cargoes": []}, {}, "cargoes"),
        ({"vessels": [vessel("V2")]}, {}, "vessels"),
        ({"vessels": [vessel("V1", open_port="B")]}, {}, "vessels[0].open_at"),
        ({}, {"operations": [finished("discharge", 18, 19, vessel="V2")]}, "actuals.operations"),
    ],
)
def test_an_edit_that_would_lose_history_is_refused(parts, actuals, path):
    with pytest.raises(InvalidInputError) as raised:
        situation(20, SCENARIO | parts, **actuals)
    assert [error.path for error in raised.value.errors] == [path]
