"""Jobs as their owners see them: submitted, read, listed, cancelled and deleted."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal

from sqlalchemy import ColumnElement, Connection, bindparam, delete, func, insert, select, true, update

from laycan.app.store.columns import new_id
from laycan.app.store.database import now
from laycan.app.store.documents import copy_baseline, put_document
from laycan.app.store.paging import Page, read_page
from laycan.app.store.scenarios import drop_unused
from laycan.app.store.tables import job_documents, job_pieces, jobs
from laycan.app.store.totals import count_outcome

JobKind = Literal["plan", "comparison", "assessment"]
JobStatus = Literal["queued", "running", "succeeded", "failed", "cancelled"]
UNFINISHED = ("queued", "running")


@dataclass(frozen=True)
class NewJob:
    """`options` is an `Options` document; `cargo` is the JSON text of an assessment's candidate."""

    kind: JobKind
    scenario_id: str
    scenario_version: int
    options: dict[str, Any] = field(default_factory=dict)
    baseline_job_id: str | None = None
    as_of: datetime | None = None
    cargo: str | None = None
    what_if: list[dict[str, Any]] | None = None
    trial: bool = False
    schedule_id: str | None = None
    idempotency_key: str | None = None
    request_hash: str | None = None


@dataclass(frozen=True)
class JobRecord:
    """A row of `jobs`. `error` is `{code, message}`."""

    id: str
    kind: JobKind
    status: JobStatus
    scenario_id: str
    scenario_version: int
    options: dict[str, Any]
    baseline_job_id: str | None
    schedule_id: str | None
    as_of: datetime | None
    idempotency_key: str | None
    request_hash: str | None
    progress: float
    best_profit: float | None
    feasible: bool | None
    optimal: bool | None
    bound: float | None
    gap_percent: float | None
    what_if: list[dict[str, Any]] | None
    trial: bool
    has_result: bool
    error: dict[str, str] | None
    attempts: int
    lost_attempts: int
    worker_id: str | None
    lease_ends_at: datetime | None
    announced_at: datetime | None
    cancel_requested_at: datetime | None
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None

    @property
    def cancel_requested(self) -> bool:
        return self.cancel_requested_at is not None


class MissingBaselineError(LookupError):
    """The baseline job is gone, or has no result."""


_BY_ID = select(jobs).where(jobs.c.id == bindparam("job_id"))


def create_job(connection: Connection, new: NewJob) -> JobRecord:
    """Queue a job. It takes a copy of its baseline's result, which may be deleted before it runs."""
    moment = now(connection)
    values = {name: value for name, value in vars(new).items() if name != "cargo"}
    values |= {"status": "queued", "progress": 0, "has_result": False, "attempts": 0, "lost_attempts": 0}
    statement = insert(jobs).values(**values, id=new_id(), created_at=moment, announced_at=moment)
    job = JobRecord(**connection.execute(statement.returning(jobs)).mappings().one())
    if new.cargo is not None:
        put_document(connection, job.id, "cargo", new.cargo)
    if new.baseline_job_id is not None and not copy_baseline(connection, job.id, new.baseline_job_id):
        raise MissingBaselineError(new.baseline_job_id)
    return job


def get_job(connection: Connection, job_id: str) -> JobRecord | None:
    row = connection.execute(_BY_ID, {"job_id": job_id}).mappings().first()
    return JobRecord(**row) if row else None


def latest_plan_job(
    connection: Connection, scenario_id: str, *, only_feasible: bool = True
) -> JobRecord | None:
    """The scenario's newest plan job that succeeded. A trial counts only once it is kept."""
    return _newest(
        connection,
        *_plans_of(scenario_id),
        jobs.c.feasible if only_feasible else true(),
        _unindexed(jobs.c.status) == "succeeded",
    )


def unfinished_plan_job(connection: Connection, scenario_id: str) -> JobRecord | None:
    """One whose plan may yet become the scenario's."""
    return _newest(connection, *_plans_of(scenario_id), jobs.c.status.in_(UNFINISHED))


def _plans_of(scenario_id: str) -> list[ColumnElement[bool]]:
    return [jobs.c.scenario_id == scenario_id, _unindexed(jobs.c.kind) == "plan", ~jobs.c.trial]


def unfinished_run(connection: Connection, schedule_id: str) -> JobRecord | None:
    """Runs of a schedule never overlap, so only its newest can be unfinished."""
    job = _newest(connection, jobs.c.schedule_id == schedule_id)
    return job if job and job.status in UNFINISHED else None


def _newest(connection: Connection, *conditions: ColumnElement[bool]) -> JobRecord | None:
    query = select(jobs).where(*conditions).order_by(jobs.c.id.desc()).limit(1)
    row = connection.execute(query).mappings().first()
    return JobRecord(**row) if row else None


def _unindexed(column: ColumnElement[str]) -> ColumnElement[str]:
    # Without statistics SQLite may walk every succeeded job instead of one scenario's few.
    return column.concat("")


def list_jobs(
    connection: Connection,
    *,
    limit: int,
    cursor: str | None = None,
    status: JobStatus | None = None,
    kind: JobKind | None = None,
    scenario_id: str | None = None,
    schedule_id: str | None = None,
    trial: bool | None = None,
) -> Page[JobRecord]:
    owners = {jobs.c.scenario_id: scenario_id, jobs.c.schedule_id: schedule_id}
    query = select(jobs).where(*(column == value for column, value in owners.items() if value is not None))
    by_owner = query.whereclause is not None
    for column, value in ((jobs.c.status, status), (jobs.c.kind, kind)):
        if value is not None:
            query = query.where((_unindexed(column) if by_owner else column) == value)
    if trial is not None:
        query = query.where(jobs.c.trial == trial)
    return read_page(connection, query, jobs.c.id, JobRecord, limit, cursor)


def count_jobs(connection: Connection, status: Literal["queued", "running"]) -> int:
    return connection.execute(select(func.count()).where(jobs.c.status == status)).scalar_one()


def oldest_queued_seconds(connection: Connection) -> float:
    query = select(jobs.c.created_at).where(jobs.c.status == "queued").order_by(jobs.c.id).limit(1)
    created_at: datetime | None = connection.execute(query).scalar()
    return (now(connection) - created_at).total_seconds() if created_at else 0.0


def cancel_job(connection: Connection, job_id: str) -> JobRecord | None:
    """A queued job ends now, a running one when its worker has stored its best; a finished one is left."""
    row = connection.execute(_BY_ID.with_for_update(), {"job_id": job_id}).mappings().first()
    if row is None:
        return None
    job = JobRecord(**row)
    if job.status not in UNFINISHED or job.cancel_requested:
        return job
    connection.execute(update(jobs).where(jobs.c.id == job_id).values(cancel_requested_at=now(connection)))
    if job.status == "queued":
        end_job(connection, job, "cancelled")
    return get_job(connection, job_id)


def end_job(
    connection: Connection, job: JobRecord, status: JobStatus, error: dict[str, str] | None = None
) -> None:
    """The one way a job finishes. The caller holds its row, and has seen that it is unfinished."""
    moment = now(connection)
    ending = update(jobs).values(status=status, error=error, finished_at=moment, lease_ends_at=None)
    if status == "succeeded":
        ending = ending.values(progress=1)
    connection.execute(ending.where(jobs.c.id == job.id))
    if job.kind == "comparison":
        connection.execute(delete(job_pieces).filter_by(job_id=job.id))
        connection.execute(delete(job_documents).filter_by(job_id=job.id, role="arms"))
    count_outcome(connection, job.kind, status, (moment - (job.started_at or moment)).total_seconds())


def delete_job(connection: Connection, job_id: str) -> bool:
    """A running job's worker finds its lease gone, and stops."""
    return _delete(connection, jobs.c.id == job_id) == 1


def delete_jobs(connection: Connection, job_ids: list[str]) -> int:
    return _delete(connection, jobs.c.id.in_(job_ids))


def _delete(connection: Connection, condition: ColumnElement[bool]) -> int:
    scenario_ids = (
        connection.execute(delete(jobs).where(condition).returning(jobs.c.scenario_id)).scalars().all()
    )
    drop_unused(connection, set(scenario_ids))
    return len(scenario_ids)
