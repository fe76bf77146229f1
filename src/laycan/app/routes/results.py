"""What a job found, and the price of any plan."""

from fastapi import Response

from laycan.app.documents import plans
from laycan.app.documents.parts import without_legs
from laycan.app.documents.route_map import draw_map
from laycan.app.documents.trials import with_moves
from laycan.app.errors import ErrorCode
from laycan.app.http import routing
from laycan.app.http.openapi import json_body
from laycan.app.http.routing import (
    BODY_ERRORS,
    JobId,
    JsonBody,
    OtherId,
    Service,
    WithLegs,
    failing,
    json_text,
)
from laycan.app.schemas import samples
from laycan.app.schemas.jobs import EvaluationRequest, RouteMap
from laycan.app.services.results import find_earlier_result, find_result, find_solved_scenario
from laycan.solver.model.assessment import Assessment
from laycan.solver.model.comparison import Comparison
from laycan.solver.model.plan import Plan
from laycan.solver.model.plan_changes import PlanChanges
from laycan.solver.model.scenario import Scenario

RESULT_ERRORS = (ErrorCode.NOT_FOUND, ErrorCode.NO_RESULT)

router = routing.router("Results")


@router.get(
    "/jobs/{job_id}/result", response_model=Plan | Comparison | Assessment, responses=failing(*RESULT_ERRORS)
)
async def get_result(job_id: JobId, backend: Service) -> Response:
    """The plan, comparison or assessment; while the job runs, the best so far."""
    _, result = await backend.read(find_result, job_id)
    return json_text(result)


@router.get("/jobs/{job_id}/scenario", response_model=Scenario, responses=failing(ErrorCode.NOT_FOUND))
async def get_solved_scenario(job_id: JobId, backend: Service, legs: WithLegs = True) -> Response:
    """The version of the scenario that the job solves, even if the scenario has since been deleted."""
    job, document = await backend.read(find_solved_scenario, job_id)
    if job.trial and job.what_if:
        document = await backend.documents.run(with_moves, document, job.what_if)
    return json_text(document if legs else await backend.documents.run(without_legs, document))


@router.get(
    "/jobs/{job_id}/changes",
    response_model=PlanChanges,
    responses=failing(*RESULT_ERRORS, ErrorCode.NO_BASELINE),
)
async def get_changes(job_id: JobId, backend: Service, from_job_id: OtherId = None) -> Response:
    """How the job's plan differs from that of `from_job_id`, or else from its baseline's."""
    _, after = await backend.read(find_result, job_id)
    before = await backend.read(find_earlier_result, job_id, from_job_id)
    return json_text(await backend.documents.run(plans.changes_between, before, after))


@router.get("/jobs/{job_id}/map", response_model=RouteMap, responses=failing(*RESULT_ERRORS))
async def get_map(job_id: JobId, backend: Service) -> Response:
    """Where the ports are, and the sea paths that the result's plans sail."""
    _, result = await backend.read(find_result, job_id)
    _, document = await backend.read(find_solved_scenario, job_id)
    return json_text(await backend.documents.run(draw_map, document, result))


@router.post(
    "/evaluations",
    response_model=Plan,
    responses=failing(*BODY_ERRORS, ErrorCode.UNSUPPORTED),
    openapi_extra=json_body(EvaluationRequest, evaluation=samples.EVALUATION),
)
async def evaluate_plan(body: JsonBody, backend: Service) -> Response:
    """Price a plan and list the rules it breaks. Nothing is stored, so a read key may ask."""
    return json_text(await backend.documents.run(plans.evaluate, body, backend.settings))
