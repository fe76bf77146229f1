"""Reads, upserts and removes a scenario's ports, legs, vessels, cargoes, storages and pairs."""

import json
from collections.abc import Hashable
from functools import partial
from typing import Any

from laycan.app.documents.reading import read_object
from laycan.app.documents.revision import Revision, emptied, identity, numbered
from laycan.app.errors import not_found
from laycan.app.schemas.scenarios import ScenarioEdit
from laycan.app.settings import Settings
from laycan.app.store.scenarios import ScenarioContent
from laycan.solver.model.parsing import parse_document

NOUNS = {
    "ports": "port",
    "vessels": "vessel",
    "cargoes": "cargo",
    "storages": "storage",
    "inventory_pairs": "inventory pair",
}
# Entries that only say something about an entity, and so go when it does: their list, and the field that
# names it. Commitments and history (a pin, cargo aboard, a finished operation) stay, and refuse the removal.
_NOTES: dict[str, list[tuple[str, str | None]]] = {
    "ports": [("legs", "from"), ("legs", "to"), ("vessels.allowed_ports", None)],
    "vessels": [
        ("legs", "vessel"),
        ("cargoes.allowed_vessels", None),
        ("cargoes.handling", "vessel"),
        ("actuals.positions", "vessel"),
        ("actuals.delays", "vessel"),
    ],
    "storages": [("actuals.readings", "storage")],
}


def list_part(document: str, part: str) -> str:
    return json.dumps({"items": json.loads(document)[part]})


def read_item(document: str, part: str, item_id: str) -> str:
    return json.dumps(_find(json.loads(document)[part], part, item_id))


def without_legs(document: str) -> str:
    return json.dumps(json.loads(document) | {"legs": []})


def put_item(document: str, settings: Settings, *, part: str, item_id: str, body: bytes) -> ScenarioContent:
    item, revision = {"id": item_id} | read_object(body, settings), Revision(document)
    if item["id"] != item_id:
        revision.faults.add("id", f"must be the id in the URL, {item_id!r}, or be left out")
    revision.upsert(part, [("", item | {"id": item_id})], partial(_key, part))
    return revision.finish(settings)


def remove_item(document: str, settings: Settings, *, part: str, item_id: str) -> ScenarioContent:
    revision = Revision(document)
    revision.items(part).remove(_find(revision.items(part), part, item_id))
    _drop_notes(revision, part, {item_id})
    return revision.finish(settings)


def apply_edit(document: str, settings: Settings, *, body: bytes) -> ScenarioContent:
    data, revision = read_object(body, settings), Revision(document)
    upserts = data.get("upsert", {})
    edit = parse_document(ScenarioEdit, data | {"upsert": emptied(upserts)})
    removals = edit.remove.model_dump()
    # Legs first, while those that go with a port or a vessel are still there to be named.
    _remove(revision, "legs", removals["legs"], upserts.get("legs", []))
    for part in NOUNS:
        _remove(revision, part, [{"id": item_id} for item_id in removals[part]], upserts.get(part, []))
        _drop_notes(revision, part, set(removals[part]))
    for part, items in upserts.items():
        revision.upsert(part, numbered(f"upsert.{part}", items), partial(_key, part))
    return revision.finish(settings)


def _key(part: str, item: object) -> Hashable:
    return identity(item, "from", "to", "vessel") if part == "legs" else identity(item, "id")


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
