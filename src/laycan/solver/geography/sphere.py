"""Great circles, on points kept as unit vectors so that the date line is nothing special."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
# Latitude and longitude, in degrees. searoute has them the other way round.
Position = tuple[float, float]
EARTH_RADIUS_NM = 3440.07


def to_vectors(positions: ArrayLike) -> Floats:
    """The last axis holds latitude and longitude."""
    lat, lon = np.moveaxis(np.radians(np.asarray(positions, dtype=float)), -1, 0)
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)


def to_degrees(points: Floats) -> tuple[Floats, Floats]:
    x, y, z = np.moveaxis(points, -1, 0)
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def distance_nm(a: Floats, b: Floats) -> Floats:
    chord = np.linalg.norm(a - b, axis=-1)
    return np.asarray(2 * EARTH_RADIUS_NM * np.arcsin(np.minimum(chord / 2, 1)))


def between(a: Floats, b: Floats, share: Floats) -> Floats:
    """The points of the arc from `a` to `b` that lie over each `share` of its chord."""
    points = a + (b - a) * share[..., np.newaxis]
    return np.asarray(points / np.linalg.norm(points, axis=-1, keepdims=True))


def along(a: Floats, b: Floats, samples: int) -> tuple[Floats, Floats]:
    """The latitudes and longitudes of points spread over each arc, in a new last axis."""
    shares = (np.arange(samples) + 0.5) / samples
    return to_degrees(a[..., np.newaxis, :] + (b - a)[..., np.newaxis, :] * shares[:, np.newaxis])


def length_nm(line: Floats) -> float:
    return float(distance_nm(line[:-1], line[1:]).sum())


def apart_nm(a: Position, b: Position) -> float:
    return float(distance_nm(to_vectors(a), to_vectors(b)))
