"""Finds a job's result, and what it was worked out from."""

from sqlalchemy import Connection

from laycan.app.errors import ApiError, ErrorCode, found
from laycan.app.services.jobs import find_job
from laycan.app.store.documents import get_job_document
from laycan.app.store.jobs import UNFINISHED, JobRecord, latest_plan_job
from laycan.app.store.scenarios import get_document, get_scenario
from laycan.solver.errors import FieldError


def find_result(connection: Connection, job_id: str, path: str | None = None) -> tuple[JobRecord, str]:
    """`path` is the field that named the job, where it was not the URL."""
    job = find_job(connection, job_id, path)
    result = get_job_document(connection, job_id, "result")
    if result is None:
        detail = f"job {job_id} has no result{_why_none(job)}"
        raise ApiError(ErrorCode.NO_RESULT, detail, [FieldError(path, detail)] if path else [])
    return job, result


def find_solved_scenario(connection: Connection, job_id: str) -> tuple[JobRecord, str]:
    """Of a trial, the version that its moves are made in."""
    job = find_job(connection, job_id)
    return job, found(get_document(connection, job.scenario_id, job.scenario_version), "job", job_id)


def find_earlier_result(connection: Connection, job_id: str, from_job_id: str | None) -> str:
    """What a job's plan is compared with: another job's result, or else the job's copy of its baseline's."""
    if from_job_id is not None:
        return find_result(connection, from_job_id, "from_job_id")[1]
    baseline = get_job_document(connection, job_id, "baseline")
    if baseline is None:
        raise ApiError(ErrorCode.NO_BASELINE, "the job has no baseline; name another job in from_job_id")
    return baseline


def find_latest_plan(connection: Connection, scenario_id: str) -> tuple[JobRecord, str]:
    found(get_scenario(connection, scenario_id), "scenario", scenario_id)
    job = latest_plan_job(connection, scenario_id)
    if job is None:
        raise ApiError(ErrorCode.NO_PLAN, "no job has found a feasible plan for this scenario yet")
    return find_result(connection, job.id)


def _why_none(job: JobRecord) -> str:
    if job.status in UNFINISHED:
        return f" yet: it is {job.status}; ask again when has_result is true"
    return f": it failed ({job.error['message']})" if job.error else ": it was cancelled before it had one"
