"""Land or sea, on a grid of two miles made from Natural Earth (scripts/build_land_mask.py).

Rivers and lakes count as land.
"""

from functools import cache
from importlib import resources

import numpy as np
from numpy.typing import NDArray

from laycan.solver.geography.sphere import Floats, along, distance_nm, to_vectors

CELLS_PER_DEGREE = 30
_ROUGH_CELLS = 3


@cache
def _bits() -> NDArray[np.uint8]:
    with resources.files(__package__).joinpath("land.npz").open("rb") as file:
        return np.asarray(np.load(file)["land"])


def is_land(lat: Floats, lon: Floats, cells: int = 1) -> NDArray[np.bool_]:
    """With `cells`, a square of that many a side counts as what lies at its centre."""
    per_degree = CELLS_PER_DEGREE // cells
    row = np.clip(((90 - lat) * per_degree).astype(int), 0, 180 * per_degree - 1) * cells + cells // 2
    column = np.floor((lon + 180) * per_degree).astype(int) % (360 * per_degree) * cells + cells // 2
    return np.asarray(_bits()[row, column >> 3] >> (7 - (column & 7)) & 1, dtype=bool)


def overland_nm(a: Floats, b: Floats) -> Floats:
    """Roughly how much of the straight line from each `a` to each `b` lies over land."""
    return np.asarray(is_land(*along(a, b, 100), _ROUGH_CELLS).mean(axis=-1) * distance_nm(a, b))


def land_crossed_nm(a: Floats, b: Floats, samples: int = 150) -> tuple[Floats, Floats]:
    """The land on each straight line: all of it, and what has sea on both sides and so is no port's shore."""
    land = is_land(*along(a, b, samples))
    shore = np.logical_and.accumulate(land, -1) | np.logical_and.accumulate(land[..., ::-1], -1)[..., ::-1]
    miles = distance_nm(a, b)
    return land.mean(axis=-1) * miles, (land & ~shore).mean(axis=-1) * miles


def land_share(position: tuple[float, float], radius_nm: float) -> float:
    """1 where there is no sea within the radius, and 0 where there is no land."""
    steps = np.linspace(-radius_nm, radius_nm, 41) / 60
    stretch = 1 / max(np.cos(np.radians(position[0])), 0.05)
    lat, lon = np.meshgrid(position[0] + steps, position[1] + steps * stretch)
    inside = distance_nm(to_vectors(np.stack([lat, lon], axis=-1)), to_vectors(position)) <= radius_nm
    return float(is_land(lat[inside], lon[inside]).mean())
