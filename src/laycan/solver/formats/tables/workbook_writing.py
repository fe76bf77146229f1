"""Tables as an Excel workbook. Text is always written as text, never as a formula or a link."""

import io
from collections.abc import Callable
from datetime import date, datetime
from typing import Any

import xlsxwriter

from laycan.solver.formats.refusal import refusal
from laycan.solver.formats.tables.sheet import Cell, Table

_MOST_ROWS = 1_048_576
_LONGEST_TEXT = 32_767
_ROWS_MEASURED = 200
_WIDEST_COLUMN = 70
_STYLES = {
    "heading": {"bold": True, "font_color": "#FFFFFF", "bg_color": "#17405F"},
    "text": {"num_format": "@"},
    "date": {"num_format": "yyyy-mm-dd", "align": "left"},
    "moment": {"num_format": "yyyy-mm-dd hh:mm", "align": "left"},
    "figure": {"num_format": "#,##0.00"},
}
# Given the workbook, a worksheet and its table, before the cells are written.
Decorate = Callable[[Any, Any, Table], None]


class _ExactNumber(float):
    """XlsxWriter formats numbers to 16 digits, and a float can need 17."""

    def __format__(self, _: str) -> str:
        return repr(float(self)).removesuffix(".0")


def write_workbook(
    tables: list[Table], *, round_figures: bool = False, decorate: Decorate | None = None
) -> bytes:
    """`round_figures` shows two decimals, and keeps them all."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True, "nan_inf_to_errors": True}) as workbook:
        styles = {name: workbook.add_format(style) for name, style in _STYLES.items()}
        if not round_figures:
            styles["figure"] = None
        for table in tables:
            worksheet = workbook.add_worksheet(table.name)
            _lay_out(worksheet, table, styles)
            if decorate:
                decorate(workbook, worksheet, table)
            for row, cells in enumerate(table.rows, start=1):
                for column, cell in enumerate(cells):
                    _write_cell(worksheet, (row, column), cell, styles)
    return buffer.getvalue()


def _lay_out(worksheet: Any, table: Table, styles: dict[str, Any]) -> None:
    if len(table.rows) >= _MOST_ROWS:
        raise refusal(
            f"sheet {table.name}", f"{len(table.rows):,} rows are too many for Excel; use .zip or .json"
        )
    worksheet.freeze_panes(1, 0)
    for column, heading in enumerate(table.headings):
        widths = (_width(row[column]) for row in table.rows[:_ROWS_MEASURED])
        worksheet.set_column(column, column, min(max([10, len(heading), *widths]) + 3, _WIDEST_COLUMN))
        worksheet.write_string(0, column, heading, styles["heading"])


def _width(cell: Cell) -> int:
    if isinstance(cell, float):
        return len(f"{cell:,.2f}")
    return 16 if isinstance(cell, datetime) else len(str(cell))


def _write_cell(worksheet: Any, place: tuple[int, int], cell: Cell, styles: dict[str, Any]) -> None:
    if isinstance(cell, str):
        _write_text(worksheet, place, cell, styles["text"])
    elif isinstance(cell, bool):
        worksheet.write_boolean(*place, cell)
    elif isinstance(cell, int | float):
        worksheet.write_number(
            *place, _ExactNumber(cell), styles["figure"] if isinstance(cell, float) else None
        )
    elif isinstance(cell, datetime):
        worksheet.write_datetime(*place, cell.replace(tzinfo=None), styles["moment"])
    elif isinstance(cell, date):
        worksheet.write_datetime(*place, cell, styles["date"])


def _write_text(worksheet: Any, place: tuple[int, int], text: str, style: Any) -> None:
    if len(text) > _LONGEST_TEXT:
        raise refusal(
            f"sheet {worksheet.name}, row {place[0] + 1}", "a cell is too long for Excel; use .zip or .json"
        )
    text = text.encode(errors="replace").decode()
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would copy this into the file as its own markup. In pieces, it is escaped.
        worksheet.write_rich_string(*place, text[0], text[1], text[2:], style)
    else:
        worksheet.write_string(*place, text, style)
