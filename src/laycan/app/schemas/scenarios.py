"""Stored scenarios, and changes to their parts."""

from datetime import datetime
from typing import Any

from pydantic import Field

from laycan.app.schemas.common import Answer
from laycan.app.schemas.jobs import VersionNumber
from laycan.solver.model.fields import Document, Id, Maybe, Moment
from laycan.solver.model.scenario import (
    Canal,
    Cargo,
    Fuel,
    InventoryPair,
    Leg,
    Port,
    Scenario,
    Storage,
    Vessel,
)


class Counts(Answer):
    ports: int
    legs: int
    vessels: int
    cargoes: int
    storages: int
    inventory_pairs: int


class ScenarioSummary(Answer):
    """One version of a scenario, made at `updated_at`."""

    id: str
    version: int
    name: str | None
    counts: Counts
    created_at: datetime
    updated_at: datetime


class StoredScenario(ScenarioSummary):
    scenario: Scenario


class UploadedScenario(ScenarioSummary):
    """`notes` tells what the reader inferred, such as the order of day and month."""

    notes: list[str]


class RollRequest(Document):
    """Moments are UTC where they have no offset. The baseline is the scenario's latest plan unless named."""

    start: Moment
    end: Maybe[Moment] = None
    baseline_job_id: Maybe[Id] = None


class RolledScenario(ScenarioSummary):
    """`job_id` is a finished job that holds the rest of the plan, to replan from."""

    job_id: str


class Example(Answer):
    name: str
    title: str | None
    vessels: int
    cargoes: int
    storages: int
    inventory_pairs: int


class Upserts(Document):
    """Each replaces, whole, the one with its id, or is added at the end."""

    ports: list[Port] = []
    legs: list[Leg] = []
    vessels: list[Vessel] = []
    cargoes: list[Cargo] = []
    storages: list[Storage] = []
    inventory_pairs: list[InventoryPair] = []
    fuels: list[Fuel] = []
    canals: list[Canal] = []


class LegId(Document):
    """A leg is known by its ends, in order, its vessel and its canals."""

    from_: Id = Field(alias="from")
    to: Id
    vessel: Maybe[Id] = None
    via: Maybe[list[Id]] = None


class CanalId(Document):
    id: Id
    vessel: Maybe[Id] = None


class Removals(Document):
    ports: list[Id] = []
    legs: list[LegId] = []
    vessels: list[Id] = []
    cargoes: list[Id] = []
    storages: list[Id] = []
    inventory_pairs: list[Id] = []
    fuels: list[Id] = []
    canals: list[CanalId] = []


class ScenarioEdit(Document):
    """Applied all together or not at all. `set` gives top-level fields new values, and null clears one.

    With `base_version`, it is refused if what it touches has been changed since that version.
    """

    base_version: Maybe[VersionNumber] = None
    set: dict[str, Any] = {}
    upsert: Upserts = Upserts()
    remove: Removals = Removals()
