"""Jobs, and what can be read from their results."""

from datetime import datetime
from typing import Annotated

from pydantic import Field

from laycan.app.schemas.common import Answer
from laycan.app.store.jobs import JobKind, JobStatus
from laycan.solver.model.fields import Document, Flag, Id, Maybe, Moment
from laycan.solver.model.moments import parse_moment
from laycan.solver.model.options import Options
from laycan.solver.model.plan import Plan
from laycan.solver.model.scenario import Actuals, Cargo, Scenario

LAST_VERSION = 2**31 - 1
VersionNumber = Annotated[int, Field(strict=True, ge=1, le=LAST_VERSION)]


class Move(Document):
    """In a trial, `cargo` goes with `vessel`, or with any; with `carry` false it is left out."""

    cargo: Id
    vessel: Maybe[Id] = None
    carry: Flag = True


class JobTerms(Document):
    """A job request, but for a scenario sent with it."""

    kind: JobKind = "plan"
    scenario_id: Maybe[Id] = None
    scenario_version: Maybe[VersionNumber] = None
    options: Maybe[Options] = None
    baseline_job_id: Maybe[Id] = None
    as_of: Maybe[Moment] = None
    cargo: Maybe[Cargo] = None
    what_if: Maybe[Annotated[list[Move], Field(min_length=1)]] = None
    actuals: Maybe[Actuals] = None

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
    A trial has `baseline_job_id` and `what_if`. `actuals` are first added to the stored scenario.
    """

    scenario: Maybe[Scenario] = None


class JobError(Answer):
    code: str
    message: str


class Job(Answer):
    """`progress` runs from 0 to 1. A search that finds no feasible plan has still `succeeded`.

    Of a plan, `optimal` says that it is proven best, and `bound` is a proven upper limit on profit.
    A `trial` is never the scenario's plan; keeping it ends its being one.
    """

    id: str
    kind: JobKind
    status: JobStatus
    progress: float
    best_profit: float | None
    feasible: bool | None
    optimal: bool | None
    bound: float | None
    gap_percent: float | None
    has_result: bool
    error: JobError | None
    scenario_id: str
    scenario_version: int
    scenario_name: str | None
    schedule_id: str | None
    baseline_job_id: str | None
    as_of: datetime | None
    cargo: Cargo | None
    what_if: list[Move] | None
    trial: bool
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
    via: list[str]
    points: list[tuple[float, float]]


class RouteMap(Answer):
    """The ports that have a position, and one path for each way that a plan sails between two of them."""

    ports: list[MapPort]
    paths: list[SeaPath]
