"""Text in cells.

Stray spaces are dropped and ids match in any case, so text that must keep its exact spelling stands in
double quotes, as in JSON.
"""

import json
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress

from laycan.solver.formats.refusal import quoted
from laycan.solver.formats.tables.sheet import Cell, CellError, trimmed

EMPTY = "(none)"
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", "\uff1d", "\uff0b", "\uff0d", "\uff20")
TOTAL = re.compile(r"(grand )?(totals?|sum):?", re.IGNORECASE)
_ERROR_VALUE = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|#+)")
_LIST_ITEM = re.compile(r'\s*+("(?:[^"\\]|\\.)*+"|[^,;|\n]*+)[ \t]*+(?:[,;|\n]|$)')
# Workbooks use `_x000D_` for a control character, and XlsxWriter takes `<r>` for its own markup.
_NEEDS_QUOTES = re.compile(r"""^["'<`]|^="|_x[0-9A-Fa-f]{4}_""")


class ExactText(str):
    """Text that stood in quotes."""


def read_text(cell: Cell) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, int | float):
        if abs(cell) >= 1e15:
            raise CellError("is a number too long for a spreadsheet to keep; format it as text and retype it")
        return repr(cell).removesuffix(".0")
    if not isinstance(cell, str):
        raise CellError(f"holds the date or time {cell}, but needs text; format it as text and retype it")
    text = trimmed(cell)
    if _ERROR_VALUE.fullmatch(text):
        raise CellError(f"holds the spreadsheet error {text}; mend the formula, or type the value")
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1].replace('""', '"')
    if text.startswith('"'):
        with suppress(ValueError):
            return ExactText(json.loads(text))
    return text


def read_list(cell: Cell) -> list[str]:
    """Items between commas, semicolons, bars or line breaks."""
    if isinstance(cell, float) and not cell.is_integer():
        raise CellError(f"is the number {cell}, but needs a list; format it as text and retype it, like 1, 2")
    text = trimmed(cell) if isinstance(cell, str) else read_text(cell)
    if text.casefold() == EMPTY:
        return []
    items, position = [], 0
    while position < len(text):
        if not (item := _LIST_ITEM.match(text, position)):
            raise CellError(f"{quoted(text)} needs a comma after each closing quote")
        items += [read_text(item[1])] if trimmed(item[1]) else []
        position = item.end()
    if not items:
        raise CellError(f"{quoted(text)} names nothing; leave the cell empty, or write {EMPTY}")
    return items


def write_text(text: str, *, exact: bool = False) -> str:
    plain = text and text == trimmed(text) and text.isprintable() and not _ERROR_VALUE.fullmatch(text)
    if plain and not exact and not _NEEDS_QUOTES.search(text) and not TOTAL.fullmatch(text):
        return text
    return json.dumps(text, ensure_ascii=not text.isprintable()).replace("_x", "\\u005fx")


def write_list(items: Iterable[str], exact: frozenset[str]) -> str:
    def needs_quotes(item: str) -> bool:
        return item in exact or item.casefold() == EMPTY or any(mark in item for mark in ",;|")

    return ", ".join(write_text(item, exact=needs_quotes(item)) for item in items) or EMPTY


def id_key(text: str) -> str:
    """The same for ids that differ only in case, in spacing, or in how an accent is encoded."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())
