"""Sheets from an Excel workbook, each cell as the planner sees it."""

import io
import zipfile
from collections.abc import Callable, Mapping
from datetime import date, datetime, time
from decimal import Decimal
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from laycan.solver.formats.archive import pack
from laycan.solver.formats.refusal import refusal
from laycan.solver.formats.tables.csv_files import BYTES_PER_CELL
from laycan.solver.formats.tables.layout import is_for_notes
from laycan.solver.formats.tables.sheet import Cell, Sheet, column_letters
from laycan.solver.formats.tables.workbook_survey import SheetSurvey, survey_workbook

_DAMAGED = "the workbook is damaged; open it in a spreadsheet program and save it again as .xlsx"


def read_workbook(parts: Mapping[str, bytes], max_bytes: int, note: Callable[[str], None]) -> list[Sheet]:
    """`parts` are the files inside the .xlsx."""
    try:
        surveys = survey_workbook(parts, wanted=lambda name: not is_for_notes(name))
    except (ValueError, LookupError, ExpatError):
        raise refusal("", _DAMAGED) from None
    _check_size(surveys, max_bytes)
    try:
        # Packed anew, so that calamine sees just the bytes that were measured.
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(pack(parts, zipfile.ZIP_STORED)))
        return [
            _sheet(name, workbook.get_sheet_by_name(name), survey, note) for name, survey in surveys.items()
        ]
    except (CalamineError, ValueError, OverflowError):
        raise refusal("", _DAMAGED) from None


def _check_size(surveys: dict[str, SheetSurvey], max_bytes: int) -> None:
    used = 0
    for name, survey in surveys.items():
        used += survey.height * survey.width * BYTES_PER_CELL + survey.text_bytes
        if used > max_bytes:
            raise refusal(
                f"sheet {name}",
                f"reaches row {survey.height:,} and column {column_letters(survey.width - 1)}, which "
                "makes the workbook too large to read; delete any stray cells beyond the table",
            )


def _sheet(name: str, source: CalamineSheet, survey: SheetSurvey, note: Callable[[str], None]) -> Sheet:
    rows: list[list[Cell]] = [[None] * survey.width for _ in range(survey.height)]
    for row, cells in zip(rows, source.to_python(skip_empty_area=False), strict=False):
        row[: len(cells)] = cells
    sheet, hidden_times = Sheet(name, rows), []
    for (number, column), number_format in survey.formats.items():
        held = rows[number][column]
        rows[number][column] = _as_shown(held, number_format)
        if isinstance(held, datetime) and held.time() != time() and "h" not in number_format:
            hidden_times.append(
                f"{sheet.place(number, column)} holds the time {held:%H:%M} but does not show it"
            )
    if hidden_times:
        note(
            f"{hidden_times[0]}; such cells are read as the day they show, so show the time where it is meant"
        )
    for (number, column), broken in survey.broken.items():
        rows[number][column] = broken
    _fill_merged(rows, source.merged_cell_ranges or [])
    return sheet


def _as_shown(cell: Cell, number_format: str) -> Cell:
    if isinstance(cell, date):
        # A bare date closes a window at the end of its day, and 00:00 at the start.
        if "h" not in number_format:
            return date(cell.year, cell.month, cell.day)
        return cell if isinstance(cell, datetime) else datetime.combine(cell, time())
    if isinstance(cell, bool) or not isinstance(cell, int | float):
        return cell
    if "%" in number_format:
        # Four decimals or more cannot be taken for thousands.
        percent = Decimal(repr(cell)) * 100
        return f"{percent:.0f}%" if percent == percent.to_integral() else f"{percent:.12f}%"
    if not number_format.strip("0") and float(cell).is_integer():
        return f"{int(cell):0{len(number_format)}}"
    return cell


def _fill_merged(rows: list[list[Cell]], merged: list[tuple[tuple[int, int], tuple[int, int]]]) -> None:
    """A cell merged down a column holds for each of its rows."""
    filled_to: dict[int, int] = {}
    for (top, column), (bottom, last_column) in sorted(merged):
        if column == last_column and filled_to.get(column, -1) < top < len(rows) and column < len(rows[top]):
            filled_to[column] = bottom
            for row in rows[top + 1 : bottom + 1]:
                row[column] = rows[top][column]
