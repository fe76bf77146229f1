"""Probes, metrics, and the state of the queue."""

from contextlib import suppress
from typing import Annotated

import anyio
import anyio.to_thread
from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import PlainTextResponse

from laycan.app.errors import ApiError, ErrorCode
from laycan.app.http import metrics, routing
from laycan.app.http.guard import METRICS_PATIENCE_SECONDS
from laycan.app.http.problems import documented
from laycan.app.http.routing import Service, failing
from laycan.app.schemas.status import Health, Readiness, Status
from laycan.app.store.database import UNAVAILABLE
from laycan.app.store.jobs import count_jobs
from laycan.app.store.workers import live_workers

_PROBE_ERRORS = documented(ErrorCode.NOT_LOCAL, ErrorCode.CROSS_SITE, ErrorCode.UNAVAILABLE)
_SOME_METRICS = {"content": {"text/plain": {"example": "laycan_queue_depth 3.0\nlaycan_workers_alive 1.0\n"}}}

router = routing.router("Operation")
probes = APIRouter(tags=["Operation"])


@router.get("/status", responses=failing())
async def get_status(request: Request, backend: Service) -> Status:
    """Whether any worker is alive, how long the queue is, and what the caller's key may do."""
    return Status(
        version=request.app.version,
        keys_required=request.app.state.keyring.locked,
        scope=request.state.key_scope,
        workers_alive=len(await backend.read(live_workers)),
        jobs_queued=await backend.read(count_jobs, "queued"),
        jobs_running=await backend.read(count_jobs, "running"),
    )


@probes.get("/healthz", responses=_PROBE_ERRORS)
async def get_health() -> Health:
    """Liveness: the process answers."""
    return Health()


@probes.get("/readyz", responses=documented(ErrorCode.INVALID_INPUT) | _PROBE_ERRORS)
async def get_readiness(
    backend: Service,
    broker: Annotated[bool, Query(description="False asks only whether a job could be stored.")] = True,
) -> Readiness:
    """Readiness: the database answers and can be written, and the broker answers if there is one."""
    workers = await backend.read(live_workers)
    await backend.require_writable()
    if broker and (fault := await anyio.to_thread.run_sync(backend.broker.fault)):
        raise ApiError(ErrorCode.UNAVAILABLE, f"{fault}; jobs are accepted, and wait for it")
    return Readiness(workers_alive=len(workers))


@probes.get("/metrics", response_class=PlainTextResponse, responses=failing() | {200: _SOME_METRICS})
async def get_metrics(request: Request, backend: Service) -> Response:
    """In Prometheus's text format."""
    job_metrics = None
    with anyio.move_on_after(METRICS_PATIENCE_SECONDS), suppress(ApiError, *UNAVAILABLE):
        job_metrics = await backend.read(metrics.read_job_metrics)
    return Response(request.app.state.metrics.render(job_metrics), media_type=metrics.MEDIA_TYPE)
