"""One thread's walk through solutions."""

import numpy as np

from laycan.solver.tramp.auto.annealing import anneal
from laycan.solver.tramp.kernel.changes import BREACH_TIE, COST_TIE, breach_and_cost, copy_solution
from laycan.solver.tramp.kernel.state import State

# The price of a breach, in typical job costs. It rises while the walk is infeasible, and falls when it is not.
_LOWEST_BREACH_PRICE = 10.0
_PRICE_STEP = 1.3


def is_better(state: State, other: State) -> bool:
    (breach, cost), (other_breach, other_cost) = breach_and_cost(state), breach_and_cost(other)
    if abs(breach - other_breach) > BREACH_TIE:
        return breach < other_breach
    return bool(cost < other_cost - COST_TIE * state.totals["typical_cost"])


class Chain:
    """`state` is being changed, `kept` is the last solution accepted, and `best` the best since the start."""

    def __init__(self, start: State, *entropy: int) -> None:
        self.state, self.kept, self.best = start.copy(), start.copy(), start.copy()
        self.state.seed(*entropy)
        self.typical_cost = float(start.totals["typical_cost"])
        self._highest_price = float(start.totals["breach_price"])
        self.state.totals["breach_price"] = min(self._highest_price, 100 * self.typical_cost)
        self.improved = False

    def restart(self, start: State) -> None:
        for state in (self.state, self.kept, self.best):
            copy_solution(start, state)

    def move_to(self, solution: State) -> None:
        copy_solution(solution, self.state)
        copy_solution(solution, self.kept)

    def offer(self, jobs: np.ndarray) -> None:
        """Insert these jobs where that helps."""
        self.state.pending[: len(jobs)] = jobs
        self.state.totals["pending"] = len(jobs)
        self.forbid_breaches()
        anneal(self.state, self.kept, self.best, self.best, 0.0, 1, 1)

    def forbid_breaches(self) -> None:
        self.state.totals["breach_price"] = self._highest_price

    def walk(self, heat: float, iterations: int, work: int, donor: State | None = None) -> int:
        """Anneal at `heat` typical job costs. Returns the iterations made."""
        self.state.totals["grafting"] = donor is not None
        done, feasible, improvements = anneal(
            self.state, self.kept, self.best, donor or self.best, heat * self.typical_cost, iterations, work
        )
        price = self.state.totals["breach_price"] * (_PRICE_STEP if 2 * feasible < done else 1 / _PRICE_STEP)
        lowest = self.state.knobs[38] * self.typical_cost
        self.state.totals["breach_price"] = min(max(price, lowest), self._highest_price)
        self.improved = improvements > 0
        return done
