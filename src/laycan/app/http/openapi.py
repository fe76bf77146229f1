"""The OpenAPI document. Routes read their bodies as bytes, so what they take is declared here."""

import re
from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from laycan.app.http.guard import needs_key
from laycan.app.schemas.common import Problem
from laycan.app.schemas.sample_answers import sample_answers

JOB_ID_HEADER = "Laycan-Job-Id"
_NEW = {"Location": "Where to read it."}
_LATER = {"Retry-After": "Seconds to wait."}
_HEADERS_BY_STATUS = {"201": _NEW, "202": _NEW, "429": _LATER, "503": _LATER}
_WITH_ETAG = re.compile(r"/v1/scenarios.*(?<!/export)(?<!/survey)")
_REFERENCE = "#/components/schemas/{model}"
_DECLARED: dict[type[BaseModel], None] = {Problem: None}


def json_body(model: type[BaseModel], **examples: object) -> dict[str, Any]:
    """The `openapi_extra` of a route that takes `model`."""
    _DECLARED[model] = None
    content = {
        "schema": {"$ref": _REFERENCE.format(model=model.__name__)},
        "examples": {name: {"value": value} for name, value in examples.items()},
    }
    return {"requestBody": {"required": True, "content": {"application/json": content}}}


def describe(app: FastAPI) -> dict[str, Any]:
    document = get_openapi(
        title=app.title,
        version=app.version,
        description=app.description,
        servers=app.servers,
        routes=app.routes,
        separate_input_output_schemas=False,
    )
    _, declared = models_json_schema([(model, "validation") for model in _DECLARED], ref_template=_REFERENCE)
    components = document["components"]
    components["schemas"] = dict(sorted((declared["$defs"] | components["schemas"]).items()))
    components["securitySchemes"] = {
        "key": {"type": "http", "scheme": "bearer", "description": "From `laycan keys create NAME`."}
    }
    answers = sample_answers()
    for path, operations in document["paths"].items():
        for operation in operations.values():
            # The empty choice is the keyless service on localhost.
            operation["security"] = [{"key": []}, {}] if needs_key(path) else []
            for status, response in operation["responses"].items():
                _add_example(response, answers)
                _add_headers(response, status, path)
    return document


def _add_example(response: dict[str, Any], answers: dict[str, Any]) -> None:
    if content := response.get("content", {}).get("application/json"):
        first_choice = content["schema"].get("anyOf", [content["schema"]])[0]
        if name := first_choice.get("$ref", "").rpartition("/")[2]:
            content["example"] = answers[name]


def _add_headers(response: dict[str, Any], status: str, path: str) -> None:
    headers = dict(_HEADERS_BY_STATUS.get(status, {}))
    if status == "200" and path.endswith("/plan"):
        headers[JOB_ID_HEADER] = "The job that made the plan."
    elif status in ("200", "201") and _WITH_ETAG.fullmatch(path) and not _is_page(response):
        headers["ETag"] = "The scenario's version, for If-Match."
    for name, description in headers.items():
        response.setdefault("headers", {})[name] = {"description": description, "schema": {"type": "string"}}


def _is_page(response: dict[str, Any]) -> bool:
    return "next_cursor" in response["content"]["application/json"]["example"]
