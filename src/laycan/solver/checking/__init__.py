"""Replays a plan by the rules and prices it. It reads the scenario, and shares no code with a search."""

from laycan.solver.checking import actuals, berths, consignments, holds, operations, passages, pricing, stock
from laycan.solver.checking.references import check_references
from laycan.solver.checking.replay import Replay
from laycan.solver.model.plan import Plan
from laycan.solver.model.problem import Sailing
from laycan.solver.model.sailing import resolve_sailing
from laycan.solver.model.scenario import Scenario

__all__ = ["check_plan"]


def check_plan(scenario: Scenario, plan: Plan, sailing: Sailing | None = None) -> Plan:
    """The plan with the checker's own figures and violations.

    Raises `InvalidInputError` where it names what the scenario does not have.
    """
    check_references(scenario, plan)
    ports_called = {call.port for route in plan.routes for call in route.calls}
    replay = Replay(scenario, plan, sailing or resolve_sailing(scenario, ports_called))
    for voyage in replay.voyages:
        passages.check(replay, voyage)
        operations.check(replay, voyage)
        holds.check(replay, voyage)
    unserved = consignments.check(replay)
    berths.check(replay)
    actuals.check(replay)
    return pricing.priced(replay, plan, unserved, stock.check(replay))
