"""Stored scenarios: every change is a new version, and no change is lost to another."""

from collections.abc import Callable
from dataclasses import replace

from sqlalchemy import Connection

from laycan.app.errors import ApiError, ErrorCode, found
from laycan.app.services.backend import Backend
from laycan.app.settings import Settings
from laycan.app.store.scenarios import (
    ScenarioContent,
    ScenarioRecord,
    add_version,
    delete_scenario,
    get_document,
    get_scenario,
)

# Takes the latest document, in a child process, and gives the next.
Edit = Callable[[str, Settings], ScenarioContent]

_EDIT_ATTEMPTS = 10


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


def replace_scenario(
    connection: Connection, scenario_id: str, content: ScenarioContent, if_match: str | None
) -> ScenarioRecord:
    _require_match(found(get_scenario(connection, scenario_id, hold=True), "scenario", scenario_id), if_match)
    return found(add_version(connection, scenario_id, content), "scenario", scenario_id)


def remove_scenario(connection: Connection, scenario_id: str, if_match: str | None) -> None:
    _require_match(found(get_scenario(connection, scenario_id, hold=True), "scenario", scenario_id), if_match)
    delete_scenario(connection, scenario_id)


async def edit_scenario(
    backend: Backend, scenario_id: str, edit: Edit, if_match: str | None
) -> ScenarioRecord:
    """Edits take turns here. One that loses a race to another process is made again on the winner's."""
    async with backend.edit_lock(scenario_id):
        for _ in range(_EDIT_ATTEMPTS):
            record, document = await backend.read(find_scenario, scenario_id)
            _require_match(record, if_match)
            content = await backend.documents.run(edit, document, backend.settings)
            content = replace(content, name=record.name)
            if edited := await backend.write(add_version, scenario_id, content, after=record.version):
                return edited
    raise ApiError(
        ErrorCode.EDIT_CONFLICT, "others kept changing the scenario; nothing was stored, try again"
    )


def _require_match(record: ScenarioRecord, if_match: str | None) -> None:
    if if_match is None:
        return
    # A proxy that compresses a response marks its ETag weak; it still names the version.
    tags = {tag.strip().removeprefix("W/").strip('"') for tag in if_match.split(",")}
    if not tags & {"*", str(record.version)}:
        detail = (
            f"the scenario is now at version {record.version}; read it again, and send its ETag in If-Match"
        )
        raise ApiError(ErrorCode.VERSION_MISMATCH, detail)
