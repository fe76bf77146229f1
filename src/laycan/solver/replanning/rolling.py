"""Rolls a scenario's horizon forward."""

from datetime import datetime

from laycan.solver.model.moments import in_utc
from laycan.solver.model.scenario import Scenario
from laycan.solver.model.timeline import Timeline


def roll_horizon(scenario: Scenario, end: datetime) -> Scenario:
    """The scenario with a later `end`. Pairs get `rolling_visits`, unless they have turned it off."""
    timeline = Timeline(scenario)
    if timeline.hours(end) <= timeline.horizon:
        return scenario
    pairs = [
        pair.model_copy(update={"rolling_visits": pair.rolling_visits is not False})
        for pair in scenario.inventory_pairs
    ]
    ends = in_utc(end).isoformat().replace("+00:00", "Z")
    return scenario.model_copy(update={"end": ends, "inventory_pairs": pairs})
