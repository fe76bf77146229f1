"""Jobs: submitted, listed, polled, cancelled and deleted."""

from fastapi import Request, Response

from laycan.app.errors import ErrorCode, not_found
from laycan.app.http import routing
from laycan.app.http.openapi import json_body
from laycan.app.http.routing import (
    BODY_ERRORS,
    PAGE_SIZE,
    Cursor,
    IdempotencyKey,
    JobId,
    JsonBody,
    Limit,
    OtherId,
    Service,
    failing,
    json_text,
)
from laycan.app.schemas import samples
from laycan.app.schemas.common import Page
from laycan.app.schemas.jobs import Job, JobRequest
from laycan.app.services import jobs
from laycan.app.services.submitting import submit_job
from laycan.app.services.trials import keep_trial
from laycan.app.store import jobs as store
from laycan.app.store.jobs import JobKind, JobStatus

router = routing.router("Jobs")


def accepted(job: Job, response: Response) -> Job:
    response.headers["Location"] = f"/v1/jobs/{job.id}"
    return job


# First, since routes are tried in order and this is the one that is polled.
@router.get("/jobs/{job_id}", response_model=Job, responses=failing(ErrorCode.NOT_FOUND))
async def get_job(job_id: JobId, request: Request) -> Response:
    """Small and cheap: poll this."""
    return json_text(await request.app.state.polls.job_text(job_id))


@router.post(
    "/jobs",
    status_code=202,
    responses=failing(
        *BODY_ERRORS,
        ErrorCode.NOT_FOUND,
        ErrorCode.NO_RESULT,
        ErrorCode.EDIT_CONFLICT,
        ErrorCode.UNSUPPORTED,
        ErrorCode.IDEMPOTENCY_KEY_REUSED,
        ErrorCode.QUEUE_FULL,
    ),
    openapi_extra=json_body(JobRequest, **samples.JOBS),
)
async def create_job(
    body: JsonBody, backend: Service, response: Response, idempotency_key: IdempotencyKey = None
) -> Job:
    """Queue a plan, a replan, a trial, a comparison of VMI with COA, or an assessment of one more cargo."""
    return accepted(await submit_job(backend, body, idempotency_key), response)


@router.get("/jobs", responses=failing())
async def list_jobs(
    backend: Service,
    status: JobStatus | None = None,
    kind: JobKind | None = None,
    scenario_id: OtherId = None,
    schedule_id: OtherId = None,
    limit: Limit = PAGE_SIZE,
    cursor: Cursor = None,
    trial: bool | None = None,
) -> Page[Job]:
    """Newest first."""
    return await backend.read(
        jobs.list_jobs,
        limit=limit,
        cursor=cursor,
        status=status,
        kind=kind,
        scenario_id=scenario_id,
        schedule_id=schedule_id,
        trial=trial,
    )


@router.post("/jobs/{job_id}/cancel", responses=failing(ErrorCode.NOT_FOUND))
async def cancel_job(job_id: JobId, backend: Service) -> Job:
    """A queued job ends at once, a running one when it has stored its best. A finished one stays as it is."""
    return await backend.write(jobs.cancel_job, job_id)


@router.post(
    "/jobs/{job_id}/keep",
    responses=failing(
        ErrorCode.NOT_FOUND, ErrorCode.NOT_A_TRIAL, ErrorCode.NO_RESULT, ErrorCode.EDIT_CONFLICT
    ),
)
async def keep_job(job_id: JobId, backend: Service) -> Job:
    """Put a trial's moves into the scenario as a new version, and make its plan the scenario's."""
    return await keep_trial(backend, job_id)


@router.delete(
    "/jobs/{job_id}", status_code=204, response_class=Response, responses=failing(ErrorCode.NOT_FOUND)
)
async def delete_job(job_id: JobId, backend: Service) -> None:
    """Delete it and its result. A running job is stopped."""
    if not await backend.write(store.delete_job, job_id):
        raise not_found("job", job_id)
