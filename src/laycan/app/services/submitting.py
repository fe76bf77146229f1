"""Accepts a job: checks all that can be known before the search, commits it, then tells the broker."""

from contextlib import AsyncExitStack
from dataclasses import dataclass

from sqlalchemy import Connection

from laycan.app.documents.actuals import add_reports
from laycan.app.documents.submissions import Submission, check_job, read_submission
from laycan.app.documents.trials import Allowed, StoredMove, allowed_vessels, settle_moves, tried_scenario
from laycan.app.errors import ApiError, ErrorCode, not_found
from laycan.app.schemas.jobs import Job
from laycan.app.services.backend import Backend
from laycan.app.services.idempotency import made_earlier
from laycan.app.services.jobs import describe_job, find_job
from laycan.app.services.results import find_result
from laycan.app.services.scenarios import (
    EDIT_ATTEMPTS,
    add_next_version,
    find_scenario,
    hold_scenario,
    outpaced,
)
from laycan.app.store.database import lock
from laycan.app.store.jobs import JobRecord, MissingBaselineError, NewJob, count_jobs, create_job
from laycan.app.store.scenarios import ScenarioContent, ScenarioRecord, create_scenario, get_document
from laycan.app.store.tables import jobs

# Someone is waiting for a trial, and its search starts from a plan.
_TRIAL_SECONDS = 1.0


@dataclass(frozen=True)
class _Checked:
    """What a job is to solve: `stored`; or `new`, which with `stored` becomes its next version."""

    stored: ScenarioRecord | None
    new: ScenarioContent | None
    moves: list[StoredMove] | None


async def submit_job(backend: Backend, body: bytes, idempotency_key: str | None) -> Job:
    submission = await backend.documents.run(read_submission, body, backend.settings, idempotency_key)
    # Before anything is looked up: a retry gets its job even if the scenario has changed since.
    if idempotency_key and (
        earlier := await backend.read(earlier_job, idempotency_key, submission.request_hash)
    ):
        return earlier
    terms, baseline = submission.terms, None
    if terms.baseline_job_id is not None:
        baseline = await backend.read(find_result, terms.baseline_job_id, "baseline_job_id")
    scenario_id = terms.scenario_id or (baseline[0].scenario_id if baseline else "")
    async with AsyncExitStack() as turn:
        if terms.actuals:
            await turn.enter_async_context(backend.edit_lock(scenario_id))
        for _ in range(EDIT_ATTEMPTS):
            checked = await _check(backend, submission, scenario_id, baseline)
            if queued := await backend.write(_queue, submission, checked, backend.settings.max_queued_jobs):
                break
        else:
            raise outpaced()
    job, is_new = queued
    if is_new:
        await backend.publish(job.id)
    return job


def earlier_job(connection: Connection, idempotency_key: str | None, request_hash: str | None) -> Job | None:
    row = made_earlier(connection, jobs, idempotency_key, request_hash)
    return describe_job(connection, find_job(connection, row.id)) if row else None


def require_room(connection: Connection, most_queued: int) -> None:
    """Call it in the write that has just queued a job, which a refusal rolls back."""
    lock(connection, "queue")
    if count_jobs(connection, "queued") > most_queued:
        detail = (
            f"{most_queued:,} jobs are waiting; try again later, add workers, or raise LAYCAN_MAX_QUEUED_JOBS"
        )
        raise ApiError(ErrorCode.QUEUE_FULL, detail)


async def _check(
    backend: Backend, submission: Submission, scenario_id: str, baseline: tuple[JobRecord, str] | None
) -> _Checked:
    terms, settings, run = submission.terms, backend.settings, backend.documents.run
    stored, new, moves = None, submission.scenario, None
    if new is not None:
        document = new.document
    else:
        stored, document = await backend.read(
            find_scenario, scenario_id, terms.scenario_version, "scenario_id"
        )
    if terms.actuals:
        new = await run(add_reports, document, settings, terms.actuals.model_dump(), under="actuals.")
        document = new.document
    # What follows from a trial is a trial, or its moves would reach the scenario's plan without being kept.
    inherited = baseline[0].what_if if baseline and baseline[0].trial else None
    if terms.what_if or inherited:
        asked = [move.model_dump() for move in terms.what_if or ()]
        moved = {move["cargo"] for move in asked + (inherited or [])}
        allowed = await _last_allowed(backend, stored, document, moved)
        moves = await run(settle_moves, document, asked, inherited or [], allowed)
        document = (await run(tried_scenario, document, moves, settings)).document
    if not submission.checked:
        await run(check_job, document, terms, baseline[1] if baseline else None, moves or [], settings)
    return _Checked(stored, new, moves)


async def _last_allowed(
    backend: Backend, stored: ScenarioRecord | None, document: str, cargoes: set[str]
) -> Allowed:
    """For a cargo that is kept out, what the latest version that let it in allowed."""
    allowed = await backend.documents.run(allowed_vessels, document, cargoes)
    version = stored.version if stored else 0
    while stored and (kept_out := {name for name, vessels in allowed.items() if vessels == []}):
        version -= 1
        if (earlier := await backend.read(get_document, stored.id, version)) is None:
            break
        allowed |= await backend.documents.run(allowed_vessels, earlier, kept_out)
    return allowed


def _queue(
    connection: Connection, submission: Submission, checked: _Checked, most_queued: int
) -> tuple[Job, bool] | None:
    """None, with nothing written, if the scenario has changed under the job's reports."""
    if earlier := earlier_job(connection, submission.idempotency_key, submission.request_hash):
        return earlier, False
    scenario = checked.stored
    if scenario is not None:
        hold_scenario(connection, scenario.id, "scenario_id")
    if checked.new is not None and scenario is not None:
        scenario = add_next_version(connection, scenario, checked.new)
    elif checked.new is not None:
        scenario = create_scenario(connection, checked.new, inline=True)
    if scenario is None:
        return None
    try:
        job = create_job(connection, _new_job(submission, scenario, checked.moves))
    except MissingBaselineError:
        raise not_found("job", submission.terms.baseline_job_id, "baseline_job_id") from None
    require_room(connection, most_queued)
    return describe_job(connection, job), True


def _new_job(submission: Submission, scenario: ScenarioRecord, moves: list[StoredMove] | None) -> NewJob:
    terms = submission.terms
    options = terms.search_options.model_dump(mode="json")
    if moves and terms.kind == "plan" and "iterations" not in options:
        options.setdefault("time_limit_seconds", _TRIAL_SECONDS)
    return NewJob(
        kind=terms.kind,
        scenario_id=scenario.id,
        scenario_version=scenario.version,
        options=options,
        baseline_job_id=terms.baseline_job_id,
        as_of=terms.as_of_utc,
        cargo=terms.cargo.model_dump_json() if terms.cargo else None,
        what_if=moves,
        trial=moves is not None,
        idempotency_key=submission.idempotency_key,
        request_hash=submission.request_hash,
    )
