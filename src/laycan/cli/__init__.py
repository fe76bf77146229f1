"""The `laycan` command. Commands import what they need when they run, so that it starts fast."""

import atexit
import gc
from typing import Annotated

import typer

from laycan.cli import generate, keys, planning, rolling, scenarios, service
from laycan.cli.failures import GuardedGroup


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"laycan {version('laycan')}")
        raise typer.Exit


def _root(
    _: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    """Fleet planning for tramp and bulk shipping.

    Exit status: 0 feasible, 1 infeasible, 2 bad input, 3 a fault of Laycan's own.
    """


def build_app() -> typer.Typer:
    app = typer.Typer(
        cls=GuardedGroup,
        name="laycan",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
    )
    app.callback()(_root)
    planning.register(app)
    scenarios.register(app)
    rolling.register(app)
    generate.register(app)
    service.register(app)
    keys.register(app)
    return app


def main() -> None:
    # Spares the last collection, which walks everything that Numba has loaded only to throw it away.
    atexit.register(gc.freeze)
    # Starting makes many objects and little garbage; at Python's threshold, a fifth of it goes on collecting.
    gc.set_threshold(50_000)
    build_app()(prog_name="laycan")
