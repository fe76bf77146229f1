"""One thread's walk through solutions."""

import numpy as np

from laycan.solver.search.jit.random_draws import reseed
from laycan.solver.search.tramp.auto.annealing import anneal, force_programme
from laycan.solver.search.tramp.kernel.changes import BREACH_TIE, breach_and_cost, copy_solution
from laycan.solver.search.tramp.kernel.state import NONE, State

# Work between two returns to Python: a few milliseconds.
STRIDE = 200_000
# The price of a breach, in typical job costs. It rises while the walk is mostly infeasible, and falls while
# it is not, so that a walk can cross infeasible ground but does not stay there.
_FIRST_BREACH_PRICE = 20.0
_LOWEST_BREACH_PRICE = 2.0
_PRICE_STEP = 1.3


def is_better(state: State, other: State) -> bool:
    (breach, cost), (other_breach, other_cost) = breach_and_cost(state), breach_and_cost(other)
    if abs(breach - other_breach) > BREACH_TIE:
        return breach < other_breach
    return bool(cost < other_cost - state.totals["tie"])


class Chain:
    """`state` is being changed, `kept` is the last solution accepted, and `best` the best it remembers."""

    def __init__(self, start: State, *entropy: int) -> None:
        self.state, self.kept, self.best = start.copy(), start.copy(), start.copy()
        reseed(self.state, *entropy)
        self.improved = False
        self._typical_cost = float(start.totals["typical_cost"])
        self._highest_price = float(start.totals["breach_price"])
        self._price_breaches(_FIRST_BREACH_PRICE * self._typical_cost)

    def move_to(self, solution: State) -> None:
        copy_solution(solution, self.state)
        copy_solution(solution, self.kept)

    def forget_best(self) -> None:
        copy_solution(self.kept, self.best)

    def forbid_breaches(self) -> None:
        self._price_breaches(self._highest_price)

    def offer(self, jobs: np.ndarray) -> None:
        """Insert these jobs where that helps."""
        if len(jobs):
            self.state.pending[: len(jobs)] = jobs
            self.state.totals["pending"] = len(jobs)
            self.forbid_breaches()
            self._recreate_pending(0.0)

    def switch_programme(self, pair: int) -> None:
        """Whatever it costs."""
        force_programme(self.state, pair)
        self._recreate_pending(1e30)

    def _recreate_pending(self, heat: float) -> None:
        self.state.totals["glancing"], self.state.totals["shunned_job"] = False, NONE
        self.walk(heat, 1, STRIDE)

    def walk(self, heat: float, iterations: int, work: int, donor: State | None = None) -> int:
        """Anneal at a temperature of `heat` typical job costs. Returns how many iterations were made."""
        self.state.totals["grafting"] = donor is not None
        done, feasible, improvements = anneal(
            self.state, self.kept, self.best, donor or self.best, heat * self._typical_cost, iterations, work
        )
        self.improved = improvements > 0
        step = _PRICE_STEP if 2 * feasible < done else 1 / _PRICE_STEP
        self._price_breaches(float(self.state.totals["breach_price"]) * step)
        return done

    def _price_breaches(self, price: float) -> None:
        # A breach must never look better than the shortfall that a commitment cannot avoid.
        shortfall = self.state.totals["shortfall_price"] and self.best.routes["shortfall"].any()
        lowest = self._highest_price if shortfall else _LOWEST_BREACH_PRICE * self._typical_cost
        self.state.totals["breach_price"] = min(max(price, lowest), self._highest_price)
