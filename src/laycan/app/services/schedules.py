"""Schedules, as the API makes and steers them."""

from sqlalchemy import Connection

from laycan.app import scheduling
from laycan.app.documents.submissions import check_schedule, read_schedule
from laycan.app.errors import ApiError, ErrorCode, found
from laycan.app.services.backend import Backend
from laycan.app.services.scenarios import find_scenario
from laycan.app.services.submitting import require_room
from laycan.app.store.database import now
from laycan.app.store.jobs import JobRecord
from laycan.app.store.schedules import NewSchedule, ScheduleRecord


async def add_schedule(backend: Backend, body: bytes) -> ScheduleRecord:
    new = await backend.documents.run(read_schedule, body, backend.settings)
    _, document = await backend.read(find_scenario, new.scenario_id, path="scenario_id")
    await backend.documents.run(check_schedule, document, new)
    return await backend.write(_create, new)


def set_paused(connection: Connection, schedule_id: str, *, paused: bool) -> ScheduleRecord:
    return found(
        scheduling.set_paused(connection, schedule_id, paused, now(connection)), "schedule", schedule_id
    )


async def run_now(backend: Backend, schedule_id: str) -> JobRecord:
    job = await backend.write(_queue_run, schedule_id, backend.settings.max_queued_jobs)
    await backend.publish(job.id)
    return job


def _create(connection: Connection, new: NewSchedule) -> ScheduleRecord:
    schedule = scheduling.create_schedule(connection, new, now(connection))
    return found(schedule, "scenario", new.scenario_id, "scenario_id")


def _queue_run(connection: Connection, schedule_id: str, most_queued: int) -> JobRecord:
    try:
        job = found(scheduling.run_now(connection, schedule_id, now(connection)), "schedule", schedule_id)
    except scheduling.RunInProgressError as error:
        detail = f"the schedule's last run, job {error.job_id}, has not finished; wait for it, or cancel it"
        raise ApiError(ErrorCode.RUN_IN_PROGRESS, detail) from None
    require_room(connection, most_queued)
    return job
