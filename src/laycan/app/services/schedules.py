"""Schedules, as the API makes and steers them."""

from typing import Any

from sqlalchemy import Connection

from laycan.app import scheduling
from laycan.app.documents.submissions import check_schedule, read_new_schedule
from laycan.app.errors import ApiError, ErrorCode, found
from laycan.app.schemas.common import Page
from laycan.app.schemas.jobs import Job
from laycan.app.schemas.schedules import Schedule
from laycan.app.services.backend import Backend
from laycan.app.services.jobs import describe_job
from laycan.app.services.scenarios import find_scenario
from laycan.app.services.submitting import require_room
from laycan.app.store import schedules as store
from laycan.app.store.database import now
from laycan.app.store.names import scenario_name
from laycan.app.store.schedules import NewSchedule, ScheduleRecord


async def add_schedule(backend: Backend, body: bytes) -> Schedule:
    new = await backend.documents.run(read_new_schedule, body, backend.settings)
    _, document = await backend.read(find_scenario, new.scenario_id, path="scenario_id")
    await backend.documents.run(check_schedule, document, new)
    return await backend.write(_create, new)


def read_schedule(connection: Connection, schedule_id: str) -> Schedule:
    return _described(connection, found(store.get_schedule(connection, schedule_id), "schedule", schedule_id))


def list_schedules(connection: Connection, /, **filters: Any) -> Page[Schedule]:
    page = store.list_schedules(connection, **filters)
    return Page[Schedule](
        items=[_described(connection, each) for each in page.items], next_cursor=page.next_cursor
    )


def set_paused(connection: Connection, schedule_id: str, *, paused: bool) -> Schedule:
    scheduling.set_paused(connection, schedule_id, paused, now(connection))
    return read_schedule(connection, schedule_id)


async def run_now(backend: Backend, schedule_id: str) -> Job:
    job = await backend.write(_queue_run, schedule_id, backend.settings.max_queued_jobs)
    await backend.publish(job.id)
    return job


def _create(connection: Connection, new: NewSchedule) -> Schedule:
    schedule = scheduling.create_schedule(connection, new, now(connection))
    return _described(connection, found(schedule, "scenario", new.scenario_id, "scenario_id"))


def _described(connection: Connection, schedule: ScheduleRecord) -> Schedule:
    return Schedule.model_validate(
        vars(schedule) | {"scenario_name": scenario_name(connection, schedule.scenario_id)}
    )


def _queue_run(connection: Connection, schedule_id: str, most_queued: int) -> Job:
    try:
        job = found(scheduling.run_now(connection, schedule_id, now(connection)), "schedule", schedule_id)
    except scheduling.RunInProgressError as error:
        detail = f"the schedule's last run, job {error.job_id}, has not finished; wait for it, or cancel it"
        raise ApiError(ErrorCode.RUN_IN_PROGRESS, detail) from None
    require_room(connection, most_queued)
    return describe_job(connection, job)
