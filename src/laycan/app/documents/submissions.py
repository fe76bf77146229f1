"""Requests for jobs and schedules: all that can be refused before a worker is troubled."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from laycan.app.documents.limits import options_excess, refuse_excess, schedule_excess
from laycan.app.documents.reading import Faults, content_of, read_object, stored_scenario, valid_scenario
from laycan.app.documents.revision import Revision, identity
from laycan.app.schemas.jobs import JobRequest, JobTerms
from laycan.app.schemas.schedules import ScheduleRequest
from laycan.app.settings import Settings
from laycan.app.store.documents import plan_in
from laycan.app.store.jobs import JobKind
from laycan.app.store.scenarios import ScenarioContent
from laycan.app.store.schedules import NewSchedule
from laycan.solver.errors import FieldError, InvalidInputError, UnsupportedError
from laycan.solver.model.options import Options
from laycan.solver.model.parsing import parse_document
from laycan.solver.model.scenario import Scenario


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
        _refuse_unsupported(scenario, request.search_options, request.kind, replan=False)
    request_hash = _fingerprint(data) if idempotency_key else None
    return Submission(request, scenario and content_of(scenario), checked, idempotency_key, request_hash)


def check_job(document: str, terms: JobTerms, baseline: str | None, settings: Settings) -> None:
    _refuse_unsupported(stored_scenario(document), terms.search_options, terms.kind, replan=bool(baseline))
    if baseline is not None and plan_in(baseline) is None:
        raise InvalidInputError(
            [FieldError("baseline_job_id", "that job's result has no plan; name another")]
        )
    if terms.cargo is not None:
        _check_candidate(document, terms.cargo.model_dump(), settings)


def read_schedule(body: bytes, settings: Settings) -> NewSchedule:
    request = parse_document(ScheduleRequest, read_object(body, settings))
    refuse_excess(schedule_excess(request, settings))
    options = (request.options or Options()).model_dump(mode="json")
    return NewSchedule(**request.model_dump(exclude={"options"}), options=options)


def check_schedule(document: str, schedule: NewSchedule) -> None:
    options = Options.model_validate(schedule.options)
    _refuse_unsupported(stored_scenario(document), options, schedule.kind, replan=True)


def _mismatches(data: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """Fields that are each well formed, but do not go together."""
    given = {field for field, value in data.items() if value is not None}
    if {"scenario", "scenario_id"} <= given:
        yield "scenario_id", "give either `scenario` or `scenario_id`, not both"
    if not given & {"scenario", "scenario_id", "baseline_job_id"}:
        yield "scenario_id", "is required; name a stored scenario, or send one in `scenario`"
    if {"scenario", "scenario_version"} <= given:
        yield "scenario_version", "belongs to a stored scenario; remove it"
    if data.get("kind") == "assessment":
        for field in sorted({"baseline_job_id", "cargo"} - given):
            yield field, "is required: an assessment weighs a `cargo` against the plan of `baseline_job_id`"
        return
    if "cargo" in given:
        yield "cargo", 'belongs to an assessment; set `kind` to "assessment", or add it to the scenario'
    if "as_of" in given and "baseline_job_id" not in given:
        yield "baseline_job_id", "is required with `as_of`; name the job whose plan the fleet has followed"


def _refuse_unsupported(scenario: Scenario, options: Options, kind: JobKind, *, replan: bool) -> None:
    from laycan.solver.support import refuse_unsupported

    try:
        refuse_unsupported(scenario, options, kind, replan=replan)
    except UnsupportedError as error:
        raise UnsupportedError(
            fault if fault.path.startswith("options") else FieldError(f"scenario.{fault.path}", fault.message)
            for fault in error.errors
        ) from None


def _check_candidate(document: str, cargo: dict[str, Any], settings: Settings) -> None:
    revision = Revision(document)
    revision.upsert("cargoes", [("cargo", cargo)], lambda item: identity(item, "id"))
    revision.finish(settings)


def _fingerprint(data: object) -> str:
    """The same for the same JSON, whatever its spacing or the order of its keys."""
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()
