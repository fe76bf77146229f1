"""Jobs as callers see them."""

import json
from functools import cache, partial
from typing import Any

from sqlalchemy import Connection

from laycan.app.errors import found
from laycan.app.schemas.common import Page
from laycan.app.schemas.jobs import Job, Move
from laycan.app.store import jobs as store
from laycan.app.store.documents import get_job_document
from laycan.app.store.names import scenario_name


def find_job(connection: Connection, job_id: str, path: str | None = None) -> store.JobRecord:
    return found(store.get_job(connection, job_id), "job", job_id, path)


def list_jobs(connection: Connection, /, **filters: Any) -> Page[Job]:
    page = store.list_jobs(connection, **filters)
    name_of = cache(partial(scenario_name, connection))
    jobs = [_described(connection, job, name_of(job.scenario_id, job.scenario_version)) for job in page.items]
    return Page[Job](items=jobs, next_cursor=page.next_cursor)


def cancel_job(connection: Connection, job_id: str) -> Job:
    return describe_job(connection, found(store.cancel_job(connection, job_id), "job", job_id))


def describe_job(connection: Connection, job: store.JobRecord) -> Job:
    return _described(connection, job, scenario_name(connection, job.scenario_id, job.scenario_version))


def _described(connection: Connection, job: store.JobRecord, name: str | None) -> Job:
    cargo = get_job_document(connection, job.id, "cargo") if job.kind == "assessment" else None
    more = {
        "scenario_name": name,
        "cargo": json.loads(cargo or "null"),
        "what_if": job.what_if and [_as_asked(move) for move in job.what_if],
        "cancel_requested": job.cancel_requested,
    }
    return Job.model_validate(vars(job) | more)


def _as_asked(move: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in move.items() if name in Move.model_fields}
