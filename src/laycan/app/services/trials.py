"""Keeping a trial: its moves go into the scenario, and its plan becomes the scenario's."""

from sqlalchemy import Connection

from laycan.app.documents.trials import tried_scenario
from laycan.app.errors import ApiError, ErrorCode
from laycan.app.schemas.jobs import Job
from laycan.app.services.backend import Backend
from laycan.app.services.jobs import describe_job, find_job
from laycan.app.services.scenarios import add_next_version, find_scenario, hold_scenario
from laycan.app.store.jobs import JobRecord, latest_plan_job, unfinished_plan_job
from laycan.app.store.scenarios import ScenarioContent
from laycan.app.store.trials import mark_kept

_TRY_AGAIN = "since the trial was made; try it again on the latest plan"


async def keep_trial(backend: Backend, job_id: str) -> Job:
    job = await backend.read(find_job, job_id)
    if job.what_if is None or job.kind != "plan":
        raise ApiError(ErrorCode.NOT_A_TRIAL, "only a `plan` job that was posted with `what_if` can be kept")
    if job.status != "succeeded":
        raise ApiError(
            ErrorCode.NO_RESULT, f"only a trial that has succeeded can be kept; its status is {job.status}"
        )
    _, document = await backend.read(find_scenario, job.scenario_id, job.scenario_version)
    content = await backend.documents.run(tried_scenario, document, job.what_if, backend.settings)
    return await backend.write(_keep, job, content)


def _keep(connection: Connection, job: JobRecord, content: ScenarioContent) -> Job:
    scenario = hold_scenario(connection, job.scenario_id)
    if find_job(connection, job.id).trial:
        if scenario.version != job.scenario_version:
            raise ApiError(ErrorCode.EDIT_CONFLICT, f"the scenario has changed {_TRY_AGAIN}")
        rivals = (
            unfinished_plan_job(connection, scenario.id),
            latest_plan_job(connection, scenario.id, only_feasible=False),
        )
        if any(rival and rival.id > job.id for rival in rivals):
            raise ApiError(ErrorCode.EDIT_CONFLICT, f"another plan has been asked for {_TRY_AGAIN}")
        add_next_version(connection, scenario, content)
        mark_kept(connection, job.id, scenario.version + 1)
    return describe_job(connection, find_job(connection, job.id))
