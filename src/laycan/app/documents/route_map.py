"""Port positions and sea paths, for drawing a result on a map."""

import json
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from laycan.app.documents.parts import without_legs
from laycan.app.documents.reading import stored_scenario
from laycan.app.schemas.jobs import MapPort, RouteMap, SeaPath
from laycan.solver.geography import Position, locate, sea_path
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
        SeaPath.model_validate({"from": a, "to": b, "points": _line(positions[a], positions[b], scenario)})
        for a, b in sorted(set(_passages(scenario, json.loads(result))))
        if a in positions and b in positions
    ]
    return RouteMap(ports=ports, paths=paths).model_dump_json(by_alias=True)


def _passages(scenario: Scenario, result: dict[str, Any]) -> Iterator[tuple[str, str]]:
    open_ports = {vessel.id: vessel.open_port for vessel in scenario.vessels}
    arms = [result.get("vmi", result), *result.get("coa", ())]
    for plan in filter(None, (arm.get("plan", arm) for arm in arms)):
        for route in plan["routes"]:
            stops = [call["port"] for call in route["calls"]]
            stops.insert(0, open_ports.get(route["vessel"], ""))
            yield from ((min(a, b), max(a, b)) for a, b in pairwise(stops) if a != b)


def _line(origin: Position, destination: Position, scenario: Scenario) -> list[tuple[float, float]]:
    """Straight where no sea lane joins the two, as on a lake."""
    points: list[tuple[float, float]] = []
    for lat, lon in sea_path(origin, destination, scenario.avoid_canals or ()) or [origin, destination]:
        turns = round((points[-1][0] - lon) / 360) if points else 0
        points.append((round(lon + 360 * turns, 4), round(lat, 4)))
    return points
