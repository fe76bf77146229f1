"""Catches positions that cannot be a port's."""

import re
from functools import cache, lru_cache

from laycan.solver.errors import suggestion
from laycan.solver.geography.land import land_share
from laycan.solver.geography.names import described, ports_like
from laycan.solver.geography.port_list import ListedPort, location, main_ports, region_names
from laycan.solver.geography.ports import Port, candidates, code_of, locate
from laycan.solver.geography.sphere import Floats, Position, apart_nm, distance_nm, to_vectors

_COAST_NM = 50
_AT_PORT_NM = 15
_NEAR_NM = 30
# The list's positions are rough, and some are of the town and not the terminal.
_SAME_CODE_NM = 120
# A listed port this near a lane is taken to be on a river that leads to it.
_UPRIVER_NM = 100
_CANDIDATES_TOLD = 6
_SHORTEST_GUESSED = 5


def position_fault(port: Port) -> str | None:
    """Why no distance can be estimated from the position or code that a port gives, and how to mend it."""
    position = locate(port)
    if position is None:
        return None if port.locode is None else why_unlocated(port)
    places, swapped = candidates(port), (position[1], position[0])
    if port.lat is None:
        if _implausible(position) is None:
            return None
        fix = "name the sea port that is meant, or give this port's legs"
        return f"{described(places[0])} lies inland, on no waterway that is known here; {fix}"
    if places and all(apart_nm(position, place.position) > _SAME_CODE_NM for place in places):
        for place in places:
            if abs(swapped[0]) <= 90 and apart_nm(swapped, place.position) <= _COAST_NM:
                return _swap_advice(position, place.name)
    return _implausible(position)


def why_unlocated(port: Port) -> str:
    """Why a port has no position, and how to give it one."""
    code, places = code_of(port), candidates(port)
    if code and places:
        where = " and ".join(f"{p.name} ({p.position[0]:.2f}, {p.position[1]:.2f})" for p in places)
        return f"the UN/LOCODE {code!r} is listed for both {where}; give lat and lon"
    if places:
        where = " or ".join(map(described, places[:_CANDIDATES_TOLD]))
        return f"{port.name or port.id!r} may be {where}; give the one that is meant as `locode`"
    if code and (entry := location(code)):
        return f"the UN/LOCODE {code!r} is {entry.name}, but has no sound position; give lat and lon"
    if code or (re.fullmatch(r"[A-Z]{2}[A-Z2-9]{3}", port.id) and port.id[:2] in region_names()):
        code = code or port.id
        hint = suggestion(code, (known for known in main_ports() if known[:2] == code[:2]), cutoff=0.8)
        return f"the UN/LOCODE {code!r} is not in the list of ports; correct it, or give lat and lon{hint}"
    name = port.name or port.id
    like = ports_like(name)[:1] if len(name) >= _SHORTEST_GUESSED else []
    hint = "".join(f"; did you mean {described(place)}?" for place in like)
    return f"no port is listed as {name!r}; give its `locode`, or `lat` and `lon`{hint}"


@lru_cache(maxsize=4096)
def _implausible(position: Position) -> str | None:
    land = land_share(position, _COAST_NM)
    if 0 < land < 1:
        return None
    is_listed = _nearest_listed(position)[1] <= _NEAR_NM
    if is_listed if land == 0 else _nearest_lane_nm(position) <= (_UPRIVER_NM if is_listed else _NEAR_NM):
        return None
    if abs(position[1]) <= 90:
        port, distance = _nearest_listed((position[1], position[0]))
        if distance <= _AT_PORT_NM:
            return _swap_advice(position, port.name, "far inland" if land else "in the open sea")
    # The open sea may be meant: an offshore field, or a place to wait for orders.
    if land == 0:
        return None
    return (
        f"lat {position[0]:g}, lon {position[1]:g} is far inland, on no waterway that is known here; check "
        "that they are not swapped and that south and west are negative, or else give this port's legs"
    )


def _nearest_listed(position: Position) -> tuple[ListedPort, float]:
    """The nearest main port, and its distance in nautical miles."""
    ports, points = _main_points()
    distances = distance_nm(points, to_vectors(position))
    return ports[int(distances.argmin())], float(distances.min())


@cache
def _main_points() -> tuple[list[ListedPort], Floats]:
    ports = [port for places in main_ports().values() for port in places]
    return ports, to_vectors([port.position for port in ports])


def _nearest_lane_nm(position: Position) -> float:
    from laycan.solver.geography.approaches import nearest_lane_nm

    return nearest_lane_nm(position)


def _swap_advice(position: Position, name: str, place: str = "") -> str:
    lat, lon = position
    return (
        f"latitude and longitude look swapped: lat {lat:g}, lon {lon:g} is {place or f'far from {name}'}, "
        f"while lat {lon:g}, lon {lat:g} is at {name}; swap them"
    )
