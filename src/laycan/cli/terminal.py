"""What the commands print, and how they end. Users' text is never read as markup or as control codes."""

import io
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import typer
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from laycan.solver.errors import InvalidInputError

FEASIBLE, INFEASIBLE, BAD_INPUT = 0, 1, 2
_WIDTH_IN_A_FILE = 160


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """`laycan solve ... | head` still ends with the plan's status."""
        self.quiet = True
        os.dup2(os.open(os.devnull, os.O_WRONLY), self.file.fileno())


def console(*, stderr: bool = False) -> Console:
    stream = sys.stderr if stderr else sys.stdout
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(errors="backslashreplace")
    width = None if stream.isatty() else _WIDTH_IN_A_FILE
    return _Console(file=stream, width=width, markup=False, emoji=False, highlight=False)


def plain(text: str, style: str = "") -> Text:
    shown = (mark if mark.isprintable() or mark == "\xa0" else repr(mark)[1:-1] for mark in text)
    return Text("".join(shown), style)


def tell(text: str, style: str = "") -> None:
    """A line beside the result, on standard error."""
    console(stderr=True).print(plain(text, style), soft_wrap=True)


def table(title: str, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    """A heading that starts with `>` is of figures, and is set to the right."""
    grid = Table(box=box.SIMPLE_HEAD, title=plain(title, "bold"), title_justify="left", pad_edge=False)
    grid.show_edge, grid.min_width, grid.collapse_padding = False, len(title), True
    for heading in headings:
        grid.add_column(
            heading.lstrip(">"), justify="right" if heading[:1] == ">" else "left", overflow="fold"
        )
    for row in rows:
        grid.add_row(*map(plain, row))
    return grid


@contextmanager
def refusing_bad_input(source: object = "") -> Iterator[None]:
    """Ends the command with a message and status 2. `source` is the file that the block is about."""
    about = f"{source}: " if source else ""
    try:
        yield
    except InvalidInputError as invalid:
        lines = str(invalid).split("\n")
        if len(invalid.errors) == 1:
            tell(f"Error: {about}{invalid}", "red")
        else:
            tell(f"Error: {about}{len(invalid.errors)} things to mend", "red")
            for line in lines:
                tell(f"  {line}")
        raise typer.Exit(BAD_INPUT) from None
    except OSError as error:
        tell(f"Error: {about}{error.strerror if about and error.strerror else error}", "red")
        raise typer.Exit(BAD_INPUT) from None
