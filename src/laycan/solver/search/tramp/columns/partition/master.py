"""The linear program of column generation."""

import numpy as np

from laycan.solver.model.problem import Floats
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.tramp.columns.effort import Effort
from laycan.solver.search.tramp.columns.partition.cuts import NO_CUTS, Columns
from laycan.solver.search.tramp.columns.partition.programs import Program, cheapest
from laycan.solver.search.tramp.columns.pool import Pool

# Columns for each row: when there are more than the most, the dearest are dropped.
_MOST_COLUMNS, _COLUMNS_KEPT = 10, 6
# Rows that ask for slightly different amounts keep the simplex method from stalling.
_JITTER = 1e-6


class Master:
    """`alone` is the cost of covering each row by itself."""

    def __init__(self, alone: Floats, effort: Effort) -> None:
        self.alone, self.duals, self._effort = alone, alone, effort
        self.routes = Pool.of_single_rows(alone[:0])
        # The routes in its solution, from the most nearly whole, and their values.
        self.favourites: Table = np.zeros(0, np.int64)
        self.values = np.zeros(0)
        self._rhs = 1 + _JITTER * np.random.default_rng(0).random(len(alone))
        self._basis: Table = -1 - np.arange(len(alone))

    @property
    def cost(self) -> float:
        return float(self.duals.sum())

    def solve(self, more: Pool, tolerance: float) -> None:
        routes, height = Pool.joined([self.routes, more]), len(self.alone)
        columns, every = Columns(routes.starts, routes.rows, height, NO_CUTS), np.arange(len(routes))
        program = Program(columns, every, np.append(self.alone, routes.costs), self._rhs, tolerance)
        program.start_from(self._basis)
        program.solve(self._effort)
        self.routes, self._basis, self.duals = routes, program.basis, program.lp.duals
        if len(routes) > _MOST_COLUMNS * height:
            basic = self._basis >= 0
            kept = np.union1d(
                cheapest(every, program.lp.reduced[height:], _COLUMNS_KEPT * height), self._basis[basic]
            )
            self.routes, self._basis[basic] = routes.only(kept), kept.searchsorted(self._basis[basic])
        order = np.argsort(-program.lp.values, kind="stable")
        order = order[self._basis[order] >= 0]
        self.favourites, self.values = self._basis[order], program.lp.values[order]
