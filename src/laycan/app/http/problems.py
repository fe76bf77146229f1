"""Turns every failure into an RFC 9457 response."""

from http import HTTPMethod, HTTPStatus
from typing import Any

import structlog
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.routing import Match
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from laycan.app.errors import ApiError, ErrorCode
from laycan.app.schemas.common import Fault, Problem
from laycan.app.store.database import UNAVAILABLE
from laycan.app.store.writability import why_unwritable
from laycan.solver.errors import FieldError, InvalidInputError, UnsupportedError
from laycan.solver.model.parsing import path_of

MEDIA_TYPE = "application/problem+json"
_MOST_FAULTS_LISTED = 1000
_LONGEST_TEXT = 2000
_HEADERS = {
    ErrorCode.UNAUTHORIZED: {"WWW-Authenticate": "Bearer"},
    ErrorCode.QUEUE_FULL: {"Retry-After": "10"},
    ErrorCode.UNAVAILABLE: {"Retry-After": "2"},
}
_ROUTER_REFUSALS = {
    404: (ErrorCode.NOT_FOUND, "there is no such route; /docs lists them all"),
    405: (
        ErrorCode.METHOD_NOT_ALLOWED,
        "this route does not take that method; the Allow header lists its own",
    ),
}

log = structlog.get_logger(__name__)


class LastResort:
    """Answers for whatever the guard or a route raises. It is inside CORS, so a page can read a 500."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        has_begun = False

        async def noting(message: Message) -> None:
            nonlocal has_begun
            has_begun = True
            await send(message)

        try:
            await self._app(scope, receive, noting)
        except Exception as error:
            if has_begun or scope["type"] != "http":
                raise
            await problem_response(error, scope["state"]["request_id"])(scope, receive, send)


def answer_with_problems(app: FastAPI) -> None:
    async def handle(request: Request, error: Exception) -> Response:
        response = problem_response(error, request.state.request_id)
        if response.status_code == HTTPStatus.METHOD_NOT_ALLOWED:
            response.headers["Allow"] = ", ".join(_allowed_methods(request))
        return response

    for kind in (ApiError, InvalidInputError, RequestValidationError, HTTPException, *UNAVAILABLE):
        app.add_exception_handler(kind, handle)


def problem_response(error: Exception, request_id: str) -> Response:
    refusal = _as_refusal(error)
    status = refusal.code.status
    problem = Problem(
        type="about:blank",
        title=HTTPStatus(status).phrase,
        status=status,
        code=refusal.code,
        detail=_sendable(refusal.detail),
        errors=[
            Fault(path=_sendable(fault.path), message=_sendable(fault.message))
            for fault in refusal.errors[:_MOST_FAULTS_LISTED]
        ],
        request_id=request_id,
    )
    return Response(problem.model_dump_json(), status, _HEADERS.get(refusal.code), MEDIA_TYPE)


def documented(*codes: ErrorCode) -> dict[int | str, dict[str, Any]]:
    """The OpenAPI responses of a route that can fail with `codes`."""
    return {
        status: {
            "description": " or ".join(f"`{code}`" for code in codes if code.status == status),
            "content": {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}},
        }
        for status in sorted({code.status for code in codes})
    }


def _allowed_methods(request: Request) -> list[str]:
    """The router names only those of the first route with this path."""
    scopes = {method: {**request.scope, "method": method.replace("HEAD", "GET")} for method in HTTPMethod}
    return [
        method
        for method, scope in scopes.items()
        if any(route.matches(scope)[0] == Match.FULL for route in request.app.routes)
    ]


def _as_refusal(error: Exception) -> ApiError:
    if isinstance(error, ApiError):
        return error
    if isinstance(error, InvalidInputError):
        code = ErrorCode.UNSUPPORTED if isinstance(error, UnsupportedError) else ErrorCode.INVALID_INPUT
        return ApiError.of_fields(code, error.errors)
    if isinstance(error, RequestValidationError):
        faults = [FieldError(path_of(fault["loc"][1:]), _plainly(fault["msg"])) for fault in error.errors()]
        return ApiError.of_fields(ErrorCode.INVALID_INPUT, faults)
    if isinstance(error, HTTPException) and error.status_code in _ROUTER_REFUSALS:
        return ApiError(*_ROUTER_REFUSALS[error.status_code])
    if cause := why_unwritable(error):
        log.error("database_unwritable", cause=cause)
        return ApiError(ErrorCode.UNAVAILABLE, cause)
    if isinstance(error, UNAVAILABLE):
        # The driver's message may name the host and the user, so the caller gets none of it.
        log.warning("database_away", cause=type(getattr(error, "orig", error)).__name__)
        return ApiError(ErrorCode.UNAVAILABLE, "the database is not answering; try again shortly")
    log.error("request_failed", exc_info=error)
    return ApiError(ErrorCode.INTERNAL_ERROR, "the service failed; its log has the cause under request_id")


def _plainly(message: str) -> str:
    return message.removeprefix("Value error, ").replace("Input should", "must", 1)


def _sendable(text: str) -> str:
    """Messages quote the caller's text, which may be endless or hold half a surrogate pair."""
    return text[:_LONGEST_TEXT].encode(errors="replace").decode()
