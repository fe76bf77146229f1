"""Prices a plan that was sent in, compares two that were stored, and readies a result for storing."""

from laycan.app.documents.reading import Faults, read_object, valid_scenario
from laycan.app.errors import ApiError, ErrorCode
from laycan.app.schemas.jobs import EvaluationRequest
from laycan.app.settings import Settings
from laycan.app.store.documents import plan_in
from laycan.app.store.leases import StoredResult
from laycan.solver.model.assessment import Assessment
from laycan.solver.model.comparison import Comparison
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


def to_stored(result: Plan | Comparison | Assessment) -> StoredResult:
    """A comparison's profit is that of VMI; an assessment's is the fleet's with the cargo."""
    document = result.model_dump_json()
    if isinstance(result, Assessment):
        return StoredResult(document, result.plan.profit if result.plan else None, result.feasible)
    if isinstance(result, Comparison):
        return StoredResult(document, result.vmi.profit, result.vmi.feasible)
    proof = result.solver.model_dump(include={"optimal", "bound", "gap_percent"}) if result.solver else {}
    return StoredResult(document, result.profit, result.feasible, **proof)
