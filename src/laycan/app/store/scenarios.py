"""Versioned scenarios. Documents go in and out as JSON text, unparsed."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, and_, delete, exists, insert, select, update

from laycan.app.store.columns import new_id
from laycan.app.store.database import now
from laycan.app.store.paging import Page, read_page
from laycan.app.store.tables import jobs, scenario_versions, scenarios, schedules


@dataclass(frozen=True)
class ScenarioContent:
    """A validated scenario, and what lists show of it."""

    document: str
    name: str | None
    counts: dict[str, int]
    idempotency_key: str | None = None
    request_hash: str | None = None


@dataclass(frozen=True)
class ScenarioRecord:
    """One version. `updated_at` is when that version was made."""

    id: str
    version: int
    name: str | None
    counts: dict[str, int]
    created_at: datetime
    updated_at: datetime


_LATEST = select(*scenarios.c["id", "version", "name", "counts", "created_at", "updated_at"])
_VERSIONS = select(
    *scenarios.c["id", "created_at"],
    *scenario_versions.c["version", "name", "counts"],
    scenario_versions.c.created_at.label("updated_at"),
).join_from(scenarios, scenario_versions)
_NOT_DELETED = scenarios.c.state != "deleted"


def create_scenario(
    connection: Connection, content: ScenarioContent, *, inline: bool = False
) -> ScenarioRecord:
    """An `inline` scenario came inside a job. It is not listed, and goes when its last job does."""
    moment = now(connection)
    record = ScenarioRecord(new_id(), 1, content.name, content.counts, moment, moment)
    connection.execute(insert(scenarios).values(**vars(record), state="inline" if inline else "stored"))
    _insert_version(connection, record, content)
    return record


def add_version(
    connection: Connection, scenario_id: str, content: ScenarioContent, *, after: int | None = None
) -> ScenarioRecord | None:
    """None if the scenario is gone, or if `after` is given and is no longer its latest version."""
    change = update(scenarios).where(scenarios.c.id == scenario_id, _NOT_DELETED)
    if after is not None:
        change = change.where(scenarios.c.version == after)
    change = change.values(
        state="stored",
        version=scenarios.c.version + 1,
        name=content.name,
        counts=content.counts,
        updated_at=now(connection),
    )
    row = connection.execute(change.returning(*_LATEST.selected_columns)).mappings().first()
    if row is None:
        return None
    record = ScenarioRecord(**row)
    _insert_version(connection, record, content)
    return record


def _insert_version(connection: Connection, record: ScenarioRecord, content: ScenarioContent) -> None:
    connection.execute(
        insert(scenario_versions).values(
            **vars(content), scenario_id=record.id, version=record.version, created_at=record.updated_at
        )
    )


def get_scenario(
    connection: Connection, scenario_id: str, version: int | None = None, *, hold: bool = False
) -> ScenarioRecord | None:
    """The latest unless `version` is given. In a write, `hold` makes others who would change it wait."""
    query = _LATEST if version is None else _VERSIONS.where(scenario_versions.c.version == version)
    query = query.where(scenarios.c.id == scenario_id, _NOT_DELETED)
    row = connection.execute(query.with_for_update(of=scenarios) if hold else query).mappings().first()
    return ScenarioRecord(**row) if row else None


def get_document(connection: Connection, scenario_id: str, version: int) -> str | None:
    """Also finds the version that a job keeps of a deleted scenario."""
    return connection.execute(
        select(scenario_versions.c.document).filter_by(scenario_id=scenario_id, version=version)
    ).scalar()


def list_scenarios(connection: Connection, *, limit: int, cursor: str | None = None) -> Page[ScenarioRecord]:
    query = _LATEST.where(scenarios.c.state == "stored")
    return read_page(connection, query, scenarios.c.id, ScenarioRecord, limit, cursor)


def list_versions(
    connection: Connection, scenario_id: str, *, limit: int, cursor: int | None = None
) -> Page[ScenarioRecord]:
    query = _VERSIONS.where(scenarios.c.id == scenario_id, _NOT_DELETED)
    return read_page(connection, query, scenario_versions.c.version, ScenarioRecord, limit, cursor)


def keep_scenario(connection: Connection, scenario_id: str) -> bool:
    """Make an inline scenario a stored one. False if it is gone."""
    change = update(scenarios).where(scenarios.c.id == scenario_id, _NOT_DELETED).values(state="stored")
    return connection.execute(change).rowcount == 1


def delete_scenario(connection: Connection, scenario_id: str) -> bool:
    """Its schedules go too. Its jobs stay, each with the version it solved."""
    change = update(scenarios).where(scenarios.c.id == scenario_id, _NOT_DELETED).values(state="deleted")
    if connection.execute(change).rowcount == 0:
        return False
    connection.execute(delete(schedules).where(schedules.c.scenario_id == scenario_id))
    connection.execute(
        update(scenario_versions).filter_by(scenario_id=scenario_id).values(idempotency_key=None)
    )
    drop_unused(connection, [scenario_id])
    return True


def drop_unused(connection: Connection, scenario_ids: Collection[str]) -> None:
    """Remove what no job needs any more of those of these scenarios that are inline or deleted."""
    unlisted = select(scenarios.c.id).where(scenarios.c.id.in_(scenario_ids), scenarios.c.state != "stored")
    held = connection.execute(unlisted.order_by(scenarios.c.id).with_for_update()).scalars().all()
    version = scenario_versions.c
    solved = and_(jobs.c.scenario_id == version.scenario_id, jobs.c.scenario_version == version.version)
    connection.execute(
        delete(scenario_versions).where(version.scenario_id.in_(held), ~exists().where(solved))
    )
    has_version = exists().where(version.scenario_id == scenarios.c.id)
    connection.execute(delete(scenarios).where(scenarios.c.id.in_(held), ~has_version))
