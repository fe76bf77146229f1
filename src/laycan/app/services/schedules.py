"""Schedules, as the API makes and steers them."""

from datetime import datetime
from typing import Any

from sqlalchemy import Connection

from laycan.app import scheduling
from laycan.app.documents.submissions import check_schedule, read_new_schedule
from laycan.app.errors import ApiError, ErrorCode, found
from laycan.app.preconditions import Precondition
from laycan.app.schemas.common import Page
from laycan.app.schemas.jobs import Job
from laycan.app.schemas.schedules import Schedule
from laycan.app.services.backend import Backend
from laycan.app.services.idempotency import made_earlier
from laycan.app.services.jobs import describe_job
from laycan.app.services.rolling import roll_of_run, roll_scenario, run_goes_on_unrolled
from laycan.app.services.scenarios import find_scenario
from laycan.app.services.submitting import earlier_job, require_room
from laycan.app.store import schedules as store
from laycan.app.store.database import now
from laycan.app.store.names import scenario_name
from laycan.app.store.schedules import NewSchedule, ScheduleRecord
from laycan.app.store.tables import schedules


async def add_schedule(backend: Backend, body: bytes, idempotency_key: str | None) -> Schedule:
    new = await backend.documents.run(read_new_schedule, body, backend.settings, idempotency_key)
    if earlier := await backend.read(_earlier_schedule, new):
        return earlier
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


async def run_now(backend: Backend, schedule_id: str, idempotency_key: str | None) -> Job:
    request: dict[str, Any] = {"idempotency_key": idempotency_key, "request_hash": f"run {schedule_id}"}
    if earlier := await backend.read(earlier_job, **request):
        return earlier
    moment = (await backend.read(now)).replace(microsecond=0)
    schedule = found(await backend.read(store.get_schedule, schedule_id), "schedule", schedule_id)
    if roll := roll_of_run(schedule, moment):
        with run_goes_on_unrolled():
            await roll_scenario(backend, schedule.scenario_id, roll, None, Precondition())
    job = await backend.write(_queue_run, schedule_id, moment, request, backend.settings.max_queued_jobs)
    await backend.publish(job.id)
    return job


def _earlier_schedule(connection: Connection, new: NewSchedule) -> Schedule | None:
    row = made_earlier(connection, schedules, new.idempotency_key, new.request_hash)
    return read_schedule(connection, row.id) if row else None


def _create(connection: Connection, new: NewSchedule) -> Schedule:
    if earlier := _earlier_schedule(connection, new):
        return earlier
    schedule = scheduling.create_schedule(connection, new, now(connection))
    return _described(connection, found(schedule, "scenario", new.scenario_id, "scenario_id"))


def _described(connection: Connection, schedule: ScheduleRecord) -> Schedule:
    return Schedule.model_validate(
        vars(schedule) | {"scenario_name": scenario_name(connection, schedule.scenario_id)}
    )


def _queue_run(
    connection: Connection, schedule_id: str, moment: datetime, request: dict[str, Any], most_queued: int
) -> Job:
    if earlier := earlier_job(connection, **request):
        return earlier
    try:
        job = found(scheduling.run_now(connection, schedule_id, moment, **request), "schedule", schedule_id)
    except scheduling.RunInProgressError as error:
        detail = f"the schedule's last run, job {error.job_id}, has not finished; wait for it, or cancel it"
        raise ApiError(ErrorCode.RUN_IN_PROGRESS, detail) from None
    require_room(connection, most_queued)
    return describe_job(connection, job)
