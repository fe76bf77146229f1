"""The best timing, held against the checker and against a search over a grid of starts."""

import itertools
import random

import numpy as np
import pytest

from laycan import parse_scenario
from laycan.solver.model.draft import Step
from laycan.solver.run import Run
from laycan.solver.search.tramp import auto
from laycan.solver.situation import Situation
from tests.support.economics import with_economics
from tests.support.handmade import cargo, coast, vessel
from tests.support.scenarios import period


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
    for each in data["cargoes"]:
        each["fixed"] = True
    return Situation(parse_scenario(with_economics(data, seed)))


def route(*starts):
    return [[Step(not index % 2, 600, start, cargo=index // 2) for index, start in enumerate(starts)]]


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 5, 6, 7, 8])
def test_no_other_starts_cost_less(seed):
    situation = two_voyages(seed)
    [steps] = auto.search(situation.problem, Run(iterations=20)).draft
    best, starts = situation.plan([steps]), np.array([step.start for step in steps])
    assert best.feasible
    assert [step.cargo for step in steps] == [0, 0, 1, 1]
    for first, shift in itertools.product((1, 2, 3), (-24, -9, -3, -0.5, 0.5, 3, 9, 24)):
        for moved in (np.arange(4) == first, np.arange(4) >= first):
            other = situation.plan(route(*(starts + shift * moved)))
            assert not other.feasible or other.profit <= best.profit + 1e-3
