"""What a trial's moves do to a scenario."""

import json
from typing import Any

from laycan.app.documents.reading import Faults, content_of, valid_scenario
from laycan.app.settings import Settings
from laycan.app.store.scenarios import ScenarioContent
from laycan.solver.errors import suggestion
from laycan.solver.situation import Situation

# A `Move` as it is stored. It may also hold `allowed_vessels`: those its cargo had before it was left out.
StoredMove = dict[str, Any]
Allowed = dict[str, list[str] | None]


def allowed_vessels(document: str, cargoes: set[str]) -> Allowed:
    given = {cargo["id"]: cargo.get("allowed_vessels") for cargo in json.loads(document).get("cargoes", ())}
    return {name: given.get(name) for name in cargoes}


def settle_moves(
    document: str, asked: list[StoredMove], inherited: list[StoredMove], last_allowed: Allowed
) -> list[StoredMove]:
    """Checks the moves, and adds those of the trial that this one follows."""
    data, faults = json.loads(document), Faults()
    cargoes = [cargo["id"] for cargo in data.get("cargoes", ())]
    vessels = [vessel["id"] for vessel in data["vessels"]]
    moves: dict[str, StoredMove] = {}
    given = [(f"what_if[{place}]", move) for place, move in enumerate(asked)]
    anew = {move["cargo"] for move in asked}
    for path, move in given + [("baseline_job_id", move) for move in inherited if move["cargo"] not in anew]:
        name = move["cargo"]
        if name in moves:
            faults.add(f"{path}.cargo", f"{name} is moved twice; keep one")
        elif name not in cargoes:
            faults.add(f"{path}.cargo", f"unknown cargo {name!r}{suggestion(name, cargoes)}")
        else:
            allowed = [vessel for vessel in last_allowed[name] or () if vessel in vessels]
            moves[name] = move | {"allowed_vessels": allowed or None}
            if fault := _vessel_fault(moves[name], vessels):
                faults.add(f"{path}.vessel", fault)
    faults.raise_any()
    return list(moves.values())


def _vessel_fault(move: StoredMove, vessels: list[str]) -> str | None:
    vessel = move.get("vessel")
    if vessel is None:
        return None
    if not move["carry"]:
        return "a cargo that is left out has no vessel; remove one of the two"
    if vessel not in vessels:
        return f"unknown vessel {vessel!r}{suggestion(vessel, vessels)}"
    if vessel not in (move["allowed_vessels"] or vessels):
        return f"{vessel} is not among the `allowed_vessels` of {move['cargo']}; add it there first"
    return None


def refuse_moving_history(situation: Situation, moves: list[StoredMove], asked: int) -> None:
    """Of `moves`, the first `asked` are the request's own."""
    histories, faults = zip(situation.scenario.vessels, situation.histories, strict=True), Faults()
    carriers = {
        operation.cargo: vessel.id
        for vessel, history in histories
        for visit in history.itinerary
        for operation in visit.operations
    }
    for place, move in enumerate(moves):
        carrier = carriers.get(move["cargo"])
        if carrier and not (move["carry"] and move.get("vessel") in (None, carrier)):
            message = f"{carrier} loads {move['cargo']} before `as_of` or in the freeze; leave it there"
            faults.add(f"what_if[{place}]" if place < asked else "baseline_job_id", message)
    faults.raise_any()


def with_moves(document: str, moves: list[StoredMove]) -> str:
    """A cargo that is left out stays, with no vessel allowed, so that its relet cost still counts."""
    data, by_cargo = json.loads(document), {move["cargo"]: move for move in moves}
    for cargo in data["cargoes"]:
        if (move := by_cargo.get(cargo["id"])) is None:
            continue
        terms = {
            "allowed_vessels": move["allowed_vessels"] if move["carry"] else [],
            "pinned_vessel": move.get("vessel"),
            # A pin binds by itself, so that taking it away frees the cargo again.
            "fixed": (cargo.get("fixed") if move.get("vessel") else True) if move["carry"] else None,
        }
        for name, value in terms.items():
            cargo.pop(name, None)
            if value is not None:
                cargo[name] = value
    return json.dumps(data)


def tried_scenario(document: str, moves: list[StoredMove], settings: Settings) -> ScenarioContent:
    faults = Faults()
    with faults.under("scenario"):
        scenario = valid_scenario(json.loads(with_moves(document, moves)), settings, "scenario.")
    faults.raise_any()
    return content_of(scenario)
