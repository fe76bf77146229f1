"""One fall of temperature, fitted to a budget."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from laycan.solver.search.jit.budget import Budget

# A cooling has at least so many temperatures.
_LEAST_STEPS = 30


class Step(NamedTuple):
    done: float  # the share of the cooling that lies behind
    heat: float
    iterations: int  # the most to make at this heat


@dataclass(frozen=True)
class Cooling:
    """It ends after `iterations`, which may be infinite, or once the budget's share is `until`."""

    heat: float
    cold: float
    iterations: float
    until: float = 1.0

    def heat_at(self, done: float) -> float:
        return float(self.heat * (self.cold / self.heat) ** done)

    def steps(self, budget: Budget) -> Iterator[Step]:
        """After each step, the caller spends from the budget what it has made."""
        began, first = budget.share, budget.iterations
        stride = 1 + int(min(self.iterations, budget.iterations_left)) // _LEAST_STEPS
        while not budget.is_spent:
            made, share = budget.iterations - first, budget.share
            if made >= self.iterations or share >= self.until:
                return
            done = max(made / self.iterations, (share - began) / (self.until - began))
            yield Step(done, self.heat_at(done), min(stride, budget.iterations_left))
