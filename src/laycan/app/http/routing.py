"""What the routes share: their parameters, and the router that refuses a misspelt one."""

import re
from collections.abc import Callable, Coroutine
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Header, Path, Query, Request, Response
from fastapi.routing import APIRoute
from pydantic import AfterValidator
from starlette.convertors import PathConvertor, StringConvertor, register_url_convertor

from laycan.app.errors import ErrorCode, not_found
from laycan.app.http.bodies import read_json_bytes
from laycan.app.http.problems import documented
from laycan.app.preconditions import Precondition
from laycan.app.schemas.jobs import LAST_VERSION
from laycan.app.schemas.samples import JOB_ID, SCENARIO_ID, SCHEDULE_ID
from laycan.app.services.backend import Backend
from laycan.solver.errors import FieldError, InvalidInputError, suggestion

# What any route under /v1 may answer.
_COMMON_ERRORS = (
    ErrorCode.UNAUTHORIZED,
    ErrorCode.FORBIDDEN,
    ErrorCode.NOT_LOCAL,
    ErrorCode.CROSS_SITE,
    ErrorCode.INVALID_INPUT,
    ErrorCode.UNAVAILABLE,
)
BODY_ERRORS = (
    ErrorCode.MALFORMED_BODY,
    ErrorCode.BODY_TOO_LARGE,
    ErrorCode.UNSUPPORTED_MEDIA_TYPE,
    ErrorCode.LIMIT_EXCEEDED,
)
# Some proxies put their `-gzip` after the closing quote.
_TAG = r'(\*|[0-9]+|(W/)?"[^",]*"(-?[a-z]+)?)'
_TAGS = re.compile(f"{_TAG}( *, *{_TAG})*")
_ID_PATTERN = "^[0-9a-f]{32}$"


class _AnyText(PathConvertor):
    """An item's id is the user's own text: slashes and line breaks too."""

    regex = r"[\s\S]+"


class _ScenarioId(StringConvertor):
    """/scenarios/upload is a route of its own, whatever the method."""

    regex = "(?!upload$)[^/]+"


register_url_convertor("text", _AnyText())
register_url_convertor("id", _ScenarioId())


def failing(*codes: ErrorCode) -> dict[int | str, dict[str, Any]]:
    """The OpenAPI responses of a route that can fail in the common ways, and with `codes`."""
    return documented(*_COMMON_ERRORS, *codes)


def router(tag: str) -> APIRouter:
    return APIRouter(prefix="/v1", tags=[tag], route_class=_StrictRoute)


def json_text(text: str, headers: dict[str, str] | None = None) -> Response:
    """A stored document goes out as it is, never parsed in this process."""
    return Response(text, headers=headers, media_type="application/json")


class _StrictRoute(APIRoute):
    """A misspelt filter would otherwise be ignored, and list every job."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()
        known = [parameter.alias for parameter in self.dependant.query_params]

        async def handle_strictly(request: Request) -> Response:
            if request.scope["query_string"] and (faults := _query_faults(request, known)):
                raise InvalidInputError(faults)
            return await handle(request)

        return handle_strictly


def _query_faults(request: Request, known: list[str]) -> list[FieldError]:
    query = request.query_params
    unknown = [
        FieldError(name, "unknown query parameter" + (suggestion(name, known) or "; remove it"))
        for name in query
        if name not in known
    ]
    return unknown + [
        FieldError(name, "is given twice; keep one") for name in known if query.getlist(name)[1:]
    ]


async def _backend(request: Request) -> Backend:
    backend: Backend = request.app.state.backend
    return backend


async def _json_body(request: Request, backend: "Service") -> bytes:
    return await read_json_bytes(request, backend.settings.max_body_bytes)


def _storable(noun: str, record_id: str) -> str:
    """PostgreSQL refuses even to look for text with a NUL in it."""
    if not record_id.isprintable():
        raise not_found(noun, record_id)
    return record_id


def _tags(header: str) -> str:
    if not _TAGS.fullmatch(header):
        raise ValueError('must be * or ETags in quotes, such as "3"')
    return header


_Tags = Annotated[str, AfterValidator(_tags)] | None


async def _precondition(
    if_match: Annotated[
        _Tags, Header(alias="If-Match", description="Change nothing unless this is the scenario's ETag.")
    ] = None,
    if_none_match: Annotated[
        _Tags, Header(alias="If-None-Match", description="With `*`, change nothing that exists.")
    ] = None,
) -> Precondition:
    return Precondition(if_match, if_none_match)


Service = Annotated[Backend, Depends(_backend)]
JsonBody = Annotated[bytes, Depends(_json_body)]

ScenarioId = Annotated[str, Path(examples=[SCENARIO_ID]), AfterValidator(partial(_storable, "scenario"))]
JobId = Annotated[str, Path(examples=[JOB_ID]), AfterValidator(partial(_storable, "job"))]
ScheduleId = Annotated[str, Path(examples=[SCHEDULE_ID]), AfterValidator(partial(_storable, "schedule"))]
OtherId = Annotated[str | None, Query(pattern=r"^[^\x00]*$", max_length=200)]

Limit = Annotated[int, Query(ge=1, le=500, description="The most items on a page.")]
Cursor = Annotated[str | None, Query(pattern=_ID_PATTERN, description="The last page's `next_cursor`.")]
Version = Annotated[int | None, Query(ge=1, le=LAST_VERSION, description="The latest, if left out.")]
WithLegs = Annotated[bool, Query(description="False leaves out the legs, which can be most of it.")]
Conditions = Annotated[Precondition, Depends(_precondition)]
IdempotencyKey = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        pattern="^[ -~]{1,255}$",
        description="The same key and request again give what they made, for as long as that is stored.",
    ),
]
PAGE_SIZE = 50
