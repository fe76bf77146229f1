"""What the sweeper asks of the jobs table."""

from datetime import timedelta

from sqlalchemy import ColumnElement, Connection, select, update

from laycan.app.store.database import now
from laycan.app.store.jobs import latest_plan_job
from laycan.app.store.tables import jobs, scenarios

_MOST_AT_ONCE = 500


def unannounced_jobs(connection: Connection, or_older_than: timedelta | None = None) -> list[str]:
    """Queued jobs that the broker has not been told of, or not lately; oldest first."""
    due: ColumnElement[bool] = jobs.c.announced_at.is_(None)
    if or_older_than is not None:
        due |= jobs.c.announced_at < now(connection) - or_older_than
    query = select(jobs.c.id).where(jobs.c.status == "queued", due)
    return list(connection.execute(query.order_by(jobs.c.id).limit(_MOST_AT_ONCE)).scalars())


def mark_announced(connection: Connection, job_id: str) -> None:
    connection.execute(update(jobs).where(jobs.c.id == job_id).values(announced_at=now(connection)))


def expired_jobs(
    connection: Connection, retention: timedelta, after: str = ""
) -> tuple[list[str], str | None]:
    """A batch of jobs that finished longer ago than `retention`, and where the next batch starts.

    A stored scenario's latest plan and latest feasible plan are spared, for its schedules and its URL.
    """
    query = (
        select(jobs.c.id, jobs.c.scenario_id, scenarios.c.state)
        .join(scenarios, scenarios.c.id == jobs.c.scenario_id)
        .where(jobs.c.finished_at < now(connection) - retention, jobs.c.id > after)
    )
    rows = connection.execute(query.order_by(jobs.c.id).limit(_MOST_AT_ONCE)).all()
    stored = {row.scenario_id for row in rows if row.state == "stored"}
    kept = {
        job.id
        for scenario_id in stored
        for only_feasible in (True, False)
        if (job := latest_plan_job(connection, scenario_id, only_feasible=only_feasible))
    }
    return [row.id for row in rows if row.id not in kept], rows[-1].id if len(rows) == _MOST_AT_ONCE else None
