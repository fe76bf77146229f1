"""Connections and transactions that behave alike on SQLite and PostgreSQL."""

import sqlite3
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, Table, create_engine, event, exc, func, select
from sqlalchemy.dialects import postgresql, sqlite

from laycan.app.store.columns import NARROW_ENCODINGS

# What is raised while the database is down, restarting or too busy: worth another try later. psycopg counts
# a timed-out transaction, and a write to a standby during a failover, as internal errors.
UNAVAILABLE = (exc.OperationalError, exc.InterfaceError, exc.InternalError, exc.TimeoutError)

_SQLITE_BUSY_SECONDS = 20
_POOL = {"pool_size": 8, "max_overflow": 8, "pool_timeout": 10, "hide_parameters": True}
_POSTGRES_DEFAULTS = {
    # A cluster made with no locale is SQL_ASCII, for which psycopg would return bytes.
    "client_encoding": "utf8",
    "connect_timeout": 3,
    "keepalives_idle": 10,
    "keepalives_interval": 2,
    "keepalives_count": 3,
    "tcp_user_timeout": 15_000,
}
# A process frozen inside a transaction would otherwise keep its rows locked for ever.
_END_FROZEN_TRANSACTION = "SET LOCAL idle_in_transaction_session_timeout = '10s'"


class Database:
    """Connects on first use. Safe to share among threads."""

    def __init__(self, address: URL) -> None:
        self.is_sqlite = address.drivername == "sqlite"
        self.engine = _sqlite_engine(address) if self.is_sqlite else _postgres_engine(address)

    def read(self) -> Connection:
        """For `with`. Each statement sees what is committed when it starts, and waits for no writer."""
        return self.engine.connect()

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """One transaction, committed unless the block raises."""
        with self.engine.connect() as connection:
            if self.is_sqlite:
                # A reader that turns writer fails at once if the file is busy; one that starts so waits.
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                connection.execution_options(isolation_level="READ COMMITTED")
                connection.exec_driver_sql(_END_FROZEN_TRANSACTION)
            yield connection
            connection.commit()

    def close(self) -> None:
        self.engine.dispose()


def lock(connection: Connection, name: str) -> None:
    """Hold `name` until this write ends. On SQLite a write already excludes every other."""
    if connection.dialect.name == "postgresql":
        connection.execute(select(func.pg_advisory_xact_lock(zlib.crc32(f"laycan {name}".encode()))))


def now(connection: Connection) -> datetime:
    """The database's clock, so that machines whose clocks differ agree on when a lease ends."""
    if connection.dialect.name == "postgresql":
        moment: datetime = connection.execute(select(func.clock_timestamp())).scalar_one()
        return moment.astimezone(UTC)
    return datetime.now(UTC)


def upsert(connection: Connection, table: Table) -> postgresql.Insert | sqlite.Insert:
    """An INSERT that takes `on_conflict_do_update`."""
    return postgresql.insert(table) if connection.dialect.name == "postgresql" else sqlite.insert(table)


def _postgres_engine(address: URL) -> Engine:
    defaults = {name: value for name, value in _POSTGRES_DEFAULTS.items() if name not in address.query}
    # Behind PgBouncer in transaction mode, the next statement may go to a session that never prepared it.
    arguments = defaults | {"prepare_threshold": None}
    engine = create_engine(
        address, connect_args=arguments, isolation_level="AUTOCOMMIT", pool_pre_ping=True, **_POOL
    )

    @event.listens_for(engine, "connect")
    def prepare(connection: Any, _: Any) -> None:
        # psycopg reads moments in no other style. PgBouncer carries this setting from session to session.
        if not connection.info.parameter_status("DateStyle").startswith("ISO"):
            connection.execute("SET DateStyle = ISO")
        if connection.info.parameter_status("server_encoding") not in ("UTF8", "SQL_ASCII"):
            NARROW_ENCODINGS.add(engine.dialect)

    return engine


def _sqlite_engine(address: URL) -> Engine:
    Path(str(address.database)).parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    # With no isolation level the driver begins no transaction of its own.
    engine = create_engine(
        address, connect_args={"timeout": _SQLITE_BUSY_SECONDS, "isolation_level": None}, **_POOL
    )
    event.listen(engine, "connect", _prepare_sqlite)
    return engine


def _prepare_sqlite(connection: sqlite3.Connection, _: Any) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
    # In WAL mode, anything less than FULL may lose an accepted job to a power cut.
    connection.execute("PRAGMA synchronous = FULL")
    deadline = time.monotonic() + _SQLITE_BUSY_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            # Two processes that switch a new file to WAL at once are not made to wait by the busy timeout.
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.02)
