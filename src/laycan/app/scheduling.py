"""When a schedule runs. Every function takes the moment it acts at, and runs inside a write."""

from dataclasses import replace
from datetime import datetime
from typing import Any

from sqlalchemy import Connection

from laycan.app.cron import latest_slot, next_slot
from laycan.app.schedule_runs import job_for_slot
from laycan.app.store.jobs import JobRecord, create_job, unfinished_run
from laycan.app.store.scenarios import ScenarioRecord, get_scenario
from laycan.app.store.schedules import (
    NewSchedule,
    ScheduleRecord,
    get_schedule,
    insert_schedule,
    update_schedule,
)


class RunInProgressError(RuntimeError):
    """The schedule's last run has not finished."""

    def __init__(self, job_id: str) -> None:
        super().__init__(job_id)
        self.job_id = job_id


def create_schedule(connection: Connection, new: NewSchedule, moment: datetime) -> ScheduleRecord | None:
    """None if the scenario is gone. Raises `InvalidInputError` for a bad cron expression."""
    return insert_schedule(connection, new, next_slot(new.cron, new.timezone, moment))


def set_paused(
    connection: Connection, schedule_id: str, paused: bool, moment: datetime
) -> ScheduleRecord | None:
    """Slots that pass during a pause are not caught up."""
    schedule = get_schedule(connection, schedule_id, hold=True)
    if schedule is None or schedule.paused == paused:
        return schedule
    next_run_at = None if paused else next_slot(schedule.cron, schedule.timezone, moment)
    return update_schedule(connection, schedule_id, paused=paused, next_run_at=next_run_at)


def run_now(connection: Connection, schedule_id: str, moment: datetime, **request: Any) -> JobRecord | None:
    """An extra run, even if paused. None if the schedule is gone. Raises `RunInProgressError`."""
    held = _hold(connection, schedule_id)
    if held is None:
        return None
    if running := unfinished_run(connection, schedule_id):
        raise RunInProgressError(running.id)
    return _start_run(connection, *held, moment.replace(microsecond=0), **request)


def run_if_due(connection: Connection, schedule_id: str, moment: datetime) -> JobRecord | None:
    """One run for the latest slot, however many have passed. While a run is unfinished the slot stays due."""
    held = _hold(connection, schedule_id)
    if held is None:
        return None
    schedule, scenario = held
    if (
        schedule.next_run_at is None
        or schedule.next_run_at > moment
        or unfinished_run(connection, schedule_id)
    ):
        return None
    update_schedule(connection, schedule_id, next_run_at=next_slot(schedule.cron, schedule.timezone, moment))
    slot = latest_slot(schedule.cron, schedule.timezone, schedule.next_run_at, moment)
    return _start_run(connection, schedule, scenario, slot)


def _hold(connection: Connection, schedule_id: str) -> tuple[ScheduleRecord, ScenarioRecord] | None:
    # The scenario is locked first, as when it is deleted, so that the two cannot deadlock.
    seen = get_schedule(connection, schedule_id)
    scenario = get_scenario(connection, seen.scenario_id, hold=True) if seen else None
    schedule = get_schedule(connection, schedule_id, hold=True)
    return (schedule, scenario) if schedule and scenario else None


def _start_run(
    connection: Connection, schedule: ScheduleRecord, scenario: ScenarioRecord, slot: datetime, **request: Any
) -> JobRecord:
    job = create_job(connection, replace(job_for_slot(connection, schedule, scenario, slot), **request))
    update_schedule(connection, schedule.id, last_job_id=job.id)
    return job
