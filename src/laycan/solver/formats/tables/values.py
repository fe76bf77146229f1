"""Reads a cell as what its column holds."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date, time, timedelta
from functools import cache

from laycan.solver.formats.refusal import quoted
from laycan.solver.formats.settings import ReadSettings
from laycan.solver.formats.tables.conventions import Convention, Reach, Scope
from laycan.solver.formats.tables.dates import (
    looks_half_converted,
    moment_readings,
    read_clock_hours,
    read_time_of_day,
)
from laycan.solver.formats.tables.layout import Column, Kind
from laycan.solver.formats.tables.numbers import money_signs, number_readings
from laycan.solver.formats.tables.sheet import BrokenCell, Cell, CellError
from laycan.solver.formats.tables.texts import EMPTY, ExactText, id_key, read_list, read_text
from laycan.solver.model.zones import zone_names

_FLAGS = {
    **dict.fromkeys(("true", "yes", "y", "1", "x", "wahr", "vrai", "waar", "sann", "ja"), True),
    **dict.fromkeys(("false", "no", "n", "0", "falsch", "faux", "onwaar", "usann", "nein"), False),
}
_KEYWORDS = {"coa": "contract"}
_NUMBERS = (Kind.NUMBER, Kind.WHOLE_NUMBER)
_MONEY = "cost|freight|price|hire_per|end_value"
_QUANTITY = "(quantity|capacity|initial|level|min|max)$"
_TONNES = frozenset({"T", "MT", "TONNES"})
# What a figure may carry, by a pattern for its heading.
_UNITS = {
    "percent$": frozenset("%"),
    "^(lat|lon)$": frozenset("°"),
    "_m$": frozenset("M"),
    "_nm$": frozenset({"NM"}),
    "knots$": frozenset({"KN", "KT", "KTS", "KNOTS"}),
    "hours$": frozenset({"H", "HRS", "HOURS"}),
    "days$": frozenset({"D", "DAYS"}),
    "fuel_per_.*day$": _TONNES,
}
_NEVER_THOUSANDS = re.compile(r"co2_per|fuel_per_\w*day|tonnes_per_cm|draft_m|percent")


class ValueReader:
    """`survey` every column before the first `read`, so that one cell can settle another."""

    def __init__(
        self, settings: ReadSettings, currency: str, quantity_unit: str, note: Callable[[str], None]
    ) -> None:
        self._dates = Convention("date_order", settings.date_order, note)
        self._decimals = Convention("decimal_mark", settings.decimal_mark, note)
        self._note = note
        unit = quantity_unit.upper() or "T"
        quantities = _TONNES if unit in _TONNES else frozenset({unit})
        self._units = _UNITS | {_MONEY: money_signs(currency), _QUANTITY: quantities}
        self._spellings: dict[tuple[str, str], str] = {}
        self._ungrouped: set[Scope] = set()

    def survey(self, scope: Scope, column: Column, cells: Iterable[Cell]) -> None:
        distinct = list(dict.fromkeys(cells))
        if column.kind is Kind.MOMENT and looks_half_converted(distinct):
            self._note(
                f"sheet {scope.sheet}, column {scope.heading} has dates after the 12th as text and the rest "
                "as date cells; check that the spreadsheet has not swapped their day and month"
            )
        for cell in distinct:
            with suppress(CellError):
                if column.heading == "id":
                    self.read(scope, column, cell)
                elif column.kind is Kind.MOMENT:
                    self._dates.observe(scope, cell, moment_readings(cell, self._dates.chosen))
                elif column.kind in _NUMBERS and isinstance(cell, str):
                    if re.match(r"\s*-?\d{4}", cell):
                        self._ungrouped.add(scope)
                    if not cell.isdecimal():
                        self._decimals.observe(scope, cell, self._number_readings(column, cell))

    def read(self, scope: Scope, column: Column, cell: Cell) -> object:
        if isinstance(cell, BrokenCell):
            raise CellError(cell.fault)
        match column.kind:
            case Kind.TEXT | Kind.CHOICE if column.is_list:
                return [self._word(column, item) for item in read_list(cell)]
            case Kind.TEXT | Kind.CHOICE:
                return self._word(column, read_text(cell))
            case Kind.NUMBER | Kind.WHOLE_NUMBER:
                return self._number(scope, column, cell)
            case Kind.MOMENT:
                if isinstance(cell, str) and isinstance(text := read_text(cell), ExactText):
                    return str(text)
                return self._dates.settle(scope, cell, moment_readings(cell, self._dates.chosen))
            case Kind.TIME_OF_DAY:
                return read_time_of_day(cell)
            case Kind.TIMEZONE:
                return _timezone(read_text(cell))
            case Kind.FLAG:
                return _flag(read_text(cell))
            case Kind.PART:
                return _empty_part(column, read_text(cell))

    def _word(self, column: Column, text: str) -> str:
        """An id takes the spelling it has where it is defined, or else where it is first met."""
        if column.kind is Kind.CHOICE:
            return _KEYWORDS.get(text.casefold(), text.casefold())
        if column.names is None or isinstance(text, ExactText):
            return str(text)
        return self._spellings.setdefault((column.names, id_key(text)), text)

    def _number(self, scope: Scope, column: Column, cell: Cell) -> float:
        is_number = isinstance(cell, int | float) and not isinstance(cell, bool)
        if is_number or (isinstance(cell, str) and cell.isdecimal()):
            number = float(str(cell))
        elif column.heading.endswith("hours") and (hours := read_clock_hours(cell)) is not None:
            number = hours
        elif isinstance(cell, date | time | timedelta):
            raise CellError(
                f"holds the date or time {cell}, but needs a number; format it as one and retype it"
            )
        else:
            readings = self._number_readings(column, str(cell))
            number = self._decimals.settle(scope, cell, readings, self._proof_needed(scope, readings))
        return int(number) if column.kind is Kind.WHOLE_NUMBER and number.is_integer() else number

    def _proof_needed(self, scope: Scope, readings: dict[str, float]) -> dict[str, Reach]:
        """The less likely a reading of 1,500 is, the nearer its proof must stand."""
        as_decimal, *as_thousands = sorted(readings, key=lambda mark: abs(readings[mark]))
        # Three decimals are rare, and rarer with a zero at the end.
        needed = {
            as_decimal: Reach.COLUMN
            if round(readings[as_decimal], 2) == readings[as_decimal]
            else Reach.SHEET
        }
        # A column that has 15800 is not one that marks its thousands.
        return needed | dict.fromkeys(as_thousands, Reach.COLUMN if scope in self._ungrouped else Reach.FILE)

    def _number_readings(self, column: Column, text: str) -> dict[str, float]:
        fitting = (units for pattern, units in self._units.items() if re.search(pattern, column.heading))
        readings = number_readings(text, next(fitting, frozenset()))
        if self._decimals.chosen:
            return readings
        # A latitude of 51.952 cannot be in the thousands, nor can 3.114 tonnes of CO2.
        most = min(column.most, 999) if _NEVER_THOUSANDS.search(column.heading) else column.most
        return {mark: number for mark, number in readings.items() if abs(number) <= most} or readings


def _flag(text: str) -> bool:
    if text.casefold() not in _FLAGS:
        raise CellError(f"{quoted(text)} must be yes or no")
    return _FLAGS[text.casefold()]


def _empty_part(column: Column, text: str) -> object:
    if text.casefold() != EMPTY:
        raise CellError(f"can only be empty or {EMPTY}; {column.heading} go in a sheet of their own")
    return [] if column.is_list else {}


def _timezone(name: str) -> str:
    return _timezones().get(name.casefold().replace(" ", "_"), str(name))


@cache
def _timezones() -> dict[str, str]:
    return {name.casefold(): name for name in zone_names()}
