"""A scenario to tables that read back as the same scenario."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from laycan.solver.formats.tables.dates import write_moment
from laycan.solver.formats.tables.layout import Column, Kind, SheetLayout, layouts
from laycan.solver.formats.tables.sheet import Cell, Table
from laycan.solver.formats.tables.texts import EMPTY, id_key, write_list, write_text

Record = dict[str, Any]


def scenario_tables(data: Record, *, every_column: bool = False) -> list[Table]:
    """`data` is the scenario as JSON data. Sheets and columns that it does not use are left out."""
    listed = [(layout, _records(data, layout)) for layout in layouts()]
    exact = _ids_told_apart_by_spelling(listed)
    tables = []
    for layout, records in listed:
        if records is None and not every_column:
            continue
        cells = {
            column.heading: [_cell(column, _at(record, column.path), exact) for record in records or ()]
            for column in layout.columns
        }
        headings = [
            column.heading
            for column in layout.columns
            if column.required
            or (every_column and column.kind is not Kind.PART)
            or any(cell is not None for cell in cells[column.heading])
        ]
        if layout.path:
            rows = [list(row) for row in zip(*(cells[heading] for heading in headings), strict=True)]
            tables.append(Table(layout.name, headings, rows))
        else:
            tables.append(
                Table(layout.name, ["field", "value"], [[name, cells[name][0]] for name in headings])
            )
    return tables


def _at(record: Record, path: tuple[str, ...]) -> Any:
    value: Any = record
    for name in path:
        value = None if value is None else value.get(name)
    return value


def _records(data: Record, layout: SheetLayout) -> list[Record] | None:
    """None where the scenario has no such part."""
    if not layout.path:
        return [data]
    if layout.parent is None:
        records: list[Record] | None = _at(data, layout.path)
        return records
    noun = layout.columns[0].heading
    owners = _records(data, layout.parent) or []
    return [{noun: owner["id"], **item} for owner in owners for item in _at(owner, layout.path) or ()] or None


def _cell(column: Column, value: Any, exact: frozenset[str]) -> Cell:
    if value is None:
        return None
    if column.kind is Kind.PART:
        return None if value else EMPTY
    if column.is_list:
        return write_list(value, exact)
    if column.kind is Kind.MOMENT:
        return write_moment(value)
    if column.kind is Kind.TEXT:
        return write_text(value, exact=column.names is not None and value in exact)
    cell: Cell = value
    return cell


def _ids_told_apart_by_spelling(listed: list[tuple[SheetLayout, list[Record] | None]]) -> frozenset[str]:
    """Such as `a` and `A`, which a reader would otherwise take for one."""
    spellings = defaultdict(set)
    for noun, name in set(_ids(listed)):
        spellings[noun, id_key(name)].add(name)
    return frozenset(name for names in spellings.values() if len(names) > 1 for name in names)


def _ids(listed: list[tuple[SheetLayout, list[Record] | None]]) -> Iterator[tuple[str, str]]:
    for layout, records in listed:
        for column in layout.columns:
            for record in records or () if column.names else ():
                if (value := _at(record, column.path)) is not None:
                    yield from ((str(column.names), name) for name in (value if column.is_list else [value]))
