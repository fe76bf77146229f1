"""Scenarios, results and the template as the bytes of a file."""

from typing import Any, Literal

from laycan.solver.formats.archive import pack
from laycan.solver.formats.json_text import write_json
from laycan.solver.formats.tables.csv_files import write_csv_files
from laycan.solver.formats.tables.results import Result, result_tables
from laycan.solver.formats.tables.sheet import Table
from laycan.solver.formats.tables.template import decorate_template, template_tables
from laycan.solver.formats.tables.writing import scenario_tables
from laycan.solver.model.scenario import Scenario

TableFormat = Literal["xlsx", "zip"]
FileFormat = Literal["json", "xlsx", "zip"]
MEDIA_TYPES = {
    "json": "application/json",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "zip": "application/zip",
}


def scenario_bytes(scenario: Scenario, file_format: FileFormat) -> bytes:
    """Reading it back gives the same scenario."""
    data = scenario.model_dump(mode="json", exclude_unset=True)
    if file_format == "json":
        return write_json(_with_whole_numbers(data))
    return _table_bytes(scenario_tables(data), file_format)


def result_bytes(result: Result, file_format: FileFormat) -> bytes:
    if file_format == "json":
        return result.model_dump_json(indent=2).encode() + b"\n"
    return _table_bytes(result_tables(result), file_format, round_figures=True)


def template_bytes(file_format: TableFormat) -> bytes:
    return _table_bytes(template_tables(), file_format, decorate=decorate_template)


def _table_bytes(tables: list[Table], file_format: TableFormat, **styling: Any) -> bytes:
    if file_format == "zip":
        return pack(write_csv_files(tables))
    # Imported here so that writing JSON does not wait for XlsxWriter.
    from laycan.solver.formats.tables.workbook_writing import write_workbook

    return write_workbook(tables, **styling)


def _with_whole_numbers(data: Any) -> Any:
    """20000, as a person writes it, for 20000.0."""
    if isinstance(data, dict):
        return {key: _with_whole_numbers(value) for key, value in data.items()}
    if isinstance(data, list):
        return [_with_whole_numbers(item) for item in data]
    return int(data) if isinstance(data, float) and data.is_integer() else data
