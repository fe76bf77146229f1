"""The canals that a plan may go through or round, and the gates that shut them."""

from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from laycan.solver.geography.sphere import Floats, Position, to_vectors
from laycan.solver.geography.waterways import CLOSED

# A line over land, across each canal. The lane that crosses it is the canal, and nothing else may cross it.
_GATES: dict[str, tuple[Position, Position]] = {
    "suez": ((30.7, 31.5), (30.7, 33.2)),
    "panama": ((8.75, -80.3), (9.35, -79.1)),
    "kiel": ((54.5, 9.1), (53.9, 9.75)),
    "corinth": ((37.85, 22.88), (38.03, 23.12)),
}
CANALS = tuple(_GATES)
# The other two are too small for many merchant ships.
_OPEN_UNLESS_AVOIDED = frozenset({"suez", "panama"})
_FIRST, _LAST = np.moveaxis(to_vectors([*_GATES.values(), *CLOSED.values()]), 1, 0)
_NORMALS = np.cross(_FIRST, _LAST)


def canal_named(name: str) -> str:
    """`suez` for `Suez` or `Suez Canal`."""
    return name.casefold().removesuffix("canal").strip(" _-")


def open_canals(listed: Collection[str], avoided: Collection[str]) -> frozenset[str]:
    return _OPEN_UNLESS_AVOIDED.union(map(canal_named, listed)).difference(map(canal_named, avoided))


def gate_crossings(a: Floats, b: Floats) -> Floats:
    """The share of the way from `a` to `b` at which it crosses each gate, or NaN. Closed waterways follow."""
    before, after = a @ _NORMALS.T, b @ _NORMALS.T
    normals = np.cross(a, b)
    crosses = (before * after < 0) & ((normals @ _FIRST.T) * (normals @ _LAST.T) < 0)
    # Two great circles also meet on the far side of the earth.
    crosses &= (a + b) @ _FIRST.T > 0
    return np.where(crosses, before / np.where(crosses, before - after, 1), np.nan)


def crosses_a_gate(a: Floats, b: Floats) -> NDArray[np.bool_]:
    return np.asarray(~np.isnan(gate_crossings(a, b)).all(axis=-1))
