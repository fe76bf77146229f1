"""Which listed port a scenario's port is: by its UN/LOCODE, or else by its name."""

from functools import cache
from typing import Protocol

from laycan.solver.geography.names import SAME_PORT_NM, described, distinct, ports_named
from laycan.solver.geography.port_list import ListedPort, location, main_ports, ports_under
from laycan.solver.geography.sphere import Position, apart_nm

# With Åland, and the outermost regions of France, which have codes of their own.
_EEA = (
    "AT AX BE BG CY CZ DE DK EE ES FI FR GF GP GR HR HU IE "
    "IS IT LI LT LU LV MF MQ MT NL NO PL PT RE RO SE SI SK YT"
)


class Port(Protocol):
    """What a scenario says of where a port is."""

    @property
    def id(self) -> str: ...
    @property
    def name(self) -> str | None: ...
    @property
    def locode(self) -> str | None: ...
    @property
    def lat(self) -> float | None: ...
    @property
    def lon(self) -> float | None: ...


def locate(port: Port) -> Position | None:
    """The port's own position, or else that of its code or name. None where that is unknown or ambiguous."""
    if port.lat is not None and port.lon is not None:
        return port.lat, port.lon
    places = candidates(port)
    return places[0].position if len(places) == 1 else None


def in_eea(port: Port) -> bool:
    """Whether its UN/LOCODE, given or found by name, is of the European Economic Area."""
    codes = [code] if (code := code_of(port)) else [place.code for place in candidates(port)]
    return bool(codes) and all(code[:2] in _EEA.split() for code in codes)


def port_notes(port: Port) -> str | None:
    """What a port was taken to be, where that was not plain from its code."""
    places = candidates(port)
    if len(places) != 1 or port.locode or code_of(port) in main_ports():
        return None
    return f"port {port.id} was taken to be {described(places[0])}; if it is another, give its `locode`"


def candidates(port: Port) -> tuple[ListedPort, ...]:
    """The distinct places that its code or name may mean. A name must agree with a given position."""
    if code := code_of(port):
        return distinct(ports_under(code))
    named = ports_named(port.name or "") or ports_named(port.id)
    if port.lat is None or port.lon is None:
        return named
    return tuple(place for place in named if apart_nm(place.position, (port.lat, port.lon)) <= SAME_PORT_NM)


def code_of(port: Port) -> str | None:
    """Codes are read in any case, and with the customary space: `NL RTM`."""
    code = "".join((port.locode or port.id).split()).upper()
    if port.locode:
        return code
    if len(code) != 5 or code in _names():
        return None
    # Many a word is the code of some small port, so there it takes capitals.
    return code if code in main_ports() or (port.id.isupper() and location(code)) else None


@cache
def _names() -> frozenset[str]:
    """An id that names one port is not taken for the code of another."""
    names = ((port.name.upper(), code) for code, ports in main_ports().items() for port in ports)
    return frozenset(name for name, code in names if name != code)
