"""How the service's commands open their database, and say why they cannot."""

import time
from collections.abc import Iterator
from contextlib import closing, contextmanager

import typer
from sqlalchemy.exc import ArgumentError, DBAPIError

from laycan.app.settings import Settings, load_settings
from laycan.app.store.database import UNAVAILABLE, Database
from laycan.app.store.migrating import migrate
from laycan.solver.errors import FieldError, InvalidInputError


@contextmanager
def opened_database(wait_seconds: float = 0) -> Iterator[tuple[Settings, Database]]:
    """Migrated. A bad setting or a database out of reach, here or in the block, ends with status 2."""
    try:
        settings = load_settings()
        try:
            with closing(_migrated(settings, wait_seconds)) as database:
                yield settings, database
        except DBAPIError as error:
            raise _unusable(settings, error) from None
    except InvalidInputError as error:
        typer.echo(error, err=True)
        raise typer.Exit(2) from None


def _migrated(settings: Settings, wait_seconds: float) -> Database:
    """A database server that is starting alongside us is waited for."""
    address = settings.database_address
    deadline = time.monotonic() + (0 if address.drivername == "sqlite" else wait_seconds)
    while True:
        try:
            database = Database(address)
            migrate(database)
            return database
        except UNAVAILABLE as error:
            if "authentication failed" in str(error) or time.monotonic() >= deadline:
                raise _unusable(settings, error) from None
            time.sleep(0.5)
        except InvalidInputError:
            raise
        except (ArgumentError, OSError, TypeError, ValueError) as error:
            # The drivers raise these at a parameter that they cannot take.
            raise _unusable(settings, error) from None


def _unusable(settings: Settings, error: Exception) -> InvalidInputError:
    reason = str(getattr(error, "orig", error)).partition("\n")[0]
    if password := settings.database_address.password:
        reason = reason.replace(password, "***")
    variable = "LAYCAN_DATA_DIR" if settings.database_url is None else "LAYCAN_DATABASE_URL"
    return InvalidInputError([FieldError(variable, f"the database cannot be used: {reason}")])
