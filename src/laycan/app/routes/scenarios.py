"""Whole scenarios and their versions."""

from typing import Annotated

from fastapi import Query, Response

from laycan.app.documents.parts import without_legs
from laycan.app.documents.reading import read_scenario
from laycan.app.errors import ErrorCode, found
from laycan.app.http import routing
from laycan.app.http.openapi import JOB_ID_HEADER, json_body
from laycan.app.http.routing import (
    BODY_ERRORS,
    PAGE_SIZE,
    Conditions,
    Cursor,
    IdempotencyKey,
    JsonBody,
    Limit,
    ScenarioId,
    Service,
    Version,
    WithLegs,
    failing,
    json_text,
)
from laycan.app.schemas import samples
from laycan.app.schemas.common import Page
from laycan.app.schemas.scenarios import RolledScenario, RollRequest, ScenarioSummary, StoredScenario
from laycan.app.services import scenarios
from laycan.app.services.results import find_latest_plan
from laycan.app.services.rolling import roll_by_request
from laycan.app.store import scenarios as store
from laycan.solver.model.plan import Plan
from laycan.solver.model.scenario import Scenario

router = routing.router("Scenarios")


def summary(record: store.ScenarioRecord, response: Response) -> ScenarioSummary:
    response.headers["ETag"] = scenarios.etag(record)
    return ScenarioSummary.model_validate(record)


def created(record: store.ScenarioRecord, response: Response) -> ScenarioSummary:
    response.headers["Location"] = f"/v1/scenarios/{record.id}"
    return summary(record, response)


@router.post(
    "/scenarios",
    status_code=201,
    responses=failing(*BODY_ERRORS, ErrorCode.IDEMPOTENCY_KEY_REUSED),
    openapi_extra=json_body(Scenario, scenario=samples.SCENARIO),
)
async def create_scenario(
    body: JsonBody, backend: Service, response: Response, idempotency_key: IdempotencyKey = None
) -> ScenarioSummary:
    """Validate a scenario and store it as version 1."""
    content = await backend.documents.run(read_scenario, body, backend.settings, idempotency_key)
    return created(await backend.write(scenarios.add_scenario, content), response)


@router.get("/scenarios", responses=failing())
async def list_scenarios(
    backend: Service, limit: Limit = PAGE_SIZE, cursor: Cursor = None
) -> Page[ScenarioSummary]:
    """The latest version of each. A scenario that came inside a job is not listed."""
    page = await backend.read(store.list_scenarios, limit=limit, cursor=cursor)
    return Page[ScenarioSummary].model_validate(page)


@router.get(
    "/scenarios/{scenario_id:id}", response_model=StoredScenario, responses=failing(ErrorCode.NOT_FOUND)
)
async def get_scenario(
    scenario_id: ScenarioId, backend: Service, version: Version = None, legs: WithLegs = True
) -> Response:
    """One version, with its document and its ETag."""
    record, document = await backend.read(scenarios.find_scenario, scenario_id, version)
    if not legs:
        document = await backend.documents.run(without_legs, document)
    opening = ScenarioSummary.model_validate(record).model_dump_json().removesuffix("}")
    return json_text(f'{opening},"scenario":{document}}}', {"ETag": scenarios.etag(record)})


@router.put(
    "/scenarios/{scenario_id:id}",
    responses=failing(*BODY_ERRORS, ErrorCode.NOT_FOUND, ErrorCode.VERSION_MISMATCH),
    openapi_extra=json_body(Scenario, scenario=samples.SCENARIO),
)
async def replace_scenario(
    scenario_id: ScenarioId, body: JsonBody, backend: Service, response: Response, precondition: Conditions
) -> ScenarioSummary:
    """Store a whole document as the next version."""
    content = await backend.documents.run(read_scenario, body, backend.settings)
    return summary(
        await backend.write(scenarios.replace_scenario, scenario_id, content, precondition), response
    )


@router.delete(
    "/scenarios/{scenario_id:id}",
    status_code=204,
    response_class=Response,
    responses=failing(ErrorCode.NOT_FOUND, ErrorCode.VERSION_MISMATCH),
)
async def delete_scenario(scenario_id: ScenarioId, backend: Service, precondition: Conditions) -> None:
    """Its schedules go too. Its jobs stay, each with the version it solved."""
    await backend.write(scenarios.remove_scenario, scenario_id, precondition)


@router.post(
    "/scenarios/{scenario_id}/roll",
    responses=failing(
        *BODY_ERRORS,
        ErrorCode.NOT_FOUND,
        ErrorCode.NO_PLAN,
        ErrorCode.NO_RESULT,
        ErrorCode.RUN_IN_PROGRESS,
        ErrorCode.EDIT_CONFLICT,
        ErrorCode.VERSION_MISMATCH,
    ),
    openapi_extra=json_body(RollRequest, roll=samples.ROLL),
)
async def roll_scenario(
    scenario_id: ScenarioId, body: JsonBody, backend: Service, response: Response, precondition: Conditions
) -> RolledScenario:
    """Make a version with a later `start`, where the plan has brought the fleet and the stocks by then."""
    record, job_id = await roll_by_request(backend, scenario_id, body, precondition)
    return RolledScenario(**dict(summary(record, response)), job_id=job_id)


@router.get("/scenarios/{scenario_id}/versions", responses=failing(ErrorCode.NOT_FOUND))
async def list_versions(
    scenario_id: ScenarioId,
    backend: Service,
    limit: Limit = PAGE_SIZE,
    cursor: Annotated[str | None, Query(pattern="^[0-9]{1,9}$")] = None,
) -> Page[ScenarioSummary]:
    """Every version, newest first."""
    found(await backend.read(store.get_scenario, scenario_id), "scenario", scenario_id)
    below = int(cursor) if cursor else None
    page = await backend.read(store.list_versions, scenario_id, limit=limit, cursor=below)
    return Page[ScenarioSummary].model_validate(page)


@router.get(
    "/scenarios/{scenario_id}/plan",
    response_model=Plan,
    responses=failing(ErrorCode.NOT_FOUND, ErrorCode.NO_PLAN),
)
async def get_latest_plan(scenario_id: ScenarioId, backend: Service) -> Response:
    """From the newest `plan` job that succeeded with a feasible plan. `Laycan-Job-Id` names that job."""
    job, plan = await backend.read(find_latest_plan, scenario_id)
    return json_text(plan, {JOB_ID_HEADER: job.id})
