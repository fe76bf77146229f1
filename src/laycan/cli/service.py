"""`laycan serve`, `worker`, `scheduler` and `migrate`."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

if TYPE_CHECKING:
    from sqlalchemy import Connection

    from laycan.app.settings import Settings
    from laycan.app.store.database import Database

_WAIT_FOR_DATABASE_SECONDS = 10


def register(app: typer.Typer) -> None:
    for command in (serve, worker, scheduler, migrate):
        app.command()(command)


def serve(
    host: Annotated[
        str,
        typer.Option(envvar="LAYCAN_HOST", help="Address to listen on. Any but loopback needs an API key."),
    ] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(envvar="LAYCAN_PORT", min=1, max=65535, help="Port to listen on.")
    ] = 8000,
) -> None:
    """Serve the API and the dashboard, and run schedules. Without a broker, also run the jobs."""
    from laycan.app.access import refuse_open_bind
    from laycan.worker.background import running_in_background
    from laycan.worker.serving import listen, serve_http

    with _service() as (settings, database, stopping):
        settings = settings.model_copy(update={"host": host, "port": port})
        refuse_open_bind(database, host)
        listener = listen(host, port)
        workers = settings.concurrency if settings.broker_url is None else 0
        with running_in_background(database, settings, stopping, workers=workers, schedules=True):
            serve_http(settings, listener, stopping)


def worker(
    check: Annotated[
        bool, typer.Option("--check", help="Only check that one is alive on this host.")
    ] = False,
) -> None:
    """Run jobs, LAYCAN_CONCURRENCY at a time: from Celery, or without a broker straight from the database."""
    from laycan.solver.errors import FieldError, InvalidInputError
    from laycan.worker.background import running_in_background
    from laycan.worker.health import worker_fault

    if check:
        _exit_with_health(worker_fault)
    with _service() as (settings, database, stopping):
        if settings.concurrency == 0:
            raise InvalidInputError([FieldError("LAYCAN_CONCURRENCY", "must be at least 1 for a worker")])
        with running_in_background(
            database, settings, stopping, workers=settings.concurrency, schedules=False
        ):
            stopping.wait()


def scheduler(
    check: Annotated[bool, typer.Option("--check", help="Only check that no schedule is overdue.")] = False,
) -> None:
    """Run schedules and recover lost jobs, as `serve` does, so that both go on while the API is down."""
    from laycan.worker.background import running_in_background
    from laycan.worker.health import scheduler_fault

    if check:
        _exit_with_health(scheduler_fault)
    with (
        _service() as (settings, database, stopping),
        running_in_background(database, settings, stopping, workers=0, schedules=True),
    ):
        stopping.wait()


def migrate() -> None:
    """Bring the database to this release's schema. The other commands do so too when they start."""
    with _service():
        typer.echo("The database is up to date.")


def _exit_with_health(find_fault: Callable[["Connection"], str | None]) -> NoReturn:
    with _service() as (_, database, _), database.read() as connection:
        fault = find_fault(connection)
    typer.echo(fault or "Healthy.")
    raise typer.Exit(1 if fault else 0)


@contextmanager
def _service() -> Iterator[tuple["Settings", "Database", threading.Event]]:
    """Settings, a migrated database, and an event that SIGTERM and Ctrl-C set."""
    from laycan.app.logs import configure_logging
    from laycan.app.settings import load_settings
    from laycan.solver.errors import InvalidInputError
    from laycan.worker.loops import stop_on_signals

    try:
        settings = load_settings()
        configure_logging(settings)
        with closing(_migrated_database(settings)) as database:
            stopping = threading.Event()
            stop_on_signals(stopping)
            yield settings, database, stopping
    except InvalidInputError as error:
        typer.echo(error, err=True)
        raise typer.Exit(2) from None


def _migrated_database(settings: "Settings") -> "Database":
    """A database server that is starting alongside us is waited for."""
    from sqlalchemy.exc import DBAPIError

    from laycan.app.store import migrating
    from laycan.app.store.database import UNAVAILABLE, Database
    from laycan.solver.errors import FieldError, InvalidInputError

    address = settings.database_address
    deadline = time.monotonic() + (0 if address.drivername == "sqlite" else _WAIT_FOR_DATABASE_SECONDS)
    while True:
        try:
            database = Database(address)
            migrating.migrate(database)
            return database
        except (DBAPIError, OSError) as error:
            reason = str(getattr(error, "orig", error)).partition("\n")[0]
            hopeless = "authentication failed" in reason or not isinstance(error, UNAVAILABLE)
            if not hopeless and time.monotonic() < deadline:
                time.sleep(0.5)
                continue
            if address.password:
                reason = reason.replace(address.password, "***")
            variable = "LAYCAN_DATA_DIR" if settings.database_url is None else "LAYCAN_DATABASE_URL"
            raise InvalidInputError(
                [FieldError(variable, f"the database cannot be used: {reason}")]
            ) from None
