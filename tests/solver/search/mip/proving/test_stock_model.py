"""The model's rule 7 against the checker's, on transfers that overlap, nest, tie and pass the horizon."""

import random

import pytest

from laycan.solver.checking.stock_curve import stock_curve, transfer_of
from laycan.solver.model.resolving import resolve
from laycan.solver.model.validation import parse_scenario
from laycan.solver.search.mip.linear import Linear
from laycan.solver.search.mip.milp import Model, solve
from laycan.solver.search.mip.proving.stock import keep_within_limits
from laycan.solver.search.mip.proving.transfers import ALWAYS, Transfer, within_horizon
from tests.support.handmade import coast, storage

HORIZON = 240


def drawn(seed):
    rng = random.Random(seed)
    supplies = rng.random() < 0.4
    tank = storage(
        "S", "A", 72 if supplies else -72, max=rng.choice([520, 700]), initial=rng.choice([200, 400])
    )
    tank |= {"handling_per_day": rng.choice([None, 48, 120, 480]), "setup_hours": rng.choice([0, 15])}
    tank |= {"shortage_cost_per_unit": 2} if not supplies and rng.random() < 0.6 else {}
    starts = sorted(rng.choice([10, 40, 50, 100, 110, 170, 230]) for _ in range(3))
    return parse_scenario(coast(storages=[tank])), [(start, rng.randrange(50, 450, 37)) for start in starts]


def by_the_checker(scenario, moves):
    """The price of shortage, or None where a limit is broken."""
    tank, transfers = scenario.storages[0], []
    for start, quantity in moves:
        end = (
            start + tank.setup_hours + (24 * quantity / tank.handling_per_day if tank.handling_per_day else 0)
        )
        transfers.append(transfer_of(tank, start, end, -quantity if tank.supplies else quantity))
    curve = stock_curve(tank, transfers, {}, HORIZON, resolve(scenario).storages[0].spells)
    within = all(tank.min - 1e-6 <= point.level <= tank.max + 1e-6 for point in curve.points)
    return curve.lost_cost if within else None


def by_the_model(scenario, moves, vessels):
    tank, model, transfers = resolve(scenario).storages[0], Model(), []
    for (start, quantity), vessel in zip(moves, vessels, strict=True):
        begins = Linear(constant=start + tank.setup_hours)
        whole = Transfer(
            ALWAYS, begins, begins + tank.hours_per_unit * quantity, Linear(constant=quantity), vessel
        )
        transfers.append(within_horizon(model, tank, HORIZON, whole))
    keep_within_limits(model, tank, HORIZON, transfers)
    solution = solve(model.program())
    return None if solution.values is None else -solution.objective


@pytest.mark.parametrize("vessels", [(-1, -1, -1), (0, 1, 2)], ids=["in order", "in any order"])
def test_the_model_allows_exactly_what_the_checker_allows_and_prices_it_alike(vessels):
    verdicts = []
    for seed in range(200):
        scenario, moves = drawn(seed)
        verdicts.append(by_the_checker(scenario, moves))
        assert by_the_model(scenario, moves, vessels) == pytest.approx(verdicts[-1], abs=1e-3), seed
    assert min(verdicts.count(None), verdicts.count(0), sum(map(bool, verdicts))) >= 12
