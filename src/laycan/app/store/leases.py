"""Jobs as workers see them. A job is held by lease, and only its latest attempt may write to it."""

from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import ColumnElement, Connection, and_, func, literal, select, update

from laycan.app.store.columns import UtcDateTime
from laycan.app.store.database import now
from laycan.app.store.documents import put_document
from laycan.app.store.jobs import JobRecord, JobStatus, NewJob, create_job, end_job
from laycan.app.store.tables import jobs
from laycan.app.store.totals import count_outcome


@dataclass(frozen=True)
class StoredResult:
    """A result as JSON text, and what the job's row shows of it."""

    document: str
    profit: float | None
    feasible: bool
    optimal: bool | None = None
    bound: float | None = None
    gap_percent: float | None = None

    @property
    def columns(self) -> dict[str, object]:
        shown = {name: getattr(self, name) for name in ("feasible", "optimal", "bound", "gap_percent")}
        return shown | {"best_profit": self.profit, "has_result": True}


_OLDEST_QUEUED = select(jobs.c.id).where(jobs.c.status == "queued").order_by(jobs.c.id).limit(1)


def oldest_queued_job(connection: Connection) -> str | None:
    return connection.execute(_OLDEST_QUEUED).scalar()


def claim_job(connection: Connection, job_id: str, worker_id: str, lease_seconds: float) -> JobRecord | None:
    """None unless the job is queued, so of two workers told of one job only one gets it."""
    moment = now(connection)
    claim = update(jobs).where(jobs.c.id == job_id, jobs.c.status == "queued")
    claim = claim.values(
        status="running",
        attempts=jobs.c.attempts + 1,
        worker_id=worker_id,
        lease_ends_at=moment + timedelta(seconds=lease_seconds),
        started_at=func.coalesce(jobs.c.started_at, literal(moment, UtcDateTime)),
    )
    row = connection.execute(claim.returning(jobs)).mappings().first()
    return JobRecord(**row) if row else None


def renew_lease(
    connection: Connection,
    claimed: JobRecord,
    lease_seconds: float,
    progress: float,
    best: StoredResult | None,
) -> JobRecord | None:
    """Also stores progress and a new best result. None, with nothing written, if the attempt is over."""
    news = {"progress": progress, "lease_ends_at": now(connection) + timedelta(seconds=lease_seconds)}
    renewal = update(jobs).where(is_attempt(claimed)).values(news)
    if best is not None:
        renewal = renewal.values(best.columns)
    row = connection.execute(renewal.returning(jobs)).mappings().first()
    if row is None:
        return None
    if best is not None:
        put_document(connection, claimed.id, "result", best.document)
    return JobRecord(**row)


def finish_attempt(connection: Connection, job: JobRecord, error: dict[str, str] | None) -> JobStatus:
    """`job` is what `renew_lease` returned in this write."""
    status: JobStatus = "cancelled" if job.cancel_requested else "failed" if error else "succeeded"
    end_job(connection, job, status, error if status == "failed" else None)
    return status


def record_result(connection: Connection, new: NewJob, result: StoredResult) -> str:
    """The id of a job that has succeeded without a worker, and so is not counted among the metrics."""
    job = create_job(connection, new)
    ended = {
        "status": "succeeded",
        "progress": 1,
        "started_at": job.created_at,
        "finished_at": job.created_at,
    }
    connection.execute(update(jobs).filter_by(id=job.id).values(result.columns | ended))
    put_document(connection, job.id, "result", result.document)
    return job.id


def hand_back(connection: Connection, job: JobRecord) -> JobStatus:
    """Queue again a job whose row the caller holds, unless it was cancelled meanwhile."""
    if job.cancel_requested:
        return finish_attempt(connection, job, None)
    queued = {"status": "queued", "worker_id": None, "lease_ends_at": None, "announced_at": None}
    connection.execute(update(jobs).where(jobs.c.id == job.id).values(queued))
    count_outcome(connection, job.kind, "retried")
    return "queued"


def recover_job(connection: Connection, seen: JobRecord, cause: str, max_attempts: int) -> JobStatus | None:
    """Take a job from its lost worker. None if it has moved on, or its lease was renewed, since `seen`."""
    loss = update(jobs).where(is_attempt(seen), jobs.c.lease_ends_at == seen.lease_ends_at)
    loss = loss.values(lost_attempts=jobs.c.lost_attempts + 1)
    row = connection.execute(loss.returning(jobs)).mappings().first()
    if row is None:
        return None
    job = JobRecord(**row)
    if job.lost_attempts < max_attempts:
        return hand_back(connection, job)
    message = f"gave up after losing {job.lost_attempts} workers; the last {cause}"
    return finish_attempt(connection, job, {"code": "worker_lost", "message": message})


def running_jobs(connection: Connection) -> list[JobRecord]:
    rows = connection.execute(select(jobs).where(jobs.c.status == "running")).mappings()
    return [JobRecord(**row) for row in rows]


def is_attempt(job: JobRecord) -> ColumnElement[bool]:
    return and_(jobs.c.id == job.id, jobs.c.status == "running", jobs.c.attempts == job.attempts)
