"""The job that one slot of a schedule stands for."""

import json
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import Connection

from laycan.app.store.jobs import NewJob, latest_plan_job
from laycan.app.store.scenarios import ScenarioContent, ScenarioRecord, add_version, get_document
from laycan.app.store.schedules import ScheduleRecord
from laycan.solver.model.moments import parse_moment
from laycan.solver.model.parsing import parse_document
from laycan.solver.model.scenario import Scenario
from laycan.solver.replanning.rolling import roll_horizon

_REPLAN_OPTIONS = ("freeze_days", "change_cost")


def job_for_slot(
    connection: Connection, schedule: ScheduleRecord, scenario: ScenarioRecord, slot: datetime
) -> NewJob:
    """A replan of the last good plan as of `slot`, or of the horizon's nearer end if `slot` is outside.

    With no good plan yet there is no history to keep, and the whole horizon is planned.
    """
    data = json.loads(get_document(connection, scenario.id, scenario.version) or "")
    if schedule.horizon_days is not None and (
        rolled := _rolled(data, slot + timedelta(schedule.horizon_days))
    ):
        data |= rolled
        document = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
        content = ScenarioContent(document, scenario.name, scenario.counts)
        scenario = add_version(connection, scenario.id, content) or scenario
    # Even a plan that breaks a commitment is what the fleet has followed since.
    baseline = latest_plan_job(connection, scenario.id, only_feasible=False)
    as_of = min(max(slot, parse_moment(data["start"])), parse_moment(data["end"]))
    return NewJob(
        kind=schedule.kind,
        scenario_id=scenario.id,
        scenario_version=scenario.version,
        options={
            name: value for name, value in schedule.options.items() if baseline or name not in _REPLAN_OPTIONS
        },
        baseline_job_id=baseline.id if baseline else None,
        as_of=as_of if baseline else None,
        schedule_id=schedule.id,
    )


def _rolled(data: dict[str, Any], end: datetime) -> dict[str, Any] | None:
    """The parts that change if the horizon is extended to `end`. The large parts are never validated here."""
    parts: dict[str, Any] = {name: data[name] for name in ("start", "end", "inventory_pairs") if name in data}
    outline = parse_document(Scenario, parts | {"ports": [], "vessels": []})
    rolled = roll_horizon(outline, end)
    return None if rolled is outline else rolled.model_dump(mode="json", include=set(parts))
