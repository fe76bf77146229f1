"""Scenarios and results as files: JSON, Excel workbooks, CSV tables and the benchmark text format."""

from laycan.solver.formats.json_text import read_json
from laycan.solver.formats.mapping import TableMapping, TableSurvey
from laycan.solver.formats.reading import read_scenario, read_scenario_bytes, survey_tables
from laycan.solver.formats.settings import ReadSettings
from laycan.solver.formats.writing import MEDIA_TYPES, result_bytes, scenario_bytes, template_bytes

__all__ = [
    "MEDIA_TYPES",
    "ReadSettings",
    "TableMapping",
    "TableSurvey",
    "read_json",
    "read_scenario",
    "read_scenario_bytes",
    "result_bytes",
    "scenario_bytes",
    "survey_tables",
    "template_bytes",
]
