"""The OpenAPI document. Routes read their bodies as bytes, so what they take is declared here."""

from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from laycan.app.http.guard import needs_key
from laycan.app.schemas.common import Problem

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
        routes=app.routes,
        separate_input_output_schemas=False,
    )
    _, declared = models_json_schema([(model, "validation") for model in _DECLARED], ref_template=_REFERENCE)
    components = document["components"]
    components["schemas"] = dict(sorted((declared["$defs"] | components["schemas"]).items()))
    components["securitySchemes"] = {
        "key": {"type": "http", "scheme": "bearer", "description": "From `laycan keys create NAME`."}
    }
    for path, operations in document["paths"].items():
        for operation in operations.values():
            # The empty choice is the keyless service on localhost.
            operation["security"] = [{"key": []}, {}] if needs_key(path) else []
    return document
