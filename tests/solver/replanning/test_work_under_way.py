"""A second vessel may work at a storage beside the one that history has there."""

from datetime import timedelta

import pytest

import laycan
from laycan.solver.situation import Situation
from tests.support.handmade import call, checked, coast, hours, operation, storage, vessel
from tests.support.scenarios import START, at

AS_OF = START + timedelta(hours=5)


def slow_loading(*, paired=True, second_opens=0, **source):
    """V1 loads 500 until hour 50. To deliver 900 by the end, V2 must begin before then."""
    sink = storage("D", "B", -216, initial=900, max=2000, end_min=900)
    source = storage("S", "A", 24, initial=1000, max=2000, handling_per_day=240) | source
    fleet = [vessel("V1", capacity=500), vessel("V2", capacity=500, open_at=at(second_opens))]
    data = coast(end=at(100), vessels=fleet, storages=[source, sink])
    if paired:
        sizes = {"max_visits": 2, "min_quantity": 100, "max_quantity": 500}
        data["inventory_pairs"] = [{"id": "P", "source": "S", "sink": "D"} | sizes]
    lot = {"parcel": "P#1"} if paired else {"compartment": "hold"}
    first = [
        call("A", 0, 50, operation("load", 0, 50, 500, storage="S", **lot)),
        call("B", 74, 79, operation("discharge", 74, 79, 500, storage="D", **lot)),
    ]
    return laycan.parse_scenario(data), checked(data, V1=first)


@pytest.mark.parametrize(("paired", "method"), [(True, "auto"), (False, "auto"), (False, "ga")])
def test_a_second_vessel_loads_beside_the_first(paired, method):
    scenario, baseline = slow_loading(paired=paired)
    plan = laycan.solve(
        scenario, laycan.Options(method=method, iterations=100), baseline=baseline, as_of=AS_OF
    )
    assert plan.feasible, plan.violations
    assert hours(plan.routes[1].calls[0].operations[0].start) < 50


@pytest.mark.parametrize(
    ("source", "known_at", "level"),
    [
        ({}, 5, 505),
        ({"initial": 460}, 50, 10),
        ({"initial": 2000, "rate_per_day": 480, "overflow_cost_per_unit": 1}, 50, 2000),
    ],
)
def test_it_waits_where_the_first_needs_all_the_stock_or_production_is_being_lost(source, known_at, level):
    scenario, baseline = slow_loading(**source)
    left = Situation(scenario, baseline=baseline, as_of=AS_OF).problem.storages[0]
    assert (left.known_at, left.initial) == pytest.approx((known_at, level))


@pytest.mark.parametrize(("second_opens", "is_claimed"), [(0, False), (50, True)])
def test_no_bound_is_claimed_where_it_could(second_opens, is_claimed):
    scenario, baseline = slow_loading(second_opens=second_opens)
    assert (Situation(scenario, baseline=baseline, as_of=AS_OF).settled_profit is not None) == is_claimed
