"""Reads, upserts and removes the items of a scenario's lists, and sets its other fields."""

import json
from collections.abc import Hashable, Iterator
from functools import partial
from typing import Any

from laycan.app.documents.limits import COUNTED_PARTS
from laycan.app.documents.reading import read_object
from laycan.app.documents.revision import Revision, emptied, identity, numbered
from laycan.app.errors import ApiError, ErrorCode, not_found
from laycan.app.schemas.scenarios import ScenarioEdit
from laycan.app.settings import Settings
from laycan.app.store.scenarios import ScenarioContent
from laycan.solver.errors import FieldError, suggestion
from laycan.solver.model.parsing import parse_document
from laycan.solver.model.scenario import Scenario

NOUNS = {
    "ports": "port",
    "vessels": "vessel",
    "cargoes": "cargo",
    "storages": "storage",
    "inventory_pairs": "inventory pair",
    "fuels": "fuel",
}
_SETTABLE = [field for field in Scenario.model_fields if field not in (*COUNTED_PARTS, "actuals")]
# Entries that only say something about an entity, and so go when it does: their list, and the field that
# names it. Commitments and history (a pin, cargo aboard, a finished operation) stay, and refuse the removal.
_NOTES: dict[str, list[tuple[str, str | None]]] = {
    "ports": [("legs", "from"), ("legs", "to"), ("vessels.allowed_ports", None)],
    "vessels": [
        ("legs", "vessel"),
        ("canals", "vessel"),
        ("cargoes.allowed_vessels", None),
        ("cargoes.handling", "vessel"),
        ("actuals.positions", "vessel"),
        ("actuals.delays", "vessel"),
    ],
    "storages": [("actuals.readings", "storage")],
}


def list_part(document: str, part: str) -> str:
    return json.dumps({"items": json.loads(document).get(part, [])})


def read_item(document: str, part: str, item_id: str) -> str:
    return json.dumps(_find(json.loads(document).get(part, []), part, item_id))


def without_legs(document: str) -> str:
    return json.dumps(json.loads(document) | {"legs": []})


def put_item(
    document: str, settings: Settings, *, part: str, item_id: str, body: bytes, only_if_new: bool
) -> ScenarioContent:
    item, revision = {"id": item_id} | read_object(body, settings), Revision(document)
    if only_if_new and any(other["id"] == item_id for other in revision.items(part)):
        detail = f"{NOUNS[part]} {item_id!r} exists, which If-None-Match rules out"
        raise ApiError(ErrorCode.VERSION_MISMATCH, detail)
    if item["id"] != item_id:
        revision.faults.add("id", f"must be the id in the URL, {item_id!r}, or be left out")
    revision.upsert(part, [("", item | {"id": item_id})], partial(_key, part))
    return revision.finish(settings)


def remove_item(document: str, settings: Settings, *, part: str, item_id: str) -> ScenarioContent:
    revision = Revision(document)
    revision.items(part).remove(_find(revision.items(part), part, item_id))
    _drop_notes(revision, part, {item_id})
    return revision.finish(settings)


def base_version(body: bytes, settings: Settings) -> int | None:
    return _read_edit(body, settings)[0].base_version


def apply_edit(document: str, settings: Settings, *, body: bytes, base: str | None) -> ScenarioContent:
    """`base` is the document of the edit's `base_version`."""
    (edit, upserts), revision = _read_edit(body, settings), Revision(document)
    removals = edit.remove.model_dump()
    if base is not None and (clashes := list(_clashes(json.loads(base), revision.data, edit, upserts))):
        raise ApiError.of_fields(ErrorCode.EDIT_CONFLICT, clashes)
    # These first, while those that go with a port or a vessel are still there to be named.
    for part in ("legs", "canals"):
        _remove(revision, part, removals[part], upserts.get(part, []))
    for part in NOUNS:
        _remove(revision, part, [{"id": item_id} for item_id in removals[part]], upserts.get(part, []))
        _drop_notes(revision, part, set(removals[part]))
    for part, items in upserts.items():
        revision.upsert(part, numbered(f"upsert.{part}", items), partial(_key, part))
    # Last, since the removals must not walk through values that have yet to be validated.
    for field, value in edit.set.items():
        if field not in _SETTABLE:
            hint = suggestion(field, _SETTABLE) or f"; it takes {', '.join(_SETTABLE)}"
            revision.faults.add(f"set.{field}", f"is no field that `set` can change{hint}")
        elif field in upserts or removals.get(field):
            revision.faults.add(f"set.{field}", "is also in `upsert` or `remove`; keep one")
        else:
            revision.set_field(field, value)
    return revision.finish(settings)


def _read_edit(body: bytes, settings: Settings) -> tuple[ScenarioEdit, dict[str, list[Any]]]:
    """The upserts come apart, unchecked, since they are validated with the whole scenario."""
    data = read_object(body, settings)
    upserts = data.get("upsert", {})
    return parse_document(ScenarioEdit, data | {"upsert": emptied(upserts)}), upserts


def _clashes(
    base: dict[str, Any], latest: dict[str, Any], edit: ScenarioEdit, upserts: dict[str, list[Any]]
) -> Iterator[FieldError]:
    """What the edit touches and others have changed, unless they changed it to the same."""
    message = f"someone else has changed this since version {edit.base_version}; read it again"
    for field, value in edit.set.items():
        if latest.get(field) not in (base.get(field), value):
            yield FieldError(f"set.{field}", message)
    for action, lists in (("upsert", upserts), ("remove", edit.remove.model_dump())):
        for part, items in lists.items():
            before, now = (
                {_key(part, item): item for item in data.get(part, ())} if items else {}
                for data in (base, latest)
            )
            for path, item in numbered(f"{action}.{part}", items):
                key = _key(part, {"id": item} if isinstance(item, str) else item)
                if now.get(key) not in (before.get(key), item):
                    yield FieldError(path, message)


def _key(part: str, item: object) -> Hashable:
    if part == "legs":
        via = item.get("via") if isinstance(item, dict) else None
        return identity(item, "from", "to", "vessel"), frozenset(
            map(str, via) if isinstance(via, list) else ()
        )
    return identity(item, "id", "vessel") if part == "canals" else identity(item, "id")


def _find(items: list[Any], part: str, item_id: str) -> Any:
    for item in items:
        if item["id"] == item_id:
            return item
    raise not_found(NOUNS[part], item_id)


def _remove(revision: Revision, part: str, doomed: list[Any], upserts: list[Any]) -> None:
    if not doomed:
        return
    items = revision.items(part)
    present, upserted = {_key(part, item) for item in items}, {_key(part, item) for item in upserts}
    for path, item in numbered(f"remove.{part}", doomed):
        if _key(part, item) in upserted:
            revision.faults.add(path, "is also in `upsert`; keep one of the two")
        elif _key(part, item) not in present:
            revision.faults.add(path, f"is not among the scenario's {part}; correct it or leave it out")
    gone = {_key(part, item) for item in doomed}
    items[:] = [item for item in items if _key(part, item) not in gone]


def _drop_notes(revision: Revision, part: str, gone: set[str]) -> None:
    for place, field in _NOTES.get(part, ()) if gone else ():
        for notes in _lists_at(revision.data, place):
            notes[:] = [note for note in notes if (note.get(field) if field else note) not in gone]


def _lists_at(data: dict[str, Any], place: str) -> list[list[Any]]:
    outer, _, name = place.rpartition(".")
    owners = data.get(outer, []) if outer else data
    return [owner[name] for owner in (owners if isinstance(owners, list) else [owners]) if name in owner]
