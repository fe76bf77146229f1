"""The HTTP service, put together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import cache, partial
from importlib.metadata import version

import anyio
import anyio.to_thread
from fastapi import FastAPI
from starlette.middleware import Middleware
from starlette.middleware.cors import CORSMiddleware

from laycan.app import dashboard
from laycan.app.access import Keyring
from laycan.app.errors import ApiError
from laycan.app.http.conditional import ConditionalReads
from laycan.app.http.guard import Guard
from laycan.app.http.metrics import RequestMetrics
from laycan.app.http.openapi import JOB_ID_HEADER, describe
from laycan.app.http.prefix import UnderPrefix
from laycan.app.http.problems import LastResort, answer_with_problems
from laycan.app.http.tracing import REQUEST_ID_HEADER, Tracing
from laycan.app.routes import files, jobs, parts, ports, results, scenarios, schedules, status
from laycan.app.services.backend import Backend
from laycan.app.services.polling import Polls
from laycan.app.settings import Settings
from laycan.app.store.database import UNAVAILABLE
from laycan.app.store.keys import list_keys

_DESCRIPTION = "Fleet planning for tramp and bulk shipping. Post a job, poll it, and read its checked plan."
_HEADERS_FOR_BROWSERS = [
    "Content-Disposition",
    "ETag",
    "Location",
    "Retry-After",
    REQUEST_ID_HEADER,
    JOB_ID_HEADER,
]


def create_app(settings: Settings) -> FastAPI:
    """The database must be migrated, and `settings.host` must be the address that is really bound."""
    backend, metrics = Backend(settings), RequestMetrics()
    keyring = Keyring(settings.host, partial(backend.read, list_keys))
    app = FastAPI(
        title="Laycan",
        description=_DESCRIPTION,
        version=version("laycan"),
        servers=[{"url": settings.path_prefix}] if settings.path_prefix else None,
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
        lifespan=_lifespan,
        middleware=[
            Middleware(Tracing, metrics),
            *([Middleware(UnderPrefix, settings.path_prefix)] if settings.path_prefix else []),
            *_cors(settings),
            Middleware(ConditionalReads),
            Middleware(LastResort),
            Middleware(Guard, keyring, settings.cors_origins),
        ],
    )
    app.state.backend, app.state.keyring, app.state.metrics = backend, keyring, metrics
    app.state.polls = Polls(backend)
    for routes in (jobs, results, files, scenarios, parts, ports, schedules, status):
        app.include_router(routes.router)
    app.include_router(status.probes)
    answer_with_problems(app)
    app.openapi = cache(partial(describe, app))  # type: ignore[method-assign]
    dashboard.mount(app)
    return app


def _cors(settings: Settings) -> list[Middleware]:
    if not settings.cors_origins:
        return []
    return [
        Middleware(
            CORSMiddleware,
            allow_origins=settings.cors_origins,
            allow_methods=["*"],
            allow_headers=["*"],
            expose_headers=_HEADERS_FOR_BROWSERS,
        )
    ]


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    backend: Backend = app.state.backend
    # So that /metrics knows the keys even if the database goes before the first request.
    with suppress(ApiError, *UNAVAILABLE):
        await app.state.keyring.refresh()
    if backend.settings.warm_up:
        # Each takes a second, which would otherwise fall on the first requests.
        async with anyio.create_task_group() as preparations:
            preparations.start_soon(backend.documents.warm_up)
            preparations.start_soon(anyio.to_thread.run_sync, app.openapi)
    yield
    backend.database.close()
