"""Good plans where there are too many routes to list: fix the routes that the master likes, and price again.

A dive pays for its early choices at its end. So parts of its plan are then freed, and dived into afresh.
"""

from collections.abc import Iterator
from itertools import chain, islice
from math import inf

import numpy as np

from laycan.solver.search.jit.tables import Table
from laycan.solver.search.tramp.columns.effort import Effort
from laycan.solver.search.tramp.columns.generation import Generation
from laycan.solver.search.tramp.columns.partition.branching import Brancher
from laycan.solver.search.tramp.columns.partition.cuts import NO_CUTS
from laycan.solver.search.tramp.columns.partition.relaxation import Relaxation
from laycan.solver.search.tramp.columns.partition.tree import Tree
from laycan.solver.search.tramp.columns.pool import Pool
from laycan.solver.search.tramp.columns.routes.pricer import Pricer

# A step fixes routes that carry this share of the cargoes, and any more that are nearly whole.
_STEP, _NEARLY_WHOLE = 0.18, 0.95
# The last so many cargoes go to branch and cut, for so many nodes, over about so many listed routes.
_LAST_CARGOES, _LAST_NODES, _LAST_ROUTES = 60, 8, 2000
# Listing widens its gap by this factor, between these shares of the scale.
_WIDENING, _FIRST_GAP, _WIDEST_GAP = 1.6, 1e-3, 0.05
_FREED_CARGOES = (70, 160)
# A pass of the pricer may take this share of the effort, and these seconds.
_PASS_SHARE, _PASS_SECONDS = 0.001, 0.05
_MOST_FAILURES = 40
_ROUNDING = 1e-6


class Diver:
    """Plans are pools, of routes and of single rows. `root` has been brought near its end."""

    def __init__(self, pricer: Pricer, root: Generation, effort: Effort, seed: int) -> None:
        self._pricer, self._effort, self._random = pricer, effort, np.random.default_rng(seed)
        self._alone, self._routes, self._duals = root.master.alone, root.master.routes, root.master.duals
        self._prices = root.prices
        self._has_plan = False
        # What the latest dive has fixed, and what it favours for the rest.
        self.so_far = Pool.of_single_rows(np.zeros(0))
        self._most_seconds = min(_PASS_SHARE * effort.allowance, _PASS_SECONDS)

    def plans(self) -> Iterator[Pool]:
        """Each is better than the last."""
        plan, failures = Pool.of_single_rows(self._alone), 0
        freed = np.arange(len(plan))
        while failures < _MOST_FAILURES:
            part = self._dive(plan.only(freed))
            failures = failures + 1 if part is None else 0
            if part is None and not self._has_plan:
                return
            if part is not None:
                plan = Pool.joined([plan.only(np.delete(np.arange(len(plan)), freed)), part])
                self._has_plan = True
                yield plan
            freed = self._to_free(plan)

    def _to_free(self, plan: Pool) -> Table:
        """Mostly the routes that lose most at the root's prices, and all that is left alone."""
        losses = np.maximum(plan.reduced_costs(self._duals), 0)
        appeal = (losses + losses.mean()) * self._random.lognormal(size=len(plan))
        cargoes = np.diff(plan.starts).astype(np.int64) - 1
        order = np.argsort(np.where(cargoes, -appeal, -inf), kind="stable")
        return order[cargoes[order].cumsum() <= self._random.uniform(*_FREED_CARGOES)]

    def _dive(self, old: Pool) -> Pool | None:
        """A cheaper way to cover its rows, if one is found."""
        rows, ceiling = np.bincount(old.rows, minlength=len(self._alone)) > 0, float(old.costs.sum())
        routes = Pool.joined([self._routes, old.only(np.flatnonzero(np.diff(old.starts) > 1))])
        prices, stage = self._prices.copy(), 1
        fixed: list[Pool] = []
        while True:
            pricer, numbers = self._pricer.within(rows), np.flatnonzero(rows)
            if not (left := len(pricer.cargoes)) or not len(pricer.vessels):
                rest = Pool.of_single_rows(self._alone[rows]).renumbered(numbers)
                return Pool.joined([*fixed, rest]) if rest.costs.sum() < ceiling - _ROUNDING else None
            part = Generation(pricer, self._alone[rows], self._effort, lambda _: None)
            stage = part.resume(prices[pricer.cargoes], routes.within(rows), stage, self._most_seconds)
            master, prices[pricer.cargoes] = part.master, part.prices
            if master.cost >= ceiling:
                return None
            if left <= _LAST_CARGOES or not len(master.favourites):
                last = self._finish(pricer, part, old.within(rows), ceiling)
                return last and Pool.joined([*fixed, last.renumbered(numbers)])
            routes = master.routes.renumbered(numbers)
            chosen = routes.without_clashes(master.favourites)
            self.so_far = Pool.joined([*fixed, routes.only(chosen)])
            carried = (np.diff(routes.starts)[chosen] - 1).cumsum()
            count = max(
                np.count_nonzero(master.values > _NEARLY_WHOLE), 1 + carried.searchsorted(_STEP * left)
            )
            fixed.append(routes.only(chosen[: min(count, 1 + carried.searchsorted(left - _LAST_CARGOES))]))
            rows[fixed[-1].rows], ceiling = False, ceiling - float(fixed[-1].costs.sum())

    def _finish(self, pricer: Pricer, part: Generation, known: Pool, ceiling: float) -> Pool | None:
        alone, best = part.master.alone, None
        *_, root = part.certified()
        gap, room = _FIRST_GAP * root.scale, ceiling - root.bound - root.tolerance
        while True:
            routes, _ = pricer.every_route(root.duals[len(pricer.cargoes) :] + min(gap, room))
            if len(routes) > _LAST_ROUTES or gap >= min(room, _WIDEST_GAP * root.scale):
                break
            gap *= _WIDENING
        pool = Pool.joined([Pool.of_single_rows(alone), routes, part.master.routes, known])
        relaxation = Relaxation(
            pool, pool.reduced_costs(root.duals), len(alone), root.tolerance, self._effort
        )
        tree = Tree(relaxation, Brancher(relaxation, pricer.fleet_of, 0), NO_CUTS, room)
        # Without a plan to fall back on, it goes on until it has one.
        first = islice(tree.partitions(), 0 if self._has_plan else 1)
        for columns in chain(first, tree.partitions(_LAST_NODES)):
            best = pool.only(columns)
        return best
