"""Spreadsheets and other files, read and written."""

import hashlib
import json
from dataclasses import replace
from pathlib import PureWindowsPath
from typing import Any

from laycan import examples
from laycan.app.documents.limits import refuse_excess, scenario_excess
from laycan.app.documents.reading import content_of, keyed, refuse_swarm, stored_scenario
from laycan.app.errors import not_found
from laycan.app.schemas.scenarios import Example
from laycan.app.settings import Settings
from laycan.app.store.jobs import JobKind
from laycan.app.store.scenarios import ScenarioContent
from laycan.solver.formats import ReadSettings, read_scenario_bytes, result_bytes, scenario_bytes
from laycan.solver.formats.writing import FileFormat
from laycan.solver.model.assessment import Assessment
from laycan.solver.model.comparison import Comparison
from laycan.solver.model.plan import Plan

_RESULT_MODELS: dict[JobKind, type[Plan | Comparison | Assessment]] = {
    "plan": Plan,
    "comparison": Comparison,
    "assessment": Assessment,
}
# A workbook's XML is several times as long as the same scenario in JSON.
_UNPACKED_BODIES = 4
_LONGEST_NAME = 200


def read_file(
    file_name: str, content: bytes, reading: ReadSettings, settings: Settings
) -> tuple[ScenarioContent, list[str]]:
    """The scenario, and notes of what the reader inferred. One with no name is listed under its file's."""
    refuse_swarm(content, settings)
    notes: list[str] = []
    most_bytes = _UNPACKED_BODIES * settings.max_body_bytes
    scenario = read_scenario_bytes(content, reading, max_unpacked_bytes=most_bytes, note=notes.append)
    refuse_excess(scenario_excess(scenario.model_dump(), settings))
    stem = "".join(filter(str.isprintable, PureWindowsPath(file_name).stem))[:_LONGEST_NAME]
    return replace(content_of(scenario), name=scenario.name or stem or None), notes


def keyed_upload(idempotency_key: str, content: bytes, *terms: object) -> dict[str, Any]:
    return keyed(idempotency_key, [hashlib.sha256(content).hexdigest(), *terms])


def write_scenario(document: str, file_format: FileFormat) -> bytes:
    return scenario_bytes(stored_scenario(document), file_format)


def write_result(result: str, kind: JobKind, file_format: FileFormat) -> bytes:
    return result_bytes(_RESULT_MODELS[kind].model_validate_json(result), file_format)


def list_examples() -> list[Example]:
    loaded = {name: examples.load(name) for name in examples.names()}
    parts = ("vessels", "cargoes", "storages", "inventory_pairs")
    return [
        Example(name=name, title=data.get("name"), **{part: len(data.get(part, ())) for part in parts})
        for name, data in loaded.items()
    ]


def read_example(name: str) -> str:
    if name not in examples.names():
        raise not_found("example", name)
    return json.dumps(examples.load(name))
