"""Tables as CSV files."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from datetime import date
from itertools import islice
from pathlib import PurePosixPath

from laycan.solver.errors import FieldError, InvalidInputError
from laycan.solver.formats.decoding import decode_table
from laycan.solver.formats.refusal import refusal
from laycan.solver.formats.tables.headings import heading_row
from laycan.solver.formats.tables.layout import SheetLayout, is_for_notes, layout_named
from laycan.solver.formats.tables.numbers import write_number
from laycan.solver.formats.tables.sheet import Cell, Sheet, Table
from laycan.solver.formats.tables.texts import FORMULA_STARTS

_DELIMITERS = ",;\t|"
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?[,;\t]*[\r\n]', re.IGNORECASE)
_CODE_FENCE = re.compile(r"\A```\w*(?=[\r\n])|(?<=[\r\n])```\s*\Z")
_ROWS_SNIFFED = 60
# Once read, a cell takes about this much memory, however short it is.
BYTES_PER_CELL = 32


def is_table_file(name: str) -> bool:
    """Leaves out notes, and what macOS and Excel scatter about."""
    path = PurePosixPath(name)
    if any(part.startswith((".", "~$", "__MACOSX")) and part != ".." for part in path.parts):
        return False
    suffix = path.suffix.lower()
    is_table = suffix in (".csv", ".tsv") or (suffix == ".txt" and layout_named(path.stem) is not None)
    return is_table and not is_for_notes(path.stem)


def read_csv_files(
    files: Mapping[str, bytes], encoding: str | None, max_bytes: int, note: Callable[[str], None]
) -> list[Sheet]:
    tables = {name: content for name, content in files.items() if is_table_file(name)}
    if not tables:
        raise refusal(
            "", "holds no CSV files; it needs scenario.csv, vessels.csv and the like, as in the template"
        )
    cells = sum(content.count(mark) for content in tables.values() for mark in f"{_DELIMITERS}\r\n".encode())
    if cells > max_bytes // BYTES_PER_CELL:
        raise refusal(
            "", f"the tables have about {cells:,} cells, and the limit is {max_bytes // BYTES_PER_CELL:,}"
        )
    sheets, errors = [], []
    for name, content in tables.items():
        try:
            sheets.append(_sheet(PurePosixPath(name), content, encoding, note))
        except InvalidInputError as invalid:
            place = f"sheet {PurePosixPath(name).stem}"
            errors += [FieldError(f"{place}, {error.path}", error.message) for error in invalid.errors]
    if errors:
        raise InvalidInputError(errors)
    return sheets


def write_csv_files(tables: list[Table]) -> dict[str, bytes]:
    return {f"{table.name}.csv": _csv_bytes(table) for table in tables}


def _sheet(path: PurePosixPath, content: bytes, encoding: str | None, note: Callable[[str], None]) -> Sheet:
    text = decode_table(content, encoding, lambda remark: note(f"{path.name} was {remark}")).rstrip("\x1a")
    # Left by copying a table from a chat or a web page. The lines stay, so that rows keep their numbers.
    text = _CODE_FENCE.sub("", text)
    if declared := _DECLARED_DELIMITER.match(text):
        delimiter, text = declared[1], text[declared.end() :].removeprefix("\n")
    else:
        delimiter = _delimiter(text, layout_named(path.stem))
    rows: list[list[str]] = []
    try:
        for row in _rows(text, delimiter):
            rows.append([_unguarded(cell) for cell in row])
    except (csv.Error, ValueError):
        message = 'a quote is not closed, or text follows it; inside quotes, write a quote as ""'
        raise refusal(f"row {len(rows) + 1}", message) from None
    return Sheet(path.stem, rows, delimiter)


def _rows(text: str, delimiter: str, *, strict: bool = True) -> Iterator[list[str]]:
    return csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict
    )


def _delimiter(text: str, layout: SheetLayout | None) -> str:
    """The one that brings out most headings. A count of marks is misled by titles and decimal commas."""

    def fit(delimiter: str) -> tuple[int, int]:
        with suppress(csv.Error):
            rows = list(islice(_rows(text, delimiter, strict=False), _ROWS_SNIFFED))
            top, known = heading_row(rows, layout) if layout else (0, 0)
            if known:
                return known, len(rows[top])
            # With headings of the owner's own, the most words in a row.
            return 0, max((sum(any(map(str.isalpha, cell)) for cell in row) for row in rows), default=0)
        return 0, 0

    return max(_DELIMITERS, key=fit)


def _csv_bytes(table: Table) -> bytes:
    text = io.StringIO(newline="")
    csv.writer(text).writerows([table.headings, *([_field(cell) for cell in row] for row in table.rows)])
    # Without a byte-order mark, Excel takes anything beyond ASCII for the local code page.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig", errors="replace")


def _field(cell: Cell) -> str:
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, int | float):
        return write_number(cell)
    if isinstance(cell, date):
        return re.sub(r"(T\d\d:\d\d):00$", r"\1", cell.isoformat()).replace("+00:00", "Z")
    text = str(cell)
    # The apostrophe keeps a spreadsheet from running the text as a formula.
    return f"'{text}" if text.lstrip(" \xa0").startswith(FORMULA_STARTS) else text


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and cell[1:].startswith(FORMULA_STARTS) else cell
