"""The ways by sea between two positions: their miles, those in emission control areas, and their canals."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from laycan.solver.geography.canals import canal_named, open_canals
from laycan.solver.geography.remembering import Pair, all_ways
from laycan.solver.geography.sphere import Position


class SeaWay(NamedTuple):
    distance_nm: float
    eca_nm: float
    via: tuple[str, ...]


def sea_ways(
    ends: Sequence[Pair], listed: Collection[str] = (), avoided: Collection[str] = ()
) -> list[list[SeaWay]]:
    """For each pair of ends, its ways through and round the `listed` canals, shortest first.

    A way through a canal is given only where it is shorter than going round. `via` names only listed canals,
    in the order sailed. Figures are the same in both directions. There is no way where no lane serves an end.
    """
    usable, ids = open_canals(listed, avoided), {canal_named(canal): canal for canal in listed}
    found = []
    for (a, b), ways in zip(ends, all_ways([(min(pair), max(pair)) for pair in ends]), strict=True):
        useful: list[SeaWay] = []
        for miles, eca, canals in ways:
            if usable.issuperset(canals):
                via = tuple(ids[canal] for canal in canals if canal in ids)
                if not any(set(shorter.via) <= set(via) for shorter in useful):
                    useful.append(SeaWay(miles, eca, via if a <= b else via[::-1]))
        found.append(useful)
    return found


def sea_distances_nm(pairs: Sequence[Pair], avoid: Collection[str] = ()) -> list[float]:
    """The shortest, with no canal listed; infinite where there is no way."""
    return [ways[0].distance_nm if ways else math.inf for ways in sea_ways(pairs, (), avoid)]


def sea_path(
    origin: Position,
    destination: Position,
    avoid: Collection[str] = (),
    *,
    listed: Collection[str] = (),
    via: Collection[str] = (),
) -> list[Position]:
    """Both ends and the turning points between, longitudes from -180 to 180. Empty where there is no way.

    Of the `listed` canals, it goes through only those in `via`.
    """
    from laycan.solver.geography.lanes import path

    return path(origin, destination, open_canals(via, {*avoid, *listed}.difference(via)))
