"""Starts the runs of schedules as they fall due. Any number of schedulers may run at once."""

from datetime import datetime

import structlog

from laycan.app.broker import Broker
from laycan.app.cron import latest_slot
from laycan.app.scheduling import run_if_due
from laycan.app.services.rolling import read_source, roll_of_run, run_goes_on_unrolled, store_rolled
from laycan.app.store.database import Database, now
from laycan.app.store.jobs import JobRecord, unfinished_run
from laycan.app.store.schedules import ScheduleRecord, due_schedules
from laycan.worker.loops import surviving

log = structlog.get_logger()


def start_due_runs(database: Database, broker: Broker, moment: datetime | None = None) -> list[JobRecord]:
    """`moment` stands in for the database's clock."""
    with database.read() as connection:
        moment = moment or now(connection)
        due = [each for each in due_schedules(connection, moment) if not unfinished_run(connection, each.id)]
    started = []
    for schedule in due:
        # One schedule's fault must not hold up the others.
        with structlog.contextvars.bound_contextvars(schedule_id=schedule.id), surviving():
            with run_goes_on_unrolled():
                _roll_forward(database, schedule, moment)
            with database.write() as connection:
                job = run_if_due(connection, schedule.id, moment)
            if job is not None:
                log.info("schedule_fired", job_id=job.id)
                started.append(job)
                broker.publish(job.id)
    return started


def _roll_forward(database: Database, schedule: ScheduleRecord, moment: datetime) -> None:
    slot = latest_slot(schedule.cron, schedule.timezone, schedule.next_run_at or moment, moment)
    if (roll := roll_of_run(schedule, slot)) is None:
        return
    with database.read() as connection:
        source = read_source(connection, schedule.scenario_id)
    if rolled := roll(source.document, source.result):
        with database.write() as connection:
            store_rolled(connection, source, rolled)
