"""Accepts a job: checks all that can be known before the search, commits it, then tells the broker."""

from dataclasses import replace

from sqlalchemy import Connection

from laycan.app.documents.submissions import Submission, check_job, read_submission
from laycan.app.errors import ApiError, ErrorCode, found, not_found
from laycan.app.schemas.jobs import Job, JobTerms
from laycan.app.services.backend import Backend
from laycan.app.services.jobs import describe_job
from laycan.app.services.results import find_result
from laycan.app.services.scenarios import find_scenario
from laycan.app.store.database import lock
from laycan.app.store.jobs import (
    MissingBaselineError,
    NewJob,
    count_jobs,
    create_job,
    find_by_idempotency_key,
)
from laycan.app.store.scenarios import ScenarioContent, ScenarioRecord, create_scenario, get_scenario


async def submit_job(backend: Backend, body: bytes, idempotency_key: str | None) -> Job:
    submission = await backend.documents.run(read_submission, body, backend.settings, idempotency_key)
    # Before anything is looked up: a retry gets its job even if the scenario has changed since.
    if idempotency_key and (earlier := await backend.read(_earlier_job, submission)):
        return earlier
    scenario = await _checked_scenario(backend, submission)
    job, is_new = await backend.write(_queue, submission, scenario, backend.settings.max_queued_jobs)
    if is_new:
        await backend.publish(job.id)
    return job


def require_room(connection: Connection, most_queued: int) -> None:
    """Call it in the write that has just queued a job, which a refusal rolls back."""
    lock(connection, "queue")
    if count_jobs(connection, "queued") > most_queued:
        detail = (
            f"{most_queued:,} jobs are waiting; try again later, add workers, or raise LAYCAN_MAX_QUEUED_JOBS"
        )
        raise ApiError(ErrorCode.QUEUE_FULL, detail)


async def _checked_scenario(backend: Backend, submission: Submission) -> ScenarioRecord | ScenarioContent:
    terms, scenario_id, baseline = submission.terms, submission.terms.scenario_id, None
    if terms.baseline_job_id is not None:
        baseline_job, baseline = await backend.read(find_result, terms.baseline_job_id, "baseline_job_id")
        scenario_id = scenario_id or baseline_job.scenario_id
    scenario: ScenarioRecord | ScenarioContent
    if submission.scenario is not None:
        scenario, document = submission.scenario, submission.scenario.document
    else:
        assert scenario_id is not None
        scenario, document = await backend.read(
            find_scenario, scenario_id, terms.scenario_version, "scenario_id"
        )
    if not submission.checked:
        await backend.documents.run(check_job, document, terms, baseline, backend.settings)
    return scenario


def _earlier_job(connection: Connection, submission: Submission) -> Job | None:
    key = submission.idempotency_key
    job = find_by_idempotency_key(connection, key) if key else None
    if job and job.request_hash != submission.request_hash:
        detail = f"this Idempotency-Key made job {job.id}, from another body; use a new key for a new request"
        raise ApiError(ErrorCode.IDEMPOTENCY_KEY_REUSED, detail)
    return describe_job(connection, job) if job else None


def _queue(
    connection: Connection,
    submission: Submission,
    scenario: ScenarioRecord | ScenarioContent,
    most_queued: int,
) -> tuple[Job, bool]:
    if earlier := _earlier_job(connection, submission):
        return earlier, False
    if isinstance(scenario, ScenarioContent):
        scenario = create_scenario(connection, scenario, inline=True)
    else:
        found(get_scenario(connection, scenario.id, hold=True), "scenario", scenario.id, "scenario_id")
    new = _new_job(submission.terms, scenario)
    new = replace(new, idempotency_key=submission.idempotency_key, request_hash=submission.request_hash)
    try:
        job = create_job(connection, new)
    except MissingBaselineError:
        raise not_found("job", new.baseline_job_id, "baseline_job_id") from None
    require_room(connection, most_queued)
    return describe_job(connection, job), True


def _new_job(terms: JobTerms, scenario: ScenarioRecord) -> NewJob:
    return NewJob(
        kind=terms.kind,
        scenario_id=scenario.id,
        scenario_version=scenario.version,
        options=terms.search_options.model_dump(mode="json"),
        baseline_job_id=terms.baseline_job_id,
        as_of=terms.as_of_utc,
        cargo=terms.cargo.model_dump_json() if terms.cargo else None,
    )
