"""Hands a result to the user."""

from pathlib import Path
from typing import NoReturn

import typer

from laycan.cli.outputs import Output
from laycan.cli.summaries import summary
from laycan.cli.terminal import FEASIBLE, INFEASIBLE, console
from laycan.solver.formats.tables.results import Result


class Delivery:
    """Made before the search, so that an output that cannot be written is found out first."""

    def __init__(self, target: str | None, *sources: Path) -> None:
        self._output = None if target is None else Output(target, sources=sources)

    def finish(self, result: Result, currency: str | None, *, feasible: bool) -> NoReturn:
        """Prints, saves, and ends the command."""
        screen = console(stderr=bool(self._output and self._output.is_stdout))
        for part in summary(result, currency):
            screen.print(part)
        if self._output:
            self._output.save_result(result)
        raise typer.Exit(FEASIBLE if feasible else INFEASIBLE)
