"""Any start inside the windows keeps the stock within its limits, whatever the forecast."""

import random

import numpy as np
import pytest

from laycan.solver.model.problem import Spell, Storage
from laycan.solver.model.stock_windows import (
    excess,
    is_empty,
    latest_start,
    operation_windows,
    transfer_time,
)

HORIZON = 240.0


def sink(**fields):
    figures = {
        "min": 0,
        "max": 1000,
        "initial": 500,
        "rate_per_hour": -5,
        "hours_per_unit": 0,
        "setup_hours": 0,
    }
    return Storage("D", 0, 0, False, setup_cost=0, cost_per_unit=0, shortage_cost=None, **figures | fields)


def test_a_pause_in_demand_puts_off_the_day_it_runs_dry():
    paused = sink(forecast=(Spell(100, 0, None), Spell(150, -10, None)))
    runs_dry = [latest_start(paused, HORIZON, moved, 0) for moved in (-100, 0, 100)]
    assert runs_dry == pytest.approx([80, 150, 160])
    assert excess(paused, HORIZON) == pytest.approx(900)


def test_a_level_asked_for_at_the_end_must_have_been_pumped_by_then():
    ending = sink(rate_per_hour=-1, end_min=400, transfer_hours=10, setup_hours=2)
    assert excess(ending, HORIZON) == pytest.approx(140)
    assert operation_windows(ending, HORIZON, [(140, 140)]) == [(0, 228)]


@pytest.mark.parametrize("pumping", [False, True])
def test_the_stock_holds_at_either_end_of_every_window(pumping):
    moments, tried = np.linspace(0, HORIZON, 961), 0
    for seed in range(300):
        rng = random.Random(seed)
        forecast = tuple(
            Spell(begins, -rng.choice([0, 3, 12]), None) for begins in sorted(rng.sample(range(1, 240), 3))
        )
        pump = rng.choice(
            [{"hours_per_unit": rng.choice([0.01, 0.15])}, {"transfer_hours": rng.choice([4, 40])}]
        )
        storage = sink(forecast=forecast, setup_hours=2, end_min=rng.choice([-np.inf, 300]), **pump)
        count = rng.randint(1, 4)
        size = excess(storage, HORIZON) / count
        if size <= 0:
            continue
        windows = operation_windows(storage, HORIZON, [(size, size)] * count, pumping=pumping)
        if any(map(is_empty, windows)):
            continue
        tried += 1
        used = np.array([storage.flow_until(moment) for moment in moments])
        for side in (0, 1):
            begun = [(moments - window[side] - 2) / transfer_time(storage, size) for window in windows]
            level = 500 - used + size * np.clip(begun, 0, 1).sum(axis=0)
            assert level.min() >= -1e-6, seed
            assert level.max() <= 1000 + 1e-6, seed
            assert level[-1] >= storage.end_min - 1e-6, seed
    assert tried >= 100
