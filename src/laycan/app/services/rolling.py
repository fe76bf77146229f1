"""Rolling a scenario forward. It makes a version, and a finished job that holds the rest of the plan.

The work is done outside any transaction, and stored only if neither scenario nor plan has moved meanwhile.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial

import structlog
from sqlalchemy import Connection

from laycan.app.documents.rolling import Rolled, read_roll_request, roll_as_asked, roll_for_run
from laycan.app.errors import ApiError, ErrorCode
from laycan.app.preconditions import Precondition
from laycan.app.services.backend import Backend
from laycan.app.services.results import find_result
from laycan.app.services.scenarios import (
    EDIT_ATTEMPTS,
    add_next_version,
    find_scenario,
    hold_scenario,
    outpaced,
)
from laycan.app.store.database import UNAVAILABLE
from laycan.app.store.jobs import NewJob, latest_plan_job, unfinished_plan_job
from laycan.app.store.leases import record_result
from laycan.app.store.scenarios import ScenarioRecord
from laycan.app.store.schedules import ScheduleRecord
from laycan.solver.errors import FieldError, InvalidInputError

# Takes a scenario's document and a job's result.
Roll = Callable[[str, str], Rolled | None]

log = structlog.get_logger(__name__)


@dataclass(frozen=True)
class RollSource:
    scenario: ScenarioRecord
    document: str
    latest_job_id: str | None
    baseline_job_id: str
    result: str


async def roll_by_request(
    backend: Backend, scenario_id: str, body: bytes, precondition: Precondition
) -> tuple[ScenarioRecord, str]:
    request = await backend.documents.run(read_roll_request, body, backend.settings)
    roll = partial(roll_as_asked, request=request, settings=backend.settings)
    return await roll_scenario(backend, scenario_id, roll, request.baseline_job_id, precondition)


async def roll_scenario(
    backend: Backend, scenario_id: str, roll: Roll, baseline_job_id: str | None, precondition: Precondition
) -> tuple[ScenarioRecord, str]:
    """The latest version, and the id of the job that holds its plan."""
    async with backend.edit_lock(scenario_id):
        for _ in range(EDIT_ATTEMPTS):
            source = await backend.read(read_source, scenario_id, baseline_job_id)
            precondition.require(source.scenario.version)
            rolled = await backend.documents.run(roll, source.document, source.result)
            if rolled is None:
                return source.scenario, source.latest_job_id or source.baseline_job_id
            if stored := await backend.write(store_rolled, source, rolled):
                return stored
    raise outpaced()


def roll_of_run(schedule: ScheduleRecord, slot: datetime) -> Roll | None:
    if schedule.history_days is None:
        return None
    end = slot + timedelta(schedule.horizon_days) if schedule.horizon_days else None
    return partial(roll_for_run, start=slot - timedelta(schedule.history_days), end=end)


@contextmanager
def run_goes_on_unrolled() -> Iterator[None]:
    """A night's plan matters more than a short history, which the next run can still make."""
    try:
        yield
    except (ApiError, InvalidInputError) as error:
        log.warning("roll_skipped", cause=error.detail if isinstance(error, ApiError) else str(error))
    except UNAVAILABLE:
        raise
    except Exception:
        log.exception("roll_failed")


def read_source(connection: Connection, scenario_id: str, baseline_job_id: str | None = None) -> RollSource:
    scenario, document = find_scenario(connection, scenario_id)
    latest = _latest_plan(connection, scenario_id)
    if (baseline_job_id := baseline_job_id or latest) is None:
        raise ApiError(ErrorCode.NO_PLAN, "only a plan says where the fleet will be; plan the scenario first")
    baseline, result = find_result(connection, baseline_job_id, "baseline_job_id")
    if baseline.trial:
        fault = FieldError("baseline_job_id", "is a trial; keep it first, or name another job")
        raise ApiError.of_fields(ErrorCode.INVALID_INPUT, [fault])
    return RollSource(scenario, document, latest, baseline_job_id, result)


def store_rolled(
    connection: Connection, source: RollSource, rolled: Rolled
) -> tuple[ScenarioRecord, str] | None:
    """None, with nothing written, if `source` is out of date."""
    hold_scenario(connection, source.scenario.id)
    if _latest_plan(connection, source.scenario.id) != source.latest_job_id:
        return None
    if (scenario := add_next_version(connection, source.scenario, rolled.scenario)) is None:
        return None
    job = NewJob("plan", scenario.id, scenario.version, as_of=rolled.as_of)
    return scenario, record_result(connection, job, rolled.plan)


def _latest_plan(connection: Connection, scenario_id: str) -> str | None:
    if running := unfinished_plan_job(connection, scenario_id):
        detail = f"job {running.id} is still planning this scenario; wait for it, or cancel it"
        raise ApiError(ErrorCode.RUN_IN_PROGRESS, detail)
    job = latest_plan_job(connection, scenario_id, only_feasible=False)
    return job.id if job else None
