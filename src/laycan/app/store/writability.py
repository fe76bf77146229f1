"""Tells a database that cannot be written from one that is away."""

import secrets
import shutil
import sqlite3
from pathlib import Path

from sqlalchemy import Connection

from laycan.app.store.database import upsert
from laycan.app.store.tables import write_probe

DISK_FULL = "the database's disk is full; free some space, or delete old jobs"
_READ_ONLY = "the database is read-only; check its file's permissions, or that it is not a standby"
_CAUSES: dict[object, str] = {
    sqlite3.SQLITE_FULL: DISK_FULL,
    sqlite3.SQLITE_IOERR: "the database cannot use its disk, which may be full; free some space",
    sqlite3.SQLITE_READONLY: _READ_ONLY,
    "53100": DISK_FULL,
    "25006": _READ_ONLY,
}
# Room for a few ordinary jobs.
_LEAST_FREE_BYTES = 2**20


def why_unwritable(error: Exception) -> str | None:
    """None where the error is of another kind."""
    cause = getattr(error, "orig", error)
    if isinstance(cause, sqlite3.Error):
        # The low byte of SQLite's code is its kind.
        return _CAUSES.get(getattr(cause, "sqlite_errorcode", 0) & 0xFF)
    return _CAUSES.get(getattr(cause, "sqlstate", None))


def disk_is_full(connection: Connection) -> bool:
    """Of a file of our own. A database server does not tell."""
    if connection.dialect.name != "sqlite":
        return False
    return shutil.disk_usage(Path(str(connection.engine.url.database)).parent).free < _LEAST_FREE_BYTES


def try_writing(connection: Connection, *, needing_room: bool) -> None:
    """A small write fits in pages that are already there, so only a large one shows that there is room."""
    filler = secrets.token_hex(_LEAST_FREE_BYTES // 2 if needing_room else 8)
    statement = upsert(connection, write_probe).values(id=1, filler=filler)
    connection.execute(statement.on_conflict_do_update(index_elements=["id"], set_={"filler": filler}))
