"""ISO 8601 moments, and the clock that turns them into hours since a scenario's start."""

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo

_BARE_DATE = re.compile(r"\d{4}-\d{2}-\d{2}|\d{8}|\d{4}-?W\d{2}-?\d")
_HOUR = timedelta(hours=1)
EARLIEST_YEAR, LATEST_YEAR = 1900, 2999


def parse_moment(text: str, zone: tzinfo = UTC, *, closes_window: bool = False) -> datetime:
    """Read `text` as a UTC moment. Without an offset it is local to `zone`.

    A bare date is the start of that day, or its end where it closes a window.
    """
    if _BARE_DATE.fullmatch(text):
        day = date.fromisoformat(text)
        moment = datetime.combine(day, time())
    else:
        day, moment = None, datetime.fromisoformat(text)
    if not EARLIEST_YEAR <= moment.year <= LATEST_YEAR:
        raise ValueError(f"the year must lie between {EARLIEST_YEAR} and {LATEST_YEAR}")
    if day and closes_window:
        moment += timedelta(days=1)
    return in_utc(moment, zone)


def in_utc(moment: datetime, zone: tzinfo = UTC) -> datetime:
    return (moment if moment.tzinfo else moment.replace(tzinfo=zone)).astimezone(UTC)


def iso_moment(moment: datetime) -> str:
    return in_utc(moment).isoformat().replace("+00:00", "Z")


def format_moment(moment: datetime) -> str:
    """A moment as people read it in a message."""
    return (in_utc(moment) + timedelta(seconds=30)).strftime("%Y-%m-%d %H:%M UTC")


@dataclass(frozen=True)
class Clock:
    """Converts between moments and hours since `start`."""

    start: datetime

    def hours(self, moment: datetime) -> float:
        return (moment - self.start) / _HOUR

    def moment(self, hours: float) -> datetime:
        return self.start + timedelta(hours=hours)

    def text(self, hours: float) -> str:
        return format_moment(self.moment(hours))
