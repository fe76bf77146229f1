"""How a port joins the lanes, and how neighbouring ports do without them."""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from laycan.solver.geography.canals import crosses_a_gate
from laycan.solver.geography.coasting import Chart
from laycan.solver.geography.eca import eca_nm
from laycan.solver.geography.land import land_crossed_nm, overland_nm
from laycan.solver.geography.network import network
from laycan.solver.geography.sphere import Floats, Position, between, distance_nm, to_vectors

_LANES_TRIED = 32
# In choosing where a port joins the lanes, a mile over land counts as this many more.
_OVERLAND_PENALTY = 3
# Other lanes are joined too if they are at most this much further, and no more land is in the way.
_FURTHER_LANES_NM = 60
# Positions and the grid are rough, so a berth can lie a few miles inside what counts as land,
# and a line may clip an islet or a headland.
CLIPPED_NM = 8
# But a line between neighbours must not cut an isthmus.
_ISTHMUS_NM = 4
LONGEST_SHORTCUT_NM = 300
# A straight line stands for the river below an inland port only up to this length.
_LONGEST_RIVER_NM = 250
_CHART_MARGIN_NM = 100


@dataclass(frozen=True)
class Approach:
    """The line `way_out` leads from the port to open water, and from there each of `turns` to a node.

    `miles` and `eca_miles` are from the port to each of `nodes`. `foot` is the nearest point of its `lane`.
    """

    way_out: Floats
    turns: Floats
    nodes: NDArray[np.intp]
    miles: Floats
    eca_miles: Floats
    lane: int
    foot: Floats


@lru_cache(maxsize=4096)
def approach(position: Position) -> Approach:
    direct = _joined(to_vectors([position]))
    point = direct.way_out[0]
    land = land_crossed_nm(point, direct.foot)[0]
    if direct.lane >= 0 and land > CLIPPED_NM:
        way = _way_to_a_lane(point, float(distance_nm(point, direct.foot)) + _CHART_MARGIN_NM)
        gates = crosses_a_gate(way[:-1], way[1:])
        if land_crossed_nm(way[:-1], way[1:])[0].sum() < land - CLIPPED_NM / 2 and not gates.any():
            return _joined(way)
    return direct


def nearest_lane_nm(position: Position) -> float:
    point = to_vectors(position)
    return float(distance_nm(_feet(point), point).min())


def shortcut(a: Approach, b: Approach) -> Floats | None:
    """Neighbours need not go out to a node and back: they sail straight, or along the lane they share."""
    line = np.array([a.way_out[0], b.way_out[0]])
    near = distance_nm(*line) < LONGEST_SHORTCUT_NM and overland_nm(*line) <= CLIPPED_NM
    if near and land_crossed_nm(line[0], line[1])[1] <= _ISTHMUS_NM and not crosses_a_gate(*line):
        return line
    return np.vstack([a.way_out, a.foot, b.foot, b.way_out[::-1]]) if a.lane == b.lane >= 0 else None


@cache
def _chords() -> tuple[Floats, Floats, Floats]:
    """Each lane's two ends, and the step between them over its length squared."""
    first, last = network().points[network().ends.T]
    return first, last, (last - first) / (((last - first) ** 2).sum(axis=1, keepdims=True) + 1e-18)


def _feet(point: Floats) -> Floats:
    """The nearest point of every lane."""
    first, last, steps = _chords()
    return between(first, last, np.clip(np.einsum("ij,ij->i", point - first, steps), 0, 1))


def _nearest_lanes(point: Floats) -> tuple[NDArray[np.intp], Floats]:
    feet = _feet(point)
    lanes = np.sort(np.argpartition(-(feet @ point), _LANES_TRIED)[:_LANES_TRIED])
    return lanes, feet[lanes]


def _way_to_a_lane(point: Floats, radius_nm: float) -> Floats:
    chart = Chart(point, radius_nm)
    lanes, feet = _nearest_lanes(point)
    first, last, _ = _chords()
    on_lanes = between(first[lanes, np.newaxis], last[lanes, np.newaxis], np.linspace(0, 1, 30))
    targets = np.vstack([feet, on_lanes.reshape(-1, 3)])
    way = chart.way_to(targets[chart.costs(targets).argmin()])
    # From the last turn the lanes are in sight, unless none of them is straight ahead.
    in_sight = land_crossed_nm(way[-2], _joined(way[:-1]).foot)[0] <= _ISTHMUS_NM
    return way[:-1] if in_sight else way


def _joined(way_out: Floats) -> Approach:
    point = way_out[-1]
    lanes, feet = _nearest_lanes(point)
    miles = distance_nm(feet, point)
    overland = np.where(crosses_a_gate(point, feet), np.inf, overland_nm(point, feet))
    best = int((miles + _OVERLAND_PENALTY * overland).argmin())
    most_land = min(overland[best] + 1, _LONGEST_RIVER_NM)
    # The rough grid can miss a whole headland. On a river, all of the line counts as land.
    most_crossed = 1.5 * land_crossed_nm(point, feet[best])[0] + CLIPPED_NM

    def clear(ends: Floats) -> NDArray[np.bool_]:
        over = (overland_nm(point, ends) > most_land) | (land_crossed_nm(point, ends)[0] > most_crossed)
        return ~over & ~crosses_a_gate(point, ends)

    joined = (overland <= most_land) & (miles <= miles[best] + _FURTHER_LANES_NM)
    joined[joined] = clear(feet[joined])
    nodes = network().ends[lanes[joined]].ravel()
    ends = network().points[nodes]
    straight = (distance_nm(ends, point) < LONGEST_SHORTCUT_NM) & clear(ends)
    turns = np.where(straight[:, np.newaxis], point, feet[joined].repeat(2, axis=0))
    all_miles, eca_miles = (
        measure(way_out[:-1], way_out[1:]).sum() + measure(point, turns) + measure(turns, ends)
        for measure in (distance_nm, eca_nm)
    )
    lane = int(lanes[best]) if joined[best] else -1
    return Approach(way_out, turns, nodes, all_miles, eca_miles, lane, feet[best])
