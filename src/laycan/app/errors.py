"""Every way in which the service refuses a request."""

from collections.abc import Iterable
from enum import StrEnum
from typing import TypeVar

from laycan.solver.errors import FieldError

Record = TypeVar("Record")


class ErrorCode(StrEnum):
    """What went wrong, for programs. A code keeps its meaning and its status; more may be added."""

    status: int

    def __new__(cls, code: str, status: int) -> "ErrorCode":
        member = str.__new__(cls, code)
        member._value_ = code
        member.status = status
        return member

    MALFORMED_BODY = "malformed_body", 400
    UNAUTHORIZED = "unauthorized", 401
    FORBIDDEN = "forbidden", 403
    NOT_LOCAL = "not_local", 403
    CROSS_SITE = "cross_site", 403
    NOT_FOUND = "not_found", 404
    NO_PLAN = "no_plan", 404
    METHOD_NOT_ALLOWED = "method_not_allowed", 405
    NO_RESULT = "no_result", 409
    NO_BASELINE = "no_baseline", 409
    RUN_IN_PROGRESS = "run_in_progress", 409
    EDIT_CONFLICT = "edit_conflict", 409
    NOT_A_TRIAL = "not_a_trial", 409
    VERSION_MISMATCH = "version_mismatch", 412
    BODY_TOO_LARGE = "body_too_large", 413
    UNSUPPORTED_MEDIA_TYPE = "unsupported_media_type", 415
    INVALID_INPUT = "invalid_input", 422
    UNSUPPORTED = "unsupported", 422
    LIMIT_EXCEEDED = "limit_exceeded", 422
    IDEMPOTENCY_KEY_REUSED = "idempotency_key_reused", 422
    QUEUE_FULL = "queue_full", 429
    INTERNAL_ERROR = "internal_error", 500
    UNAVAILABLE = "unavailable", 503


class ApiError(Exception):
    """`detail` is for people and says what to do; `errors` names the fields at fault."""

    def __init__(self, code: ErrorCode, detail: str, errors: Iterable[FieldError] = ()) -> None:
        self.code, self.detail, self.errors = code, detail, tuple(errors)
        super().__init__(code, detail, self.errors)

    @classmethod
    def of_fields(cls, code: ErrorCode, errors: Iterable[FieldError]) -> "ApiError":
        first, *others = errors
        detail = f"{first} (and {len(others)} more)" if others else str(first)
        return cls(code, detail, [first, *others])


def not_found(noun: str, name: object, path: str | None = None) -> ApiError:
    """`path` is the field that named it, where it was not the URL."""
    detail = f"there is no {noun} {name!r}"
    return ApiError(ErrorCode.NOT_FOUND, detail, [FieldError(path, detail)] if path else [])


def found(record: Record | None, noun: str, name: object, path: str | None = None) -> Record:
    if record is None:
        raise not_found(noun, name, path)
    return record
