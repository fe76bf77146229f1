"""Cargoes, pairs and a network in one search. On the `coast`, a leg with its call costs 1,100."""

from dataclasses import replace
from datetime import timedelta

import pytest

from laycan import Options, examples, parse_scenario
from laycan.solver.model.problem import Lifting, Size, Window
from laycan.solver.run import Run
from laycan.solver.search import mixed
from laycan.solver.search.network import auto
from laycan.solver.situation import Situation
from tests.support.handmade import cargo, coast, hours, storage, vessel, with_pair
from tests.support.mixed import random_mixed
from tests.support.networks import network, operations, plant, situation_of
from tests.support.scenarios import START, at, period
from tests.support.tiny_mixed import best_by_brute_force, tiny_mixed

TWO_HOLDS = [{"id": "fore", "capacity": 600}, {"id": "aft", "capacity": 400}]


def planned(data, search=mixed.search, iterations=150):
    situation = situation_of(data)
    return situation.plan(search(situation.problem, Run(iterations=iterations)).draft)


def profit(data, search=mixed.search):
    plan = planned(data, search)
    assert plan.violations == []
    return pytest.approx(plan.profit, abs=0.01)


def test_no_plan_breaks_a_rule_but_by_stock_or_by_a_cargo_left():
    feasible = 0
    for seed in range(30):
        situation, reports = situation_of(random_mixed(seed)), []
        outcome = mixed.search(situation.problem, Run(iterations=30, seed=seed, improved=reports.append))
        plans = [situation.plan(draft) for draft in (*(report() for report in reports[-1:]), outcome.draft)]
        aboard = {c.id for c in situation.problem.cargoes if c.aboard >= 0}
        assert {v.rule for plan in plans for v in plan.violations if v.cargo not in aboard} <= {5, 7, 18}, (
            seed
        )
        feasible += plans[-1].feasible
    assert feasible >= 18


@pytest.mark.parametrize("holds", [{}, {"compartments": TWO_HOLDS}])
def test_a_cargo_sails_beside_network_product(holds):
    data = network(plant(), storage("D", "B", -80), vessels=[vessel("V1", **holds)], cargoes=[cargo()])
    assert profit(data) == 5000 - 1100


def test_a_sole_cargo_and_one_that_needs_both_compartments_sail_alone():
    data = network(plant(), storage("D", "B", -80), cargoes=[cargo(sole_cargo=True)])
    assert profit(data) == 5000 - 3 * 1100
    data |= {"cargoes": [cargo(quantity=650)], "vessels": [vessel("V1", compartments=TWO_HOLDS)]}
    assert profit(data) == 5000 - 3 * 1100
    assert [op.compartments for op in operations(planned(data)) if op.cargo] == [["fore", "aft"]] * 2


def test_cargoes_queue_for_a_berth_and_one_that_would_miss_its_laycan_is_left():
    data = coast(cargoes=[cargo("C1"), cargo("C2", load_window=period(10, 16), freight=4000)])
    data["ports"][0]["berths"] = 1
    assert profit(data) == 9000 - 2 * 1100
    data["cargoes"][0]["load_window"] = data["cargoes"][1]["load_window"] = period(10, 15)
    assert profit(data) == 5000 - 1100


def test_drops_are_counted_for_cargoes():
    small = {"quantity": 300, "load_window": period(0, 40)}
    data = coast(cargoes=[cargo("C1", **small), cargo("C2", discharge_port="C", **small)])
    data["vessels"][1]["cost_per_sailing_day"] = 1500
    assert profit(data) == 10000 - 2 * 1100
    assert profit(data | {"max_discharge_ports_per_voyage": 1}) == 10000 - 1100 - 1600


def test_one_source_feeds_two_pairs_on_one_voyage():
    data = with_pair()
    data["storages"] = [storage("S", "A", 90), storage("D", "B", -72), storage("E", "B", -72)]
    data["inventory_pairs"].append(data["inventory_pairs"][0] | {"id": "Q", "sink": "E"})
    assert profit(data) == -1100


def test_a_source_that_must_end_at_one_level_fixes_what_is_loaded():
    data = with_pair(max_quantity=400)
    data["storages"][0] |= {"end_min": 587.5, "end_max": 587.5}
    plan = planned(data, auto.search)
    assert plan.feasible
    assert sum(op.quantity for op in operations(plan) if op.action == "load") == pytest.approx(632.5)


def test_a_coa_is_carried_by_its_cheapest_programme_in_sizes_that_add_up():
    def lifting(nominal, opens):
        return Lifting(Size(nominal, 0.8 * nominal, 1.2 * nominal), Window(opens, opens + 9), Window(0, 240))

    situation = situation_of(with_pair(max_visits=3) | {"vessels": [vessel("V1", capacity=500)]})
    programmes = (tuple(lifting(200, t) for t in (0, 70, 140)), (lifting(550, 0), lifting(450, 100)))
    problem = replace(situation.problem, pairs=(replace(situation.problem.pairs[0], programmes=programmes),))
    steps = auto.search(problem, Run(iterations=200)).draft[0]
    assert [step.quantity for step in steps if step.loads] == pytest.approx([500, 500])


def test_a_replan_keeps_its_past_and_moves_no_cargo_for_less_than_the_change_cost():
    data = network(
        plant(),
        storage("D", "B", -80, initial=200, max=2000),
        vessels=[vessel("V1"), vessel("V2", open_at=at(99))],
    )
    data["cargoes"] = [
        cargo(quantity=300),
        cargo("C2", load_port="B", discharge_port="C", load_window=period(150, 160)),
    ]
    data["cargoes"][1]["allowed_vessels"], data["cargoes"][0]["allowed_vessels"] = ["V2"], ["V1"]
    baseline = planned(data)
    del data["cargoes"][1]["allowed_vessels"]

    def carrier(change_cost):
        options = Options(change_cost=change_cost)
        situation = Situation(parse_scenario(data), options, baseline, START + timedelta(hours=60))
        plan = situation.plan(mixed.search(situation.problem, Run(iterations=100)).draft)
        assert plan.feasible
        assert [(op.start, op.quantity) for op in operations(plan) if hours(op.start) < 60] == [
            (op.start, op.quantity) for op in operations(baseline) if hours(op.start) < 60
        ]
        return next(r.vessel for r in plan.routes for c in r.calls for op in c.operations if op.cargo == "C2")

    assert (carrier(10), carrier(2000)) == ("V1", "V2")


def test_seed_and_iterations_fix_the_plan_of_the_tanker_desk():
    problem = situation_of(examples.load("tanker-desk")).problem
    assert mixed.search(problem, Run(iterations=20)) == mixed.search(problem, Run(iterations=20))


def test_it_earns_what_brute_force_does_on_tiny_mixed_cases():
    compared = 0
    for seed in range(20):
        if best := best_by_brute_force(situation_of(tiny_mixed(seed))):
            plan, compared = planned(tiny_mixed(seed), iterations=300), compared + 1
            assert best.feasible, seed
            assert plan.feasible, seed
            assert plan.profit >= best.profit - 0.01, seed
    assert compared >= 15
