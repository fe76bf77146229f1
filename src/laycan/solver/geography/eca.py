"""The sulphur emission control areas of MARPOL Annex VI, as they stand from March 2027.

The outlines are sketches, good to some tens of miles at sea, and run freely over land.
"""

from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from laycan.solver.geography.sphere import Floats, Position, along, distance_nm

_CELLS_PER_DEGREE = 10
_SAMPLES = 32
# fmt: off
_AREAS: dict[str, list[Position]] = {
    "Baltic and North Sea": [
        (48.5, -5), (50.1, -5), (51, -3), (52.5, -2), (55, -2.5), (56.3, -4.3), (58.5, -4), (62, -4), (62, 8),
        (66.5, 20), (66.5, 31), (58, 33), (51, 20), (50, 9), (47.3, 8), (48.5, 2),
    ],
    "Norwegian Sea": [
        (62, 8), (62, 1.4), (64.4, -0.5), (66.5, 2), (68.5, 5.5), (70.5, 7), (72.5, 11), (74.3, 20),
        (74.5, 28), (73.7, 37), (70.3, 32.1), (69.7, 30.8), (66.5, 20),
    ],
    "Mediterranean": [
        (36.2, -6), (35.8, -5.9), (33, -3), (29.5, 19), (30.5, 30), (31.2, 32), (31.2, 32.7), (30.8, 35),
        (37.3, 37), (39.6, 28), (40, 26.2), (40.7, 26.9), (41.5, 26.5), (46.5, 14), (44, 3), (40, -3),
    ],
    "North America, with the Canadian Arctic": [
        (32.5, -117.1), (32.6, -117.8), (31.1, -118.6), (30.5, -121.8), (32.4, -123.8), (35.2, -125.7),
        (39, -128.5), (42.8, -129.1), (46.2, -128.8), (48.5, -132.7), (51.9, -137.7), (53.5, -138.3),
        (56.6, -142.8), (58.9, -153.3), (62, -152), (62, -141), (73, -141), (78, -128), (85, -90), (83, -58),
        (78.5, -73.5), (75, -73), (69, -60.5), (66, -57.7), (62, -57.5), (60, -56.7), (54.2, -50.4),
        (52.3, -48.1), (48, -47.6), (44.9, -48.7), (43.4, -52), (42.6, -56), (40.6, -60), (40.1, -64.1),
        (37.8, -69.4), (36.5, -71), (33.3, -72.3), (30.2, -77.3), (28.3, -76.7), (28.3, -79.2), (24.7, -79.9),
        (23.9, -81), (23.8, -83), (25.2, -86.5), (26.3, -87), (25.7, -88.4), (26, -93.5), (26, -97.2),
    ],
    "Hawaii": [
        (22.5, -153), (25, -157), (25.5, -160.5), (24, -163), (21.5, -164), (19, -162.5), (17.5, -159),
        (15.6, -156), (16.5, -153), (19.5, -151.3),
    ],
    "US Caribbean": [(17.3, -67.5), (19.2, -67.5), (19.2, -65), (18.4, -64.65), (17.3, -64.3), (17, -65.5)],
}
# fmt: on


def eca_nm(a: Floats, b: Floats) -> Floats:
    """How much of the straight line from each `a` to each `b` lies in an area."""
    lat, lon = along(a, b, _SAMPLES)
    rows, columns = _mask().shape
    row = np.minimum(((lat + 90) * _CELLS_PER_DEGREE).astype(int), rows - 1)
    inside = _mask()[row, ((lon + 180) * _CELLS_PER_DEGREE).astype(int) % columns]
    return np.asarray(inside.mean(axis=-1) * distance_nm(a, b))


@cache
def _mask() -> NDArray[np.bool_]:
    """Going east along a row, each outline crossed swaps outside and inside."""
    crossings = np.zeros((180 * _CELLS_PER_DEGREE, 360 * _CELLS_PER_DEGREE), dtype=bool)
    for outline in _AREAS.values():
        corners = (np.array([*outline, outline[0]]) + np.array([90, 180])) * _CELLS_PER_DEGREE - 0.5
        for (y0, x0), (y1, x1) in pairwise(corners):
            rows = np.arange(int(np.ceil(min(y0, y1))), int(np.ceil(max(y0, y1))))
            crossings[rows, np.ceil(x0 + (x1 - x0) * (rows - y0) / (y1 - y0 or 1)).astype(int)] ^= True
    return np.logical_xor.accumulate(crossings, axis=1)
