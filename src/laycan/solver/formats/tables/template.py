"""The workbook to start from: every sheet and column, a few made-up rows, and a guide."""

from typing import Any

from laycan.solver.formats.tables.guidance import FURTHER_SHEETS, INTRODUCTION, SHEETS, is_further, meaning
from laycan.solver.formats.tables.layout import Column, Kind, SheetLayout, layout_named, layouts
from laycan.solver.formats.tables.sheet import Table
from laycan.solver.formats.tables.writing import scenario_tables

_ROWS_PREPARED = 2000
_FOLDED = {"level": 1, "hidden": True}
_VESSEL = {"speed_knots": 13, "cost_per_sailing_day": 11000}
_RATES = {"load_per_day": 12000, "discharge_per_day": 10000}
_SAMPLE = {
    "name": "Template (made-up data)",
    "currency": "USD",
    "start": "2027-03-01",
    "end": "2027-04-30",
    "ports": [
        {"id": "NLRTM", "name": "Rotterdam", "call_cost": 24000},
        {"id": "ESBIO", "name": "Bilbao", "call_cost": 18000},
        {"id": "USORF", "name": "Norfolk", "call_cost": 26000},
    ],
    "vessels": [
        {"id": "Aurora", "capacity": 32000, "open_port": "NLRTM", "open_at": "2027-03-02", **_VESSEL},
        {"id": "Borealis", "capacity": 28000, "open_port": "USORF", "open_at": "2027-03-04", **_VESSEL},
    ],
    "cargoes": [
        {
            "id": "C1",
            "kind": "contract",
            "load_port": "ESBIO",
            "discharge_port": "USORF",
            "quantity": 26000,
            "load_window": {"from": "2027-03-05", "to": "2027-03-09"},
            "freight_per_unit": 27,
            **_RATES,
        },
        {
            "id": "S1",
            "kind": "spot",
            "load_port": "USORF",
            "discharge_port": "NLRTM",
            "quantity": 25000,
            "load_window": {"from": "2027-03-10", "to": "2027-03-14"},
            "freight": 600000,
            **_RATES,
        },
    ],
}


def template_tables() -> list[Table]:
    tables = scenario_tables(_SAMPLE, every_column=True)
    return [_guide(), *sorted(tables, key=lambda table: table.name in FURTHER_SHEETS)]


def decorate_template(workbook: Any, worksheet: Any, table: Table) -> None:
    """Gives each column its hint, its list of choices, and a format that keeps ids such as 007."""
    layout = layout_named(table.name)
    if layout is None:
        worksheet.set_column_pixels(3, 3, 800)
        return
    if layout.name in FURTHER_SHEETS:
        worksheet.set_tab_color("#A6A6A6")
    if not layout.path:
        worksheet.set_column(1, 1, 32)
        for row, (name, _) in enumerate(table.rows, start=1):
            worksheet.data_validation(row, 1, row, 1, _hint(layout, _column(layout, str(name))))
        return
    optional = workbook.add_format({"bold": True, "bg_color": "#DCE7F0"})
    text = workbook.add_format({"num_format": "@"})
    for index, heading in enumerate(table.headings):
        column = _column(layout, heading)
        if not column.required:
            worksheet.write_string(0, index, heading, optional)
        folded = is_further(layout, column)
        style = text if column.kind is Kind.TEXT else None
        worksheet.set_column(index, index, max(len(heading), 14) + 3, style, _FOLDED if folded else {})
        if folded and index == len(table.headings) - 1:
            worksheet.set_column(index + 1, index + 1, None, None, {"collapsed": True})
        worksheet.data_validation(1, index, _ROWS_PREPARED, index, _hint(layout, column))


def _column(layout: SheetLayout, heading: str) -> Column:
    return next(column for column in layout.columns if column.heading == heading)


def _hint(layout: SheetLayout, column: Column) -> dict[str, object]:
    choices = ["yes", "no"] if column.kind is Kind.FLAG else list(column.choices)
    rule = {"validate": "list", "source": choices} if choices and not column.is_list else {"validate": "any"}
    return {**rule, "input_title": column.heading, "input_message": meaning(layout, column)}


def _guide() -> Table:
    guide = Table(
        "guide",
        ["sheet", "column", "required", "meaning"],
        [[None, None, None, line] for line in INTRODUCTION],
    )
    for layout in sorted(layouts(), key=lambda layout: layout.name in FURTHER_SHEETS):
        guide.rows.extend([[None] * 4, [layout.name, None, None, SHEETS[layout.name]]])
        guide.rows.extend(
            [None, column.heading, "yes" if column.required else None, meaning(layout, column)]
            for column in layout.columns
            if column.kind is not Kind.PART
        )
    return guide
