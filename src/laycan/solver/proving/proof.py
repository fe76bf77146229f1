"""The state of a proof: the best plan, the lowest bound, and the effort that is left."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf, isfinite
from typing import Protocol

import numpy as np

from laycan.solver.linear import Linear
from laycan.solver.milp import Floats, Limits, Model, Solution, solve
from laycan.solver.model.draft import Draft, Outcome
from laycan.solver.proving.numerics import Scaled, scaled, settled
from laycan.solver.proving.standing import Effort, Standing

# A heuristic's draft is priced by a model that keeps its starts to within this, and is soon solved.
NEAR_HOURS = 1e-3
NODES_FOR_A_DRAFT = 500
# A bound this near the profit, as a share of the money that changes hands, is the solver's noise.
_NOISE = 2e-7
_TOLERANCE = 1e-7
# Even a model that presolve settles takes about as long as this many nodes.
_NODES_PER_SOLVE = 10


class Formulation(Protocol):
    """A model whose solutions can be read as plans. `delay` is the sum of the operations' starts."""

    model: Model
    delay: Linear

    def draft(self, solution: Solution) -> Draft | None:
        """None where the solution leans on a relaxation, and so is no plan."""


@dataclass
class _Steps:
    """Nodes, and the rounds of work at the root, which HiGHS's own node limit would let run on."""

    nodes: int = 0
    root_rounds: int = 0

    def note(self, news: Solution) -> None:
        self.nodes = news.nodes
        self.root_rounds += news.nodes == 0

    @property
    def count(self) -> int:
        return self.nodes + self.root_rounds


class Proof:
    """Starts from a `draft` of unknown worth, which stands until a feasible plan is found."""

    def __init__(
        self,
        draft: Draft,
        effort: Effort | None = None,
        seed: int = 0,
        publish: Callable[[Standing], None] = lambda _: None,
    ) -> None:
        self.draft = draft
        self.profit = -inf
        self.bound = inf
        self._effort, self._seed, self._publish = effort or Effort(), seed, publish
        self._noise = 0.0
        self._nodes = 0
        self._work = 0.0

    @property
    def is_over(self) -> bool:
        return self.excludes(self.bound) or self._spent(0, 0) >= 1

    @property
    def outcome(self) -> Outcome:
        if self.profit == -inf:
            return Outcome(self.draft, self._nodes, bound=self.bound if isfinite(self.bound) else None)
        optimal = self.excludes(self.bound)
        bound = self.profit if optimal else self.bound
        return Outcome(self.draft, self._nodes, optimal, bound if isfinite(bound) else None)

    def excludes(self, bound: float) -> bool:
        """Whether plans that earn at most `bound` are no better than the one in hand."""
        return bound <= self.profit + self._noise

    def tighten(self, bound: float) -> None:
        self.bound = min(self.bound, bound)
        self._publish(Standing(self.outcome, self._spent(0, 0)))

    def explore(self, formulation: Formulation, *, elsewhere: float = inf, nodes: float = inf) -> Solution:
        """Looks for solutions better than the plan in hand, and keeps those that are plans.

        `elsewhere` bounds the plans that the model leaves out; the model's own bound covers the rest.
        """
        whole = scaled(formulation.model.program())
        size = max(1, len(whole.program.weights))
        steps = _Steps()
        allowed = min(nodes, self._effort.nodes - self._nodes, (self._effort.work - self._work) / size)

        def hear(news: Solution) -> None:
            if news.values is not None:
                self._consider(formulation, whole, news.values)
                return
            self.bound = min(self.bound, max(news.bound * whole.money_unit, elsewhere))
            steps.note(news)
            outcome = replace(self.outcome, iterations=self._nodes + steps.count)
            self._publish(Standing(outcome, self._spent(steps.count, size)))

        cutoff = (self.profit + self._noise / 2) / whole.money_unit
        limits = Limits(seed=self._seed, cutoff=cutoff, tolerance=_TOLERANCE)
        found = solve(whole.program, limits, should_stop=lambda: steps.count > allowed, report=hear)
        if found.values is not None:
            self._consider(formulation, whole, found.values)
        self.charge(max(1, steps.count), size * (steps.count + _NODES_PER_SOLVE))
        solution = whole.restored(found)
        self.tighten(max(solution.bound, elsewhere))
        return solution

    def charge(self, nodes: int, work: float) -> None:
        self._nodes += nodes
        self._work += work

    def _spent(self, more_nodes: int, size: int) -> float:
        nodes, work = self._nodes + more_nodes, self._work + more_nodes * size
        return min(1.0, max(nodes / self._effort.nodes, work / self._effort.work))

    def _consider(self, formulation: Formulation, whole: Scaled, values: Floats) -> None:
        if formulation.draft(whole.restored(Solution(values))) is None:
            return
        solution = settled(whole, values, formulation.delay)
        if solution.values is None or solution.objective <= self.profit:
            return
        if (draft := formulation.draft(solution)) is not None:
            amounts = whole.program.profit * solution.values / whole.column_units * whole.money_unit
            self.draft, self.profit = draft, solution.objective
            self._noise = _NOISE * max(float(np.abs(amounts).sum()), abs(self.profit), whole.money_unit)
            self._publish(Standing(self.outcome, self._spent(0, 0)))
