"""Replays a plan by the rules and prices it. It reads the scenario, and shares no code with a search."""

from laycan.solver.checking import (
    actuals,
    berths,
    consignments,
    holds,
    operations,
    passages,
    pricing,
    slack,
    stock,
)
from laycan.solver.checking.ledger import Ledger
from laycan.solver.checking.references import check_references
from laycan.solver.checking.replay import Replay
from laycan.solver.model.chart import Chart
from laycan.solver.model.plan import Plan
from laycan.solver.model.scenario import Scenario

__all__ = ["check_plan", "cost_of_staying_on"]


def check_plan(scenario: Scenario, plan: Plan, chart: Chart | None = None) -> Plan:
    """The plan with the checker's own figures and violations. What began before `as_of` keeps its prices.

    Raises `InvalidInputError` where it names what the scenario does not have.
    """
    replay = _replayed(scenario, plan, chart)
    unserved = consignments.check(replay)
    berths.check(replay)
    actuals.check(replay)
    stocks = stock.check(replay)
    slack.measure(replay, stocks)
    return pricing.priced(replay, plan, unserved, stocks)


def cost_of_staying_on(scenario: Scenario, plan: Plan, chart: Chart, until: list[float]) -> list[float]:
    """What each vessel's hire and idle fuel would add, if it went on from its last operation `until` then."""
    replay = _replayed(scenario, plan, chart)
    return [
        Ledger(replay, track, set(), hour).costs - Ledger(replay, track, set()).costs
        for track, hour in zip(replay.tracks, until, strict=True)
    ]


def _replayed(scenario: Scenario, plan: Plan, chart: Chart | None) -> Replay:
    check_references(scenario, plan)
    ports_called = {call.port for route in plan.routes for call in route.calls}
    replay = Replay(scenario, plan, chart or Chart(scenario, ports_called))
    for track in replay.tracks:
        holds.check(replay, track)
        operations.measure(replay, track)
        passages.check(replay, track)
        operations.check(replay, track)
    return replay
