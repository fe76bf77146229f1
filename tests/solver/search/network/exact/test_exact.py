import random
from itertools import groupby, product

import pytest

from laycan.solver.model.draft import Step
from laycan.solver.run import Run
from laycan.solver.search.methods import search
from laycan.solver.search.mip.proving.proof import Proof
from laycan.solver.search.network.exact.formulation import NetworkModel, Outline
from tests.support.handmade import coast, hours, storage, vessel
from tests.support.proofs import best_of, operations, proof_of, proven_plan, situation_of
from tests.support.scenarios import at, period, random_network

PASSAGE = 1100


def plant(name="S", port="A", **fields):
    return storage(name, port, 0, role="supply", max=50_000, initial=50_000) | fields


def network(*storages, **parts):
    return coast(storages=list(storages), vessels=[vessel("V1")]) | parts


def holds(*capacities):
    return [{"id": f"H{n}", "capacity": capacity} for n, capacity in enumerate(capacities)]


def on_a_grid(seed):
    """Transfers are instant, and every quantity that matters is a multiple of 100."""
    rng = random.Random(seed)
    instant = {"handling_per_day": None, "setup_cost": rng.choice([0, 150])}
    tanks = [
        storage(port, port, -100, max=5000, initial=rng.choice([100, 200, 300]), **instant)
        | {"shortage_cost_per_unit": rng.choice([4, 9, 25])}
        for port in "BC"
    ]
    data = network(
        plant(**instant), *tanks, end=at(96), vessels=[vessel("V1", capacity=rng.choice([200, 300]))]
    )
    return data | ({"max_discharge_ports_per_voyage": 1} if seed % 2 else {})


def every_draft(most_steps):
    """With room to spare, waiting gains nothing. A fifth operation would come too late."""

    def extended(steps, aboard):
        yield [steps]
        for place, quantity in product(range(3), (100, 200, 300)) if len(steps) < most_steps else ():
            left = aboard + (quantity if place == 0 else -quantity)
            if 0 <= left <= 300 and place != (steps[-1].storage if steps else None):
                yield from extended(
                    [*steps, Step(place == 0, quantity, 0, storage=place, compartment=0)], left
                )

    return extended([], 0)


@pytest.mark.parametrize("seed", range(6))
def test_a_network_earns_what_trying_every_plan_finds(seed):
    data = on_a_grid(seed)
    assert proven_plan(data).profit == pytest.approx(best_of(situation_of(data), every_draft(4)))


@pytest.mark.parametrize("seed", range(1, 4))
def test_no_relaxation_cuts_off_a_plan_of_autos(seed):
    situation = situation_of(random_network(seed, days=14))
    draft = search("auto", situation.problem, Run(iterations=2000)).draft
    plan, problem = situation.plan(draft), situation.problem
    assert plan.feasible
    called = [
        [
            port
            for port, _ in groupby([ship.open_port, *(problem.storages[step.storage].port for step in steps)])
        ]
        for ship, steps in zip(problem.vessels, draft, strict=True)
    ]
    in_batches = [Outline((0,) * len(ports), tuple(ports[1:]), batches=True) for ports in called]
    in_sequels = [Outline((0,), None, batches=True) for _ in called]
    for outlines in (in_batches, in_sequels):
        found = Proof(draft).explore(NetworkModel(problem, outlines), iterations=30)
        assert plan.profit - 0.01 <= found.bound <= 0


def test_the_bound_covers_plans_with_more_calls_than_the_model_has():
    data = network(plant(), storage("D", "B", -300, max=2000, initial=500))
    problem = situation_of(data).problem
    found = Proof([[]]).explore(NetworkModel(problem, [Outline((0, 0), None, batches=True)]))
    # 2,500 is three loads, and so five passages.
    assert found.bound == pytest.approx(-5 * PASSAGE)
    assert proven_plan(data).profit == pytest.approx(-5 * PASSAGE)


@pytest.mark.parametrize(("setup_cost", "profit"), [(10, -PASSAGE - 30), (5000, -PASSAGE - 15000)])
def test_a_vessel_waits_and_discharges_again_where_the_tank_is_small(setup_cost, profit):
    tank = storage("D", "B", -96, max=300, initial=150, handling_per_day=None, setup_cost=setup_cost)
    plan = proven_plan(network(plant(), tank))
    assert plan.profit == pytest.approx(profit)
    assert len(operations(plan)) == 4


@pytest.mark.parametrize(("capacities", "passages"), [((1000,), 3), ((500, 500), 1)])
def test_two_products_share_a_voyage_only_in_two_compartments(capacities, passages):
    gas = {"product": "gas"}
    tanks = [plant(), plant("G", **gas), storage("D", "B", -72), storage("E", "B", -72, **gas)]
    data = network(*tanks, vessels=[vessel("V1", compartments=holds(*capacities))])
    assert proven_plan(data).profit == pytest.approx(-passages * PASSAGE)


@pytest.mark.parametrize(("drops", "passages"), [(1, 3), (2, 2)])
def test_drops_between_loadings_are_limited(drops, passages):
    data = network(
        plant(), storage("D", "B", -72), storage("E", "C", -72), max_discharge_ports_per_voyage=drops
    )
    assert proven_plan(data).profit == pytest.approx(-passages * PASSAGE)


@pytest.mark.parametrize(("berths", "profit"), [(2, -2 * 150), (1, -150 - 200)])
def test_a_vessel_waits_for_the_berth_while_demand_is_lost(berths, profit):
    fleet = [
        vessel(name, open_port="B", onboard=[{"product": name, "quantity": 1000}]) for name in ("oil", "gas")
    ]
    terms = {"initial": 0, "handling_per_day": 480, "shortage_cost_per_unit": 1, "setup_cost": 150}
    tanks = [storage(name, "B", -240, product=name, **terms) for name in ("oil", "gas")]
    data = network(*tanks, vessels=fleet, end=at(20))
    data["ports"][1]["berths"] = berths
    # With one berth, the second tank waits 10 hours for the first, and then is not worth a set-up.
    assert proven_plan(data).profit == pytest.approx(profit)


@pytest.mark.parametrize(
    ("port", "ship", "begins"),
    [
        ({"open_hours": [{"from": "07:12", "to": "16:48"}]}, {}, 31.2),
        ({"closures": [period(20, 50)]}, {}, 50),
        ({}, {"off_hire": [period(20, 30)]}, 54),
    ],
)
def test_port_hours_closures_and_off_hire_delay_a_delivery(port, ship, begins):
    tank = storage("D", "B", -72, initial=0, shortage_cost_per_unit=20)
    data = network(plant(handling_per_day=None), tank, vessels=[vessel("V1", **ship)])
    data["ports"][1] |= port
    plan = proven_plan(data)
    assert hours(operations(plan)[1].start) == begins
    assert plan.profit == pytest.approx(-PASSAGE - 20 * 3 * begins)


def test_a_vessel_serves_as_a_pump_between_two_storages_of_one_port():
    tanks = [plant(setup_cost=5), storage("D", "A", -300, max=4000, initial=500, setup_cost=5)]
    assert proven_plan(network(*tanks)).profit == pytest.approx(-6 * 5)


def test_a_network_that_cannot_be_served_is_proven_so():
    proof = proof_of(situation_of(network(plant(), storage("D", "B", -72, initial=30))).problem)
    assert (proof.bound, proof.outcome.optimal, proof.outcome.bound) == (float("-inf"), False, None)


def test_deliveries_earn_their_price_and_pumping_pays_for_its_fuel():
    tank = storage("D", "B", 0, role="demand", price_per_unit=5)
    fuel = {
        "sea_fuel": "oil",
        "fuel_per_sailing_day": 0,
        "fuel_per_port_day": 24,
        "fuel_per_discharge_day": 48,
    }
    data = network(
        plant(), tank, vessels=[vessel("V1", **fuel)], fuels=[{"id": "oil", "price_per_tonne": 10}]
    )
    # The tank has room for 500, which takes five hours at each end.
    assert proven_plan(data).profit == pytest.approx(5 * 500 - PASSAGE - 5 * 10 - 5 * 20)


@pytest.mark.parametrize(("price", "profit"), [(0.5, -0.5 * 220), (20, -220)])
def test_an_overflow_is_paid_for_only_where_loading_it_costs_more(price, profit):
    source = storage("S", "A", 72, overflow_cost_per_unit=price, cost_per_unit=1)
    assert proven_plan(network(source, storage("D", "B", 0, role="demand"))).profit == pytest.approx(profit)
