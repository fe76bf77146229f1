"""Closes the gap between the best plan and the bound.

A plan within a gap `g` of the root's bound has no route whose reduced cost is above `g`. So every such
route is listed, and set partitioning either finds the best plan or shows that `g` must be wider.
"""

from collections.abc import Iterable
from math import inf

import numpy as np

from laycan.solver.model.draft import Draft
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.tramp.auto.incumbent import Incumbent
from laycan.solver.search.tramp.columns.diving import Diver
from laycan.solver.search.tramp.columns.drafts import draft_of
from laycan.solver.search.tramp.columns.effort import Effort, OutOfReachError
from laycan.solver.search.tramp.columns.generation import Generation, Root
from laycan.solver.search.tramp.columns.partition.branching import Brancher
from laycan.solver.search.tramp.columns.partition.cuts import NO_CUTS
from laycan.solver.search.tramp.columns.partition.relaxation import Relaxation
from laycan.solver.search.tramp.columns.partition.tree import Tree
from laycan.solver.search.tramp.columns.pool import Pool
from laycan.solver.search.tramp.columns.routes.building import Costs
from laycan.solver.search.tramp.columns.routes.pricer import Pricer

# The share of the effort within which the root must be found.
_ROOT_SHARE = 0.7
_FIRST_GAP = 6e-4
_ROUNDING = 1e-14
# By how much the gap widens, up to so many routes. It goes straight to the best plan when that is near.
_WIDENINGS = ((300, 4.0), (10_000, 2.0), (inf, 1.45))
_NEAR = 1.4
# Once listing is costly, a glance beyond the gap may find a plan that spares it a wider one than it needs.
_COSTLY_ROUTES, _GLANCE_GAP, _GLANCE_NODES = 80_000, 2.5, 50


class Proof:
    """Costs are those of `Costs`. No plan costs less than `lower`, and routes that cost `upper` are known."""

    def __init__(self, problem: Problem, best: Incumbent, run: Run, costs: Costs) -> None:
        self._problem, self._best, self._run, self._costs = problem, best, run, costs
        self.lower, self.upper, self._tolerance = -inf, self._cost_of_best, 0.0
        # The routes that the last linear program liked best: part of a good plan, should the proof not end.
        self.suggestion: Draft | None = None
        # A cost that rules a choice out need not be larger, and would blunt the arithmetic if it were.
        self._prohibitive = 2 * min(abs(self.upper), costs.dearest_plan) + 1
        self._alone = np.append(
            np.minimum(costs.leaving, self._prohibitive), costs.market.vessels["idle_cost"]
        )

    @property
    def _cost_of_best(self) -> float:
        return inf if (profit := self._best.profit) is None else self._costs.most_earned - profit

    @property
    def is_complete(self) -> bool:
        return abs(self._cost_of_best - self.lower) <= 2 * self._tolerance

    @property
    def bound(self) -> float | None:
        """On profit. One that the plan in hand breaks is a fault, and is not claimed."""
        if self.is_complete:
            return self._best.profit
        return self._costs.most_earned - self.lower if -inf < self.lower < self._cost_of_best else None

    def pursue(self, effort: Effort) -> None:
        """Until no routes beat the best. Failing that, it dives for good plans."""
        pricer = Pricer(self._costs.market, effort)
        generation = Generation(pricer, self._alone, effort, self._raise_lower)
        try:
            with effort.at_most(_ROOT_SHARE):
                root = self._find_root(generation)
            self._close_gap(pricer, root, effort)
        except OutOfReachError:
            if not generation.is_under_way:
                raise
            self._dive(Pricer(self._costs.market, effort) if pricer.is_full else pricer, generation, effort)

    def _dive(self, pricer: Pricer, generation: Generation, effort: Effort) -> None:
        diver = Diver(pricer, generation, effort, self._run.seed)
        try:
            for plan in diver.plans():
                self._take(plan, [np.arange(len(plan))])
                effort.note_gain()
        finally:
            self._suggest(diver.so_far, np.arange(len(diver.so_far)))

    def _close_gap(self, pricer: Pricer, root: Root, effort: Effort) -> None:
        gap, cuts, worths = _FIRST_GAP * root.scale, NO_CUTS, root.duals[len(self._problem.cargoes) :]
        while self.lower < (enough := min(self.upper, self._prohibitive) - root.tolerance):
            gap = enough - root.bound if root.bound + _NEAR * gap >= enough else gap
            routes, _ = pricer.every_route(worths + gap + root.tolerance)
            cuts = self._partition(root, routes, gap, cuts, effort)
            gap *= next(factor for most, factor in _WIDENINGS if len(routes) < most)

    def _find_root(self, generation: Generation) -> Root:
        try:
            for root in generation.roots():
                self._tolerance = root.tolerance + _ROUNDING * abs(self._costs.most_earned)
                self._raise_lower(root.bound)
        finally:
            if generation.is_under_way:
                self._suggest(generation.master.routes, generation.master.favourites)
        return root

    def _partition(self, root: Root, routes: Pool, gap: float, cuts: Table, effort: Effort) -> Table:
        """Find the best plan within the gap, if there is one. It returns cuts to begin the next with."""
        pool, height = Pool.joined([Pool.of_single_rows(self._alone), routes]), len(self._alone)
        relaxation = Relaxation(pool, pool.reduced_costs(root.duals), height, root.tolerance, effort)
        brancher = Brancher(relaxation, self._costs.market.vessels["fleet"], self._run.seed)
        tree = Tree(relaxation, brancher, cuts, gap + root.tolerance / 4)
        try:
            self._take(pool, tree.partitions(at_once=effort.threads))
        finally:
            self._raise_lower(root.bound + tree.bound)
            self._suggest(pool, tree.favourites)
        if len(routes) > _COSTLY_ROUTES and self.upper - root.bound > _NEAR * gap:
            ceiling = min(_GLANCE_GAP * gap, self.upper - root.bound - root.tolerance)
            glance = Tree(relaxation, brancher, tree.root_cuts, ceiling)
            self._take(pool, glance.partitions(_GLANCE_NODES, effort.threads))
        return tree.root_cuts

    def _take(self, pool: Pool, partitions: Iterable[Table]) -> None:
        for columns in partitions:
            self._best.offer(draft_of(self._problem, pool, columns))
            self.upper = min(self.upper, float(pool.costs[columns].sum()))

    def _suggest(self, pool: Pool, favourites: Table) -> None:
        if len(favourites):
            self.suggestion = draft_of(self._problem, pool, pool.without_clashes(favourites))

    def _raise_lower(self, cost: float) -> None:
        self.lower = max(self.lower, cost)
        if (bound := self.bound) is not None:
            self._run.bounded(bound)
