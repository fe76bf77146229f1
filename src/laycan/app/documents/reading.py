"""From a request's bytes to validated documents, with every fault named by its place in the request."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from laycan.app.documents.limits import COUNTED_PARTS, refuse_excess, scenario_excess
from laycan.app.errors import ApiError, ErrorCode
from laycan.app.settings import Settings
from laycan.app.store.scenarios import ScenarioContent
from laycan.solver.errors import FieldError, InvalidInputError
from laycan.solver.formats.json_text import read_json
from laycan.solver.model.scenario import Scenario
from laycan.solver.model.validation import parse_scenario

# No document goes deeper than 10.
MOST_NESTING = 32
# An empty object takes 3 bytes to send and 70 to hold. Those of a real document take over 30 to send.
_LEAST_BYTES_PER_CONTAINER = 16


class Faults:
    """Gathers the faults of a request's several documents, so that all are reported at once."""

    def __init__(self) -> None:
        self._found: list[FieldError] = []

    def add(self, path: str, message: str) -> None:
        self._found.append(FieldError(path, message))

    @contextmanager
    def under(self, field: str = "") -> Iterator[None]:
        try:
            yield
        except InvalidInputError as error:
            for fault in error.errors:
                self.add(".".join(filter(None, (field, fault.path))), fault.message)

    def raise_any(self) -> None:
        if self._found:
            raise InvalidInputError(self._found)


def read_object(body: bytes, settings: Settings) -> dict[str, Any]:
    refuse_swarm(body, settings)
    try:
        data = read_json(body)
    except InvalidInputError as error:
        raise ApiError.of_fields(ErrorCode.MALFORMED_BODY, error.errors) from None
    if _nests_too_deeply(data):
        raise ApiError(ErrorCode.MALFORMED_BODY, f"the JSON is nested more than {MOST_NESTING} deep")
    if not isinstance(data, dict):
        raise InvalidInputError([FieldError("", "the body must be a JSON object")])
    return data


def refuse_swarm(body: bytes, settings: Settings) -> None:
    """Refuses JSON that would take gigabytes once parsed, though it is under the size limit."""
    most = settings.max_body_bytes // _LEAST_BYTES_PER_CONTAINER
    if body.count(b"{") + body.count(b"[") > most:
        detail = f"the body has over {most:,} objects and lists; send less, or raise LAYCAN_MAX_BODY_BYTES"
        raise ApiError(ErrorCode.BODY_TOO_LARGE, detail)


def valid_scenario(data: object, settings: Settings, prefix: str = "") -> Scenario:
    refuse_excess(scenario_excess(data, settings, prefix))
    return parse_scenario(data)


def content_of(scenario: Scenario) -> ScenarioContent:
    counts = {part: len(getattr(scenario, part)) for part in COUNTED_PARTS}
    return ScenarioContent(scenario.model_dump_json(), scenario.name, counts)


def read_scenario(body: bytes, settings: Settings, idempotency_key: str | None = None) -> ScenarioContent:
    data = read_object(body, settings)
    return replace(content_of(valid_scenario(data, settings)), **keyed(idempotency_key, data))


def keyed(idempotency_key: str | None, request: object) -> dict[str, Any]:
    """The key, and a hash of the JSON that does not depend on its spacing or the order of its keys."""
    digest = idempotency_key and hashlib.sha256(json.dumps(request, sort_keys=True).encode()).hexdigest()
    return {"idempotency_key": idempotency_key, "request_hash": digest}


def stored_scenario(document: str) -> Scenario:
    """It was validated when it was stored, so only its shape is read."""
    return Scenario.model_validate(json.loads(document))


def _nests_too_deeply(data: object) -> bool:
    level: list[Any] = [data] if isinstance(data, dict | list) else []
    for _ in range(MOST_NESTING):
        level = [
            child
            for parent in level
            for child in (parent.values() if type(parent) is dict else parent)
            if type(child) is dict or type(child) is list
        ]
    return bool(level)
