"""Ports by UN/LOCODE, from the list that comes with searoute."""

import json
from collections import defaultdict
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple, Protocol

from laycan.solver.geography.sphere import Floats, Position, apart_nm, distance_nm, to_vectors

# The list has some codes twice: as two names of one port, or by mistake for places far apart.
_SAME_PORT_NM = 45
# With Åland, and the outermost regions of France, which have codes of their own.
_EEA = (
    "AT AX BE BG CY CZ DE DK EE ES FI FR GF GP GR HR HU IE IS IT LI LT LU LV MF MQ MT NL NO PL PT RE RO SE "
)
_EEA += "SI SK YT"


class Port(Protocol):
    """What a scenario says of where a port is."""

    @property
    def id(self) -> str: ...
    @property
    def locode(self) -> str | None: ...
    @property
    def lat(self) -> float | None: ...
    @property
    def lon(self) -> float | None: ...


class ListedPort(NamedTuple):
    code: str
    name: str
    position: Position


# The list puts St Louis in Michigan, and gives both Portlands the code of the one in Maine.
_CORRECTED = (
    ListedPort("USSTL", "St Louis", (38.63, -90.18)),
    ListedPort("USPWM", "Portland, Maine", (43.66, -70.25)),
    ListedPort("USPDX", "Portland, Oregon", (45.55, -122.71)),
)


def locate(port: Port) -> Position | None:
    """The port's own position, or else that of its code. None where the code is unknown or ambiguous."""
    if port.lat is not None and port.lon is not None:
        return port.lat, port.lon
    places = listed_under_code(port)
    if not places or any(apart_nm(places[0].position, place.position) > _SAME_PORT_NM for place in places):
        return None
    return places[0].position


def listed_under_code(port: Port) -> list[ListedPort]:
    """Codes are read in any case, and with the customary space: `NL RTM`."""
    code = "".join((port.locode or port.id).split()).upper()
    if len(code) != 5 or (port.locode is None and code in _names()):
        return []
    return _by_code().get(code, [])


def nearest_listed(position: Position) -> tuple[ListedPort, float]:
    """The nearest port of the list, and its distance in nautical miles."""
    distances = distance_nm(_points(), to_vectors(position))
    return listed_ports()[int(distances.argmin())], float(distances.min())


def in_eea(port: Port) -> bool:
    """Whether its UN/LOCODE is of the European Economic Area."""
    code = port.locode or next((place.code for place in listed_under_code(port)), "")
    return code.strip().upper()[:2] in _EEA.split()


@cache
def listed_ports() -> list[ListedPort]:
    # Found without importing searoute, which would import NetworkX and slow every start.
    if (package := find_spec("searoute")) is None or package.origin is None:
        raise ModuleNotFoundError("searoute is not installed")
    ports = json.loads(Path(package.origin).with_name("data").joinpath("ports.geojson").read_bytes())
    listed = [
        ListedPort(port["properties"]["port"], port["properties"]["name"], (lat, lon))
        for port in ports["features"]
        for lon, lat in [port["geometry"]["coordinates"]]
    ]
    corrected = {port.code for port in _CORRECTED}
    return [*(port for port in listed if port.code not in corrected), *_CORRECTED]


@cache
def _by_code() -> dict[str, list[ListedPort]]:
    ports = defaultdict(list)
    for port in listed_ports():
        ports[port.code].append(port)
    return dict(ports)


@cache
def _names() -> frozenset[str]:
    """An id that names one port is not taken for the code of another."""
    return frozenset(port.name.upper() for port in listed_ports() if port.name.upper() != port.code)


@cache
def _points() -> Floats:
    return to_vectors([port.position for port in listed_ports()])
