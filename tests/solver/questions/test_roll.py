import json
from datetime import timedelta

import numpy as np
import pytest

import laycan
from laycan.solver.model.moments import parse_moment
from laycan.solver.questions.roll import roll_forward
from tests.support.handmade import cargo, checked, coast, hours, operation, parcel_trip, trip, with_pair
from tests.support.scenarios import START, at, period, random_network, random_tramp


def rolled(scenario, plan, start):
    """Through JSON, as it would be stored."""
    scenario, plan = roll_forward(scenario, plan, start)
    scenario = laycan.parse_scenario(json.loads(scenario.model_dump_json()))
    return scenario, laycan.check(scenario, laycan.parse_plan(json.loads(plan.model_dump_json())))


def work_from(plan, start):
    operations = [(r.vessel, op) for r in plan.routes for call in r.calls for op in call.operations]
    return [
        (v, op.cargo, op.storage, round(op.quantity, 4), hours(op.start))
        for v, op in operations
        if op.start >= start
    ]


@pytest.mark.parametrize("generate", [random_tramp, random_network])
@pytest.mark.parametrize("seed", range(8))
def test_the_rest_of_a_plan_holds_in_the_rolled_scenario(generate, seed):
    scenario = laycan.parse_scenario(generate(seed))
    whole = plan = laycan.solve(scenario, laycan.Options(iterations=60))
    first, last = parse_moment(scenario.start), parse_moment(scenario.end)
    for share in sorted(np.random.default_rng(seed).uniform(0, 0.95, 5)):
        start = first + share * (last - first)
        scenario, plan = rolled(scenario, plan, start)
        assert plan.feasible or not whole.feasible, plan.violations
        assert work_from(plan, start) == work_from(whole, start)
        ends = [[stock.levels[-1].level for stock in each.inventory] for each in (plan, whole)]
        assert ends[0] == pytest.approx(ends[1], abs=0.01) or not whole.feasible


def test_a_vessel_at_sea_opens_where_it_is_bound_and_can_still_be_delayed():
    missed = cargo("Missed", load_window=period(0, 5))
    data = coast(cargoes=[cargo(), missed, cargo("Promised", load_window=period(100, 110), fixed=True)])
    scenario, plan = rolled(
        laycan.parse_scenario(data), checked(data, V1=trip()), START + timedelta(hours=20)
    )
    ship = scenario.vessels[0]
    assert (ship.open_port, hours(parse_moment(ship.open_at)), ship.onboard[0].cargo) == ("B", 40, "C1")
    assert [each.id for each in scenario.cargoes] == ["C1", "Promised"]
    delayed = scenario.model_dump() | {"actuals": {"delays": [{"vessel": "V1", "at": at(25), "hours": 7}]}}
    later, rest = rolled(laycan.parse_scenario(delayed), plan, START + timedelta(hours=30))
    assert hours(parse_moment(later.vessels[0].open_at)) == 47
    assert (later.actuals.delays, work_from(rest, START)) == ([], [("V1", "C1", None, 600, 47)])


def test_a_transfer_that_is_running_is_neither_lost_nor_counted_twice():
    data = with_pair()
    data["storages"][1]["max"] = 665
    whole = checked(data, V1=parcel_trip(10, 290))
    scenario, plan = rolled(laycan.parse_scenario(data), whole, START + timedelta(hours=37))
    assert (scenario.vessels[0].onboard, scenario.inventory_pairs[0].max_visits) == (None, 1)
    assert plan.inventory[1].levels[-1].level == pytest.approx(whole.inventory[1].levels[-1].level)


@pytest.mark.parametrize(
    ("ship", "quantity", "terms"),
    [
        ("V1", 612, {}),
        ("V1", 500, {"tolerance": {"percent": 10, "option": "moloo"}}),
        ("V2", 600, {"pinned_vessel": "V1", "allowed_vessels": ["V1"]}),
    ],
)
def test_a_cargo_that_was_loaded_against_its_terms_is_carried_over_as_it_is(ship, quantity, terms):
    data = coast(cargoes=[cargo(freight=None, freight_per_unit=10, **terms)])
    report = {"vessel": ship, **operation("load", 10, 16, quantity, cargo="C1")}
    scenario = laycan.parse_scenario(data | {"actuals": {"operations": [report]}})
    scenario, _ = rolled(scenario, checked(data, V1=trip()), START + timedelta(hours=20))
    plan = laycan.solve(scenario, laycan.Options(iterations=20))
    assert (plan.feasible, plan.revenue) == (True, pytest.approx(10 * quantity))
    assert [route.vessel for route in plan.routes if route.calls] == [ship]


def test_a_start_outside_the_horizon_is_refused():
    with pytest.raises(laycan.InvalidInputError, match=r"^start: "):
        roll_forward(laycan.parse_scenario(coast()), checked(coast()), START + timedelta(hours=240))
