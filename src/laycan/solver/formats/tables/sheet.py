"""A grid of cells, as it comes from or goes to a worksheet or a CSV file."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta


class CellError(ValueError):
    """A cell cannot be read as what its column holds. The reader adds where it is."""


@dataclass(frozen=True)
class BrokenCell:
    """A spreadsheet's error value, or a formula that was never calculated."""

    fault: str


Cell = str | float | bool | date | datetime | time | timedelta | BrokenCell | None


@dataclass(frozen=True)
class Sheet:
    """`name` is the worksheet's or the file's. `rows[0]` is row 1."""

    name: str
    rows: Sequence[Sequence[Cell]]
    # Set for a CSV file.
    delimiter: str | None = None
    # Set by a mapping: which of our sheets it stands for.
    table: str | None = None

    def place(self, row: int | None = None, column: int | None = None, heading: str = "") -> str:
        """Reads like `sheet cargoes, row 5, column F (quantity)`. The arguments count from 0."""
        parts = [f"sheet {self.name}"]
        if row is not None:
            parts.append(f"row {row + 1}")
        if column is not None:
            parts.append(f"column {column_letters(column)}" + (f" ({heading})" if heading else ""))
        elif heading:
            parts.append(f"column {heading}")
        return ", ".join(parts)


@dataclass(frozen=True)
class Table:
    """What is written: one row of headings, and rows under it."""

    name: str
    headings: list[str]
    rows: list[list[Cell]] = field(default_factory=list)


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not trimmed(cell))


def trimmed(text: str) -> str:
    """Without the spaces, seen and unseen, that pasting leaves around a value."""
    text = text.strip()
    return text if text.isascii() else text.strip("\u200b\u200e\u200f\u2060\ufeff").strip()


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
