"""Gives an owner's sheets our headings, by a mapping. Cells stay where they are, for errors to point at."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from laycan.solver.errors import FieldError, InvalidInputError, suggestion
from laycan.solver.formats.mapping import SheetMapping, TableMapping
from laycan.solver.formats.refusal import quoted
from laycan.solver.formats.tables.dates import window_ends
from laycan.solver.formats.tables.headings import first_rows
from laycan.solver.formats.tables.layout import Kind, SheetLayout, layout_named, layouts, spelling_key
from laycan.solver.formats.tables.sheet import Cell, Sheet, column_letters, is_blank
from laycan.solver.formats.tables.texts import id_key

# A column may hold both ends of these: `5-9 Mar 2027`.
WINDOWS = ("load_window", "discharge_window")
_PASSED_OVER = "#"


def fields_of(layout: SheetLayout) -> list[str]:
    """What a column of the owner's can stand for."""
    headings = [column.heading for column in layout.columns if column.kind is not Kind.PART]
    return [*headings, *(window for window in WINDOWS if f"{window}_from" in headings)]


def headings_of(row: Sequence[Cell], width: int = 0) -> list[str]:
    """Each column's name in a mapping. An empty or repeated heading is told apart by its letter."""
    headings: dict[str, str] = {}
    for index, cell in enumerate([*row, *[None] * (width - len(row))]):
        heading = "" if is_blank(cell) else " ".join(str(cell).split())
        if not heading or id_key(heading) in headings:
            heading = f"{heading} (column {column_letters(index)})".lstrip()
        headings[id_key(heading)] = heading
    return list(headings.values())


def is_upright(sheet: Sheet) -> bool:
    """The scenario's own fields stand as names with values beside them, or as headings over one row."""
    rows = [[cell for cell in row if not is_blank(cell)] for _, row in first_rows(sheet.rows)]
    return len(rows) != 2 or not all(isinstance(cell, str) and not re.search(r"\d", cell) for cell in rows[0])


def named_values(sheet: Sheet) -> Iterator[tuple[int, int, Cell, Cell]]:
    """Of an upright sheet: each name's row and column, the name, and its value."""
    for number, row in enumerate(sheet.rows):
        if len(filled := [index for index, cell in enumerate(row) if not is_blank(cell)]) > 1:
            yield number, filled[0], row[filled[0]], row[filled[1]]


def renamed(sheets: list[Sheet], mapping: TableMapping) -> list[Sheet]:
    by_name = {id_key(sheet.name): sheet for sheet in sheets}
    result, errors = [], list(_unknown_fields("mapping.values", mapping.values, layouts()[0]))
    for name, wanted in mapping.sheets.items():
        path, sheet = f"mapping.sheets.{name}", by_name.pop(id_key(name), None)
        if wanted.table is None:
            continue
        if sheet is None:
            hint = suggestion(name, (sheet.name for sheet in sheets))
            errors.append(FieldError(path, f"the file has no such sheet{hint}"))
        elif (layout := layout_named(wanted.table)) is None:
            known = ", ".join(layout.name for layout in layouts())
            errors.append(FieldError(f"{path}.table", f"must be null or one of {known}"))
        else:
            errors += _unknown_fields(f"{path}.columns", filter(None, wanted.columns.values()), layout)
            errors += _unknown_fields(f"{path}.constants", wanted.constants, layout)
            if wanted.constants and not layout.path:
                errors.append(
                    FieldError(f"{path}.constants", "give the scenario's own fields under `values`")
                )
            result.append(_renamed(sheet, wanted, layout, errors))
    if errors:
        raise InvalidInputError(errors)
    values = [[name, value] for name, value in mapping.values.items() if not is_blank(value)]
    return [*by_name.values(), *result, *([Sheet("values", values, table="scenario")] if values else [])]


def _unknown_fields(path: str, fields: Iterable[str], layout: SheetLayout) -> Iterator[FieldError]:
    known = fields_of(layout)
    for field in fields:
        if field not in known:
            hint = suggestion(field, known) or f"; those known are {', '.join(known)}"
            yield FieldError(path, f"{layout.name} has no column {quoted(field)}{hint}")


def _renamed(sheet: Sheet, wanted: SheetMapping, layout: SheetLayout, errors: list[FieldError]) -> Sheet:
    fields = {id_key(heading): field for heading, field in wanted.columns.items()}
    upright, top = not layout.path and is_upright(sheet), _heading_row(sheet.rows, layout, fields)
    width = 0 if upright else max(map(len, sheet.rows), default=0)
    cells = [name for *_, name, _ in named_values(sheet)] if upright else [*sheet.rows, []][top]
    headings = headings_of(cells, width)
    for heading, field in wanted.columns.items():
        if field and id_key(heading) not in map(id_key, headings):
            hint = suggestion(heading, headings)
            errors.append(FieldError(sheet.place(top), f"has no heading {quoted(heading)} to map{hint}"))
    header = [
        fields[id_key(heading)] or _PASSED_OVER if id_key(heading) in fields else cell
        for heading, cell in zip_longest(headings, cells)
    ]
    rows: list[list[Cell]] = [[] for _ in sheet.rows]
    if upright:
        for name, (number, column, _, value) in zip(header, named_values(sheet), strict=True):
            rows[number] = [] if name == _PASSED_OVER else [*[None] * column, name, value]
        return replace(sheet, rows=rows, table=layout.name)
    body = [_data(row, header) for row in sheet.rows[top + 1 :]]
    for field, constant in wanted.constants.items():
        _fill(field, constant, header, body)
    for window in WINDOWS:
        _split_window(window, header, body)
    if not layout.path:
        # Under one known heading alone, the sheet would be taken for an upright one.
        header += [name for name in ("start", "end") if name not in header]
    return replace(sheet, rows=[*rows[:top], header, *body], table=layout.name)


def _heading_row(rows: Sequence[Sequence[Cell]], layout: SheetLayout, fields: dict[str, str | None]) -> int:
    def known(row: Sequence[Cell]) -> int:
        keys = [id_key(heading) for heading in headings_of(row) if not heading.startswith("(column")]
        return sum(key in fields or spelling_key(key) in layout.by_heading for key in keys)

    return max(first_rows(rows), key=lambda numbered: known(numbered[1]), default=(0, []))[0]


def _data(row: Sequence[Cell], header: list[Cell]) -> list[Cell]:
    """The row, as wide as the headings; or a blank one if it has nothing that is read."""
    cells = [*row, *[None] * (len(header) - len(row))]
    is_read = any(
        name != _PASSED_OVER and not is_blank(cell) for name, cell in zip(header, cells, strict=True)
    )
    return cells if is_read else []


def _split_window(window: str, header: list[Cell], body: list[list[Cell]]) -> None:
    if window in header:
        index = header.index(window)
        header[index] = f"{window}_from"
        header.append(f"{window}_to")
        for row in filter(None, body):
            row[index], closes = window_ends(row[index])
            row.append(closes)


def _fill(field: str, value: Cell, header: list[Cell], body: list[list[Cell]]) -> None:
    if field not in header:
        header.append(field)
    index = header.index(field)
    for row in filter(None, body):
        row += [None] * (len(header) - len(row))
        if is_blank(row[index]):
            row[index] = value
