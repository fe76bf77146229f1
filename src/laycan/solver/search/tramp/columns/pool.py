"""Routes as the columns of a set-partitioning problem, whose rows are the cargoes and then the vessels."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from laycan.solver.model.problem import Floats
from laycan.solver.search.jit.tables import Table


@dataclass(frozen=True)
class Pool:
    """Column j has the `rows` from `starts[j]` to `starts[j + 1]`, and two `stops` for each.

    A route's last row is its vessel's. A column with one row leaves that cargo, or that vessel idle.
    """

    costs: Floats
    starts: Table
    rows: Table
    stops: Table

    def __len__(self) -> int:
        return len(self.costs)

    @property
    def last_rows(self) -> Table:
        return self.rows.take(self.starts[1:] - 1)

    @classmethod
    def of(cls, costs: Floats, ends: Table, stops: Table) -> "Pool":
        return cls(costs, np.append(0, ends // 2).astype(np.uint32), stops[stops & 1 == 0] >> 1, stops)

    @classmethod
    def of_single_rows(cls, costs: Floats) -> "Pool":
        return cls.of(costs, 2 * np.arange(1, len(costs) + 1), np.arange(2 * len(costs), dtype=np.uint16))

    @classmethod
    def joined(cls, pools: Sequence["Pool"]) -> "Pool":
        if len(pools) == 1:
            return pools[0]
        offsets = np.cumsum([0, *(len(pool.rows) for pool in pools)], dtype=np.uint32)
        starts = [pool.starts[:-1] + offset for pool, offset in zip(pools, offsets, strict=False)]
        return cls(
            np.concatenate([pool.costs for pool in pools]),
            np.concatenate([*starts, offsets[-1:]]),
            np.concatenate([pool.rows for pool in pools]),
            np.concatenate([pool.stops for pool in pools]),
        )

    def only(self, columns: Table) -> "Pool":
        lengths = 2 * np.diff(self.starts)[columns].astype(np.int64)
        ends = lengths.cumsum()
        entries = np.repeat(2 * self.starts[columns] - (ends - lengths), lengths) + np.arange(lengths.sum())
        return Pool.of(self.costs[columns], ends, self.stops[entries])

    def renumbered(self, numbers: Table) -> "Pool":
        """Row r becomes `numbers[r]`."""
        stops = (2 * numbers[self.stops >> 1] + (self.stops & 1)).astype(np.uint16)
        return Pool(self.costs, self.starts, numbers[self.rows].astype(np.uint16), stops)

    def within(self, kept: Table) -> "Pool":
        """The columns that have only rows that are `kept`, which are numbered afresh."""
        inside = np.logical_and.reduceat(kept[self.rows], self.starts[:-1]) if len(self) else kept[:0]
        return self.only(np.flatnonzero(inside)).renumbered(kept.cumsum() - 1)

    def reduced_costs(self, duals: Floats) -> Floats:
        return self.costs - np.add.reduceat(duals[self.rows], self.starts[:-1]) if len(self) else self.costs

    def without_clashes(self, columns: Table) -> Table:
        """Each of these that shares no row with one taken before it."""
        covered: set[int] = set()
        taken = []
        for column in columns.tolist():
            if covered.isdisjoint(rows := self.rows_of(column).tolist()):
                covered.update(rows)
                taken.append(column)
        return np.array(taken, np.int64)

    def rows_of(self, column: int) -> Table:
        return self.rows[self.starts[column] : self.starts[column + 1]]

    def stops_of(self, column: int) -> Table:
        """Without the two that stand for the vessel."""
        return self.stops[2 * self.starts[column] : 2 * self.starts[column + 1] - 2]
