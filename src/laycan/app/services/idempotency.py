"""`Idempotency-Key`: a request that is sent again gets what it made the first time."""

from typing import Any

from sqlalchemy import Connection, Table, select

from laycan.app.errors import ApiError, ErrorCode
from laycan.app.store.database import lock


def made_earlier(connection: Connection, table: Table, key: str | None, request_hash: str | None) -> Any:
    """Its primary key, or None. In a write, others with this key wait until it ends, so only one is made."""
    if key is None:
        return None
    lock(connection, f"idempotency key {key}")
    query = select(*table.primary_key, table.c.request_hash).where(table.c.idempotency_key == key)
    row = connection.execute(query).first()
    if row is not None and row.request_hash != request_hash:
        detail = f"this Idempotency-Key made {row[0]}, from another request; use a new key for a new request"
        raise ApiError(ErrorCode.IDEMPOTENCY_KEY_REUSED, detail)
    return row
