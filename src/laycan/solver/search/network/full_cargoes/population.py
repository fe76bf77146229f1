"""Lists that roll forward side by side. The better ones take the place of the worse.

In a small, tight fleet a stretch of the plan settles early, well or badly, and longer annealing does not
help. Over a year one list is bound to settle badly somewhere; of many, some do well at each stretch.
"""

from collections.abc import Iterator
from operator import itemgetter

from laycan.solver.search.jit.tables import Table
from laycan.solver.search.network.full_cargoes.tables import Programme

# One in so many is replaced at each selection.
_REPLACED = 4


def adopt(p: Programme, voyages: Table) -> None:
    p.voyages[: len(voyages)], p.lengths["voyages"] = voyages, len(voyages)


class Population:
    def __init__(self, p: Programme, voyages: Table, size: int) -> None:
        self._p = p
        self._members = [(0.0, voyages)] * size

    @property
    def best(self) -> Table:
        return min(self._members, key=itemgetter(0))[1]

    def in_turn(self) -> Iterator[None]:
        """Put each list into the tables, for the caller to anneal."""
        p = self._p
        for member, (_, voyages) in enumerate(self._members):
            adopt(p, voyages)
            yield
            count = int(p.lengths["voyages"])
            self._members[member] = float(p.records["objective"][count + 1]), p.voyages[:count].copy()

    def select(self) -> None:
        ranked, replaced = sorted(self._members, key=itemgetter(0)), len(self._members) // _REPLACED
        self._members = ranked[:replaced] + ranked[: len(ranked) - replaced]
