"""Reads a scenario in any format. The content tells which, not the file's name."""

from collections.abc import Callable
from pathlib import Path
from zipfile import ZIP_STORED

from laycan.solver.errors import InvalidInputError
from laycan.solver.formats.archive import is_zip, pack, unpack
from laycan.solver.formats.decoding import decode, marked_encoding
from laycan.solver.formats.hemmati import is_hemmati, parse_hemmati
from laycan.solver.formats.json_text import parse_json
from laycan.solver.formats.mapping import TableMapping, TableSurvey
from laycan.solver.formats.refusal import refusal
from laycan.solver.formats.settings import MAX_UNPACKED_BYTES, ReadSettings
from laycan.solver.formats.tables.sheet import Sheet
from laycan.solver.model.scenario import Scenario
from laycan.solver.model.validation import parse_scenario

Note = Callable[[str], None]
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_FORMATS = "JSON, an .xlsx workbook, a folder or .zip of CSV files, or the benchmark text format"


def _ignore(_: str) -> None:
    return None


def read_scenario(
    path: str | Path,
    settings: ReadSettings | None = None,
    *,
    note: Note = _ignore,
) -> Scenario:
    """Read a file, or a folder of CSV files. Raises `InvalidInputError`, or `OSError` if it cannot be opened.

    `note` is told of each reading that was inferred, such as a code page.
    """
    return read_scenario_bytes(content_of(Path(path)), settings, note=note)


def content_of(path: Path) -> bytes:
    """A folder's CSV files come as a .zip."""
    if not path.is_dir():
        return path.read_bytes()
    from laycan.solver.formats.tables.csv_files import is_table_file

    files = {file.name: file.read_bytes() for file in sorted(path.iterdir()) if is_table_file(file.name)}
    return pack(files, ZIP_STORED)


def read_scenario_bytes(
    content: bytes,
    settings: ReadSettings | None = None,
    *,
    max_unpacked_bytes: int = MAX_UNPACKED_BYTES,
    mapping: TableMapping | None = None,
    note: Note = _ignore,
) -> Scenario:
    """`max_unpacked_bytes` bounds what a workbook or .zip inflates to, and its cells at 32 bytes each.

    `mapping` says what the sheets and headings of a workbook of the owner's own stand for.
    """
    settings = settings or ReadSettings()
    if is_zip(content):
        # Imported here so that reading JSON does not wait for them.
        from laycan.solver.formats.tables.reading import scenario_from_sheets
        from laycan.solver.formats.tables.renaming import renamed

        sheets = _sheets(content, settings, max_unpacked_bytes, note)
        return scenario_from_sheets(renamed(sheets, mapping) if mapping else sheets, settings, note)
    if mapping or content.startswith(_OLD_EXCEL):
        raise _not_tables(content)
    opening = _leniently(content[:4000]).lstrip()
    if is_hemmati(opening):
        # Only its numbers are read, so the code page of its comments does not matter.
        return parse_scenario(parse_hemmati(_leniently(content)))
    if opening and not opening.startswith(("{", "[", "/")):
        raise refusal("", f"this is not a scenario, which is {_FORMATS}; one CSV file alone is not enough")
    return parse_scenario(parse_json(decode(content, settings.encoding)))


def _leniently(content: bytes) -> str:
    return content.decode(marked_encoding(content) or "utf-8", errors="replace").lstrip("\ufeff")


def survey_tables(
    content: bytes, settings: ReadSettings | None = None, *, max_unpacked_bytes: int = MAX_UNPACKED_BYTES
) -> TableSurvey:
    """The sheets and headings of a workbook or a .zip of CSV files, with a guess at what each stands for."""
    from laycan.solver.formats.tables.guessing import survey

    if not is_zip(content):
        raise _not_tables(content)
    return survey(_sheets(content, settings or ReadSettings(), max_unpacked_bytes, _ignore))


def _not_tables(content: bytes) -> InvalidInputError:
    if content.startswith(_OLD_EXCEL):
        return refusal(
            "", "this is an old .xls workbook, or one with a password; save it as .xlsx, without one"
        )
    return refusal("", "only an .xlsx workbook, or a folder or .zip of CSV files, has sheets to map")


def _sheets(content: bytes, settings: ReadSettings, max_bytes: int, note: Note) -> list[Sheet]:
    from laycan.solver.formats.tables.csv_files import read_csv_files
    from laycan.solver.formats.tables.workbook_reading import read_workbook

    files = unpack(content, max_bytes)
    if "xl/workbook.xml" in files:
        return read_workbook(files, max_bytes, note)
    if files.keys() & {"xl/workbook.bin", "content.xml"}:
        raise refusal("", "this kind of workbook cannot be read; save it as .xlsx")
    return read_csv_files(files, settings.encoding, max_bytes, note)
