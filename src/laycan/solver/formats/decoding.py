"""Bytes to text, by what the bytes themselves mark."""

import codecs

from laycan.solver.formats.refusal import refusal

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


def marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    return _ZERO_PATTERNS.get("".join("0" if byte else "1" for byte in content[:4]))


def decode(content: bytes, encoding: str | None = None) -> str:
    """A byte-order mark wins over `encoding`; with neither, the text must be UTF-8."""
    encoding = marked_encoding(content) or encoding or "utf-8"
    try:
        return content.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise refusal(
            f"line {line}",
            f"byte 0x{content[error.start]:02X} is not {encoding.upper()} text; save the file as UTF-8, "
            "or set encoding (--encoding) to its code page, such as windows-1252",
        ) from None
