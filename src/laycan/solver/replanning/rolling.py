"""Rolls a scenario's `end` forward."""

from datetime import datetime

from laycan.solver.model.moments import iso_moment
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
    return scenario.model_copy(update={"end": iso_moment(end), "inventory_pairs": pairs})
