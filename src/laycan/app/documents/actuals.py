"""Adds reports of what really happened to a scenario. A report sent again replaces itself."""

import json
from collections.abc import Callable, Hashable
from datetime import UTC, tzinfo
from functools import partial
from typing import Any

from laycan.app.documents.reading import read_object
from laycan.app.documents.revision import Revision, emptied, identity, numbered
from laycan.app.settings import Settings
from laycan.app.store.scenarios import ScenarioContent
from laycan.solver.model.moments import parse_moment
from laycan.solver.model.parsing import parse_document
from laycan.solver.model.scenario import Actuals
from laycan.solver.model.zones import named_zone

Zones = dict[Hashable, tzinfo]


def read_actuals(document: str) -> str:
    return json.dumps(json.loads(document).get("actuals") or Actuals().model_dump())


def report_actuals(document: str, settings: Settings, *, body: bytes, replace: bool) -> ScenarioContent:
    return add_reports(document, settings, read_object(body, settings), replace=replace)


def add_reports(
    document: str, settings: Settings, reports: dict[str, Any], *, replace: bool = False, under: str = ""
) -> ScenarioContent:
    """`under` opens the path of each report in the request."""
    revision = Revision(document)
    parse_document(Actuals, emptied(reports))
    if replace:
        revision.data.pop("actuals", None)
    zones = _storage_zones(revision.data)
    keys: dict[str, Callable[[Any], Hashable]] = {
        "positions": lambda report: identity(report, "vessel"),
        "delays": lambda report: (identity(report, "vessel"), _instant(report, "at", zones)),
        "readings": lambda report: (identity(report, "storage"), _instant(report, "at", zones)),
        "operations": partial(_operation_key, zones),
    }
    for kind, given in reports.items():
        revision.upsert(f"actuals.{kind}", numbered(under + kind, given), keys[kind])
    return revision.finish(settings)


def _operation_key(zones: Zones, operation: object) -> Hashable:
    """A cargo or parcel is loaded once and discharged once; a network's vessel comes back again and again."""
    if isinstance(operation, dict) and (operation.get("cargo") or operation.get("parcel")):
        return identity(operation, "action", "cargo", "storage", "parcel")
    return identity(operation, "vessel", "storage", "compartment"), _instant(operation, "start", zones)


def _instant(report: Any, field: str, zones: Zones) -> Hashable:
    """One moment has many spellings."""
    try:
        return parse_moment(report[field], zones.get(identity(report, "storage"), UTC))
    except (KeyError, TypeError, ValueError, OverflowError):
        return object()


def _storage_zones(scenario: dict[str, Any]) -> Zones:
    zones = {port["id"]: named_zone(port.get("timezone", "UTC")) for port in scenario["ports"]}
    return {identity(storage, "id"): zones[storage["port"]] for storage in scenario["storages"]}
