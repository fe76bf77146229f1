"""Rebuilds src/laycan/solver/geography/land.npz from Natural Earth's coastline (public domain).

npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz
python scripts/build_land_mask.py package/land-10m.json
"""

import json
import sys
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np

CELLS_PER_DEGREE = 30
TARGET = Path(__file__).parents[1] / "src/laycan/solver/geography/land.npz"


def rings(topology: dict) -> Iterator[np.ndarray]:
    """Each coastline of a TopoJSON file, as rows of longitude and latitude."""
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]
    for geometry in topology["objects"]["land"]["geometries"]:
        for polygon in geometry["arcs"]:
            for ring in polygon:
                yield np.vstack([arcs[arc] if arc >= 0 else arcs[~arc][::-1] for arc in ring])


def land_mask(topology: dict) -> np.ndarray:
    """Rows run south from the North Pole, which is at sea: each coast crossed swaps sea and land."""
    rows, columns = 180 * CELLS_PER_DEGREE, 360 * CELLS_PER_DEGREE
    crossings = np.zeros((rows + 1, columns), dtype=np.uint8)
    for ring in rings(topology):
        xs = (np.unwrap(ring[:, 0], period=360) + 180) * CELLS_PER_DEGREE - 0.5
        ys = (90 - ring[:, 1]) * CELLS_PER_DEGREE - 0.5
        for (x0, y0), (x1, y1) in pairwise(zip(xs, ys, strict=True)):
            for column in range(int(np.ceil(min(x0, x1))), int(np.ceil(max(x0, x1)))):
                crossings[int(np.ceil(y0 + (y1 - y0) * (column - x0) / (x1 - x0))), column % columns] += 1
    return np.cumsum(crossings, axis=0, dtype=np.uint8)[:rows] % 2 == 1


if __name__ == "__main__":
    mask = land_mask(json.loads(Path(sys.argv[1]).read_text()))
    np.savez_compressed(TARGET, land=np.packbits(mask, axis=1))
