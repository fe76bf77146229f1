"""How near a cargo comes to a place among a vessel's commitments, with all its optional work given up."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from laycan.solver.explaining.routes import Routes
from laycan.solver.explaining.stowing import rooms_left, with_voyage
from laycan.solver.explaining.works import Work, voyage_works

# A cargo is tried in so many of the gaps nearest its laycan that have room, and past so many works.
_GAPS_TRIED, _MOST_WORKS_CROSSED = 4, 6


class Squeeze(NamedTuple):
    """In the route `works`, the worst start is that of `works[worst]`, which is so many hours `late`."""

    late: float
    vessel: int
    works: list[Work]
    worst: int


def tightest_squeeze(routes: Routes, cargo: int, vessels: Sequence[int]) -> Squeeze | None:
    """None where no place has room for it."""
    squeezes = (squeeze for vessel in vessels for squeeze in _squeezes(routes, cargo, vessel))
    return min(squeezes, key=lambda squeeze: squeeze.late, default=None)


def _squeezes(routes: Routes, index: int, vessel: int) -> Iterator[Squeeze]:
    if routes.starts[vessel] is None:
        return
    cargo, kept = routes.problem.cargoes[index], [work for work in routes.works[vessel] if work.committed]
    voyage = voyage_works(routes.problem, vessel, cargo, cargo.size.least, index)
    roomy = [room >= voyage[0].room * (1 - 1e-9) for room in rooms_left(routes.timetable, vessel, kept)]
    due = sum(work.step.start <= cargo.load.window.closes for work in kept)
    gaps = sorted((gap for gap, fits in enumerate(roomy) if fits), key=lambda gap: abs(gap - due))
    for first in gaps[:_GAPS_TRIED]:
        for last in takewhile(roomy.__getitem__, range(first, len(roomy))[: _MOST_WORKS_CROSSED + 1]):
            works = with_voyage(routes.timetable, vessel, kept, voyage, first, last)
            if works and (moves := routes.timetable.fastest(vessel, works)):
                late = [move.starts - work.closes for move, work in zip(moves, works, strict=True)]
                yield Squeeze(max(late), vessel, works, late.index(max(late)))
