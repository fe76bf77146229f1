"""Land or sea, on a grid of a tenth of a degree made from Natural Earth (scripts/build_land_mask.py).

Rivers and lakes count as land.
"""

from functools import cache
from importlib import resources

import numpy as np
from numpy.typing import NDArray

from laycan.solver.geography.sphere import Floats, between, distance_nm, to_degrees, to_vectors

_CELLS_PER_DEGREE = 10
_SAMPLES = (np.arange(100) + 0.5) / 100


@cache
def _mask() -> NDArray[np.bool_]:
    with resources.files(__package__).joinpath("land.npz").open("rb") as file:
        return np.unpackbits(np.load(file)["land"], axis=1).view(bool)


def _is_land(lat: Floats, lon: Floats) -> NDArray[np.bool_]:
    rows, columns = _mask().shape
    row = np.clip(((90 - lat) * _CELLS_PER_DEGREE).astype(int), 0, rows - 1)
    return np.asarray(_mask()[row, np.floor((lon + 180) * _CELLS_PER_DEGREE).astype(int) % columns])


def overland_nm(a: Floats, b: Floats) -> Floats:
    """How much of the straight line from each `a` to each `b` lies over land."""
    samples = between(a[..., np.newaxis, :], b[..., np.newaxis, :], _SAMPLES)
    return np.asarray(_is_land(*to_degrees(samples)).mean(axis=-1) * distance_nm(a, b))


def land_share(position: tuple[float, float], radius_nm: float) -> float:
    """1 where there is no sea within the radius, and 0 where there is no land."""
    steps = np.linspace(-radius_nm, radius_nm, 41) / 60
    stretch = 1 / max(np.cos(np.radians(position[0])), 0.05)
    lat, lon = np.meshgrid(position[0] + steps, position[1] + steps * stretch)
    inside = distance_nm(to_vectors(np.stack([lat, lon], axis=-1)), to_vectors(position)) <= radius_nm
    return float(_is_land(lat[inside], lon[inside]).mean())
