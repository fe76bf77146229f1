"""Files in and out: uploads, exports, the template and the examples."""

import json
from dataclasses import replace
from typing import Annotated, Any, Literal

from fastapi import Path, Query, Request, Response

from laycan.app.documents import files
from laycan.app.errors import ErrorCode
from laycan.app.http import routing
from laycan.app.http.bodies import read_upload
from laycan.app.http.routing import (
    BODY_ERRORS,
    Conditions,
    IdempotencyKey,
    JobId,
    OtherId,
    ScenarioId,
    Service,
    Version,
    failing,
    json_text,
)
from laycan.app.routes.results import RESULT_ERRORS
from laycan.app.routes.scenarios import created
from laycan.app.schemas import samples
from laycan.app.schemas.common import Items
from laycan.app.schemas.scenarios import Example, UploadedScenario
from laycan.app.services.results import find_result
from laycan.app.services.scenarios import add_scenario, find_scenario, replace_scenario
from laycan.solver.formats import MEDIA_TYPES, TableSurvey, template_bytes
from laycan.solver.formats.settings import DateOrder, DecimalMark, ReadSettings
from laycan.solver.formats.writing import FileFormat
from laycan.solver.model.parsing import parse_document
from laycan.solver.model.scenario import Scenario

_CSV_IS_ZIPPED = "`csv` gives a .zip with one file a table."
_FORMAT = Query(alias="format", description=_CSV_IS_ZIPPED, examples=["xlsx"])
Format = Annotated[Literal["xlsx", "csv", "json"], _FORMAT]
TableFormat = Annotated[Literal["xlsx", "csv"], _FORMAT]

_BYTES = {"type": "string", "format": "binary"}
_MAPPING = {
    "type": "string",
    "description": "JSON: which of our tables and fields the sheets and headings are.",
}

router = routing.router("Files")


def _form(example: str = "", **more_parts: object) -> dict[str, Any]:
    parts = {"file": _BYTES, **more_parts}
    schema = {"type": "object", "properties": parts, "required": ["file"], "additionalProperties": False}
    content = {"schema": schema, "examples": {"json": {"value": {"file": example}}} if example else {}}
    return {"requestBody": {"required": True, "content": {"multipart/form-data": content}}}


def _gives(*formats: str) -> dict[int | str, dict[str, Any]]:
    content = {
        MEDIA_TYPES[name]: {"schema": {"type": "object"} if name == "json" else _BYTES} for name in formats
    }
    return {200: {"description": "The file.", "content": content}}


def _setting(name: str) -> Any:
    return Query(description=ReadSettings.model_fields[name].description)


@router.post(
    "/scenarios/upload",
    status_code=201,
    responses=failing(
        *BODY_ERRORS, ErrorCode.NOT_FOUND, ErrorCode.VERSION_MISMATCH, ErrorCode.IDEMPOTENCY_KEY_REUSED
    ),
    openapi_extra=_form(json.dumps(samples.SCENARIO), mapping=_MAPPING),
)
async def upload_scenario(
    request: Request,
    backend: Service,
    response: Response,
    precondition: Conditions,
    date_order: Annotated[DateOrder | None, _setting("date_order")] = None,
    decimal_mark: Annotated[DecimalMark | None, _setting("decimal_mark")] = None,
    encoding: Annotated[str | None, _setting("encoding")] = None,
    scenario_id: OtherId = None,
    idempotency_key: IdempotencyKey = None,
) -> UploadedScenario:
    """Store a workbook, zipped CSV files, JSON or benchmark text; with `scenario_id`, as a new version."""
    upload = await read_upload(request, backend.settings.max_body_bytes, mapped=True)
    reading = {"date_order": date_order, "decimal_mark": decimal_mark, "encoding": encoding}
    scenario, notes = await backend.documents.run(
        files.read_file, upload, parse_document(ReadSettings, reading), backend.settings
    )
    if idempotency_key:
        keys = await backend.documents.run(files.keyed_upload, idempotency_key, upload, reading, scenario_id)
        scenario = replace(scenario, **keys)
    if scenario_id is None:
        record = await backend.write(add_scenario, scenario)
    else:
        record = await backend.write(replace_scenario, scenario_id, scenario, precondition)
    return UploadedScenario(**dict(created(record, response)), notes=notes)


@router.post("/scenarios/upload/survey", responses=failing(*BODY_ERRORS), openapi_extra=_form())
async def survey_upload(
    request: Request, backend: Service, encoding: Annotated[str | None, _setting("encoding")] = None
) -> TableSurvey:
    """The sheets and headings of a workbook or zipped CSV files, with guesses for a `mapping`."""
    upload = await read_upload(request, backend.settings.max_body_bytes)
    reading = parse_document(ReadSettings, {"encoding": encoding})
    return await backend.documents.run(files.survey_file, upload.content, reading, backend.settings)


@router.get(
    "/scenarios/{scenario_id}/export",
    response_class=Response,
    responses=_gives(*MEDIA_TYPES) | failing(ErrorCode.NOT_FOUND),
)
async def export_scenario(
    scenario_id: ScenarioId, backend: Service, wanted: Format = "xlsx", version: Version = None
) -> Response:
    """A file that can be changed and uploaded again."""
    record, document = await backend.read(find_scenario, scenario_id, version)
    file_format: FileFormat = "zip" if wanted == "csv" else wanted
    content = await backend.documents.run(files.write_scenario, document, file_format)
    return _download(content, f"scenario-{record.id}-v{record.version}", file_format)


@router.get(
    "/jobs/{job_id}/export", response_class=Response, responses=_gives(*MEDIA_TYPES) | failing(*RESULT_ERRORS)
)
async def export_result(job_id: JobId, backend: Service, wanted: Format = "xlsx") -> Response:
    """The job's result as tables."""
    job, result = await backend.read(find_result, job_id)
    file_format: FileFormat = "zip" if wanted == "csv" else wanted
    content = await backend.documents.run(files.write_result, result, job.kind, file_format)
    return _download(content, f"{job.kind}-{job.id}", file_format)


@router.get("/template", response_class=Response, responses=_gives("xlsx", "zip") | failing())
async def get_template(backend: Service, wanted: TableFormat = "xlsx") -> Response:
    """Tables to fill in and upload."""
    file_format: Literal["xlsx", "zip"] = "zip" if wanted == "csv" else wanted
    return _download(await backend.documents.run(template_bytes, file_format), "laycan-template", file_format)


@router.get("/examples", responses=failing())
async def list_examples(backend: Service) -> Items[Example]:
    """The scenarios that ship with Laycan."""
    return Items[Example](items=await backend.documents.run(files.list_examples))


@router.get("/examples/{name}", response_model=Scenario, responses=failing(ErrorCode.NOT_FOUND))
async def get_example(name: Annotated[str, Path(examples=["atlantic"])], backend: Service) -> Response:
    """A scenario document, ready to post."""
    return json_text(await backend.documents.run(files.read_example, name))


def _download(content: bytes, stem: str, file_format: FileFormat) -> Response:
    """The name holds none of the user's text, which a header could not carry safely."""
    headers = {"Content-Disposition": f'attachment; filename="{stem}.{file_format}"'}
    return Response(content, headers=headers, media_type=MEDIA_TYPES[file_format])
