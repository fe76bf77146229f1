import random
from dataclasses import replace
from datetime import timedelta
from itertools import combinations

import pytest

from laycan import Options, examples, solve
from laycan.solver.generating.documents import moment
from laycan.solver.model.validation import parse_scenario
from laycan.solver.run import Run
from laycan.solver.search.network.full_cargoes.building import build, for_thread
from laycan.solver.search.network.full_cargoes.coverage import covers
from laycan.solver.search.network.full_cargoes.drafts import voyages_of
from laycan.solver.search.network.full_cargoes.fleet import classes_of_sisters
from laycan.solver.search.network.full_cargoes.rolling import priced
from laycan.solver.search.network.full_cargoes.searching import search
from laycan.solver.situation import Situation


def shuttle(vessels=1, sink=None, **changes):
    """The sink needs 3,000 more than it holds: three cargoes, of which the last needs no ballast back."""
    tank = {"product": "gas", "min": 0}
    return {
        "start": moment(0),
        "end": moment(40 * 24),
        "ports": [{"id": "A"}, {"id": "B"}],
        "legs": [{"from": "A", "to": "B", "hours": 48, "cost": 100}],
        "vessels": [
            {"id": f"V{v}", "capacity": 1000, "open_port": "A", "full_cargoes": True} for v in range(vessels)
        ],
        "storages": [
            tank | {"id": "Plant", "port": "A", "max": 9000, "initial": 5000, "rate_per_day": 50},
            tank
            | {"id": "Town", "port": "B", "max": 2000, "initial": 1000, "rate_per_day": -100}
            | (sink or {}),
        ],
    } | changes


def varied(seed, *, priced_limits=True):
    """Every feature that the search honours, each in some of the seeds."""
    rng = random.Random(seed)

    def maybe(**fields):
        return fields if rng.random() < 0.4 else {}

    def spell(hours):
        opens = rng.uniform(20, 900)
        return [{"from": moment(opens), "to": moment(opens + hours)}]

    def storage(port, product, sign):
        rate, loss = (
            sign * rng.uniform(40, 90),
            "overflow_cost_per_unit" if sign > 0 else "shortage_cost_per_unit",
        )
        price = {loss: rng.choice([3, 50])} if priced_limits or rng.random() < 0.5 else {}
        later = [
            {"from": moment(24 * day), "rate_per_day": rate * rng.choice([0, 0.6, 1.4])} for day in (9, 30)
        ]
        later[1] |= dict.fromkeys(price, 20)
        return {
            **{"id": f"{port}-{product}", "port": port, "product": product, "min": 100, "max": 2500},
            **{"initial": 1300, "rate_per_day": rate, **price, **maybe(forecast=later)},
            **rng.choice([{}, {"transfer_hours": 20}, {"handling_per_day": 1700}]),
            **maybe(setup_hours=3.5, setup_cost=11, cost_per_unit=0.01),
            **(maybe(price_per_unit=2) if sign < 0 else {}),
            **({} if priced_limits else maybe(end_min=600, end_max=2300)),
        }

    ports = [
        {
            "id": name,
            **maybe(call_cost=30, call_hours=2),
            **maybe(berths=1),
            **maybe(end_value=rng.uniform(-90, 90)),
        }
        | maybe(open_hours=[{"from": "06:00", "to": "17:30"}], closures=spell(60))
        for name in "ABCDE"
    ]
    fuel = maybe(sea_fuel="oil", fuel_per_port_day=1, fuel_per_discharge_day=3, fuel_per_idle_day=0.2)
    vessels = [
        {
            "id": f"V{v}",
            "capacity": 1000 if v % 2 else 700,
            "open_port": rng.choice("ABCDE"),
            "full_cargoes": True,
        }
        | {"speed_knots": 12, "cost_per_sailing_day": 40, "hire_per_day": 5 * (seed % 2), **fuel}
        | maybe(
            open_at=moment(rng.uniform(0, 99)),
            onboard=[{"product": "gas", "compartment": "hold", "quantity": 700}],
        )
        | (maybe(off_hire=spell(130)) if v == 0 else {})
        for v in range(5)
    ]
    sites = [
        ("A", "gas", 1),
        ("B", "gas", 1),
        ("B", "oil", 1),
        ("C", "gas", -1),
        ("D", "gas", -1),
        ("D", "oil", -1),
    ]
    return {
        **{"start": moment(0), "end": moment(24 * 60), "ports": ports, "vessels": vessels},
        "fuels": [{"id": "oil", "price_per_tonne": 4}],
        "legs": [
            {"from": a, "to": b, "distance_nm": rng.uniform(300, 1500)} for a, b in combinations("ABCDE", 2)
        ],
        "storages": [storage(*site) for site in sites],
        **maybe(slot_hours=rng.choice([6, 24])),
    }


def searched(data, iterations=300, **run):
    situation = Situation(parse_scenario(data))
    assert covers(situation.problem)
    return situation.plan(search(situation.problem, Run(iterations=iterations, **run)).draft)


def test_it_sails_no_more_than_the_sink_needs():
    plan = searched(shuttle())
    assert (plan.feasible, plan.profit) == (True, pytest.approx(-500))


def test_a_sister_that_lies_at_the_source_saves_a_ballast():
    assert searched(shuttle(vessels=2)).profit == pytest.approx(-400)


def test_an_end_limit_brings_another_cargo():
    plan = searched(shuttle(sink={"end_min": 1}))
    assert (plan.feasible, plan.profit) == (True, pytest.approx(-700))


def test_a_shortage_that_costs_less_than_a_voyage_is_left():
    assert searched(shuttle(sink={"shortage_cost_per_unit": 0.15})).profit == pytest.approx(-400)


def test_the_last_discharge_may_run_past_the_end():
    data = shuttle(sink={"max": 500, "initial": 500, "rate_per_day": -13, "handling_per_day": 200})
    assert searched(data).feasible


def test_sisters_sail_in_convoy_where_they_must():
    data = shuttle(vessels=2, slot_hours=24, end=moment(72), sink={"max": 5000, "end_min": 2700})
    data["storages"][1]["transfer_hours"] = 24
    assert searched(data).feasible


def test_transfers_overlap_where_one_cannot_keep_up_with_the_source():
    data = shuttle(vessels=12, sink={"max": 90_000})
    data["storages"][0] |= {"rate_per_day": 1500, "transfer_hours": 24}
    assert searched(data, 1000).feasible


def test_it_steams_slowly_where_there_is_time():
    data = shuttle(
        fuels=[{"id": "oil", "price_per_tonne": 1}], legs=[{"from": "A", "to": "B", "distance_nm": 480}]
    )
    speeds = [
        {"knots": k, "laden_fuel_per_day": t, "ballast_fuel_per_day": t} for k, t in ((10, 50), (20, 400))
    ]
    data["vessels"][0] |= {"speeds": speeds, "sea_fuel": "oil"}
    assert searched(data).profit == pytest.approx(-500)


@pytest.mark.parametrize("seed", range(25))
def test_plans_keep_the_rules_and_cost_what_the_checker_says(seed):
    situation = Situation(parse_scenario(varied(seed, priced_limits=seed % 3 > 0)))
    problem = situation.problem
    draft = search(problem, Run(iterations=60, seed=seed)).draft
    plan = situation.plan(draft)
    classes = classes_of_sisters(problem)
    programme = for_thread(build(problem, classes), 0, 0)
    programme.terms["stagger"] = 0
    again = priced(programme, voyages_of(problem, classes, programme, draft))
    assert any(draft)
    assert plan.feasible or seed % 3 == 0
    assert all(violation.rule in (7, 18) for violation in plan.violations)
    if plan.feasible:
        assert (again.breach, -again.cost) == (0, pytest.approx(plan.profit, rel=0.01))


def test_seed_iterations_and_threads_fix_the_plan():
    first, second = (searched(varied(1), 100, threads=2) for _ in range(2))
    assert first.routes == second.routes


def test_a_cancelled_search_still_gives_its_warm_start():
    situation = Situation(parse_scenario(varied(2)))
    good = search(situation.problem, Run(iterations=1000)).draft
    again = search(replace(situation.problem, warm_start=good), Run(cancelled=lambda: True)).draft
    assert situation.plan(again).profit >= situation.plan(good).profit - 1e-6


@pytest.mark.parametrize("seed", [1, 2, 4, 5])
def test_a_replan_keeps_the_rules(seed):
    scenario, baseline = parse_scenario(varied(seed)), searched(varied(seed), 100)
    situation = Situation(
        scenario, baseline=baseline, as_of=baseline.inventory[0].levels[0].at + timedelta(days=21.3)
    )
    assert covers(situation.problem)
    plan = situation.plan(search(situation.problem, Run(iterations=100)).draft)
    assert plan.feasible
    assert plan.profit >= baseline.profit - 0.01 * abs(baseline.profit)


@pytest.mark.parametrize(
    "change",
    [
        lambda data: data["vessels"][0].pop("full_cargoes"),
        lambda data: data.update(buffer_hours=12),
        lambda data: data["storages"][1].update(handling_per_day=60),
        lambda data: (data["storages"][1].update(port="A"), data["ports"][0].update(berths=1)),
    ],
)
def test_what_it_does_not_honour_is_left_to_the_general_search(change):
    data = shuttle(vessels=2)
    change(data)
    assert not covers(Situation(parse_scenario(data)).problem)


def test_the_example_has_a_feasible_year():
    assert solve(parse_scenario(examples.load("lng-programme")), Options(iterations=3000)).feasible
