"""Numbers as people write them."""

import re

from laycan.solver.formats.refusal import quoted
from laycan.solver.formats.tables.sheet import CellError, trimmed

_SIGNS = {
    "$": "USD CAD AUD NZD SGD HKD",
    "US$": "USD",
    "€": "EUR",
    "£": "GBP",
    "¥": "JPY CNY",
    "KR": "NOK SEK DKK",
}
_GROUPING = " '\u2019\xa0\u202f\u2009"
_PARTS = re.compile(
    rf"(?P<sign>[-+(]?)\s*(?P<before>[^-+\d\s.,()]*)\s*(?P<inner_sign>[-(]?)\s*"
    rf"(?P<digits>[\d.,](?:[\d.,{_GROUPING}]*[\d.,])?)(?P<exponent>[eE][-+]?\d+)?"
    rf"\s*(?P<after>[^-+\d\s.,()]*)\s*(?P<last_sign>[-)]?)"
)
_LONGEST = 60
# Minus signs, and the full-width forms that an East Asian keyboard types.
_PLAIN = {0x2212: "-", 0x2013: "-"} | {code + 0xFEE0: chr(code) for code in range(0x21, 0x7F)}


def _digits_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    # In threes, or as in India: 12,34,567.
    grouped = (
        rf"[1-9]\d{{0,2}}(?P<gap>[{thousands}{_GROUPING}])(?:(?:\d{{3}}(?P=gap))*|(?:\d\d(?P=gap))+)\d{{3}}"
    )
    return re.compile(rf"(?=.*\d)(?P<whole>{grouped}|\d*)(?:[{decimal}](?P<fraction>\d*))?")


_DIGITS = {"point": _digits_pattern(".", ","), "comma": _digits_pattern(",", ".")}


def number_readings(text: str, units: frozenset[str]) -> dict[str, float]:
    """What `text` means under each decimal mark that fits it. It may carry one of `units`."""
    text = trimmed(text).translate(_PLAIN)
    parts = _PARTS.fullmatch(text) if len(text) <= _LONGEST else None
    signs = parts["sign"] + parts["inner_sign"] + parts["last_sign"] if parts else None
    if parts is None or signs not in ("", "+", "-", "()"):
        raise _not_a_number(text)
    if (unit := parts["before"] + parts["after"]) and unit.upper() not in units:
        raise CellError(
            f"{quoted(text)} carries {quoted(unit)}; write the bare number, in this column's unit"
        )
    readings = {}
    for mark, pattern in _DIGITS.items():
        if digits := pattern.fullmatch(parts["digits"]):
            whole = re.sub(r"\D", "", digits["whole"])
            size = float(f"{whole}.{digits['fraction'] or 0}{parts['exponent'] or ''}")
            if not (parts["exponent"] and digits["gap"]):
                readings[mark] = size if signs in ("", "+") else -size
    if not readings:
        raise _not_a_number(text)
    return readings


def money_signs(currency: str) -> frozenset[str]:
    """The ways to mark an amount of `currency`. Any other sign would be another currency."""
    code = currency.upper()
    return frozenset({code, *(sign for sign, codes in _SIGNS.items() if code in codes.split())})


def write_number(number: float) -> str:
    """Exact, and never open to two readings: 1.234 is written 1.2340."""
    text = repr(number).removesuffix(".0")
    return f"{text}0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text


def _not_a_number(text: str) -> CellError:
    return CellError(
        f"{quoted(text)} is not a number; write it like 1500.5, or leave the cell empty for none"
    )
