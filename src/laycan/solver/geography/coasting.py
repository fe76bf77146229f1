"""Finds a way round the land where a straight line will not do, on a chart of the waters about it."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from laycan.solver.geography.land import CELLS_PER_DEGREE, is_land, land_crossed_nm
from laycan.solver.geography.sphere import Floats, to_degrees, to_vectors

# Not endless, since a berth may lie up a creek that the grid does not show.
LAND_WEIGHT = 20
_MOST_CELLS_EACH_WAY = 90
_STEPS = ((0, 1), (1, 0), (1, 1), (1, -1))


class Chart:
    """The cheapest way from `centre` to each cell of a square about it, counting land as much longer."""

    def __init__(self, centre: Floats, radius_nm: float) -> None:
        self._centre = centre
        self._cell_nm = max(60 / CELLS_PER_DEGREE, radius_nm / _MOST_CELLS_EACH_WAY)
        self._half = int(radius_nm / self._cell_nm)
        self._lat, self._lon = (float(degrees) for degrees in to_degrees(centre))
        self._stretch = 1 / max(np.cos(np.radians(self._lat)), 0.1)
        steps = np.arange(-self._half, self._half + 1) * self._cell_nm / 60
        lat, lon = np.meshgrid(self._lat + steps, self._lon + steps * self._stretch, indexing="ij")
        self._positions = np.stack([lat.ravel(), lon.ravel()], axis=-1)
        graph = _grid_graph(np.where(is_land(lat, lon), LAND_WEIGHT, 1) * self._cell_nm)
        self._costs, self._previous = dijkstra(
            graph, directed=False, indices=lat.size // 2, return_predecessors=True
        )

    def costs(self, points: Floats) -> Floats:
        """Infinite off the chart."""
        cells = self._cells(points)
        return np.where(cells >= 0, self._costs[cells], np.inf)

    def way_to(self, point: Floats) -> Floats:
        """Both ends and the turning points between."""
        cells = [int(self._cells(point))]
        while self._previous[cells[-1]] >= 0:
            cells.append(int(self._previous[cells[-1]]))
        return _pulled_taut(np.vstack([self._centre, to_vectors(self._positions[cells[-2:0:-1]]), point]))

    def _cells(self, points: Floats) -> NDArray[np.intp]:
        lat, lon = to_degrees(points)
        row = np.rint((lat - self._lat) * 60 / self._cell_nm)
        column = np.rint(((lon - self._lon + 180) % 360 - 180) / self._stretch * 60 / self._cell_nm)
        cells = (row + self._half) * (2 * self._half + 1) + column + self._half
        return np.where(np.maximum(abs(row), abs(column)) <= self._half, cells, -1).astype(np.intp)


def _grid_graph(weights: Floats) -> csr_array:
    size = len(weights)
    cells = np.arange(size * size).reshape(size, size)
    tails, heads, lengths = [], [], []
    for down, across in _STEPS:
        tail = cells[: size - down, max(-across, 0) : size - max(across, 0)].ravel()
        head = tail + down * size + across
        tails.append(tail)
        heads.append(head)
        lengths.append((weights.flat[tail] + weights.flat[head]) / 2 * np.hypot(down, across))
    ends = np.concatenate(tails), np.concatenate(heads)
    return csr_array((np.concatenate(lengths), ends), shape=(size * size, size * size))


def _pulled_taut(line: Floats) -> Floats:
    """Cuts every corner that can be cut without crossing more land."""
    land_so_far = np.r_[0, land_crossed_nm(line[:-1], line[1:], 4)[0].cumsum()]
    kept = [0]
    while (last := kept[-1]) < len(line) - 1:
        clear = (
            land_crossed_nm(line[last], line[last + 1 :])[0]
            <= land_so_far[last + 1 :] - land_so_far[last] + 0.5
        )
        kept.append(last + 1 + int(np.flatnonzero(clear).max(initial=0)))
    return line[kept]
