"""`laycan keys`: make, list and revoke API keys, straight in the service's database."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Literal

import typer

if TYPE_CHECKING:
    from laycan.app.store.database import Database

Name = Annotated[str, typer.Argument(help="Who or what uses the key.")]


def register(app: typer.Typer) -> None:
    keys = typer.Typer(help="Make, list and revoke API keys.", no_args_is_help=True)
    keys.command("create")(create)
    keys.command("list")(list_all)
    keys.command("revoke")(revoke)
    app.add_typer(keys, name="keys")


def create(
    name: Name,
    scope: Annotated[Literal["read", "write"], typer.Option(help="What the key may do.")] = "write",
) -> None:
    """Make a key and print it, this once. From then on the service always asks for a key."""
    from laycan.app.access import create_key

    with _database() as database:
        key = create_key(database, name, scope)
    _wait_until_in_force()
    typer.echo(key)
    typer.echo(f"Keep this {scope} key now: only its hash is stored.", err=True)


def list_all() -> None:
    """List the keys, revoked ones too. The keys themselves cannot be shown."""
    from rich.console import Console
    from rich.table import Table

    from laycan.app.store.keys import list_keys
    from laycan.solver.model.moments import format_moment

    with _database() as database, database.read() as connection:
        keys = list_keys(connection)
    table = Table("Name", "Scope", "Created", "Revoked", box=None, pad_edge=False)
    table.columns[0].overflow = "fold"
    for key in keys:
        revoked = format_moment(key.revoked_at) if key.revoked_at else ""
        table.add_row(key.name, key.scope, format_moment(key.created_at), revoked)
    Console(markup=False, emoji=False).print(table if keys else "There are no keys.")


def revoke(name: Name) -> None:
    """Revoke a key. It is refused from the moment this returns."""
    from laycan.app.access import revoke_key

    with _database() as database:
        revoke_key(database, name)
    _wait_until_in_force()
    typer.echo(f"Revoked {name}.")


def _wait_until_in_force() -> None:
    from laycan.app.access import KEYS_FRESH_SECONDS

    time.sleep(KEYS_FRESH_SECONDS)


@contextmanager
def _database() -> Iterator["Database"]:
    from laycan.cli.database import opened_database

    with opened_database() as (_, database):
        yield database
