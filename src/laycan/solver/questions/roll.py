"""Rolls a scenario forward to a new `start`, so that a schedule can run for years."""

from datetime import datetime

from laycan.solver.errors import FieldError, InvalidInputError
from laycan.solver.model.plan import Plan
from laycan.solver.model.scenario import Scenario
from laycan.solver.model.timeline import Timeline
from laycan.solver.replanning.new_start import NewStart
from laycan.solver.situation import Situation


def roll_forward(scenario: Scenario, plan: Plan, start: datetime) -> tuple[Scenario, Plan]:
    """The scenario from `start` on, and the rest of the plan as its baseline.

    Whatever the plan begins before `start` is taken to have happened, unless actuals say otherwise. With
    `slot_hours`, `start` moves back to a slot.
    """
    timeline = Timeline(scenario)
    hours = timeline.hours(start)
    if not 0 <= hours < timeline.horizon:
        message = f"must lie from the scenario's start ({scenario.start}) to before its end ({scenario.end})"
        raise InvalidInputError([FieldError("start", message)])
    if scenario.slot_hours:
        hours = (hours + 1e-9) // scenario.slot_hours * scenario.slot_hours
    as_of = max(hours, timeline.hours(plan.as_of) if plan.as_of else 0.0)
    situation = Situation(scenario, baseline=plan, as_of=timeline.clock.moment(as_of))
    as_it_went = situation.plan(situation.draft(plan))
    return NewStart(scenario, situation.whole, as_it_went, hours).scenario_and_plan()
