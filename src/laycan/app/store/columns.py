"""Kinds of column that behave alike in every database, however it was set up."""

import secrets
import threading
import time
from datetime import UTC, datetime
from weakref import WeakSet

from sqlalchemy import DateTime, Dialect, Text, TypeDecorator

# The dialects of those engines whose database has an encoding, such as LATIN1, that lacks some characters.
NARROW_ENCODINGS: WeakSet[Dialect] = WeakSet()
# No document, name or id can begin with a control character.
_ESCAPED = "\x01"


class UtcDateTime(TypeDecorator[datetime]):
    """SQLite drops the offset of a moment, so every moment is stored and read as UTC."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and _in_utc(value)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and _in_utc(value)


def _in_utc(moment: datetime) -> datetime:
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)


class AnyText(TypeDecorator[str]):
    """Text in any script. Where the database's encoding might lack a character, it is stored escaped."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: Dialect) -> str | None:
        if value is None or value.isascii() or dialect not in NARROW_ENCODINGS:
            return value
        return _ESCAPED + value.encode("unicode_escape").decode()

    def process_result_value(self, value: str | None, dialect: Dialect) -> str | None:
        return value[1:].encode().decode("unicode_escape") if value and value[0] == _ESCAPED else value


# Ordered byte by byte, as SQLite does. A Norwegian collation would put `aa` after `ff`.
RecordId = AnyText().with_variant(AnyText(collation="C"), "postgresql")

_last_tick = 0
_ticking = threading.Lock()


def new_id() -> str:
    """32 hex digits that sort by age, so that an id also serves as a place in a list or a queue."""
    global _last_tick
    with _ticking:
        # Windows's clock moves in steps of 16 ms.
        tick = _last_tick = max(time.time_ns(), _last_tick + 1)
    return f"{tick:016x}{secrets.token_hex(8)}"
