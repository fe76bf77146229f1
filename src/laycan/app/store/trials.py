"""Trials: jobs that ask what if, and change nothing until they are kept."""

from datetime import timedelta
from typing import Any

from sqlalchemy import Connection, select, update

from laycan.app.store.database import now
from laycan.app.store.tables import jobs


def waiting_trial(connection: Connection, longer_than: timedelta) -> str | None:
    query = select(jobs.c.id).filter_by(status="queued", kind="plan", trial=True)
    query = query.where(jobs.c.created_at < now(connection) - longer_than)
    return connection.execute(query.order_by(jobs.c.id).limit(1)).scalar()


def kept_moves(connection: Connection, scenario_id: str) -> list[dict[str, Any]]:
    """Those of all the scenario's kept trials, oldest first."""
    query = select(jobs.c.what_if).filter_by(scenario_id=scenario_id, trial=False)
    kept = connection.execute(query.where(jobs.c.what_if.is_not(None)).order_by(jobs.c.id)).scalars()
    return [move for moves in kept for move in moves]


def mark_kept(connection: Connection, job_id: str, scenario_version: int) -> None:
    connection.execute(
        update(jobs).filter_by(id=job_id).values(trial=False, scenario_version=scenario_version)
    )
