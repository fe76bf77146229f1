"""The base class and field types that every document is made of."""

import re
from datetime import datetime
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from laycan.solver.model.moments import EARLIEST_YEAR, LATEST_YEAR, parse_moment
from laycan.solver.model.zones import named_zone

# Beyond this a float no longer holds whole units of money or cargo.
LARGEST_NUMBER = 1e15
# A century: keeps every sum of durations inside the calendar.
LONGEST_HOURS = 876_000
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")


class Document(BaseModel):
    """JSON in snake_case with no unknown field, no NaN and no infinity."""

    model_config = ConfigDict(
        extra="forbid", allow_inf_nan=False, frozen=True, serialize_by_alias=True, defer_build=True
    )


def _printable(text: str) -> str:
    if _UNPRINTABLE.search(text):
        raise ValueError("holds a control character; remove it")
    return text


def _moment(text: str) -> str:
    try:
        parse_moment(text)
    except (ValueError, OverflowError):
        raise ValueError(
            f"{text!r} is not an ISO 8601 moment between {EARLIEST_YEAR} and {LATEST_YEAR}; "
            "write it like 2027-03-05, 2027-03-05T14:30 or 2027-03-05T14:30:00Z"
        ) from None
    return text


def _instant(value: object) -> datetime:
    if isinstance(value, datetime):
        return value
    if not isinstance(value, str):
        raise ValueError("must be an ISO 8601 moment such as 2027-03-05T14:30:00Z")
    return datetime.fromisoformat(_moment(value))


def _time_of_day(text: str) -> str:
    if not re.fullmatch(r"([01]\d|2[0-3]):[0-5]\d(:[0-5]\d)?|24:00(:00)?", text, re.ASCII):
        raise ValueError(f"{text!r} is not a time of day; write it like 07:12 or 16:48")
    return text


def _timezone(name: str) -> str:
    named_zone(name)
    return name


def _whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _is_absent(value: Any) -> bool:
    return value is None


T = TypeVar("T")
# An optional field that is left out of the JSON where it has no value.
Maybe = Annotated[T | None, Field(exclude_if=_is_absent)]

Id = Annotated[str, Field(strict=True, min_length=1, max_length=200), AfterValidator(_printable)]
Text = Annotated[str, Field(strict=True, max_length=1000), AfterValidator(_printable)]
Flag = Annotated[bool, Field(strict=True)]
Number = Annotated[float, Field(strict=True, ge=-LARGEST_NUMBER, le=LARGEST_NUMBER)]
NonNegative = Annotated[float, Field(strict=True, ge=0, le=LARGEST_NUMBER)]
Positive = Annotated[float, Field(strict=True, gt=0, le=LARGEST_NUMBER)]
Hours = Annotated[float, Field(strict=True, ge=0, le=LONGEST_HOURS)]
Days = Annotated[float, Field(strict=True, ge=0, le=LONGEST_HOURS // 24)]
# JSON has one kind of number, and many programs write 4 as 4.0.
WHOLE = BeforeValidator(_whole)
Count = Annotated[int, Field(strict=True, ge=1, le=10_000), WHOLE]
Percent = Annotated[float, Field(strict=True, ge=0, lt=100)]
Timezone = Annotated[str, Field(strict=True, max_length=100), AfterValidator(_timezone)]
TimeOfDay = Annotated[str, Field(strict=True, examples=["07:12"]), AfterValidator(_time_of_day)]
# Kept as the user wrote it: what it means depends on the port and on whether it closes a window.
Moment = Annotated[
    str, Field(strict=True, max_length=64, examples=["2027-03-05T14:30:00Z"]), AfterValidator(_moment)
]
# A moment in a plan.
Instant = Annotated[datetime, BeforeValidator(_instant)]
