"""Dates and times as people write them, turned into ISO 8601."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from laycan.solver.formats.refusal import quoted
from laycan.solver.formats.tables.sheet import Cell, CellError, trimmed
from laycan.solver.model.moments import parse_moment

_MONTH_NAMES = (
    "january januar januari janvier janv enero ene",
    "february februar februari février févr febrero",
    "march märz mär mrz maart mrt mars marts marzo",
    "april avril avr abril abr",
    "may mai mei maj mayo",
    "june juni juin junio",
    "july juli juillet juil julio",
    "august augustus août agosto ago",
    "september sept septembre septiembre",
    "october oktober okt octobre octubre",
    "november novembre noviembre",
    "december dezember dez desember des décembre déc diciembre dic",
)
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in (names[:3], *names.split())}
_WEEKDAY = re.compile(r"^(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b[.,]?\s*")
_CLOCK = (
    r"(?P<hour>\d\d?)(?:(?:[:h]|\.(?=\d\d\s*[ap]))(?P<minute>\d\d)(?::(?P<second>\d\d)(?P<fraction>[.,]\d+)?)?"
    r"|(?=\s*[ap]\.?m))\s*(?:(?P<half>[ap])\.?m\.?|hrs|h)?"
)
_ZONE = r"\s*(?:lt|(?P<utc>z|utc|gmt)?\s*(?:(?P<offset>[-+]\d\d?):?(?P<offset_minutes>\d\d)?)?)"
_TIME_AT_END = re.compile(rf"(?:,?\s+(?:at\s+)?|(?<=\d)t){_CLOCK}{_ZONE}$")
# Python would read `2027-03-05-06`, or any other character in place of the T, as a time of day.
_ISO = re.compile(r"(\d{4}-\d\d-\d\d|\d{8}|\d{4}-?W\d\d(-?\d)?)([T ]\d[-+\d:.,Z]*)?")
_EXCEL_DAY_ZERO = datetime(1899, 12, 30)
# Day numbers from 1982 to 2119. Outside them a number in a column of dates is more likely a slip.
_EXCEL_DAYS = (30_000, 80_000)
_ORDERS = ("dmy", "mdy")


def moment_readings(cell: Cell, order: str | None) -> dict[str, str]:
    """What `cell` means under each order of day and month that fits it."""
    if isinstance(cell, date):
        return _in_any_order(_iso(cell))
    text = trimmed(str(cell)).removesuffix(".0" if isinstance(cell, float) else "")
    if is_iso(text):
        return _in_any_order(text)
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        days = float(text.replace(",", "."))
        if _EXCEL_DAYS[0] <= days <= _EXCEL_DAYS[1]:
            moment = _EXCEL_DAY_ZERO + timedelta(seconds=round(days * 86_400))
            return _in_any_order(_iso(moment.date() if days.is_integer() else moment))
    readings = _spelled_readings(" ".join(text.casefold().split()), order) if len(text) <= 80 else {}
    if not readings:
        raise CellError(
            f"{quoted(text)} is not a date; write it like 2027-03-05, 5 Mar 2027 or 2027-03-05 14:30"
        )
    return readings


def window_ends(cell: Cell) -> tuple[Cell, Cell]:
    """The two dates in `5-9 Mar 2027` or `2027-03-05 to 2027-03-09`; or else the cell twice."""
    text = trimmed(cell) if isinstance(cell, str) and len(cell) <= 160 else ""
    if days := re.fullmatch(r"([^\W\d]+\.? )(\d\d?) ?[-/\u2013] ?(\d\d?)(,? \d{4})", text):
        return days[1] + days[2] + days[4], days[1] + days[3] + days[4]
    days = re.fullmatch(r"(\d\d?) ?[-/\u2013] ?(\d\d? ?[^\W\d]{3,}\.?,? ?\d{2,4})", text)
    days = days or re.fullmatch(r"(\d\d?)\.? ?[-\u2013] ?(\d\d?\.\d\d?\.\d{2,4})", text)
    if days:
        return re.sub(r"^\d+", days[1], days[2]), days[2]
    ends = re.split(r" (?:-|/|to) |\s*[\u2013\u2014]\s*|(?<=[a-zA-Z]{3})[-/](?=\d\d? )", text)
    if len(ends) != 2:
        return cell, cell
    opens, closes = ends
    if re.fullmatch(r"\d\d? ?[^\W\d]+\.?", opens) and (year := re.search(r"\d{4}$", closes)):
        # December to January spans the new year.
        opens += f" {int(year[0]) - ('de' in opens.casefold() and 'de' not in closes.casefold())}"
    return opens, closes


def looks_half_converted(cells: list[Cell]) -> bool:
    """Excel in another country's settings turns 04/03 into 3 April, and leaves 25/03 as text."""
    days = [cell for cell in cells if isinstance(cell, date)]
    texts = [re.match(r"\s*(\d\d?)[-/](\d\d?)[-/]", cell) for cell in cells if isinstance(cell, str)]
    return (
        any(day.day != day.month for day in days)
        and all(day.day <= 12 for day in days)
        and any(text and max(map(int, text.groups())) > 12 for text in texts)
    )


def read_time_of_day(cell: Cell) -> str:
    if isinstance(cell, str) and re.fullmatch(r"\d\d:\d\d(:\d\d)?", trimmed(cell)):
        return trimmed(cell)
    hours = read_clock_hours(cell)
    if hours is None or not 0 <= hours <= 24:
        raise CellError(f"{quoted(cell)} is not a time of day; write it like 07:12 or 16:48")
    minutes, seconds = divmod(round(hours * 3600), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")


def read_clock_hours(cell: Cell) -> float | None:
    """The hours in a cell like 4:30. None for anything else."""
    if isinstance(cell, timedelta):
        return cell / timedelta(hours=1)
    if isinstance(cell, time):
        return cell.hour + cell.minute / 60 + (cell.second + cell.microsecond / 1e6) / 3600
    if isinstance(cell, str) and (clock := re.fullmatch(_CLOCK, trimmed(cell).casefold())):
        with suppress(ValueError):
            return _time_since_midnight(clock) / timedelta(hours=1)
    return None


def write_moment(text: str) -> Cell:
    """A date cell where reading that gives the same text back, and else the text."""
    if not is_iso(text):
        return f'"{text}"'
    with suppress(ValueError):
        moment = date.fromisoformat(text) if len(text) == 10 else datetime.fromisoformat(text)
        plain = not isinstance(moment, datetime) or not (moment.tzinfo or moment.microsecond)
        # Excel's calendar is wrong before March 1900.
        if plain and moment.year > 1900 and _iso(moment) == text:
            return moment
    return text


def is_iso(text: str) -> bool:
    try:
        return bool(_ISO.fullmatch(text) and parse_moment(text))
    except (ValueError, OverflowError):
        return False


def _in_any_order(moment: str) -> dict[str, str]:
    return dict.fromkeys((*_ORDERS, "ymd"), moment)


def _iso(moment: date) -> str:
    if not isinstance(moment, datetime):
        return moment.isoformat()
    return moment.isoformat(timespec="auto" if moment.second or moment.microsecond else "minutes")


def _spelled_readings(text: str, order: str | None) -> dict[str, str]:
    clock = _TIME_AT_END.search(text)
    readings = {}
    for name, (year, month, day) in _days(_WEEKDAY.sub("", text[: clock.start()] if clock else text), order):
        with suppress(ValueError, OverflowError):
            moment = date(int(year) + (2000 if len(year) == 2 else 0), int(month), int(day))
            if clock:
                moment = datetime.combine(moment, time()) + _time_since_midnight(clock)
            readings[name] = _iso(moment) + (_zone(clock) if clock else "")
    return readings


def _days(text: str, order: str | None) -> list[tuple[str, tuple[str, str, str]]]:
    """Year, month and day, under each order that the shape of `text` allows."""
    parts = re.findall(r"\d+|[^\W\d_]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b|\b(of|de)\b|[年月日]", " ", text))
    if len(parts) != 3 or (len(parts[0]) != 4 and len(parts[2]) not in (2, 4)):
        return []
    a, b, c = (str(_MONTHS.get(part, part)) for part in parts)
    if parts[0] in _MONTHS:
        certain = (c, a, b) if len(c) in (2, 4) else None
    elif parts[2] in _MONTHS or (len(a) == 4 and len(c) > 2):
        certain = None
    elif len(a) == 4 or (order == "ymd" and len(a) == len(c) == 2):
        certain = (a, b, c)
    # Nobody who puts the month first writes dates with dots.
    elif parts[1] in _MONTHS or (text.count(".") >= 2 and order != "mdy"):
        certain = (c, b, a)
    else:
        return [("dmy", (c, b, a)), ("mdy", (c, a, b))]
    return [(name, certain) for name in (*_ORDERS, "ymd") if certain]


def _time_since_midnight(clock: re.Match[str]) -> timedelta:
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    if minute > 59 or second > 59 or (hour, minute, second) > ((12, 59, 59) if clock["half"] else (24, 0, 0)):
        raise ValueError(clock[0])
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    fraction = float((clock["fraction"] or "0").replace(",", "."))
    return timedelta(hours=hour, minutes=minute, seconds=second + fraction)


def _zone(clock: re.Match[str]) -> str:
    if clock["offset"]:
        return f"{clock['offset'][0]}{clock['offset'][1:]:0>2}:{clock['offset_minutes'] or '00'}"
    return "Z" if clock["utc"] else ""
