"""Port positions and sea paths, for drawing a result on a map."""

import json
from collections.abc import Iterator
from typing import Any

from laycan.app.documents.parts import without_legs
from laycan.app.documents.reading import stored_scenario
from laycan.app.schemas.jobs import MapPort, RouteMap, SeaPath
from laycan.solver.geography import Position, locate, sea_path
from laycan.solver.model.chart import Via
from laycan.solver.model.scenario import Scenario


def draw_map(document: str, result: str) -> str:
    scenario = stored_scenario(without_legs(document))
    positions = {port.id: position for port in scenario.ports if (position := locate(port))}
    ports = [
        MapPort(id=port.id, name=port.name, lat=positions[port.id][0], lon=positions[port.id][1])
        for port in scenario.ports
        if port.id in positions
    ]
    paths = [
        SeaPath.model_validate(
            {"from": a, "to": b, "via": via, "points": _line(positions[a], positions[b], via, scenario)}
        )
        for a, b, via in sorted(set(_passages(scenario, json.loads(result))))
        if a in positions and b in positions
    ]
    return RouteMap(ports=ports, paths=paths).model_dump_json(by_alias=True)


def _passages(scenario: Scenario, result: dict[str, Any]) -> Iterator[tuple[str, str, Via]]:
    open_ports = {vessel.id: vessel.open_port for vessel in scenario.vessels}
    arms = [result.get("vmi", result), result.get("like_for_like") or {}, *result.get("coa", ())]
    for plan in filter(None, (arm.get("plan", arm) for arm in arms)):
        for route in plan["routes"]:
            here = open_ports.get(route["vessel"], "")
            for call in route["calls"]:
                if (there := call["port"]) != here:
                    yield min(here, there), max(here, there), tuple(call.get("passage", {}).get("via", ()))
                here = there


def _line(origin: Position, destination: Position, via: Via, scenario: Scenario) -> list[tuple[float, float]]:
    """Straight where no sea lane joins the two, as on a lake."""
    points: list[tuple[float, float]] = []
    listed = [canal.id for canal in scenario.canals or ()]
    path = sea_path(origin, destination, scenario.avoid_canals or (), listed=listed, via=via)
    for lat, lon in path or [origin, destination]:
        turns = round((points[-1][0] - lon) / 360) if points else 0
        points.append((round(lon + 360 * turns, 4), round(lat, 4)))
    return points
