"""A stored scenario and its plan, rolled forward to a new start."""

from dataclasses import dataclass
from datetime import datetime

from laycan.app.documents.limits import refuse_excess, scenario_excess
from laycan.app.documents.plans import plan_of, to_stored
from laycan.app.documents.reading import Faults, content_of, read_object, stored_scenario
from laycan.app.schemas.scenarios import RollRequest
from laycan.app.settings import Settings
from laycan.app.store.leases import StoredResult
from laycan.app.store.scenarios import ScenarioContent
from laycan.solver.errors import FieldError, InvalidInputError
from laycan.solver.model.moments import parse_moment
from laycan.solver.model.parsing import parse_document
from laycan.solver.model.scenario import Scenario
from laycan.solver.model.timeline import Timeline
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.roll import roll_forward
from laycan.solver.replanning.rolling import roll_horizon


@dataclass(frozen=True)
class Rolled:
    scenario: ScenarioContent
    plan: StoredResult
    as_of: datetime | None


def read_roll_request(body: bytes, settings: Settings) -> RollRequest:
    return parse_document(RollRequest, read_object(body, settings))


def roll_as_asked(document: str, result: str, *, request: RollRequest, settings: Settings) -> Rolled | None:
    """None where there is nothing to change, so that a request sent again is harmless."""
    stored = scenario = stored_scenario(document)
    if request.end is not None:
        end, timeline = parse_moment(request.end), Timeline(stored)
        if timeline.hours(end) < timeline.horizon:
            raise InvalidInputError([FieldError("end", f"must not be before the scenario's ({stored.end})")])
        refuse_excess(scenario_excess({"start": request.start, "end": request.end}, settings))
        scenario = roll_horizon(stored, end)
    return _roll(stored, scenario, result, parse_moment(request.start))


def roll_for_run(document: str, result: str, *, start: datetime, end: datetime | None) -> Rolled | None:
    """None while `start` lies outside the horizon."""
    stored = stored_scenario(document)
    scenario = roll_horizon(stored, end) if end else stored
    timeline = Timeline(scenario)
    return _roll(stored, scenario, result, start) if 0 < timeline.hours(start) < timeline.horizon else None


def _roll(stored: Scenario, extended: Scenario, result: str, start: datetime) -> Rolled | None:
    scenario, plan = roll_forward(extended, plan_of(result), start)
    if extended is stored and parse_moment(scenario.start) == parse_moment(stored.start):
        return None
    faults = Faults()
    with faults.under("scenario"):
        # A version that could not be planned would fail every later run.
        scenario = parse_scenario(scenario.model_dump(mode="json"))
    faults.raise_any()
    return Rolled(content_of(scenario), to_stored(plan), plan.as_of)
