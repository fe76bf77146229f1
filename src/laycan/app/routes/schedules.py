"""Jobs that repeat by a cron expression."""

from fastapi import Response

from laycan.app.errors import ErrorCode, not_found
from laycan.app.http import routing
from laycan.app.http.openapi import json_body
from laycan.app.http.routing import (
    BODY_ERRORS,
    PAGE_SIZE,
    Cursor,
    IdempotencyKey,
    JsonBody,
    Limit,
    OtherId,
    ScheduleId,
    Service,
    failing,
)
from laycan.app.routes.jobs import accepted
from laycan.app.schemas import samples
from laycan.app.schemas.common import Page
from laycan.app.schemas.jobs import Job
from laycan.app.schemas.schedules import Schedule, ScheduleRequest
from laycan.app.services import schedules
from laycan.app.store import schedules as store

_IF_GONE = failing(ErrorCode.NOT_FOUND)

router = routing.router("Schedules")


@router.post(
    "/schedules",
    status_code=201,
    responses=failing(
        *BODY_ERRORS, ErrorCode.NOT_FOUND, ErrorCode.UNSUPPORTED, ErrorCode.IDEMPOTENCY_KEY_REUSED
    ),
    openapi_extra=json_body(ScheduleRequest, nightly=samples.SCHEDULE),
)
async def create_schedule(
    body: JsonBody, backend: Service, response: Response, idempotency_key: IdempotencyKey = None
) -> Schedule:
    """Replan a scenario again and again."""
    schedule = await schedules.add_schedule(backend, body, idempotency_key)
    response.headers["Location"] = f"/v1/schedules/{schedule.id}"
    return schedule


@router.get("/schedules", responses=failing())
async def list_schedules(
    backend: Service, scenario_id: OtherId = None, limit: Limit = PAGE_SIZE, cursor: Cursor = None
) -> Page[Schedule]:
    """Newest first."""
    return await backend.read(schedules.list_schedules, limit=limit, cursor=cursor, scenario_id=scenario_id)


@router.get("/schedules/{schedule_id}", responses=_IF_GONE)
async def get_schedule(schedule_id: ScheduleId, backend: Service) -> Schedule:
    """With its next run and its last job."""
    return await backend.read(schedules.read_schedule, schedule_id)


@router.delete("/schedules/{schedule_id}", status_code=204, response_class=Response, responses=_IF_GONE)
async def delete_schedule(schedule_id: ScheduleId, backend: Service) -> None:
    """Its jobs stay."""
    if not await backend.write(store.delete_schedule, schedule_id):
        raise not_found("schedule", schedule_id)


@router.post("/schedules/{schedule_id}/pause", responses=_IF_GONE)
async def pause_schedule(schedule_id: ScheduleId, backend: Service) -> Schedule:
    """A run that has begun goes on."""
    return await backend.write(schedules.set_paused, schedule_id, paused=True)


@router.post("/schedules/{schedule_id}/resume", responses=_IF_GONE)
async def resume_schedule(schedule_id: ScheduleId, backend: Service) -> Schedule:
    """Slots that passed during the pause are not caught up."""
    return await backend.write(schedules.set_paused, schedule_id, paused=False)


@router.post(
    "/schedules/{schedule_id}/run",
    status_code=202,
    responses=failing(
        ErrorCode.NOT_FOUND, ErrorCode.RUN_IN_PROGRESS, ErrorCode.QUEUE_FULL, ErrorCode.IDEMPOTENCY_KEY_REUSED
    ),
)
async def run_schedule(
    schedule_id: ScheduleId, backend: Service, response: Response, idempotency_key: IdempotencyKey = None
) -> Job:
    """An extra run, now, even if the schedule is paused."""
    return accepted(await schedules.run_now(backend, schedule_id, idempotency_key), response)
