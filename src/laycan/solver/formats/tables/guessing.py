"""Guesses what the sheets and headings of an owner's own workbook stand for."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from functools import cache
from itertools import islice

from laycan.solver.formats.mapping import KnownColumn, KnownTable, SurveyedColumn, SurveyedSheet, TableSurvey
from laycan.solver.formats.tables import synonyms
from laycan.solver.formats.tables.guidance import meaning
from laycan.solver.formats.tables.headings import first_rows
from laycan.solver.formats.tables.layout import (
    Kind,
    SheetLayout,
    is_for_notes,
    layout_named,
    layouts,
    spelling_key,
)
from laycan.solver.formats.tables.renaming import WINDOWS, fields_of, headings_of, is_upright, named_values
from laycan.solver.formats.tables.sheet import BrokenCell, Cell, Sheet, is_blank

_SAMPLES, _ROWS_SAMPLED, _LONGEST_SAMPLE = 3, 200, 60
_COLUMNS_GUESSED = 200
_UNIT = re.compile(r"[(\[].*|[$€£%].*|\b(in )?(usd|eur|mt|pmt|tonnes|kn|kts|knots|nm)\b.*", re.IGNORECASE)
_PER_UNIT = re.compile(r"(/|per) ?(m?t|ton|tonne|unit|cbm|bbl)\b|pmt", re.IGNORECASE)
# A figure in thousands or in kilometres would be taken for one in our units, so it gets no guess.
_OTHER_UNIT = re.compile(r"000|\b(kt|kmt|km|k|kusd|musd|kbbl|thousands?|millions?)\b", re.IGNORECASE)
_KINDS = {"spot": r"\b(spot|market)\b", "contract": r"\b(coas?|contracts?)\b"}
_DATE = re.compile(r"\d{4}-\d\d|\d[./]\d+[./]\d|\d[ -]?[a-z]{3,9}[ -]\d|^[a-z]{3,9} \d.*\d{4}", re.IGNORECASE)
_NAME_WEIGHT = 3


def survey(sheets: list[Sheet]) -> TableSurvey:
    filled = [sheet for sheet in sheets if any(first_rows(sheet.rows))]
    return TableSurvey(sheets=list(map(_surveyed, filled)), tables=list(map(_known, layouts())))


def _known(layout: SheetLayout) -> KnownTable:
    columns = {column.heading: column for column in layout.columns}
    both = "Both dates in one cell, such as 5-9 Mar 2027."
    return KnownTable(
        name=layout.name,
        columns=[
            KnownColumn(name=name, required=False, meaning=both)
            if name in WINDOWS
            else KnownColumn(
                name=name, required=columns[name].required, meaning=meaning(layout, columns[name])
            )
            for name in fields_of(layout)
        ],
    )


def _surveyed(sheet: Sheet) -> SurveyedSheet:
    """As the table that its name and headings fit best."""
    top = max(first_rows(sheet.rows), key=lambda numbered: _words(numbered[1]))[0]
    settings = list(islice(named_values(sheet), _ROWS_SAMPLED))
    across = _columns(sheet.rows, top)
    upright = _columns([[name for *_, name, _ in settings], [value for *_, value in settings]], 0)
    named, best, best_score = _named(sheet.name), None, 0.0
    for layout in layouts():
        columns = upright if not layout.path and is_upright(sheet) else across
        fields = _guessed_fields(columns, layout)
        found = {*fields.values(), *(f"{field}_{end}" for field in fields.values() for end in ("from", "to"))}
        lacking = sum(column.required and column.heading not in {*found, "kind"} for column in layout.columns)
        score = len(fields) - lacking + _NAME_WEIGHT * (layout is named)
        if layout_named(sheet.name) is layout and not lacking:
            score += len(columns)
        if score > best_score and (layout is named or (len(fields) >= 2 and lacking <= 1)):
            best, best_score = (layout, columns, fields), score
    table, columns, fields = best or (None, across, {})
    kinds = [
        kind for kind, words in _KINDS.items() if re.search(words, sheet.name.casefold().replace("_", " "))
    ]
    needs_kind = table and table.name == "cargoes" and "kind" not in fields.values() and len(kinds) == 1
    return SurveyedSheet(
        name=sheet.name,
        table=table.name if table else None,
        heading_row=top + 1,
        columns=[
            SurveyedColumn(heading=h, field=fields.get(h), samples=cells) for h, cells in columns.items()
        ],
        constants={"kind": kinds[0]} if needs_kind else {},
    )


def _words(row: Sequence[Cell]) -> int:
    """Headings are words, where the rows below them have figures and dates."""
    return sum(isinstance(cell, str) and bool(re.match(r"\W*[^\W\d]", cell)) for cell in row)


def _columns(rows: Sequence[Sequence[Cell]], top: int) -> dict[str, list[str]]:
    """Each heading with a few of its values."""
    body, columns = rows[top + 1 : top + _ROWS_SAMPLED], {}
    for index, heading in enumerate(headings_of(rows[top], max(map(len, rows)))):
        cells = (row[index] for row in body if index < len(row) and not is_blank(row[index]))
        samples = list(islice(dict.fromkeys(map(_shown, cells)), _SAMPLES))
        if samples or not heading.startswith("(column"):
            columns[heading] = samples
    return columns


def _shown(cell: Cell) -> str:
    text = "#error" if isinstance(cell, BrokenCell) else str(cell)
    return (text.removesuffix(".0") if isinstance(cell, float) else text)[:_LONGEST_SAMPLE]


def _named(name: str) -> SheetLayout | None:
    """By the whole name, or by a word in it: `Fleet March`."""
    known = {
        spelling_key(word): table for table, words in synonyms.SHEETS.items() for word in words.split(",")
    }
    names = (known.get(spelling_key(part), part) for part in (name, *re.split(r"[\W_]+", name)))
    return next(filter(None, map(layout_named, names)), None)


def _guessed_fields(columns: dict[str, list[str]], layout: SheetLayout) -> dict[str, str]:
    """By heading. The surest guesses are taken first, and no field twice."""
    ranked = sorted(
        (doubt, position, heading, field)
        for position, (heading, samples) in enumerate(islice(columns.items(), _COLUMNS_GUESSED))
        for doubt, field in _readings(heading, layout)
        if _suits(samples, field, layout) or not doubt
    )
    fields: dict[str, str] = {}
    for *_, heading, field in ranked:
        overlaps = any(
            (field in WINDOWS and taken.startswith(field)) or (taken in WINDOWS and field.startswith(taken))
            for taken in fields.values()
        )
        if heading not in fields and field not in fields.values() and not overlaps:
            fields[heading] = field
    if "id" not in fields.values() and "id" in layout.by_heading and layout.name != "cargoes":
        return {
            heading: "id" if field in ("name", "locode") and field == _first(fields) else field
            for heading, field in fields.items()
        }
    return fields


def _first(fields: dict[str, str]) -> str:
    return "locode" if "locode" in fields.values() else "name"


def _readings(heading: str, layout: SheetLayout) -> list[tuple[int, str]]:
    """The fields that a heading may be, each with how doubtful that is."""
    if is_for_notes(heading) or _OTHER_UNIT.search(heading):
        return []
    known, whole, bare = _vocabulary(layout), spelling_key(heading), spelling_key(_UNIT.sub("", heading))
    readings = known.get(whole) or [(doubt + 1, field) for doubt, field in known.get(bare, ())]
    if not readings and len(bare) > 5:
        near = get_close_matches(bare[:60], known, 1, cutoff=0.88)
        readings = [(doubt + 50, field) for key in near for doubt, field in known[key]]
    if _PER_UNIT.search(heading) and layout.name == "cargoes":
        return [
            (doubt, "freight_per_unit")
            for doubt, field in readings or [(9, "freight")] * (not bare)
            if "freight" in field
        ]
    return readings


@cache
def _vocabulary(layout: SheetLayout) -> dict[str, list[tuple[int, str]]]:
    fields = fields_of(layout)
    known = {
        key: [(0, column.heading)] for key, column in layout.by_heading.items() if column.heading in fields
    }
    for field in fields:
        words = synonyms.COLUMNS.get(f"{layout.name}.{field}") or synonyms.COLUMNS.get(field, "")
        for doubt, word in enumerate([field, *words.split(",")], start=2):
            if key := spelling_key(word):
                known.setdefault(key, []).append((doubt, field))
    return known


def _suits(samples: list[str], field: str, layout: SheetLayout) -> bool:
    """Tells an `Open` that holds a port from one that holds a date."""
    kind = Kind.MOMENT if field in WINDOWS else layout.by_heading[spelling_key(field)].kind
    dated = any(
        _DATE.search(sample) or (sample.isdecimal() and len(sample) == 5 and kind is Kind.MOMENT)
        for sample in samples
    )
    if not samples or kind is Kind.MOMENT:
        return dated or not samples
    if kind in (Kind.NUMBER, Kind.WHOLE_NUMBER):
        return not dated and any(re.search(r"\d", sample) for sample in samples)
    if field == "kind":
        return any(re.search("|".join(_KINDS.values()), sample.casefold()) for sample in samples)
    return field == "id" or not dated
