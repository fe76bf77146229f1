"""Stored scenarios: every change is a new version, and no change is lost to another."""

from collections.abc import Callable
from dataclasses import replace

from sqlalchemy import Connection

from laycan.app.errors import ApiError, ErrorCode, found
from laycan.app.preconditions import Precondition
from laycan.app.services.backend import Backend
from laycan.app.services.idempotency import made_earlier
from laycan.app.settings import Settings
from laycan.app.store.scenarios import (
    ScenarioContent,
    ScenarioRecord,
    add_version,
    create_scenario,
    delete_scenario,
    get_document,
    get_scenario,
)
from laycan.app.store.tables import scenario_versions

# Takes the latest document, in a child process, and gives the next.
Edit = Callable[[str, Settings], ScenarioContent]

EDIT_ATTEMPTS = 10


def etag(record: ScenarioRecord) -> str:
    return f'"{record.version}"'


def find_scenario(
    connection: Connection, scenario_id: str, version: int | None = None, path: str | None = None
) -> tuple[ScenarioRecord, str]:
    """A version, the latest unless one is named, and its document."""
    record = found(get_scenario(connection, scenario_id), "scenario", scenario_id, path)
    if version is not None:
        record = found(get_scenario(connection, scenario_id, version), "scenario version", version)
    return record, found(get_document(connection, scenario_id, record.version), "scenario", scenario_id, path)


def add_scenario(connection: Connection, content: ScenarioContent) -> ScenarioRecord:
    return _stored_earlier(connection, content) or create_scenario(connection, content)


def replace_scenario(
    connection: Connection, scenario_id: str, content: ScenarioContent, precondition: Precondition
) -> ScenarioRecord:
    if earlier := _stored_earlier(connection, content):
        return earlier
    precondition.require(hold_scenario(connection, scenario_id).version)
    return found(add_version(connection, scenario_id, content), "scenario", scenario_id)


def remove_scenario(connection: Connection, scenario_id: str, precondition: Precondition) -> None:
    precondition.require(hold_scenario(connection, scenario_id).version)
    delete_scenario(connection, scenario_id)


def hold_scenario(connection: Connection, scenario_id: str, path: str | None = None) -> ScenarioRecord:
    return found(get_scenario(connection, scenario_id, hold=True), "scenario", scenario_id, path)


def _stored_earlier(connection: Connection, content: ScenarioContent) -> ScenarioRecord | None:
    row = made_earlier(connection, scenario_versions, content.idempotency_key, content.request_hash)
    return get_scenario(connection, row.scenario_id, row.version) if row else None


async def edit_scenario(
    backend: Backend, scenario_id: str, edit: Edit, precondition: Precondition
) -> ScenarioRecord:
    """Edits take turns here. One that loses a race to another process is made again on the winner's."""
    async with backend.edit_lock(scenario_id):
        for _ in range(EDIT_ATTEMPTS):
            record, document = await backend.read(find_scenario, scenario_id)
            precondition.require(record.version)
            content = await backend.documents.run(edit, document, backend.settings)
            if edited := await backend.write(add_next_version, record, content):
                return edited
    raise outpaced()


def add_next_version(
    connection: Connection, record: ScenarioRecord, content: ScenarioContent
) -> ScenarioRecord | None:
    """None if `record` is no longer the latest. A scenario that is listed under its file's name stays so."""
    named = replace(content, name=content.name or record.name)
    return add_version(connection, record.id, named, after=record.version)


def outpaced() -> ApiError:
    return ApiError(
        ErrorCode.EDIT_CONFLICT, "others kept changing the scenario; nothing was stored, try again"
    )
