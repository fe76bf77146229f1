"""Algorithm 3.4: quantities with which every mandatory and inventory cargo can be carried."""

from collections.abc import Sequence
from random import Random

import numpy as np

from laycan.solver.explaining.reach import Reaching
from laycan.solver.model.draft import NONE, Draft
from laycan.solver.model.problem import Problem
from laycan.solver.search.tramp.icgr.combinations import splits
from laycan.solver.search.tramp.icgr.inventory_cargoes import Combination, Inventory, Split
from laycan.solver.search.tramp.icgr.router import Router
from laycan.solver.search.tramp.icgr.routing_problem import RoutingProblem, Solution, left_inventory_cargoes
from laycan.solver.search.tramp.icgr.settings import Settings

_SHARE_OF_LIMIT = 0.5
_TRIALS_BEFORE_FALLBACKS = 10
_CHANCE_OF_EQUAL_SHARES = 0.3


class FeasibilitySearch:
    """The paper walks the whole grid. This samples it, redrawing the pairs whose cargoes were left."""

    def __init__(
        self,
        problem: Problem,
        inventories: Sequence[Inventory],
        router: Router,
        settings: Settings,
        random: Random,
    ) -> None:
        self._problem, self._inventories, self._router = problem, inventories, router
        self._settings, self._random = settings, random
        self._grids: dict[tuple[Inventory, int], list[Split]] = {}
        # Optional cargoes are ignored, and so are mandatory ones that no quantities could bring within reach.
        reaching = Reaching(problem)
        self._ignored = {
            index
            for index, cargo in enumerate(problem.cargoes)
            if cargo.aboard == NONE and (not cargo.required or reaching.reach(cargo).miss)
        }

    def feasible_combination(self, initial: Combination, start: Draft | None) -> Solution:
        """Or the least infeasible, once the trials or half of the run are spent."""
        best, tried = self._solved(initial, start), {initial}
        for trial in range(self._settings.most_feasibility_trials):
            if best.breach == 0 or self._router.exhausted or self._router.share_spent >= _SHARE_OF_LIMIT:
                break
            combination = self._redrawn(
                best, fallbacks=trial >= _TRIALS_BEFORE_FALLBACKS or self._router.share_spent > 0.1
            )
            if combination not in tried:
                tried.add(combination)
                solution = self._solved(combination, best.draft)
                best = solution if solution.breach <= best.breach else best
        return best

    def _solved(self, combination: Combination, start: Draft | None) -> Solution:
        routing = RoutingProblem(self._problem, self._inventories, combination, start, ignored=self._ignored)
        return self._router.solve([routing], until_feasible=True)[0]

    def _redrawn(self, solution: Solution, *, fallbacks: bool) -> Combination:
        sources = {source for source, _ in left_inventory_cargoes(self._inventories, solution)}
        # Another pair may be what stands in the way.
        other = self._random.choice(self._inventories) if not sources or self._random.random() < 0.5 else None
        return tuple(
            self._drawn(inventory, fallbacks)
            if inventory is other or inventory.pair.source in sources
            else split
            for inventory, split in zip(self._inventories, solution.combination, strict=True)
        )

    def _drawn(self, inventory: Inventory, fallbacks: bool) -> Split:
        pattern = self._random.choice(
            [index for index, each in enumerate(inventory.patterns) if fallbacks or not each.fallback]
        )
        if (inventory, pattern) not in self._grids:
            points, most = self._settings.grid_points, self._settings.most_splits_per_pair
            grid = [
                {each for each in np.linspace(size.least, size.most, points).tolist() if each > 0}
                for size in inventory.patterns[pattern].sizes
            ]
            self._grids[inventory, pattern] = splits(inventory, pattern, grid, most, self._random)
        on_grid = self._grids[inventory, pattern]
        if not on_grid or self._random.random() < _CHANCE_OF_EQUAL_SHARES:
            return inventory.initial_split(pattern)
        return self._random.choice(on_grid)
