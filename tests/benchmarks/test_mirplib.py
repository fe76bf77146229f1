import json

import pytest

from benchmarks import mirplib
from benchmarks import mirplib_library as library
from laycan import Options, parse_scenario, solve
from tests.support.shared import DATA, needs_shared

FOLDER = DATA / "mirplib"
PORTS = [library.Port(100, 100, [10] * 10, 2, 7), library.Port(200, 50, [10] * 10, 2, 3)]
TINY = library.Instance(
    10, PORTS, [library.Vessel(0, 50, 0, 0, 0)] * 2, [[[0, 2], [2, 0]]], [[[0, 103], [107, 0]]], 100, 1, 0.01
)


def test_routes_are_priced_by_the_rules():
    fees, laden, ballast, rewards = 2 * 7, 103, 80 + 7, 0.01 * (5 + 0)
    routes = [[(0, 0), (1, 2), (0, 4)], [(0, 9)]]
    assert library.price(TINY, routes) == pytest.approx(fees + laden + ballast - rewards)
    short = 100 * 50
    assert library.price(TINY, [[(0, 0)], [(0, 5)]]) == pytest.approx(fees + short - 0.01 * (9 + 4))


@pytest.mark.parametrize(
    ("routes", "rule"),
    [
        ([[(0, 0)], []], "first port"),
        ([[(0, 0), (1, 1)], [(0, 5)]], "too early"),
        ([[(0, 0), (1, 2)], [(0, 0), (1, 3)]], "one leg"),
        ([[(0, 0), (1, 2), (0, 4)], [(0, 1), (1, 3), (0, 5)]], "cannot take"),
        ([[(0, 0)], [(0, 10)]], "last period"),
    ],
)
def test_routes_that_break_a_rule_have_no_price(routes, rule):
    with pytest.raises(library.BrokenRuleError, match=rule):
        library.price(TINY, routes)


@needs_shared
def test_auto_finds_the_published_optimum_of_the_smallest_instance():
    instance = library.read(FOLDER / "LR1_DR02_VC01_V6a.txt", 120)
    plan = solve(parse_scenario(library.scenario_of(instance)), Options(iterations=8000))
    assert library.price(instance, library.routes_of(plan)) == pytest.approx(33_808.95, abs=0.005)


@needs_shared
def test_the_routes_that_are_kept_cost_what_they_say_and_less_than_the_best_known():
    cases = {case.key: case for case in mirplib.read_cases(FOLDER)}
    records = json.loads(mirplib.RECORDS.read_text())
    assert records
    for key, record in records.items():
        instance = library.read(FOLDER / f"{cases[key].name}.txt", cases[key].periods)
        cost = library.price(instance, [list(map(tuple, route)) for route in record["routes"]])
        assert cost == pytest.approx(record["cost"], abs=0.005)
        assert cost < cases[key].best_known
