"""Prices a plan that was sent in, and compares two that were stored."""

from laycan.app.documents.reading import Faults, read_object, valid_scenario
from laycan.app.errors import ApiError, ErrorCode
from laycan.app.schemas.jobs import EvaluationRequest
from laycan.app.settings import Settings
from laycan.app.store.documents import plan_in
from laycan.solver.model.parsing import parse_document
from laycan.solver.model.plan import Plan
from laycan.solver.questions.plan import check
from laycan.solver.replanning.changes import diff_plans

# Stand in for the two documents while the object around them is checked.
_BLANKS = {
    "scenario": {"start": "2000-01-01", "end": "2000-01-01", "ports": [], "vessels": []},
    "plan": {"routes": []},
}


def evaluate(body: bytes, settings: Settings) -> str:
    data, faults = read_object(body, settings), Faults()
    with faults.under():
        parse_document(EvaluationRequest, {field: _BLANKS.get(field) for field in data})
    if "scenario" in data:
        with faults.under("scenario"):
            scenario = valid_scenario(data["scenario"], settings, "scenario.")
    if "plan" in data:
        with faults.under("plan"):
            plan = parse_document(Plan, data["plan"])
    faults.raise_any()
    with faults.under("plan"):
        plan = check(scenario, plan)
    faults.raise_any()
    return plan.model_dump_json()


def changes_between(earlier_result: str, result: str) -> str:
    return diff_plans(plan_of(earlier_result), plan_of(result)).model_dump_json()


def plan_of(result: str) -> Plan:
    plan = plan_in(result)
    if plan is None:
        raise ApiError(ErrorCode.NO_RESULT, "an assessment that found no vessel for its cargo has no plan")
    return Plan.model_validate(plan)
