"""Solves cargo routing problems by ALNS, within the run's limits and on its threads, and keeps the best."""

from collections.abc import Sequence
from functools import partial
from random import Random

from laycan.solver.run import Run
from laycan.solver.search.jit.threads import Threads
from laycan.solver.search.tramp.icgr.alns.search import Alns
from laycan.solver.search.tramp.icgr.routing_problem import RoutingProblem, Solution
from laycan.solver.search.tramp.icgr.settings import Settings

# A small limit on iterations shortens each ALNS run, so that every step of the heuristic gets its turn.
_FEWEST_RUNS = 20


class Router:
    def __init__(self, run: Run, settings: Settings, random: Random, threads: Threads) -> None:
        self._run, self._random, self._threads = run, random, threads
        self._length = min(settings.alns_iterations, max(1, (run.iterations or 10**12) // _FEWEST_RUNS))
        self._planned = (1 + settings.initial_iterations + settings.main_iterations) * self._length
        self._reported: tuple[float, float] | None = None
        self.iterations = 0
        self.has_limit = run.iterations is not None or run.time_limit is not None

    @property
    def share_spent(self) -> float:
        """Of the nearer limit, and 0 without one."""
        run = self._run
        by_time = (
            0.0 if run.time_limit is None else 1.0 if run.remaining <= 0 else run.elapsed / run.time_limit
        )
        return max(by_time, self.iterations / run.iterations if run.iterations else 0.0)

    @property
    def exhausted(self) -> bool:
        return self.share_spent >= 1 or self._run.should_stop()

    def solve(self, problems: Sequence[RoutingProblem], *, until_feasible: bool = False) -> list[Solution]:
        """Side by side. Searching only for feasibility, nothing is reported."""
        run, length = self._run, self._length
        if run.iterations:
            length = min(length, -((self.iterations - run.iterations) // len(problems)))
        searches = [Alns(each.problem, self._random.getrandbits(63), length, run) for each in problems]
        began, time_left, before = run.elapsed, run.remaining, self.iterations
        while not run.should_stop() and not (
            until_feasible and any(not each.breach_and_cost[0] for each in searches)
        ):
            going = [search for search in searches if not search.finished]
            if not going:
                break
            # Annealing ends cold even where the time runs out before the iterations.
            cooled = min(1.0, (run.elapsed - began) / max(time_left, 1e-9))
            self._threads.in_step([partial(search.advance, cooled) for search in going])
            self.iterations = before + sum(search.iterations for search in searches)
            run.progress(min(1.0, self.share_spent if self.has_limit else self.iterations / self._planned))
            if not until_feasible:
                self._report(problems, searches)
        return [_solution(problem, search) for problem, search in zip(problems, searches, strict=True)]

    def _report(self, problems: Sequence[RoutingProblem], searches: list[Alns]) -> None:
        rank, index = min(
            (_breach_and_cost(problems[index], search), index) for index, search in enumerate(searches)
        )
        if self._reported is None or rank < self._reported:
            self._reported, problem, snapshot = rank, problems[index], searches[index].snapshot()
            self._run.improved(lambda: problem.restored(snapshot()))


def _breach_and_cost(problem: RoutingProblem, search: Alns) -> tuple[float, float]:
    """Rounded, so that the order of a sum does not pass for an improvement."""
    breach, cost = search.breach_and_cost
    return round(breach, 9), float(f"{cost + problem.shortage_cost:.12g}")


def _solution(problem: RoutingProblem, search: Alns) -> Solution:
    return Solution(
        problem.combination, problem.restored(search.snapshot()()), *_breach_and_cost(problem, search)
    )
