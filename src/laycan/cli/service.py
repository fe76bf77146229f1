"""`laycan serve`, `worker`, `scheduler` and `migrate`."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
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
        str | None,
        typer.Option(
            help="Address to listen on. Any but loopback needs an API key.",
            show_default="LAYCAN_HOST, or 127.0.0.1",
        ),
    ] = None,
    port: Annotated[
        int | None,
        typer.Option(min=1, max=65535, help="Port to listen on.", show_default="LAYCAN_PORT, or 8000"),
    ] = None,
) -> None:
    """Serve the API and the dashboard, and run schedules. Without a broker, also run the jobs."""
    from laycan.app.access import refuse_open_bind
    from laycan.worker.background import running_in_background
    from laycan.worker.serving import listen, serve_http

    with _service() as (settings, database, stopping):
        host, port = settings.host if host is None else host, port or settings.port
        settings = settings.model_copy(update={"host": host, "port": port})
        refuse_open_bind(database, host)
        listener = listen(host, port)
        workers = settings.concurrency if settings.broker_url is None else 0
        with running_in_background(database, settings, stopping, workers=workers, schedules=True):
            serve_http(settings, listener, stopping)


def worker(
    check: Annotated[
        bool,
        typer.Option(
            "--check", help="Only check that one is alive on this host, and that the broker answers."
        ),
    ] = False,
) -> None:
    """Run jobs, LAYCAN_CONCURRENCY at a time: from Celery, or without a broker straight from the database."""
    from laycan.solver.errors import FieldError, InvalidInputError
    from laycan.worker.background import running_in_background
    from laycan.worker.health import worker_fault
    from laycan.worker.loops import wait_for

    if check:
        _exit_with_health(worker_fault)
    with _service() as (settings, database, stopping):
        if settings.concurrency == 0:
            raise InvalidInputError([FieldError("LAYCAN_CONCURRENCY", "must be at least 1 for a worker")])
        with running_in_background(
            database, settings, stopping, workers=settings.concurrency, schedules=False
        ):
            wait_for(stopping)


def scheduler(
    check: Annotated[bool, typer.Option("--check", help="Only check that no schedule is overdue.")] = False,
) -> None:
    """Run schedules and recover lost jobs, as `serve` does, so that both go on while the API is down."""
    from laycan.worker.background import running_in_background
    from laycan.worker.health import scheduler_fault
    from laycan.worker.loops import wait_for

    if check:
        _exit_with_health(lambda connection, _: scheduler_fault(connection))
    with (
        _service() as (settings, database, stopping),
        running_in_background(database, settings, stopping, workers=0, schedules=True),
    ):
        wait_for(stopping)


def migrate() -> None:
    """Bring the database to this release's schema. The other commands do so too when they start."""
    with _service():
        typer.echo("The database is up to date.")


def _exit_with_health(find_fault: Callable[["Connection", "Settings"], str | None]) -> NoReturn:
    with _service() as (settings, database, _), database.read() as connection:
        fault = find_fault(connection, settings)
    typer.echo(fault or "Healthy.")
    raise typer.Exit(1 if fault else 0)


@contextmanager
def _service() -> Iterator[tuple["Settings", "Database", threading.Event]]:
    """Settings, a migrated database, and an event that SIGTERM and Ctrl-C set."""
    from laycan.app.logs import configure_logging
    from laycan.cli.database import opened_database
    from laycan.worker.loops import stop_on_signals

    with opened_database(_WAIT_FOR_DATABASE_SECONDS) as (settings, database):
        configure_logging(settings)
        stopping = threading.Event()
        stop_on_signals(stopping)
        yield settings, database, stopping
