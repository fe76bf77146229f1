"""The sea lanes: searoute's, mended where they cross land, with rivers added and the canals cut."""

import json
from dataclasses import dataclass
from functools import cache
from importlib import resources
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components
from searoute.data.marnet_dict import edge_list

from laycan.solver.geography.canals import CANALS, gate_crossings
from laycan.solver.geography.sphere import Floats, Position, between, distance_nm, to_vectors
from laycan.solver.geography.waterways import ADDED, RIVERS

Lane = tuple[Position, Position]
_ICEBOUND = "northwest"
# The share of a canal's lane that is cut out on each side of its gate.
_GAP = 1e-3


@dataclass(frozen=True)
class Network:
    """`ends` has the two nodes of each lane, and `gates` the two that each of `CANALS` joins."""

    points: Floats
    ends: NDArray[np.intp]
    gates: NDArray[np.intp]


@cache
def network() -> Network:
    lanes = unmended_lanes()
    # Made by scripts/mend_lanes.py: each lane that crosses land, with the turning points that clear it.
    for first, *turns, last in json.loads(resources.files(__package__).joinpath("bends.json").read_bytes()):
        if lanes.pop((tuple(first), tuple(last)), False):
            lanes |= dict.fromkeys(pairwise(map(tuple, [first, *turns, last])), True)
    return _cut_at_canals(*_numbered(list(lanes)))


def unmended_lanes() -> dict[Lane, bool]:
    """In a fixed order. searoute's longitudes run past 180, so each place is given one name."""
    lanes = {
        (a, b): True
        for (lon, lat), neighbours in edge_list.items()
        for (other_lon, other_lat), lane in neighbours.items()
        if (a := _place(lat, lon)) < (b := _place(other_lat, other_lon)) and lane.get("passage") != _ICEBOUND
    }
    places = list(dict.fromkeys(place for lane in lanes for place in lane))
    points = to_vectors(places)

    def nearest(position: Position) -> Position:
        return places[int((points @ to_vectors(position)).argmax())]

    for course in RIVERS.values():
        lanes |= dict.fromkeys(pairwise([nearest(course[0]), *course]), True)
        places, points = [*places, *course], np.vstack([points, to_vectors(course)])
    for course in ADDED.values():
        lanes |= dict.fromkeys(pairwise([nearest(course[0]), *course[1:-1], nearest(course[-1])]), True)
    return {lane: True for lane in lanes if lane[0] != lane[1]}


def _place(lat: float, lon: float) -> Position:
    return lat, lon if -180 <= lon < 180 else round((lon + 180) % 360 - 180, 6)


def _numbered(lanes: list[Lane]) -> tuple[Floats, NDArray[np.intp]]:
    numbers: dict[Position, int] = {}
    ends = np.array([[numbers.setdefault(place, len(numbers)) for place in lane] for lane in lanes])
    return to_vectors(list(numbers)), ends


def _cut_at_canals(points: Floats, ends: NDArray[np.intp]) -> Network:
    crossings = gate_crossings(points[ends[:, 0]], points[ends[:, 1]])
    usable = np.isnan(crossings[:, len(CANALS) :]).all(axis=1)
    ends, crossings = ends[usable], crossings[usable]
    gates = len(points) + np.arange(2 * len(CANALS)).reshape(-1, 2)
    for canal, (near, far) in enumerate(gates):
        [lane] = np.flatnonzero(~np.isnan(crossings[:, canal]))
        first, last = ends[lane]
        shares = crossings[lane, canal] + np.array([-_GAP, _GAP])
        points = np.vstack([points, between(points[first], points[last], shares)])
        ends = np.vstack([ends, [far, last]])
        ends[lane] = first, near
    # No port must be joined to lanes that lead nowhere.
    part = connected_components(lane_matrix(points, ends), directed=False)[1]
    return Network(points, ends[part[ends[:, 0]] == np.bincount(part).argmax()], gates)


def lane_matrix(points: Floats, ends: NDArray[np.intp]) -> csr_array:
    """The miles between neighbouring nodes, both ways. A last, spare node is for the port to start from."""
    a, b = ends.T
    miles = distance_nm(points[a], points[b])
    size = len(points) + 1
    return csr_array((np.r_[miles, miles], (np.r_[a, b], np.r_[b, a])), shape=(size, size))
