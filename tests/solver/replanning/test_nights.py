"""A month of nightly replans, with news every night."""

import random
from datetime import timedelta

import pytest

from laycan import Options, check, parse_plan, parse_scenario, solve
from laycan.solver.replanning.rolling import roll_horizon
from tests.support.handmade import hours
from tests.support.scenarios import START, at, random_cargo, random_network, random_tramp

NIGHTS = 30


def begun_before(plan, moment):
    return {
        route.vessel: [op for call in route.calls for op in call.operations if op.start < moment]
        for route in plan.routes
    }


def destinations(plan, moment):
    return {
        route.vessel: call.port
        for route in plan.routes
        for call in route.calls
        if call.passage and call.passage.departure < moment < call.arrival
    }


def level_at(plan, storage_id, moment):
    levels = next(stock.levels for stock in plan.inventory if stock.storage == storage_id)
    before = [point for point in levels if point.at <= moment][-1]
    after = next(point for point in levels if point.at > moment)
    return before.level + (after.level - before.level) * ((moment - before.at) / (after.at - before.at))


def surprise(rng, plan, storage, now):
    """Off the plan, but not so far that the next four days, which may be committed, must break a limit."""
    moments = [START + timedelta(hours=now + ahead) for ahead in (0, 96)]
    curve = next(stock.levels for stock in plan.inventory if stock.storage == storage["id"])
    levels = [level_at(plan, storage["id"], moment) for moment in moments]
    levels += [point.level for point in curve if moments[0] <= point.at <= moments[1]]
    return min(max(rng.uniform(-100, 100), storage["min"] - min(levels)), storage["max"] - max(levels))


def report_news(rng, data, plan, night):
    """News from the last hour, so it leaves what the baseline began before that as it was."""
    actuals, now = data.setdefault("actuals", {"delays": [], "readings": []}), night * 24 - 1
    if data.get("cargoes") and rng.random() < 0.6:
        offer = random_cargo(rng, f"N{night}", data["ports"], data["vessels"], now + rng.uniform(30, 200))
        offer.pop("relet_cost", None)
        data["cargoes"].append(offer | {"kind": "spot"})
    if rng.random() < 0.3:
        actuals["delays"].append(
            {"vessel": rng.choice(data["vessels"])["id"], "at": at(now), "hours": rng.uniform(2, 12)}
        )
    if rng.random() < 0.5:
        storage = rng.choice(data["storages"])
        level = level_at(plan, storage["id"], START + timedelta(hours=now)) + surprise(
            rng, plan, storage, now
        )
        actuals["readings"].append({"storage": storage["id"], "at": at(now), "level": level})


def tramp(seed):
    data = random_tramp(seed, pairs=1)
    data["inventory_pairs"][0]["max_visits"] = 4
    return data


def network(seed):
    data = random_network(seed, days=30)
    for storage in data["storages"]:
        storage |= {"max": 1e6, "initial": 1e5} if "role" in storage else {"shortage_cost_per_unit": 50}
    return data


def play_nights(data, seed, **options):
    """Yields each night's scenario, baseline and plan."""
    rng = random.Random(seed)
    plan = solve(parse_scenario(data), Options(iterations=3000))
    for night in range(1, NIGHTS + 1):
        as_of = START + timedelta(days=night)
        report_news(rng, data, plan, night)
        scenario = roll_horizon(parse_scenario(data), as_of + timedelta(days=20))
        data = scenario.model_dump()
        baseline = parse_plan(plan.model_dump(mode="json"))
        plan = solve(scenario, Options(iterations=400, seed=night, **options), baseline=baseline, as_of=as_of)
        yield scenario, baseline, plan


def assert_keeps_history(baseline, plan):
    before_the_news = plan.as_of - timedelta(hours=1)
    assert begun_before(plan, before_the_news) == begun_before(baseline, before_the_news)
    assert destinations(plan, before_the_news).items() >= destinations(baseline, before_the_news).items()
    for vessel, operations in begun_before(plan, plan.as_of).items():
        assert len(operations) <= len(begun_before(baseline, plan.as_of)[vessel])


@pytest.mark.parametrize(
    ("make", "seed", "options"),
    [
        (tramp, 1, {"change_cost": 500}),
        (tramp, 2, {"freeze_days": 2}),
        (network, 1, {}),
        (network, 2, {"freeze_days": 1}),
    ],
)
def test_every_nights_plan_passes_the_checker_and_keeps_its_history(make, seed, options):
    for scenario, baseline, plan in play_nights(make(seed), seed, **options):
        checked = check(scenario, plan)
        assert checked.violations == [], hours(plan.as_of)
        assert checked.profit == pytest.approx(plan.profit)
        assert_keeps_history(baseline, plan)
    assert sum(map(len, begun_before(plan, plan.as_of).values())) >= 6
    assert scenario.actuals.delays
    assert scenario.actuals.readings
