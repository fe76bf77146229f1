"""Runs the `laycan` command in this process."""

from typer.testing import CliRunner

from laycan.cli import build_app


def laycan(*arguments):
    """The result has `exit_code`, `stdout` and `stderr`. What would be a traceback fails the test."""
    return CliRunner().invoke(build_app(), [str(argument) for argument in arguments], catch_exceptions=False)
