"""Requests for jobs and schedules: all that can be refused before a worker is troubled."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from laycan.app.cron import next_slot
from laycan.app.documents.limits import options_excess, refuse_excess, schedule_excess
from laycan.app.documents.plans import plan_of
from laycan.app.documents.reading import (
    Faults,
    content_of,
    keyed,
    read_object,
    stored_scenario,
    valid_scenario,
)
from laycan.app.documents.revision import Revision, identity
from laycan.app.documents.trials import StoredMove, refuse_moving_history
from laycan.app.schemas.jobs import JobRequest, JobTerms
from laycan.app.schemas.schedules import ScheduleRequest
from laycan.app.settings import Settings
from laycan.app.store.scenarios import ScenarioContent
from laycan.app.store.schedules import NewSchedule
from laycan.solver.errors import FieldError, InvalidInputError
from laycan.solver.model.options import Options
from laycan.solver.model.parsing import parse_document
from laycan.solver.model.scenario import Cargo, Port, Scenario
from laycan.solver.questions.offers import new_ports
from laycan.solver.questions.refusals import refuse_unsupported
from laycan.solver.situation import Situation


@dataclass(frozen=True)
class Submission:
    """`checked` says that it came with all that `check_job` needs, and has passed."""

    terms: JobTerms
    scenario: ScenarioContent | None
    checked: bool
    idempotency_key: str | None
    request_hash: str | None


def build_validators() -> None:
    for model in (JobRequest, JobTerms, Scenario, Options):
        model.model_rebuild()


def read_submission(body: bytes, settings: Settings, idempotency_key: str | None) -> Submission:
    data, faults, scenario = read_object(body, settings), Faults(), None
    with faults.under():
        request = parse_document(JobRequest, data | {"scenario": None})
    for path, message in _mismatches(data):
        faults.add(path, message)
    if data.get("scenario") is not None:
        with faults.under("scenario"):
            scenario = valid_scenario(data["scenario"], settings, "scenario.")
    faults.raise_any()
    refuse_excess(options_excess(request.search_options, settings))
    checked = scenario is not None and request.baseline_job_id is None
    if scenario is not None and checked:
        with _paths_in_request():
            refuse_unsupported(scenario, request.search_options, request.kind, replan=False)
    content = content_of(scenario) if scenario else None
    return Submission(request, content, checked, **keyed(idempotency_key, data))


def check_job(
    document: str, terms: JobTerms, baseline: str | None, moves: list[StoredMove], settings: Settings
) -> None:
    scenario, options = stored_scenario(document), terms.search_options
    with _paths_in_request():
        refuse_unsupported(scenario, options, terms.kind, replan=baseline is not None)
        if baseline is not None:
            # Raises where the scenario has lost something that the baseline's history needs.
            situation = Situation(scenario, options, plan_of(baseline), terms.as_of_utc)
            refuse_moving_history(situation, moves, len(terms.what_if or ()))
    if terms.cargo is not None:
        _check_candidate(document, terms.cargo, new_ports(scenario, terms.cargo), settings)


def read_new_schedule(body: bytes, settings: Settings, idempotency_key: str | None) -> NewSchedule:
    data, faults = read_object(body, settings), Faults()
    with faults.under():
        request = parse_document(ScheduleRequest, data)
    if isinstance(data.get("cron"), str):
        with faults.under():
            next_slot(data["cron"], "UTC", datetime.now(UTC))
    faults.raise_any()
    refuse_excess(schedule_excess(request, settings))
    options = (request.options or Options()).model_dump(mode="json")
    return NewSchedule(
        **request.model_dump(exclude={"options"}), options=options, **keyed(idempotency_key, data)
    )


def check_schedule(document: str, schedule: NewSchedule) -> None:
    options = Options.model_validate(schedule.options)
    with _paths_in_request():
        refuse_unsupported(stored_scenario(document), options, schedule.kind, replan=True)


def _mismatches(data: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """Fields that are each well formed, but do not go together."""
    given = {field for field, value in data.items() if value is not None}
    if {"scenario", "scenario_id"} <= given:
        yield "scenario_id", "give either `scenario` or `scenario_id`, not both"
    if not given & {"scenario", "scenario_id", "baseline_job_id"}:
        yield "scenario_id", "is required; name a stored scenario, or send one in `scenario`"
    if {"scenario", "scenario_version"} <= given:
        yield "scenario_version", "belongs to a stored scenario; remove it"
    if "what_if" in given and "baseline_job_id" not in given:
        yield "baseline_job_id", "is required with `what_if`; name the job whose plan the trial starts from"
    if "actuals" in given and given & {"scenario", "scenario_version"}:
        yield (
            "actuals",
            "are added to a stored scenario's latest version; remove `scenario` and `scenario_version`",
        )
    if data.get("kind") == "assessment":
        for field in sorted({"baseline_job_id", "cargo"} - given):
            yield field, "is required: an assessment weighs a `cargo` against the plan of `baseline_job_id`"
        return
    if "cargo" in given:
        yield "cargo", 'belongs to an assessment; set `kind` to "assessment", or add it to the scenario'
    if "as_of" in given and "baseline_job_id" not in given:
        yield "baseline_job_id", "is required with `as_of`; name the job whose plan the fleet has followed"


@contextmanager
def _paths_in_request() -> Iterator[None]:
    """The solver names a scenario's fields from the scenario's top."""
    try:
        yield
    except InvalidInputError as error:
        raise type(error)(
            FieldError(f"scenario.{fault.path}", fault.message)
            if re.split(r"[.\[]", fault.path)[0] in Scenario.model_fields
            else fault
            for fault in error.errors
        ) from None


def _check_candidate(document: str, cargo: Cargo, ports: list[Port], settings: Settings) -> None:
    revision = Revision(document)
    revision.items("ports").extend(port.model_dump() for port in ports)
    revision.upsert("cargoes", [("cargo", cargo.model_dump())], lambda item: identity(item, "id"))
    revision.finish(settings)
