"""Stored schedules. `laycan.app.scheduling` decides when they run, and what."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal

from sqlalchemy import Connection, delete, insert, select, update

from laycan.app.store.columns import new_id
from laycan.app.store.database import now
from laycan.app.store.paging import Page, read_page
from laycan.app.store.scenarios import keep_scenario
from laycan.app.store.tables import schedules


@dataclass(frozen=True, kw_only=True)
class NewSchedule:
    scenario_id: str
    cron: str
    timezone: str = "UTC"
    kind: Literal["plan", "comparison"] = "plan"
    options: dict[str, Any] = field(default_factory=dict)
    name: str | None = None
    horizon_days: float | None = None
    history_days: float | None = None
    idempotency_key: str | None = None
    request_hash: str | None = None


@dataclass(frozen=True, kw_only=True)
class ScheduleRecord(NewSchedule):
    """`next_run_at` is None while it is paused."""

    id: str
    paused: bool
    next_run_at: datetime | None
    last_job_id: str | None
    created_at: datetime


def insert_schedule(connection: Connection, new: NewSchedule, next_run_at: datetime) -> ScheduleRecord | None:
    """None if the scenario is gone."""
    if not keep_scenario(connection, new.scenario_id):
        return None
    statement = insert(schedules).values(
        **vars(new), id=new_id(), paused=False, next_run_at=next_run_at, created_at=now(connection)
    )
    return ScheduleRecord(**connection.execute(statement.returning(schedules)).mappings().one())


def get_schedule(connection: Connection, schedule_id: str, *, hold: bool = False) -> ScheduleRecord | None:
    """In a write, `hold` makes others who want to change it wait."""
    query = select(schedules).where(schedules.c.id == schedule_id)
    row = connection.execute(query.with_for_update() if hold else query).mappings().first()
    return ScheduleRecord(**row) if row else None


def list_schedules(
    connection: Connection, *, limit: int, cursor: str | None = None, scenario_id: str | None = None
) -> Page[ScheduleRecord]:
    query = select(schedules) if scenario_id is None else select(schedules).filter_by(scenario_id=scenario_id)
    return read_page(connection, query, schedules.c.id, ScheduleRecord, limit, cursor)


def due_schedules(connection: Connection, moment: datetime) -> list[ScheduleRecord]:
    query = select(schedules).where(schedules.c.next_run_at <= moment).order_by(schedules.c.next_run_at)
    return [ScheduleRecord(**row) for row in connection.execute(query).mappings()]


def update_schedule(connection: Connection, schedule_id: str, **values: object) -> ScheduleRecord:
    statement = update(schedules).where(schedules.c.id == schedule_id).values(values).returning(schedules)
    return ScheduleRecord(**connection.execute(statement).mappings().one())


def delete_schedule(connection: Connection, schedule_id: str) -> bool:
    """Its jobs stay."""
    return connection.execute(delete(schedules).where(schedules.c.id == schedule_id)).rowcount == 1
