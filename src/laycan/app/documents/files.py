"""Spreadsheets and other files, read and written."""

import hashlib
import json
from dataclasses import dataclass, replace
from pathlib import PureWindowsPath
from typing import Any

from laycan import examples
from laycan.app.documents.limits import refuse_excess, scenario_excess
from laycan.app.documents.reading import Faults, content_of, keyed, read_object, refuse_swarm, stored_scenario
from laycan.app.errors import ApiError, not_found
from laycan.app.schemas.scenarios import Example
from laycan.app.settings import Settings
from laycan.app.store.jobs import JobKind
from laycan.app.store.scenarios import ScenarioContent
from laycan.solver.formats import (
    ReadSettings,
    TableMapping,
    TableSurvey,
    read_scenario_bytes,
    result_bytes,
    scenario_bytes,
    survey_tables,
)
from laycan.solver.formats.writing import FileFormat
from laycan.solver.model.assessment import Assessment
from laycan.solver.model.comparison import Comparison
from laycan.solver.model.parsing import parse_document
from laycan.solver.model.plan import Plan

_RESULT_MODELS: dict[JobKind, type[Plan | Comparison | Assessment]] = {
    "plan": Plan,
    "comparison": Comparison,
    "assessment": Assessment,
}
# A workbook's XML is several times as long as the same scenario in JSON.
_UNPACKED_BODIES = 4
_LONGEST_NAME = 200


@dataclass(frozen=True)
class Upload:
    """`mapping` is JSON, or empty."""

    file_name: str
    content: bytes
    mapping: bytes


def read_file(upload: Upload, reading: ReadSettings, settings: Settings) -> tuple[ScenarioContent, list[str]]:
    """The scenario, and notes of what the reader inferred. One with no name is listed under its file's."""
    refuse_swarm(upload.content, settings)
    notes: list[str] = []
    scenario = read_scenario_bytes(
        upload.content,
        reading,
        mapping=_mapping(upload.mapping, settings) if upload.mapping else None,
        max_unpacked_bytes=_UNPACKED_BODIES * settings.max_body_bytes,
        note=notes.append,
    )
    refuse_excess(scenario_excess(scenario.model_dump(), settings))
    stem = "".join(filter(str.isprintable, PureWindowsPath(upload.file_name).stem))[:_LONGEST_NAME]
    return replace(content_of(scenario), name=scenario.name or stem or None), notes


def _mapping(text: bytes, settings: Settings) -> TableMapping:
    faults = Faults()
    try:
        with faults.under("mapping"):
            mapping = parse_document(TableMapping, read_object(text, settings))
    except ApiError as error:
        faults.add("mapping", error.detail)
    faults.raise_any()
    return mapping


def survey_file(content: bytes, reading: ReadSettings, settings: Settings) -> TableSurvey:
    return survey_tables(content, reading, max_unpacked_bytes=_UNPACKED_BODIES * settings.max_body_bytes)


def keyed_upload(idempotency_key: str, upload: Upload, *terms: object) -> dict[str, Any]:
    digests = [hashlib.sha256(part).hexdigest() for part in (upload.content, upload.mapping)]
    return keyed(idempotency_key, [*digests, *terms])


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
