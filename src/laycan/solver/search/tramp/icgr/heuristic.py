"""Algorithm 3.1: turn the inventories into cargoes, route them, and try other quantities."""

from collections import defaultdict
from collections.abc import Sequence
from random import Random

from laycan.solver.model.draft import Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.jit.threads import Threads
from laycan.solver.search.tramp.icgr.clusters import ClusterSelection, k_means
from laycan.solver.search.tramp.icgr.combinations import combinations, splits
from laycan.solver.search.tramp.icgr.feasibility import FeasibilitySearch
from laycan.solver.search.tramp.icgr.inventory_cargoes import Combination, Inventory, Split
from laycan.solver.search.tramp.icgr.quantity_pool import new_quantities, segments
from laycan.solver.search.tramp.icgr.router import Router
from laycan.solver.search.tramp.icgr.routing_problem import RoutingProblem, Solution, left_inventory_cargoes
from laycan.solver.search.tramp.icgr.settings import Settings
from laycan.solver.search.tramp.icgr.warm_start import starting_point


class Icgr:
    def __init__(self, problem: Problem, run: Run, settings: Settings) -> None:
        self._problem, self._run, self._settings = problem, run, settings
        self._random = Random(run.seed)
        self._threads = Threads(run)
        self._router = Router(run, settings, self._random, self._threads)
        self._inventories = [Inventory(problem, pair) for pair in problem.pairs]
        # By inventory, pattern and visit.
        self._pools: dict[tuple[Inventory, int, int], set[float]] = defaultdict(set)

    def solve(self) -> Outcome:
        if not self._problem.vessels:
            return Outcome([], 0)
        with self._threads:
            best = self._solve_initial_problem()  # Steps 2 to 14
            best = self._explore(best)  # Steps 15 to 26
            best = self._use_up_the_limit(best)
            return Outcome(self._with_overdue_cargoes(best).draft, self._router.iterations)

    def _solve_initial_problem(self) -> Solution:
        combination, start = starting_point(self._inventories, self._problem.warm_start)
        if self._inventories:
            search = FeasibilitySearch(
                self._problem, self._inventories, self._router, self._settings, self._random
            )
            feasible = search.feasible_combination(combination, start)
            # A warm start has the optional cargoes too, and is kept where its quantities are.
            if start is None or feasible.combination != combination:
                combination, start = feasible.combination, feasible.draft
        routing = RoutingProblem(self._problem, self._inventories, combination, start)
        solutions: list[Solution] = []
        while (wanted := self._settings.initial_iterations - len(solutions)) and not (
            solutions and self._router.exhausted
        ):
            solutions += self._router.solve([routing] * min(wanted, self._run.threads))
        for solution in solutions:
            self._add_new_quantities(solution)
        return max(solutions, key=lambda solution: solution.objective)

    def _add_new_quantities(self, solution: Solution) -> None:
        """Steps 9 to 13."""
        routed = segments(solution.draft, [vessel.capacity for vessel in self._problem.vessels])
        others = {max(cargo.size.nominal, cargo.size.reserved) for cargo in self._problem.cargoes}
        for inventory, split in zip(self._inventories, solution.combination, strict=True):
            for index, pattern in enumerate(inventory.patterns):
                if self._router.exhausted or (pattern.fallback and index != split.pattern):
                    continue
                quantities = (split if index == split.pattern else inventory.initial_split(index)).quantities
                for visit, (size, quantity) in enumerate(zip(pattern.sizes, quantities, strict=True)):
                    cargo = inventory.pair.source, len(inventory.pair.aboard) + visit
                    pool = new_quantities(cargo, quantity, size, routed, inventory.capacities, others)
                    self._pools[inventory, index, visit] |= pool

    def _explore(self, best: Solution) -> Solution:
        settings, router = self._settings, self._router
        per_pair = [self._splits(*each) for each in zip(self._inventories, best.combination, strict=True)]
        if router.exhausted:
            return best
        unexplored = [
            each
            for each in combinations(per_pair, settings.most_combinations, self._random)
            if each != best.combination
        ]
        clusters = k_means(unexplored, settings.clusters, self._random)
        selection = ClusterSelection(
            clusters, settings.cluster_segment, settings.cluster_reaction, self._random
        )
        left = len(unexplored) if router.has_limit else min(len(unexplored), settings.main_iterations)
        while left and not router.exhausted:
            picks = [selection.pick() for _ in range(min(left, self._run.threads))]
            left -= len(picks)
            solutions = self._routed([combination for _, combination in picks], best)
            for (cluster, _), solution in zip(picks, solutions, strict=True):
                improves = solution.objective > best.objective
                best = solution if improves else best
                selection.reward(cluster, solution.objective, best_overall=improves)
        return best

    def _splits(self, inventory: Inventory, current: Split) -> list[Split]:
        found = [current]
        for index, pattern in enumerate(inventory.patterns):
            if not self._router.exhausted and (not pattern.fallback or index == current.pattern):
                pools = [self._pools[inventory, index, visit] for visit in range(len(pattern.sizes))]
                found.append(inventory.initial_split(index))
                found += splits(inventory, index, pools, self._settings.most_splits_per_pair, self._random)
        return list(dict.fromkeys(found))

    def _use_up_the_limit(self, best: Solution) -> Solution:
        """With time or iterations to spare after the last combination, route the best one again."""
        while self._router.has_limit and not self._router.exhausted:
            before = self._router.iterations
            solutions = self._routed([best.combination] * self._run.threads, best)
            best = max([best, *solutions], key=lambda solution: solution.objective)
            if self._router.iterations == before:
                break
        return best

    def _with_overdue_cargoes(self, best: Solution) -> Solution:
        """In a plan that is infeasible anyway, a late parcel is better than none."""
        if overdue := left_inventory_cargoes(self._inventories, best):
            routing = RoutingProblem(
                self._problem, self._inventories, best.combination, best.draft, overdue=overdue
            )
            return self._router.solve([routing], until_feasible=True)[0]
        return best

    def _routed(self, chosen: Sequence[Combination], best: Solution) -> list[Solution]:
        """Steps 20 to 23. Each ALNS run starts from what still holds of the best routes."""
        return self._router.solve(
            [RoutingProblem(self._problem, self._inventories, each, best.draft) for each in chosen]
        )
