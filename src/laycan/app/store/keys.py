"""API keys. Only a key's hash is stored, and a revoked key keeps its row."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from sqlalchemy import Connection, insert, select, update

from laycan.app.store.columns import new_id
from laycan.app.store.database import now
from laycan.app.store.tables import api_keys

KeyScope = Literal["read", "write"]


@dataclass(frozen=True)
class KeyRecord:
    id: str
    name: str
    hash: str
    scope: KeyScope
    created_at: datetime
    revoked_at: datetime | None


def insert_key(connection: Connection, name: str, key_hash: str, scope: KeyScope) -> KeyRecord:
    key = KeyRecord(new_id(), name, key_hash, scope, now(connection), None)
    connection.execute(insert(api_keys).values(vars(key)))
    return key


def list_keys(connection: Connection) -> list[KeyRecord]:
    return [
        KeyRecord(**row) for row in connection.execute(select(api_keys).order_by(api_keys.c.id)).mappings()
    ]


def mark_revoked(connection: Connection, key_id: str) -> None:
    connection.execute(update(api_keys).where(api_keys.c.id == key_id).values(revoked_at=now(connection)))
