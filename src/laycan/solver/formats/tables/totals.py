"""A row of sums under a table is no vessel, cargo or fuel."""

import math
import re
from collections.abc import Callable
from contextlib import suppress

from laycan.solver.formats.tables.headings import Records
from laycan.solver.formats.tables.numbers import number_readings
from laycan.solver.formats.tables.sheet import Cell, CellError, is_blank, trimmed
from laycan.solver.formats.tables.texts import TOTAL


def pass_over_total(records: Records, note: Callable[[str], None]) -> None:
    """Total is also an oil company, so the row must hold a column's sum, and be no whole row of its own."""
    if len(records.rows) < 2:
        return
    *above, number = records.rows
    label = next(cell for cell in records.sheet.rows[number] if not is_blank(cell))
    if not TOTAL.fullmatch(trimmed(str(label))):
        return
    last = records.rows[number]
    lacking = any(column.required and column.heading not in last for column in records.layout.columns)
    sums = any(
        math.isclose(_figure(cell, mark), sum(_figure(records.rows[n].get(heading, 0), mark) for n in above))
        for heading, cell in last.items()
        for mark in ("point", "comma")
        if _figure(cell, mark)
    )
    if sums and (lacking or last.get("id") is label):
        del records.rows[number]
        note(f"{records.sheet.place(number)} is a total, and was passed over")


def _figure(cell: Cell, mark: str) -> float:
    with suppress(CellError):
        return number_readings(re.sub(r"[$€£]", "", str(cell)), frozenset()).get(mark, math.nan)
    return math.nan
