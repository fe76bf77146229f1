"""Starts the runs of schedules as they fall due. Any number of schedulers may run at once."""

from datetime import datetime

import structlog

from laycan.app.broker import Broker
from laycan.app.scheduling import run_if_due
from laycan.app.store.database import Database, now
from laycan.app.store.jobs import JobRecord, unfinished_run
from laycan.app.store.schedules import due_schedules
from laycan.worker.loops import surviving

log = structlog.get_logger()


def start_due_runs(database: Database, broker: Broker, moment: datetime | None = None) -> list[JobRecord]:
    """`moment` stands in for the database's clock."""
    with database.read() as connection:
        moment = moment or now(connection)
        due = [
            each.id for each in due_schedules(connection, moment) if not unfinished_run(connection, each.id)
        ]
    started = []
    for schedule_id in due:
        # One schedule's fault must not hold up the others.
        with structlog.contextvars.bound_contextvars(schedule_id=schedule_id), surviving():
            with database.write() as connection:
                job = run_if_due(connection, schedule_id, moment)
            if job is not None:
                log.info("schedule_fired", job_id=job.id)
                started.append(job)
                broker.publish(job.id)
    return started
