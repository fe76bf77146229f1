"""The tables and figures that every summary is made of."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import compress

from rich.console import RenderableType

from laycan.cli.terminal import plain, table
from laycan.solver.model.message_text import figure
from laycan.solver.model.moments import format_moment
from laycan.solver.model.plan import Violation

Parts = Iterator[RenderableType]
_MOST_ROWS = 60


def section(title: str, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> Parts:
    """A column with nothing in it is left out."""
    if shown := rows[:_MOST_ROWS]:
        filled = [any(column) for column in zip(*shown, strict=True)]
        yield ""
        yield table(title, list(compress(headings, filled)), [list(compress(row, filled)) for row in shown])
    if len(rows) > _MOST_ROWS:
        yield plain(f"and {len(rows) - _MOST_ROWS} more rows, which --output saves", "dim")


def broken_rules(title: str, violations: list[Violation]) -> Parts:
    return section(title, [">Rule", "What"], [[str(broken.rule), broken.message] for broken in violations])


def money(amount: float | None) -> str:
    return "" if amount is None else f"{round(amount):,}"


def signed(amount: float | None) -> str:
    return f"{round(amount or 0):+,}"


def amount(number: float | None) -> str:
    return "" if number is None else figure(number)


def when(moment: datetime) -> str:
    return format_moment(moment).removesuffix(" UTC")
