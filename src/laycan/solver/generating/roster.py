"""A plain schedule kept while generating, as evidence that the fleet can do all it must."""

from collections.abc import Iterator
from itertools import pairwise
from math import inf
from typing import NamedTuple

from laycan.solver.generating.atlantic import distance_nm


class Shipment(NamedTuple):
    """Loading starts from `ready` to `cancelling` and discharge by `due`; each takes `handling_hours`."""

    origin: str
    destination: str
    ready: float
    cancelling: float
    due: float
    handling_hours: float


class _Voyage(NamedTuple):
    begins: float
    ends: float
    origin: str
    destination: str


class Roster:
    """Each vessel carries one shipment at a time, and a booking is never moved."""

    def __init__(self) -> None:
        self._speeds: list[float] = []
        self._voyages: list[list[_Voyage]] = []

    def add_vessel(self, open_port: str, open_at: float, speed_knots: float) -> None:
        self._speeds.append(speed_knots)
        self._voyages.append([_Voyage(-inf, open_at, open_port, open_port)])

    def book(self, *shipments: Shipment) -> bool:
        """Books all of them, or none."""
        before = [list(voyages) for voyages in self._voyages]
        for shipment in shipments:
            earliest = min(self._openings(shipment), default=None)
            if earliest is None:
                self._voyages = before
                return False
            voyage, vessel = earliest
            self._voyages[vessel] = sorted([*self._voyages[vessel], voyage])
        return True

    def _openings(self, shipment: Shipment) -> Iterator[tuple[_Voyage, int]]:
        origin, destination, ready, cancelling, due, handling = shipment
        never = _Voyage(inf, inf, destination, destination)
        for vessel, (speed, voyages) in enumerate(zip(self._speeds, self._voyages, strict=True)):
            for last, following in pairwise([*voyages, never]):
                begins = max(ready, last.ends + distance_nm(last.destination, origin) / speed)
                arrives = begins + handling + distance_nm(origin, destination) / speed
                onward = arrives + handling + distance_nm(destination, following.origin) / speed
                if begins <= cancelling and arrives <= due and onward <= following.begins:
                    yield _Voyage(begins, arrives + handling, origin, destination), vessel
