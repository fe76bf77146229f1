"""Finds the headings of a sheet, under any title, and the records below them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from laycan.solver.errors import FieldError, suggestion
from laycan.solver.formats.refusal import quoted
from laycan.solver.formats.tables.conventions import Scope
from laycan.solver.formats.tables.layout import Column, Kind, SheetLayout, is_for_notes, spelling_key
from laycan.solver.formats.tables.sheet import Cell, Sheet, is_blank

_ROWS_SEARCHED = 30
_SETTING_HEADINGS = frozenset({"field", "setting", "key", "parameter"})


@dataclass
class Records:
    """A sheet's filled cells, by row and heading. The `scenario` sheet is one record, often upright."""

    sheet: Sheet
    layout: SheetLayout
    # For each column that is there, its index in a row; in an upright sheet, the index of its row.
    positions: dict[str, int] = field(default_factory=dict)
    rows: dict[int, dict[str, Cell]] = field(default_factory=dict)
    upright_column: int | None = None
    errors: list[FieldError] = field(default_factory=list)

    @cached_property
    def scopes(self) -> dict[str, Scope]:
        return {heading: Scope(self.sheet.delimiter, self.layout.name, heading) for heading in self.positions}

    def place(self, row: int, heading: str = "") -> str:
        if self.upright_column is None:
            return self.sheet.place(row, self.positions.get(heading), heading)
        if heading in self.positions:
            return self.sheet.place(self.positions[heading], self.upright_column, heading)
        return self.sheet.place() + (f", row {heading}" if heading else "")

    def report(self, message: str, row: int | None = None, column: int | None = None) -> None:
        self.errors.append(FieldError(self.sheet.place(row, column), message))


def first_rows(rows: Sequence[Sequence[Cell]]) -> Iterator[tuple[int, Sequence[Cell]]]:
    """Those among which the headings are looked for, with their indices."""
    return islice(_filled(rows), _ROWS_SEARCHED)


def heading_row(rows: Sequence[Sequence[Cell]], layout: SheetLayout) -> tuple[int, int]:
    """The first of the rows with the most known headings, and how many it has."""
    counts = (
        (index, sum(_column(cell, layout) is not None for cell in row)) for index, row in first_rows(rows)
    )
    return max(counts, key=lambda counted: counted[1], default=(0, 0))


def find_records(sheet: Sheet, layout: SheetLayout) -> Records:
    records = Records(sheet, layout)
    top, known = heading_row(sheet.rows, layout)
    if not layout.path and known == 1:
        _read_upright(records, top)
    elif known:
        _read_across(records, top)
    elif any(_filled(sheet.rows)):
        required = ", ".join(column.heading for column in layout.columns if column.required)
        records.report(f"has no row of headings; add one, with at least {required}")
    if not layout.path and len(records.rows) > 1:
        records.report("the scenario takes one row of values; remove the others", list(records.rows)[1])
    return records


def _filled(rows: Sequence[Sequence[Cell]], start: int = 0) -> Iterator[tuple[int, Sequence[Cell]]]:
    return ((index, rows[index]) for index in range(start, len(rows)) if not all(map(is_blank, rows[index])))


def _column(cell: Cell, layout: SheetLayout) -> Column | None:
    if not isinstance(cell, str) or is_for_notes(cell):
        return None
    return layout.by_heading.get(spelling_key(cell))


def _claim(records: Records, cell: Cell, row: int, index: int) -> str | None:
    """The heading that `cell` spells, if it is known and not yet taken."""
    column = _column(cell, records.layout)
    if column and column.heading not in records.positions:
        return column.heading
    if column:
        records.report(f"{quoted(cell)} gives {column.heading} a second time; keep one", row, index)
    elif not is_for_notes(str(cell)):
        known = [column.heading for column in records.layout.columns if column.kind is not Kind.PART]
        hint = suggestion(str(cell), known, cutoff=0.5) or f"; those known are {', '.join(known)}"
        records.report(
            f"unknown heading {quoted(cell)} (put # before it if it is your own){hint}", row, index
        )
    return None


def _read_across(records: Records, top: int) -> None:
    rows, header = records.sheet.rows, records.sheet.rows[top]
    for index, cell in enumerate(header):
        if not is_blank(cell) and (heading := _claim(records, cell, top, index)):
            records.positions[heading] = index
    body = list(_filled(rows, top + 1))
    headed = {index for index, cell in enumerate(header) if not is_blank(cell)}
    if _is_row_counter([row[0] for _, row in body]):
        headed.add(0)
    usual_width = max(len(header), min((len(row) for _, row in body), default=0))
    for number, row in body:
        filled = {index: cell for index, cell in enumerate(row) if not is_blank(cell)}
        if stray := filled.keys() - headed:
            records.report(_stray_value(records.sheet, filled[min(stray)]), number, min(stray))
        elif len(row) > usual_width and records.sheet.delimiter == ",":
            records.report(
                "has more cells than there are headings; put quotes around values with commas", number
            )
        elif cells := {
            heading: filled[index] for heading, index in records.positions.items() if index in filled
        }:
            records.rows[number] = cells
    _check_shape(records, top)


def _is_row_counter(cells: list[Cell]) -> bool:
    """pandas and R number the rows, in a first column with no heading."""
    texts = [str(cell).removesuffix(".0") for cell in cells]
    return any(texts == [str(number) for number in range(first, first + len(texts))] for first in (0, 1))


def _stray_value(sheet: Sheet, cell: Cell) -> str:
    hint = f", or put quotes around values that hold a {sheet.delimiter!r}" if sheet.delimiter else ""
    return f"{quoted(cell)} stands under no heading; add one (`notes` for your own), or remove it{hint}"


def _check_shape(records: Records, top: int) -> None:
    required = [column.heading for column in records.layout.columns if column.required]
    if records.rows and (missing := [heading for heading in required if heading not in records.positions]):
        records.report(f"has no column {', '.join(missing)}; add it", top)
    for number, row in _filled(records.sheet.rows[:top]):
        filled = sum(index < len(row) and not is_blank(row[index]) for index in records.positions.values())
        if filled >= max(3, len(required), 0.75 * len(records.positions)):
            records.report(
                "looks like data, but stands above the headings; move it below, or remove it", number
            )


def _read_upright(records: Records, top: int) -> None:
    """Names down one column, and their values beside them or under the heading `value`."""
    rows = records.sheet.rows
    names = next(index for index, cell in enumerate(rows[top]) if _column(cell, records.layout))
    header = next((n for n, row in _filled(rows[:top]) if _SETTING_HEADINGS & set(_keys(row))), None)
    headings = [] if header is None else _keys(rows[header])
    values = headings.index("value") if "value" in headings else names + 1
    own = {index for index, cell in enumerate(rows[header or 0]) if headings and is_for_notes(str(cell))}
    records.upright_column, records.rows[0] = values, {}
    for number, row in _filled(rows, top if header is None else header + 1):
        filled = {index: cell for index, cell in enumerate(row) if not is_blank(cell) and index not in own}
        name, value = filled.pop(names, None), filled.pop(values, None)
        if name is None and value is not None:
            records.report(f"{quoted(value)} has no field's name beside it", number, values)
        elif name is not None and (heading := _claim(records, name, number, names)):
            records.positions[heading] = number
            records.rows[0] |= {} if value is None else {heading: value}
            if filled:
                records.report(_stray_value(records.sheet, filled[min(filled)]), number, min(filled))


def _keys(row: Sequence[Cell]) -> list[str]:
    return [spelling_key(str(cell)) for cell in row]
