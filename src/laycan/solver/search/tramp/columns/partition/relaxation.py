"""A node of branch and cut, and its linear relaxation."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from laycan.solver.model.problem import Floats
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.tramp.columns.effort import Effort, OutOfReachError
from laycan.solver.search.tramp.columns.partition.cuts import NO_CUTS, Columns
from laycan.solver.search.tramp.columns.partition.programs import Program, cheapest, united
from laycan.solver.search.tramp.columns.pool import Pool

_COLUMNS_PER_ROW = 12
_WHOLE = 1e-6
_WORK_PER_COLUMN = 60


@dataclass(frozen=True)
class Node:
    """The columns still `allowed`, and a basis in which none of them has a negative `reduced` cost."""

    allowed: Table
    reduced: Floats
    basis: Table
    cuts: Table
    bound: float
    depth: int = 0

    def keeping(self, kept: Table) -> "Node":
        return Node(self.allowed[kept], self.reduced[kept], self.basis, self.cuts, self.bound, self.depth + 1)


class Solved(NamedTuple):
    """`whole` columns are at 1, and `parts` at their `values`."""

    node: Node
    whole: Table
    parts: Table
    values: Floats


class Relaxation:
    """`costs` must not be negative. A partition's may be overstated by a quarter of `tolerance`."""

    def __init__(self, pool: Pool, costs: Floats, height: int, tolerance: float, effort: Effort) -> None:
        self.pool, self.height, self.tolerance, self.effort = pool, height, tolerance, effort
        self.plain = Columns(pool.starts, pool.rows, height, NO_CUTS)
        # Costs that differ slightly keep the simplex method from stalling.
        self.costs = np.maximum(costs, 0) + tolerance / (4 * height) * np.random.default_rng(0).random(
            len(pool)
        )
        self._least_gain = tolerance / (16 * height)

    def root(self, cuts: Table) -> Node:
        return Node(np.arange(len(self.pool)), self.costs, -1 - np.arange(self.height + len(cuts)), cuts, 0.0)

    def program(self, node: Node, chosen: Table) -> Program:
        """Over these of its allowed columns, from its basis."""
        columns = Columns(self.pool.starts, self.pool.rows, self.height, node.cuts)
        chosen = united(chosen, node.basis[node.basis >= 0])
        costs = np.append(np.zeros(columns.height), self.costs[chosen])
        program = Program(columns, chosen, costs, np.ones(columns.height), self._least_gain / 16)
        program.lp.barred[: self.height] = True
        places = node.allowed.searchsorted(chosen).clip(max=len(node.allowed) - 1)
        program.lp.barred[columns.height :] = node.allowed[places] != chosen
        program.start_from(node.basis)
        return program

    def solve(self, node: Node, ceiling: float) -> Solved | None:
        """None where no partition costs as little as `ceiling`. Columns that no such one has are dropped.

        It is solved over the columns that look best, and again with more while others would do better.
        """
        if not len(node.allowed):
            return None
        columns, most = (
            Columns(self.pool.starts, self.pool.rows, self.height, node.cuts),
            _COLUMNS_PER_ROW * self.height,
        )
        chosen, costs = cheapest(node.allowed, node.reduced, most), self.costs[node.allowed]
        while True:
            program = self.program(node, chosen)
            program.solve(self.effort, ceiling + self.tolerance)
            duals = program.lp.duals.copy()
            duals[self.height :] = np.minimum(duals[self.height :], 0)
            reduced = costs - columns.sums(node.allowed, duals)
            self.effort.spend(_WORK_PER_COLUMN * len(reduced))
            # This holds for any duals, since a partition has no more columns than there are rows.
            bound = float(duals.sum() + self.height * min(0.0, reduced.min()))
            if bound > ceiling:
                return None
            more = united(chosen, cheapest(node.allowed, reduced, most // 2))
            if reduced.min() >= -self._least_gain or len(more) == len(chosen):
                break
            chosen = more
        if program.objective >= ceiling + self.tolerance:
            raise OutOfReachError
        return self._read(node, program, reduced, bound, bound + reduced <= ceiling)

    def _read(self, node: Node, program: Program, reduced: Floats, bound: float, kept: Table) -> Solved:
        """Cuts that have gone slack are dropped."""
        basis, values = program.basis, program.lp.values
        is_slack = basis < -self.height
        cuts = np.delete(node.cuts, -1 - self.height - basis[is_slack], axis=0)
        solved = Node(
            node.allowed[kept], reduced[kept], basis[~is_slack], cuts, max(bound, node.bound), node.depth
        )
        is_whole, is_used = values > 1 - _WHOLE, (basis >= 0) & (values > _WHOLE)
        return Solved(
            solved, basis[is_used & is_whole], basis[is_used & ~is_whole], values[is_used & ~is_whole]
        )

    def with_cuts(self, node: Node, cuts: Table) -> Node:
        slacks = -1 - self.height - len(node.cuts) - np.arange(len(cuts))
        basis, cuts = np.append(node.basis, slacks), np.concatenate([node.cuts, cuts])
        return Node(node.allowed, node.reduced, basis, cuts, node.bound, node.depth)

    def covers(self, columns: Table) -> Table:
        """By `[column, row]`."""
        ends, rows = self.plain.gathered(columns)
        covers = np.zeros((len(columns), self.height), np.bool_)
        covers[ends.searchsorted(np.arange(len(rows)), side="right"), rows] = True
        return covers
