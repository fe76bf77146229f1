"""Shortest passages over searoute's network of sea lanes.

`searoute.searoute` answers one pair at a time, and moves each end to the nearest node in degrees without
counting the way there. We take its network, join a port to the lanes around it, and search once per port.
"""

import math
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, vstack
from scipy.sparse.csgraph import connected_components, dijkstra
from searoute.data.marnet_dict import edge_list

from laycan.solver.geography.land import overland_nm
from laycan.solver.geography.ports import Position
from laycan.solver.geography.rivers import RIVERS
from laycan.solver.geography.sphere import Floats, between, distance_nm, to_degrees, to_vectors

# searoute's label for a canal also covers the gulf that leads to it, where there are ports.
# So only the lane nearest this point of the canal is closed.
_MID_CANAL = {"suez": (30.7, 32.35), "panama": (9.07, -79.67)}
_ICEBOUND = "northwest"
_LANES_TRIED = 32
# In choosing where a port joins the lanes, a mile over land counts as this many more.
_OVERLAND_PENALTY = 3
# Other lanes are joined too if they are at most this much further, and no more land is in the way.
_FURTHER_LANES_NM = 60
# The grid is coarse, so a berth can lie a few miles inside what it calls land.
_SHORE_NM = 8
_LONGEST_SHORTCUT_NM = 300
# A straight line stands for the river below an inland port only up to this length.
_LONGEST_RIVER_NM = 250
# A sparse matrix takes a length of zero for no lane, and the lanes across the date line have none.
_TINY_NM = 1e-6


@dataclass(frozen=True)
class _Approach:
    """How a port joins the lanes: the miles to each of `nodes`, and the point `foot` of its own `lane`."""

    point: Floats
    nodes: NDArray[np.intp]
    miles: Floats
    lane: int
    foot: Floats


class SeaLanes:
    def __init__(self, avoid: tuple[str, ...]) -> None:
        self._points, self._ends, labels = _network()
        closed = [self._canal_lane(canal, labels) for canal in avoid]
        self._ends = np.delete(self._ends, closed, axis=0) if closed else self._ends
        # Closing lanes can cut others off, and no port must be joined to those.
        part = connected_components(self._matrix(), directed=False)[1]
        self._ends = self._ends[part[self._ends[:, 0]] == np.bincount(part).argmax()]
        self._graph = self._matrix()
        self._from, self._to = self._points[self._ends[:, 0]], self._points[self._ends[:, 1]]

    def distances_nm(self, destinations: dict[Position, list[Position]]) -> dict[Position, list[float]]:
        """From each origin to each of its destinations; infinite where there is no way."""
        places = set(destinations).union(*destinations.values())
        approaches = {place: self._approach(place) for place in places}
        found = {}
        for origin, ends in destinations.items():
            start = approaches[origin]
            reach = self._search(start)[0]
            found[origin] = [
                min(_by_lanes(reach, approaches[end])[0], _shortcut_nm(start, approaches[end]))
                for end in ends
            ]
        return found

    def path(self, origin: Position, destination: Position) -> list[Position]:
        start, end = self._approach(origin), self._approach(destination)
        reach, previous = self._search(start)
        miles, node = _by_lanes(reach, end)
        if (shortcut := _shortcut_nm(start, end)) <= miles:
            return [origin, destination] if math.isfinite(shortcut) else []
        nodes = []
        while node < len(self._points):
            nodes.append(node)
            node = int(previous[node])
        lats, lons = (np.round(degrees, 4).tolist() for degrees in to_degrees(self._points[nodes[::-1]]))
        return [origin, *zip(lats, lons, strict=True), destination]

    def nearest_lane_nm(self, position: Position) -> float:
        point = to_vectors(position)
        return float(distance_nm(self._feet(point), point).min())

    def _canal_lane(self, canal: str, labels: NDArray[np.str_]) -> int:
        lanes = np.flatnonzero(labels == canal)
        middles = self._points[self._ends[lanes]].mean(axis=1)
        return int(lanes[distance_nm(middles, to_vectors(_MID_CANAL[canal])).argmin()])

    def _matrix(self) -> csr_array:
        a, b = self._ends.T
        miles = distance_nm(self._points[a], self._points[b]) + _TINY_NM
        # One more column than there are nodes, for the port that a search starts from.
        size = len(self._points) + 1
        return csr_array((np.r_[miles, miles], (np.r_[a, b], np.r_[b, a])), shape=(size, size))

    def _feet(self, point: Floats) -> Floats:
        """The nearest point of every lane."""
        along = self._to - self._from
        share = np.einsum("ij,ij->i", point - self._from, along) / (
            np.einsum("ij,ij->i", along, along) + 1e-18
        )
        return between(self._from, self._to, np.clip(share, 0, 1))

    def _approach(self, position: Position) -> _Approach:
        point = to_vectors(position)
        feet = self._feet(point)
        lanes = np.sort(np.argpartition(-(feet @ point), _LANES_TRIED)[:_LANES_TRIED])
        feet = feet[lanes]
        miles, overland = distance_nm(feet, point), overland_nm(point, feet)
        best = int((miles + _OVERLAND_PENALTY * overland).argmin())
        most_land = overland[best] + 1
        joined = (overland <= most_land) & (miles <= miles[best] + _FURTHER_LANES_NM)
        joined &= overland <= _LONGEST_RIVER_NM
        nodes = self._ends[lanes[joined]]
        ends = self._points[nodes]
        by_foot = miles[joined, np.newaxis] + distance_nm(feet[joined, np.newaxis], ends)
        straight = distance_nm(ends, point)
        clear = (straight < _LONGEST_SHORTCUT_NM) & (overland_nm(point, ends) <= most_land)
        lane = int(lanes[best]) if joined[best] else -1
        return _Approach(point, nodes.ravel(), np.where(clear, straight, by_foot).ravel(), lane, feet[best])

    def _search(self, start: _Approach) -> tuple[Floats, NDArray[np.intp]]:
        """The miles to every node, and the node before it."""
        port = len(self._points)
        joins = np.full(port + 1, np.inf)
        np.minimum.at(joins, start.nodes, start.miles + _TINY_NM)
        row = csr_array(np.where(np.isfinite(joins), joins, 0)[np.newaxis])
        graph = vstack([self._graph[:port], row], format="csr")
        reach, previous = dijkstra(graph, indices=port, return_predecessors=True)
        return reach, previous


def _network() -> tuple[Floats, NDArray[np.intp], NDArray[np.str_]]:
    """The nodes, the two ends of each lane, and the strait or canal that each lane is part of."""
    numbers = {node: number for number, node in enumerate(edge_list)}
    points = to_vectors([(lat, lon) for lon, lat in numbers])
    lanes = {
        (numbers[a], numbers[b]): str(lane.get("passage"))
        for a, neighbours in edge_list.items()
        for b, lane in neighbours.items()
        if numbers[a] < numbers[b] and lane.get("passage") != _ICEBOUND
    }
    for name, course in RIVERS.items():
        river = to_vectors(course)
        mouth = int(distance_nm(points, river[0]).argmin())
        lanes |= dict.fromkeys(pairwise([mouth, *range(len(points), len(points) + len(river))]), name)
        points = np.vstack([points, river])
    return points, np.array(list(lanes)), np.array(list(lanes.values()))


def _by_lanes(reach: Floats, end: _Approach) -> tuple[float, int]:
    """The miles to a port, and the node at which the lanes are left."""
    if not len(end.nodes):
        return math.inf, -1
    totals = reach[end.nodes] + end.miles
    return float(totals.min()), int(end.nodes[totals.argmin()])


def _shortcut_nm(a: _Approach, b: _Approach) -> float:
    """Neighbours need not go out to a node and back: they sail straight, or along the lane they share."""
    straight = float(distance_nm(a.point, b.point))
    if straight < _LONGEST_SHORTCUT_NM and overland_nm(a.point, b.point) <= _SHORE_NM:
        return straight
    if a.lane == b.lane >= 0:
        corners = np.array([a.point, a.foot, b.foot, b.point])
        return float(distance_nm(corners[:-1], corners[1:]).sum())
    return math.inf


@cache
def sea_lanes(avoid: tuple[str, ...]) -> SeaLanes:
    return SeaLanes(avoid)
