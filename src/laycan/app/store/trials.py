"""Trials: jobs that ask what if, and change nothing until they are kept."""

from datetime import timedelta

from sqlalchemy import Connection, select, update

from laycan.app.store.database import now
from laycan.app.store.tables import jobs


def waiting_trial(connection: Connection, longer_than: timedelta) -> str | None:
    query = select(jobs.c.id).filter_by(status="queued", kind="plan", trial=True)
    query = query.where(jobs.c.created_at < now(connection) - longer_than)
    return connection.execute(query.order_by(jobs.c.id).limit(1)).scalar()


def mark_kept(connection: Connection, job_id: str, scenario_version: int) -> None:
    connection.execute(
        update(jobs).filter_by(id=job_id).values(trial=False, scenario_version=scenario_version)
    )
