"""The best timing, held against the checker and against a search over a grid of starts."""

import itertools
import random
from dataclasses import replace

import numpy as np
import pytest

from laycan import parse_scenario
from laycan.solver.model.draft import Step
from laycan.solver.run import Run
from laycan.solver.search.speeds.retiming import retimed
from laycan.solver.search.tramp import auto
from laycan.solver.situation import Situation
from tests.support.economics import with_economics
from tests.support.handmade import cargo, coast, vessel
from tests.support.scenarios import period, random_tramp


def two_voyages(seed):
    rng = random.Random(seed)
    opens = rng.uniform(30, 90)
    back = cargo(
        "C2", load_port="C", discharge_port="A", load_window=period(opens, opens + rng.uniform(30, 60))
    )
    data = coast(vessels=[vessel("V1")], cargoes=[cargo(load_window=period(0, 0.01)), back])
    for port in rng.sample(data["ports"][1:], rng.randint(0, 2)):
        port["open_hours"] = [{"from": "06:00", "to": "15:00"}]
    if rng.random() < 0.4:
        data["vessels"][0]["off_hire"] = [period(begins := rng.uniform(30, 110), begins + 9)]
    return Situation(parse_scenario(with_economics(data, seed)))


def route(*starts):
    return [[Step(not index % 2, 600, start, cargo=index // 2) for index, start in enumerate(starts)]]


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 5, 6, 7, 8])
def test_no_other_starts_cost_less(seed):
    situation = two_voyages(seed)
    [steps] = retimed(situation.problem, route(0, 0, 0, 0))
    best, starts = situation.plan([steps]), np.array([step.start for step in steps])
    assert best.feasible
    for first, shift in itertools.product((1, 2, 3), (-24, -9, -3, -0.5, 0.5, 3, 9, 24)):
        for moved in (np.arange(4) == first, np.arange(4) >= first):
            other = situation.plan(route(*(starts + shift * moved)))
            assert not other.feasible or other.profit <= best.profit + 1e-3


@pytest.mark.parametrize("seed", range(8))
def test_a_draft_that_is_retimed_keeps_its_stock_limits_and_earns_no_less(seed):
    situation = Situation(parse_scenario(with_economics(random_tramp(seed, pairs=2), seed)))
    hasty = tuple(replace(each, hire_per_hour=1e4) for each in situation.problem.vessels)
    draft = auto.search(replace(situation.problem, vessels=hasty), Run(iterations=300)).draft
    before, after = situation.plan(draft), situation.plan(retimed(situation.problem, draft))
    assert after.feasible == before.feasible
    assert after.profit >= before.profit - 1e-3


def test_a_vessel_slows_down_only_as_far_as_the_next_turn_at_the_berth():
    speeds = [
        {"knots": knots, "laden_fuel_per_day": knots**2, "ballast_fuel_per_day": 1} for knots in (6, 12)
    ]
    fleet = [vessel(name, speed_knots=None, speeds=speeds, sea_fuel="oil") for name in ("V1", "V2")]
    data = coast(vessels=fleet, cargoes=[cargo(), cargo("C2", discharge_window=period(45, 46))])
    data["fuels"], data["ports"][1]["berths"] = [{"id": "oil", "price_per_tonne": 100}], 1
    situation = Situation(parse_scenario(data))
    draft = [
        [Step(True, 600, 10, cargo=number), Step(False, 600, start, cargo=number)]
        for number, start in enumerate((39, 45))
    ]
    after = retimed(situation.problem, draft)
    assert [steps[1].start for steps in after] == pytest.approx([40, 46])
    assert situation.plan(after).feasible
