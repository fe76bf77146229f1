"""Routes in bulk, as columns of figures."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laycan.solver.search.mip.milp import Floats

Ints = NDArray[np.int64]
HASH_FACTOR = 6_364_136_223_846_793_005


@dataclass
class Routes:
    """One row for each route, begun or complete. The last five have a column for each demand, or deadline.

    `node` is its place on its own trail, and `rough_node` on that of the rough listing.
    `itinerary` is a hash of the ports called. `taken` and `aboard` are masks of shipments, and `room` is the
    least that is aboard. `stowed`, `delivered` and `timely` are the most that could be.
    """

    node: Ints
    rough_node: Ints
    port: Ints
    itinerary: Ints
    ready: Floats
    profit: Floats
    taken: Ints
    aboard: Ints
    room: Floats
    loadings: Ints
    parcels: Ints
    stowed: Floats
    delivered: Floats
    timely: Floats

    def __len__(self) -> int:
        return len(self.node)

    def where(self, chosen: NDArray[Any]) -> "Routes":
        rows = np.flatnonzero(chosen) if chosen.dtype == np.bool_ else chosen
        return Routes(*(getattr(self, field.name).take(rows, axis=0) for field in fields(self)))

    @staticmethod
    def joined(parts: list["Routes"]) -> "Routes":
        return Routes(
            *(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(Routes))
        )


def runs(*keys: Ints) -> tuple[Ints, Ints]:
    """An order in which rows with the same keys stand together, and where each such run begins."""
    digest = np.zeros(len(keys[0]), np.int64)
    for key in keys:
        digest = (digest ^ key ^ (key >> 32)) * HASH_FACTOR
        digest ^= digest >> 29
    order = np.argsort(digest, kind="stable")
    is_first = np.arange(len(order)) == 0
    for key in keys:
        is_first[1:] |= np.diff(key[order]) != 0
    return order, np.flatnonzero(is_first)
