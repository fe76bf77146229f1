"""Jobs that repeat."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field

from laycan.app.schemas.common import Answer
from laycan.solver.model.fields import Days, Document, Id, Maybe, Positive, Text, Timezone
from laycan.solver.model.options import Options


class ScheduleRequest(Document):
    """Each run replans the scenario's latest version from its latest good plan.

    With `horizon_days`, a run first moves the scenario's `end` to that many days ahead.
    With `history_days`, it first rolls the scenario forward, to start that many days before the run.
    """

    scenario_id: Id
    cron: Annotated[Id, Field(description="Five fields: minute, hour, day of month, month, day of week.")]
    timezone: Maybe[Timezone] = None
    kind: Literal["plan", "comparison"] = "plan"
    options: Maybe[Options] = None
    name: Maybe[Text] = None
    horizon_days: Maybe[Positive] = None
    history_days: Maybe[Days] = None


class Schedule(Answer):
    """`next_run_at` is null while it is paused."""

    id: str
    name: str | None
    scenario_id: str
    scenario_name: str | None
    cron: str
    timezone: str
    kind: Literal["plan", "comparison"]
    options: Options
    horizon_days: float | None
    history_days: float | None
    paused: bool
    next_run_at: datetime | None
    last_job_id: str | None
    created_at: datetime
