"""Bytes to text, by what the bytes themselves mark."""

import codecs
import re
from collections.abc import Callable
from contextlib import suppress

from laycan.solver.formats.refusal import quoted, refusal

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Which of the first four bytes are zero, in unmarked text that begins with two Latin characters.
_ZERO_PATTERNS = {"0111": "utf-32-le", "1110": "utf-32-be", "0101": "utf-16-le", "1010": "utf-16-be"}
_WESTERN = "windows-1252"
# What other code pages look like when read as the Western one: runs of accents, or signs inside words.
_SIGN = (
    "[\u0192\u02c6\u02dc\u201a\u201e\u2020\u2021\u2030\u2039\u203a\xa1-\xac\xaf\xb1\xb3\xb6\xb8\xb9\xbc-\xbf]"
)
_NOT_WESTERN = re.compile(
    f"[^\\x00-\\x7f\xa0]{{3}}|[A-Za-z]{_SIGN}[a-z]|[a-z][\xc0-\xde\u0152\u0160\u0178\u017d]|\xc3[\xa0-\xbf]"
)


def marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    return _ZERO_PATTERNS.get("".join("0" if byte else "1" for byte in content[:4]))


def decode(content: bytes, encoding: str | None = None) -> str:
    """A byte-order mark wins, and then UTF-8, which other text all but never passes for."""
    marked = marked_encoding(content)
    if encoding and not marked:
        with suppress(UnicodeDecodeError):
            return content.decode()
    encoding = marked or encoding or "utf-8"
    try:
        return content.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise refusal(
            f"line {line}",
            f"byte 0x{content[error.start]:02X} is not {encoding.upper()} text; save the file as UTF-8, "
            "or set encoding (--encoding) to its code page, such as windows-1252 or windows-1251",
        ) from None


def decode_table(content: bytes, encoding: str | None, note: Callable[[str], None]) -> str:
    """Excel saves CSV in the computer's code page and does not say which.

    Text that reads well in the Western one is taken so, with a note. Any other needs `encoding`.
    """
    if not encoding and not marked_encoding(content) and not _is_text(content, "utf-8"):
        text = content.decode(_WESTERN, errors="replace")
        if _is_text(content, _WESTERN) and not _NOT_WESTERN.search(text):
            word = next(word for word in re.split(r"[ ,;\t\r\n]", text) if not word.isascii())
            note(f"read as {_WESTERN}; if {quoted(word)} is misspelt, set encoding (--encoding)")
            return text
    return decode(content, encoding)


def _is_text(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
