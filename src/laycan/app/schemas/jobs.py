"""Jobs, and what can be read from their results."""

from datetime import datetime
from typing import Annotated

from pydantic import Field

from laycan.app.schemas.common import Answer
from laycan.app.store.jobs import JobKind, JobStatus
from laycan.solver.model.fields import Document, Id, Maybe, Moment
from laycan.solver.model.moments import parse_moment
from laycan.solver.model.options import Options
from laycan.solver.model.plan import Plan
from laycan.solver.model.scenario import Cargo, Scenario

LAST_VERSION = 2**31 - 1


class JobTerms(Document):
    """A job request, but for a scenario sent with it."""

    kind: JobKind = "plan"
    scenario_id: Maybe[Id] = None
    scenario_version: Maybe[Annotated[int, Field(strict=True, ge=1, le=LAST_VERSION)]] = None
    options: Maybe[Options] = None
    baseline_job_id: Maybe[Id] = None
    as_of: Maybe[Moment] = None
    cargo: Maybe[Cargo] = None

    @property
    def search_options(self) -> Options:
        return self.options or Options()

    @property
    def as_of_utc(self) -> datetime | None:
        return parse_moment(self.as_of) if self.as_of else None


class JobRequest(JobTerms):
    """Give `scenario` or `scenario_id`; with neither, the latest version of the baseline's scenario is used.

    A replan has `baseline_job_id` and `as_of`, which is UTC where it has no offset.
    An assessment has `baseline_job_id` and the candidate `cargo`.
    """

    scenario: Maybe[Scenario] = None


class JobError(Answer):
    code: str
    message: str


class Job(Answer):
    """`progress` runs from 0 to 1. A search that finds no feasible plan has still `succeeded`."""

    id: str
    kind: JobKind
    status: JobStatus
    progress: float
    best_profit: float | None
    feasible: bool | None
    has_result: bool
    error: JobError | None
    scenario_id: str
    scenario_version: int
    scenario_name: str | None
    schedule_id: str | None
    baseline_job_id: str | None
    as_of: datetime | None
    cargo: Cargo | None
    options: Options
    attempts: int
    cancel_requested: bool
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None


class EvaluationRequest(Document):
    scenario: Scenario
    plan: Plan


class MapPort(Answer):
    id: str
    name: str | None
    lat: float
    lon: float


class SeaPath(Answer):
    """`points` are `[lon, lat]`. Longitude may run past 180, to keep the line whole."""

    from_: str = Field(alias="from")
    to: str
    points: list[tuple[float, float]]


class RouteMap(Answer):
    """The ports that have a position, and one path for each two of them that a plan sails between."""

    ports: list[MapPort]
    paths: list[SeaPath]
