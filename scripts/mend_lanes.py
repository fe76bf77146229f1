"""Checks every sea lane against the coastline, and writes the bends that take lanes round the land.

python scripts/mend_lanes.py

It lists the lanes that still cross land and that a passage could use as a short cut. Each is a strait that
the grid does not show, a ship canal, or else belongs in `CLOSED` of geography/waterways.py.
"""

import json
from pathlib import Path

import numpy as np
from scipy.sparse.csgraph import dijkstra

from laycan.solver.geography.approaches import CLIPPED_NM
from laycan.solver.geography.coasting import Chart
from laycan.solver.geography.land import land_crossed_nm
from laycan.solver.geography.network import lane_matrix, network, unmended_lanes
from laycan.solver.geography.sphere import between, distance_nm, length_nm, to_degrees, to_vectors

TARGET = Path(__file__).parents[1] / "src/laycan/solver/geography/bends.json"
SAMPLES = 600
MARGIN_NM = 70


def land_nm(line: np.ndarray) -> float:
    return float(land_crossed_nm(line[:-1], line[1:], SAMPLES)[0].sum())


def bent(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """A long lane is halved at sea, so that each chart is fine enough."""
    miles = distance_nm(a, b)
    if land_nm(np.array([a, b])) < 1:
        return np.array([a, b])
    if miles > 120:
        around = between(a, b, np.linspace(0.25, 0.75, 61))
        coast = land_crossed_nm(
            between(around, a, 30 / miles * np.ones(61)), between(around, b, 30 / miles * np.ones(61))
        )[0]
        if (at_sea := np.flatnonzero(coast == 0)).size:
            middle = around[at_sea[abs(at_sea - 30).argmin()]]
            return np.vstack([bent(a, middle)[:-1], bent(middle, b)])
    return Chart(a, miles + MARGIN_NM).way_to(b)


def bends() -> list[list]:
    found = []
    for lane in unmended_lanes():
        a, b = to_vectors(lane)
        land = land_crossed_nm(a, b, SAMPLES)[0]
        if land > CLIPPED_NM:
            line = bent(a, b)
            if (
                land_nm(line) < min(land / 2, CLIPPED_NM)
                and length_nm(line) < 2 * distance_nm(a, b) + MARGIN_NM
            ):
                turns = np.column_stack(to_degrees(line[1:-1])).round(3).tolist()
                found.append([lane[0], *turns, lane[1]])
    return found


def short_cuts_over_land() -> list[str]:
    points, ends = network().points, network().ends
    a, b = points[ends.T]
    land = land_crossed_nm(a, b, SAMPLES)[0]
    found = []
    for lane in np.flatnonzero(land > 2.5):
        others = lane_matrix(points, np.delete(ends, lane, axis=0))
        saved = dijkstra(others, indices=ends[lane, 0])[ends[lane, 1]] - distance_nm(a[lane], b[lane])
        if np.isfinite(saved) and (saved > 40 or land[lane] > CLIPPED_NM):
            where = np.column_stack(to_degrees(points[ends[lane]])).round(6).tolist()
            found.append(f"{where}: {land[lane]:.0f} nm of land, saves {saved:.0f} nm")
    return sorted(found)


if __name__ == "__main__":
    TARGET.write_text("[\n" + ",\n".join(map(json.dumps, bends())) + "\n]\n")
    print("\n".join(short_cuts_over_land()))
