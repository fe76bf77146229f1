"""A linear program over some of a pool's columns."""

from dataclasses import replace

import numpy as np

from laycan.solver.model.problem import Floats
from laycan.solver.search.jit.tables import Table, single
from laycan.solver.search.tramp.columns.effort import Effort, OutOfReachError
from laycan.solver.search.tramp.columns.partition.cuts import Columns
from laycan.solver.search.tramp.columns.partition.pivoting import dual, primal
from laycan.solver.search.tramp.columns.partition.simplex import Simplex, Standing, invert

_PIVOTS_AT_ONCE = 100
_OLDEST_INVERSE = 300
_MOST_PIVOTS_PER_ROW = 100
_WORK_TO_BUILD = 150_000
_CHANGED_BY_PIVOTS = (
    "standing",
    "barred",
    "reduced",
    "weights",
    "basis",
    "values",
    "duals",
    "norms",
    "inverse",
)


class Program:
    """Its columns are one for each row alone, and then `chosen`, which is sorted.

    A *basis* names a pool's column by its number, and the column of row r alone by -1 - r.
    """

    def __init__(self, columns: Columns, chosen: Table, costs: Floats, rhs: Floats, tolerance: float) -> None:
        height, (ends, rows) = columns.height, columns.gathered(chosen)
        self.chosen, self.height = chosen, height
        self.lp = Simplex(
            standing=single(Standing, tolerance=tolerance, work=_WORK_TO_BUILD + 8 * len(rows)),
            starts=np.concatenate([np.arange(height + 1, dtype=np.uint32), ends + np.uint32(height)]),
            rows=np.concatenate([np.arange(height, dtype=np.uint16), rows]),
            costs=costs,
            rhs=rhs,
            barred=np.zeros(len(costs), np.bool_),
            basis=np.zeros(height, np.uint32),
            inverse=np.empty((height, height)),
            **{name: np.empty(len(costs)) for name in ("reduced", "weights")},
            **{name: np.empty(height) for name in ("values", "duals", "norms", "entering", "leaving")},
        )

    @property
    def basis(self) -> Table:
        return np.append(-1 - np.arange(self.height), self.chosen)[self.lp.basis]

    @property
    def objective(self) -> float:
        return float(self.lp.standing["objective"])

    def start_from(self, basis: Table) -> None:
        self._invert(np.where(basis < 0, -1 - basis, self.height + self.chosen.searchsorted(basis)))

    def _invert(self, wanted: Table) -> None:
        """Short columns first, which keeps the inverse sparse for longest."""
        lengths = self.lp.starts[wanted + 1] - self.lp.starts[wanted]
        invert(self.lp, wanted[np.argsort(lengths, kind="stable")].astype(np.int64))

    def solve(self, effort: Effort, cutoff: float | None = None) -> None:
        """By the dual method if there is a `cutoff`, and else by the primal."""
        lp = self.lp
        for _ in range(1 + _MOST_PIVOTS_PER_ROW * self.height // _PIVOTS_AT_ONCE):
            is_done = primal(lp, _PIVOTS_AT_ONCE) if cutoff is None else dual(lp, _PIVOTS_AT_ONCE, cutoff)
            effort.spend(self.work_done())
            if is_done:
                return
            if lp.standing["age"] >= _OLDEST_INVERSE:
                self._invert(lp.basis)
        raise OutOfReachError

    def work_done(self) -> float:
        work, self.lp.standing["work"] = float(self.lp.standing["work"]), 0.0
        return work

    def twin(self) -> Simplex:
        """Tables in which to try changes."""
        own = (*_CHANGED_BY_PIVOTS, "entering", "leaving")
        return replace(self.lp, **{name: getattr(self.lp, name).copy() for name in own})

    def copy_to(self, twin: Simplex) -> None:
        for name in _CHANGED_BY_PIVOTS:
            np.copyto(getattr(twin, name), getattr(self.lp, name))


def united(columns: Table, others: Table) -> Table:
    """`np.union1d`, which hashes, and is several times slower on columns that are mostly in order."""
    both = np.sort(np.concatenate([columns, others]), kind="stable")
    return both[np.diff(both, prepend=-1) > 0]


def cheapest(columns: Table, reduced: Floats, most: int) -> Table:
    """At most so many, in their order."""
    if len(columns) <= most:
        return columns
    return columns[np.flatnonzero(reduced <= np.partition(reduced, most)[most])[: 2 * most]]
