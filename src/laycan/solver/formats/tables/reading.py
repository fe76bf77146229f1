"""Sheets to a scenario, with every fault named by sheet, row and column."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from laycan.solver.errors import FieldError, InvalidInputError, suggestion
from laycan.solver.formats.settings import ReadSettings
from laycan.solver.formats.tables.headings import Records, find_records
from laycan.solver.formats.tables.layout import SheetLayout, layout_named, layouts
from laycan.solver.formats.tables.sheet import Cell, CellError, Sheet, is_blank
from laycan.solver.formats.tables.spare_legs import pass_over_spare_legs
from laycan.solver.formats.tables.texts import read_text
from laycan.solver.formats.tables.totals import pass_over_total
from laycan.solver.formats.tables.values import ValueReader
from laycan.solver.model.scenario import Scenario
from laycan.solver.model.validation import parse_scenario

Record = dict[str, Any]
_RECORD_PATH = re.compile(r"[a-z_.]+\[\d+\](?:\.[a-z_]+\[\d+\])?")
_JSON_ADVICE = re.compile(r", written without quotes| in quotes, such as .*")
# Stands for a cell that could not be read, so that validation neither misses it nor builds on it.
_UNREADABLE = object()


def scenario_from_sheets(
    sheets: Iterable[Sheet], settings: ReadSettings, note: Callable[[str], None]
) -> Scenario:
    tables = tables_in(sheets)
    for records in tables:
        pass_over_total(records, note)
    pass_over_spare_legs(tables, note)
    assembly = assemble(tables, settings, note)
    try:
        scenario = parse_scenario(assembly.data)
    except InvalidInputError as invalid:
        reported = {error.path for error in assembly.errors}
        located = (assembly.locate(error) for error in invalid.errors)
        raise InvalidInputError([*assembly.errors, *(e for e in located if e.path not in reported)]) from None
    if assembly.errors:
        raise InvalidInputError(assembly.errors)
    return scenario


def assemble(tables: list[Records], settings: ReadSettings, note: Callable[[str], None]) -> "Assembly":
    values = ValueReader(settings, _setting(tables, "currency"), _setting(tables, "quantity_unit"), note)
    for records in tables:
        for column in records.layout.columns:
            if column.heading in records.positions:
                cells = (row[column.heading] for row in records.rows.values() if column.heading in row)
                values.survey(records.scopes[column.heading], column, cells)
    assembly = Assembly(values)
    for records in tables:
        assembly.add(records)
    if all(records.layout.name != "ports" for records in tables):
        assembly.list_named_ports()
    return assembly


def tables_in(sheets: Iterable[Sheet]) -> list[Records]:
    """In the layout's order. Faults of shape end the reading, since all that followed would echo them."""
    found: dict[str, list[Records]] = {}
    errors = []
    for sheet in sheets:
        is_empty = all(is_blank(cell) for row in sheet.rows for cell in row)
        # A blank worksheet is usual, but an empty CSV file is what a failed export leaves.
        if is_empty and sheet.delimiter:
            errors.append(FieldError(sheet.place(), "is an empty file; save it again, or remove it"))
        elif is_empty:
            continue
        elif (layout := layout_named(sheet.table or sheet.name)) is None:
            names = [layout.name for layout in layouts()]
            hint = suggestion(sheet.name, names) or f"; those known are {', '.join(names)}"
            errors.append(
                FieldError(
                    sheet.place(), f"unknown sheet (map it, or put # before its name to pass it over){hint}"
                )
            )
        elif not sheet.table and any(not other.sheet.table for other in found.get(layout.name, ())):
            errors.append(FieldError(sheet.place(), f"holds the {layout.name} a second time; keep one sheet"))
        else:
            found.setdefault(layout.name, []).append(records := find_records(sheet, layout))
            errors += records.errors
    for name, content in (
        ("scenario", "a row `start` and a row `end`, each with a date"),
        ("vessels", "the fleet"),
    ):
        if name not in found:
            errors.append(
                FieldError(f"sheet {name}", f"is missing; add it, with {content}, as in the template")
            )
    if errors:
        raise InvalidInputError(errors)
    return [records for layout in layouts() for records in found.get(layout.name, ())]


def _setting(tables: list[Records], name: str) -> str:
    settings = (
        row for records in reversed(tables) if not records.layout.path for row in records.rows.values()
    )
    with suppress(CellError):
        return next((read_text(row[name]) for row in settings if name in row), "")
    return ""


class Assembly:
    """The scenario as JSON data, and where each record of it came from."""

    def __init__(self, values: ValueReader) -> None:
        self.data: Record = {}
        self.errors: list[FieldError] = []
        self._values = values
        self._origins: dict[str, tuple[Records, int]] = {}
        self._settings: dict[str, tuple[Records, int]] = {}
        self._first_mentions: dict[str, str] = {}
        self._listed_ports: dict[str, str] = {}

    def add(self, records: Records) -> None:
        layout = records.layout
        if layout.parent:
            self._add_to_owners(records, layout.parent)
        elif layout.path:
            holder = self.data if len(layout.path) == 1 else self.data.setdefault(layout.path[0], {})
            made = [self._record(records, number, cells) for number, cells in records.rows.items()]
            items = [] if holder is _UNREADABLE else holder.setdefault(layout.path[-1], [])
            for index, number in enumerate(records.rows, start=len(items)):
                self._origins[f"{'.'.join(layout.path)}[{index}]"] = (records, number)
            items += made
        else:
            number, cells = next(iter(records.rows.items()), (0, {}))
            self.data |= self._record(records, number, cells)
            self._origins.setdefault("", (records, number))
            self._settings |= dict.fromkeys(cells, (records, number))

    def list_named_ports(self) -> None:
        """With no sheet of ports, they are those that the other sheets name."""
        self.data["ports"] = [{"id": port} for port in self._first_mentions]
        self._listed_ports = {f"ports[{n}]": place for n, place in enumerate(self._first_mentions.values())}

    def locate(self, error: FieldError) -> FieldError:
        message = _RECORD_PATH.sub(lambda path: self._place(path[0]), _JSON_ADVICE.sub("", error.message))
        return FieldError(self._place(error.path), message)

    def _place(self, path: str) -> str:
        record = path
        while record and record not in self._origins and record not in self._listed_ports:
            record = record[: max(record.rfind("."), record.rfind("["), 0)]
        if record in self._listed_ports:
            return self._listed_ports[record]
        records, number = self._settings.get(path) or self._origins[record]
        wanted = re.sub(r"\[\d+\]", "", path[len(record) :]).strip(".").replace(".", "_")
        headings = [column.heading for column in records.layout.columns]
        # A fault in a whole window is shown at the first of its columns.
        within = (heading for heading in headings if wanted and heading.startswith(f"{wanted}_"))
        heading = wanted if wanted in headings else next(within, "")
        if not record and not heading:
            return f"sheet {wanted}" if layout_named(wanted) else path
        return records.place(number, heading)

    def _add_to_owners(self, records: Records, parent: SheetLayout) -> None:
        noun, part = records.layout.columns[0].heading, records.layout.path[0]
        listed = self.data.get(parent.name, [])
        owners = {owner.get("id"): index for index, owner in enumerate(listed)}
        for number, cells in records.rows.items():
            record = self._record(records, number, cells)
            name = record.pop(noun, None)
            if name is None:
                self.errors.append(FieldError(records.place(number, noun), "is required; add it"))
            elif name is not _UNREADABLE and name not in owners:
                hint = suggestion(name, (known for known in owners if isinstance(known, str)))
                message = f"there is no {noun} {name!r} in the sheet {parent.name}{hint}"
                self.errors.append(FieldError(records.place(number, noun), message))
            elif name in owners and isinstance(items := listed[owners[name]].setdefault(part, []), list):
                self._origins[f"{parent.name}[{owners[name]}].{part}[{len(items)}]"] = (records, number)
                items.append(record)

    def _record(self, records: Records, number: int, cells: dict[str, Cell]) -> Record:
        record: Record = {}
        for column in records.layout.columns:
            if column.heading not in cells:
                continue
            try:
                value = self._values.read(records.scopes[column.heading], column, cells[column.heading])
            except CellError as error:
                self.errors.append(FieldError(records.place(number, column.heading), str(error)))
                value = _UNREADABLE
            holder = record if len(column.path) == 1 else record.setdefault(column.path[0], {})
            holder[column.path[-1]] = value
            if column.names == "port":
                for port in value if isinstance(value, list) else [value]:
                    if isinstance(port, str) and port not in self._first_mentions:
                        self._first_mentions[port] = records.place(number, column.heading)
        return record
