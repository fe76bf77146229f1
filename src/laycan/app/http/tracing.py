"""Gives each request an id, a log line and a count."""

import logging
import re
import secrets
import time

import structlog
from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from laycan.app.http.metrics import RequestMetrics

REQUEST_ID_HEADER = "X-Request-Id"
_USABLE_ID = re.compile(r"[\w.:-]{1,128}", re.ASCII)
# Asked so often that, while they succeed, they would drown the log.
_QUIET_ROUTES = frozenset({"/v1/jobs/{job_id}", "/v1/status", "/healthz", "/readyz", "/metrics"})

log = structlog.get_logger(__name__)


class Tracing:
    def __init__(self, app: ASGIApp, metrics: RequestMetrics) -> None:
        self._app, self._metrics = app, metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        request_id = scope.setdefault("state", {})["request_id"] = _request_id(scope)
        began, status = time.perf_counter(), 0

        async def send_with_id(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                headers = MutableHeaders(scope=message)
                headers[REQUEST_ID_HEADER] = request_id
                headers.setdefault("X-Content-Type-Options", "nosniff")
            await send(message)

        with structlog.contextvars.bound_contextvars(request_id=request_id):
            try:
                await self._app(scope, receive, send_with_id)
            finally:
                self._record(scope, status, time.perf_counter() - began)

    def _record(self, scope: Scope, status: int, seconds: float) -> None:
        """The route's pattern stands for the URL, where a caller may have put a key by mistake."""
        route, method = getattr(scope.get("route"), "path_format", "other"), scope["method"]
        self._metrics.observe(method, route, status, seconds)
        quiet = method in ("GET", "HEAD") and status < 400 and route in _QUIET_ROUTES
        level = logging.DEBUG if quiet else logging.INFO
        if logging.getLogger(__name__).isEnabledFor(level):
            ids = scope.get("path_params", {}) if status < 400 else {}
            log.log(
                level, "request", method=method, route=route, status=status, seconds=round(seconds, 4), **ids
            )


def _request_id(scope: Scope) -> str:
    given = Headers(scope=scope).get(REQUEST_ID_HEADER, "")
    return given if _USABLE_ID.fullmatch(given) else secrets.token_hex(12)
