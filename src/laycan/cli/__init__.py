"""The `laycan` command. Commands import what they need when they run, so that it starts fast."""

import typer

from laycan.cli import keys, service


def _root() -> None:
    """Fleet planning for tramp and bulk shipping."""


def build_app() -> typer.Typer:
    app = typer.Typer(
        name="laycan", no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False
    )
    app.callback()(_root)
    service.register(app)
    keys.register(app)
    return app


def main() -> None:
    build_app()(prog_name="laycan")
