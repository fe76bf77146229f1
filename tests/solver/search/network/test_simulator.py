import random
from datetime import UTC, datetime, timedelta

import pytest

from laycan import examples
from laycan.solver.search.network.drafts import draft_of
from laycan.solver.search.network.polishing import polish
from laycan.solver.search.network.schedules import simulated
from tests.support.handmade import storage, vessel
from tests.support.mixed import random_mixed
from tests.support.networks import awkward_network, network, plant, simulate, simulation_of, situation_of


def test_table_7_of_siswanto_et_al_comes_out_to_the_minute():
    data = examples.load("three-ports-25") | {"start": "2027-05-11T14:24"}
    data["vessels"] = [data["vessels"][1] | {"onboard": []}]
    # Table 7(D) gives the levels when the ship lies alongside: 0.8, 2.85 and 4.7 days on.
    levels = [(40.8, 0.8), (50.4, 0.8), (23.6, 4.7), (7.0, 4.7), (21.1, 2.85), (36.7, 2.85)]
    for silo, (level, days) in zip(data["storages"], levels, strict=True):
        silo["initial"] = level - silo["rate_per_day"] * days
    situation = situation_of(data)
    steps = [(0, 0, 0, 28.6), (0, 1, 1, 43.8), (0, 5, 1, 16.0), (0, 2, 0, 28.6), (0, 3, 1, 27.8)]

    sim, state, schedule = simulate(situation.problem, steps)
    calls = situation.plan(draft_of(situation.problem, sim, schedule.operations)).routes[0].calls

    def may(day, hour, minute):
        return datetime(2027, 5, day, hour, minute, tzinfo=UTC)

    table = [
        ("H1", may(12, 9, 36), timedelta(hours=30, minutes=1), may(13, 15, 37)),
        ("H3", may(14, 10, 49), timedelta(hours=6, minutes=33), may(15, 7, 12)),
        ("H2", may(16, 7, 12), timedelta(hours=22, minutes=38), may(17, 7, 12)),
    ]
    minute = timedelta(minutes=1)
    for call, (port, arrival, handling, departure) in zip(calls, table, strict=True):
        assert call.port == port
        assert abs(call.arrival - arrival) < minute
        assert abs(call.operations[-1].end - call.operations[0].start - handling) < minute
        assert abs(call.departure - departure) < minute
    # The table puts 16 into a space of 14.3 at H3, where only 1.37 are used meanwhile. We wait for the rest.
    waits = [(call.operations[0].start - call.arrival) // minute for call in calls]
    assert waits == [0, 95, 0]
    assert_checker_agrees(situation, sim, state, schedule)


def test_two_vessels_pump_at_one_storage_at_once_unless_there_is_one_berth():
    data = network(plant(), storage("D", "B", -10), vessels=[vessel("V1"), vessel("V2")])
    steps = [(0, 0, 0, 500), (1, 0, 0, 500)]
    assert list(simulate(situation_of(data).problem, steps)[2].operations["start"]) == [0, 0]
    data["ports"][0]["berths"] = 1
    assert list(simulate(situation_of(data).problem, steps)[2].operations["start"]) == pytest.approx([0, 5])


def test_a_vessel_waits_for_stock_and_then_for_room():
    data = network(storage("S", "A", 240, initial=0, max=5000), storage("D", "B", -48, initial=700))
    *_, schedule = simulate(situation_of(data).problem, [(0, 0, 0, 500), (0, 1, 0, 500)])
    # 500 are made by hour 50, and 200 are used by hour 100; each transfer takes five hours.
    assert list(schedule.operations["start"]) == pytest.approx([45, 95])


def random_voyages(problem, rng):
    steps, jobs, tanks = [], simulation_of(problem).jobs, simulation_of(problem).tanks
    for _ in range(rng.randint(2, 10)):
        v = rng.randrange(len(problem.vessels))
        c = rng.randrange(len(problem.vessels[v].compartments))
        product, voyage = rng.choice([p for p in tanks["product"] if p >= 0]), []
        for supplies in (True, False, False):
            choices = [n for n, s in enumerate(tanks) if (s["product"], s["supplies"]) == (product, supplies)]
            voyage += [(v, rng.choice(choices), c, rng.uniform(300, 4000))] if choices else []
        if len(jobs):
            job, first = rng.randrange(len(jobs)), rng.randint(0, len(voyage))
            voyage.insert(rng.randint(first, len(voyage)), (v, jobs[job]["sink"], -1, 0.0, job))
            voyage.insert(first, (v, jobs[job]["source"], -1, rng.uniform(300, 4000), job))
        steps += voyage
    return steps


def assert_checker_agrees(situation, sim, state, schedule):
    """On the rules, on the starts, and on what the schedule earns over doing nothing."""

    def profit_and_cost(operations):
        done = simulated(sim, state, operations)
        plan = situation.plan(draft_of(situation.problem, sim, done.operations))
        carried = {
            op.cargo
            for route in plan.routes
            for call in route.calls
            for op in call.operations
            if op.action == "discharge"
        }
        compulsory = [c for c in situation.problem.cargoes if c.required and c.id in carried]
        profit = plan.profit - sum(c.freight + c.freight_per_unit * c.size.least for c in compulsory)
        unmet = (sim.tanks["least_base"] - sim.tanks["base"]).clip(min=0)
        return plan, profit + done.cost - (sim.tanks["worth"] * unmet)[sim.tanks["watched"]].sum()

    plan, constant = profit_and_cost(schedule.operations)
    cargoes = situation.problem.cargoes
    impossible = any(cargo.required and not cargo.vessels.any() for cargo in cargoes)
    allowed = {5, 7, 18} if schedule.breach else {5} if impossible else set()
    aboard = {cargo.id for cargo in cargoes if cargo.aboard >= 0}
    assert {violation.rule for violation in plan.violations if violation.cargo not in aboard} <= allowed
    assert plan.feasible or schedule.breach or impossible
    assert constant == pytest.approx(profit_and_cost(schedule.operations[:0])[1], abs=0.05)
    draft = draft_of(situation.problem, sim, schedule.operations)
    for steps, checked in zip(draft, situation.draft(plan), strict=True):
        assert [step.start for step in checked] == pytest.approx([step.start for step in steps], abs=1e-5)


def agreement(data, seed):
    situation = situation_of(data)
    problem = situation.problem
    sim, state, schedule = simulate(problem, random_voyages(problem, random.Random(seed)))
    polished = polish(problem, lambda: False, sim, state, schedule.operations, fine=1e6)
    assert_checker_agrees(situation, sim, state, schedule)
    assert_checker_agrees(situation, sim, state, polished)
    return schedule, polished


def test_the_checker_agrees_with_the_simulator_on_any_operations_before_and_after_polishing():
    results = [agreement(awkward_network(seed), seed) for seed in range(60)]
    feasible = [(schedule, polished) for schedule, polished in results if not schedule.breach]
    assert len(feasible) >= 10
    for schedule, polished in feasible:
        assert polished.breach == 0
        assert polished.cost <= schedule.cost * (1 + 1e-6)


def test_they_agree_on_mixed_work_with_forecasts_and_voyage_economics_too():
    results = [agreement(random_mixed(seed), seed) for seed in range(60)]
    assert sum((schedule.operations["job"] >= 0).any() for schedule, _ in results) >= 40


@pytest.mark.parametrize("seed", [101, 345])
def test_they_agree_on_idle_fuel_where_a_call_runs_into_off_hire(seed):
    schedule, _ = agreement(random_mixed(seed), seed)
    assert len(schedule.operations) >= 3
