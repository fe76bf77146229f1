"""Keeps a fault of our own from ending a command with status 1, which means infeasible."""

import errno
import traceback
from typing import Any

import typer
from typer.core import TyperGroup

FAILED = 3


class GuardedGroup(TyperGroup):
    """Without it a traceback exits 1, and so does an `EOFError`, which Typer takes for Ctrl-D."""

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except Exception as error:
            is_typers = type(error).__module__.partition(".")[0] in ("typer", "click")
            if is_typers or getattr(error, "errno", None) == errno.EPIPE:
                raise
            traceback.print_exc()
            typer.echo(
                "Error: Laycan failed, which says nothing about the scenario. The cause is above.", err=True
            )
            raise typer.Exit(FAILED) from None
