"""The names of scenarios, to show beside their jobs and schedules."""

from sqlalchemy import Connection, bindparam, select

from laycan.app.store.tables import scenario_versions, scenarios

_OF_VERSION = select(scenario_versions.c.name).filter_by(scenario_id=bindparam("id"), version=bindparam("n"))
_OF_LATEST = select(scenarios.c.name).filter_by(id=bindparam("id"))


def scenario_name(connection: Connection, scenario_id: str, version: int | None = None) -> str | None:
    query = _OF_LATEST if version is None else _OF_VERSION
    return connection.execute(query, {"id": scenario_id, "n": version}).scalar()
