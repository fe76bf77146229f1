"""From a stored job to the solver."""

import json
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection

from laycan.app.documents.trials import with_moves
from laycan.app.store.database import Database
from laycan.app.store.documents import Role, get_job_document, plan_in
from laycan.app.store.jobs import JobRecord
from laycan.app.store.scenarios import get_document
from laycan.solver.model.assessment import Assessment
from laycan.solver.model.comparison import Comparison, PieceResult
from laycan.solver.model.options import Options
from laycan.solver.model.parsing import parse_document
from laycan.solver.model.plan import Plan
from laycan.solver.model.scenario import Cargo, Scenario
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.assess import assess
from laycan.solver.questions.observer import Observer
from laycan.solver.questions.plan import solve

Result = Plan | Comparison | Assessment
# However far a lost attempt got, the next one searches for at least this share of the time limit.
_LEAST_SHARE_RESUMED = 0.1


@dataclass(frozen=True)
class Inputs:
    """JSON text. `resume_from` is earlier attempts' best result, and `arms` a comparison's first stage."""

    scenario: str
    baseline: str | None
    cargo: str | None
    resume_from: str | None
    arms: str | None


def read_inputs(connection: Connection, job: JobRecord) -> Inputs:
    """For the write that claims the job or a piece of it, in which nobody can delete it."""
    scenario = get_document(connection, job.scenario_id, job.scenario_version)
    assert scenario is not None, "a job keeps the version it solves"
    roles: tuple[Role, ...] = ("baseline", "cargo", "result", "arms")
    return Inputs(scenario, *(get_job_document(connection, job.id, role) for role in roles))


def solve_job(database: Database, job: JobRecord, inputs: Inputs, observer: Observer[Any]) -> Result:
    scenario, options, baseline = _parsed(job, inputs)
    if job.kind == "assessment":
        assert baseline is not None, "an assessment is submitted with a baseline"
        cargo = parse_document(Cargo, json.loads(inputs.cargo or "null"))
        return assess(scenario, baseline, cargo, options, as_of=job.as_of, observer=observer)
    if job.kind == "comparison":
        # It brings SciPy's optimisers, which would nearly double the time a new worker takes to start.
        from laycan.worker.comparing import SharedComparison

        comparison = SharedComparison(database, job, scenario, options, baseline, observer)
        return comparison.run(inputs.arms, inputs.resume_from)
    shared: dict[str, Any] = {"baseline": baseline, "as_of": job.as_of, "observer": observer}
    if inputs.resume_from is None:
        return solve(scenario, options, **shared)
    best = Plan.model_validate_json(inputs.resume_from)
    return solve(scenario, _with_time_left(options, job.progress), resume_from=best, **shared)


def solve_piece(job: JobRecord, inputs: Inputs, number: int, observer: Observer[Any]) -> PieceResult | None:
    from laycan.solver.questions.compare import run_piece

    scenario, options, baseline = _parsed(job, inputs)
    arms = Comparison.model_validate_json(inputs.arms or "")
    return run_piece(scenario, options, arms, number, baseline=baseline, as_of=job.as_of, observer=observer)


def _parsed(job: JobRecord, inputs: Inputs) -> tuple[Scenario, Options, Plan | None]:
    document = with_moves(inputs.scenario, job.what_if) if job.what_if else inputs.scenario
    baseline = parse_document(Plan, plan_in(inputs.baseline)) if inputs.baseline else None
    return parse_scenario(json.loads(document)), parse_document(Options, job.options), baseline


def _with_time_left(options: Options, progress: float) -> Options:
    if options.time_limit_seconds is None:
        return options
    seconds = options.time_limit_seconds * max(1 - progress, _LEAST_SHARE_RESUMED)
    return options.model_copy(update={"time_limit_seconds": seconds})
