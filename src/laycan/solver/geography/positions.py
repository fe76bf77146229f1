"""Catches positions that cannot be a port's."""

from functools import lru_cache

from laycan.solver.errors import suggestion
from laycan.solver.geography.land import land_share
from laycan.solver.geography.ports import (
    Port,
    listed_ports,
    listed_under_code,
    locate,
    nearest_listed,
)
from laycan.solver.geography.sphere import Position, apart_nm

_COAST_NM = 50
_AT_PORT_NM = 15
_NEAR_NM = 30
# The list's positions are rough, and some are of the town and not the terminal.
_SAME_CODE_NM = 120
# A listed port this near a lane is taken to be on a river that leads to it.
_UPRIVER_NM = 100


def position_fault(port: Port) -> str | None:
    """Why no distance can be estimated from the position or code that a port gives, and how to mend it."""
    position = locate(port)
    if position is None:
        return None if port.locode is None else _code_fault(port)
    places, swapped = listed_under_code(port), (position[1], position[0])
    if places and all(apart_nm(position, place.position) > _SAME_CODE_NM for place in places):
        for place in places:
            if abs(swapped[0]) <= 90 and apart_nm(swapped, place.position) <= _COAST_NM:
                return _swap_advice(position, place.name)
    return _implausible(position)


def _code_fault(port: Port) -> str:
    if places := listed_under_code(port):
        where = " and ".join(f"{p.name} ({p.position[0]:.2f}, {p.position[1]:.2f})" for p in places)
        return f"the UN/LOCODE {port.locode!r} is listed for both {where}; give lat and lon"
    code = (port.locode or "").strip().upper()
    hint = suggestion(code, (p.code for p in listed_ports() if p.code[:2] == code[:2]), cutoff=0.8)
    return f"the UN/LOCODE {port.locode!r} is not in the list of ports; correct it, or give lat and lon{hint}"


@lru_cache(maxsize=4096)
def _implausible(position: Position) -> str | None:
    land = land_share(position, _COAST_NM)
    if 0 < land < 1:
        return None
    is_listed = nearest_listed(position)[1] <= _NEAR_NM
    if is_listed if land == 0 else _nearest_lane_nm(position) <= (_UPRIVER_NM if is_listed else _NEAR_NM):
        return None
    if abs(position[1]) <= 90:
        port, distance = nearest_listed((position[1], position[0]))
        if distance <= _AT_PORT_NM:
            return _swap_advice(position, port.name, "far inland" if land else "in the open sea")
    # The open sea may be meant: an offshore field, or a place to wait for orders.
    if land == 0:
        return None
    return (
        f"lat {position[0]:g}, lon {position[1]:g} is far inland, on no waterway that is known here; check "
        "that they are not swapped and that south and west are negative, or else give this port's legs"
    )


def _nearest_lane_nm(position: Position) -> float:
    from laycan.solver.geography.approaches import nearest_lane_nm

    return nearest_lane_nm(position)


def _swap_advice(position: Position, name: str, place: str = "") -> str:
    lat, lon = position
    return (
        f"latitude and longitude look swapped: lat {lat:g}, lon {lon:g} is {place or f'far from {name}'}, "
        f"while lat {lon:g}, lon {lat:g} is at {name}; swap them"
    )
