"""The state of a proof: the best plan, the lowest bound, and the effort that is left."""

from collections.abc import Callable, Iterable
from itertools import count
from math import inf, isfinite
from typing import NamedTuple, Protocol

import numpy as np

from laycan.solver.model.draft import Draft, Outcome, Step
from laycan.solver.search.mip.linear import Linear
from laycan.solver.search.mip.milp import Floats, Limits, Model, Solution, solve
from laycan.solver.search.mip.proving.effort import Effort, Meter
from laycan.solver.search.mip.proving.messages import ProofUpdate
from laycan.solver.search.mip.proving.numerics import Scaled, scaled, settled

# A heuristic's draft is priced by a model that is held this near to it, and so is soon solved.
_NEAR_HOURS = 1e-3
_NEAR_SHARE = 1e-6
_NODES_FOR_A_DRAFT = 500
# A bound this near the profit, as a share of the money that changes hands, is the solver's noise.
_NOISE = 2e-7
_TOLERANCE = 1e-7
_CHECKS_TO_SIMPLIFY = 60


class Formulation(Protocol):
    """A model whose solutions can be read as plans. `delay` is the sum of the operations' starts."""

    model: Model
    delay: Linear
    operation_count: Linear

    def draft(self, solution: Solution) -> Draft | None:
        """None where the solution leans on a relaxation, and so is no plan."""


class Pin(NamedTuple):
    """A draft's step, and the model's variables for it."""

    step: Step
    made: Linear
    start: Linear
    quantity: Linear


class Proof:
    """Starts from a `draft` of unknown worth, which stands until a feasible plan is found."""

    def __init__(
        self,
        draft: Draft,
        effort: Effort | None = None,
        seed: int = 0,
        publish: Callable[[ProofUpdate], None] = lambda _: None,
    ) -> None:
        self.draft = draft
        self.profit = -inf
        self.bound = inf
        self._seed, self._publish = seed, publish
        self._noise = 0.0
        self._values: Floats | None = None
        self._meter = Meter(effort or Effort())

    @property
    def is_over(self) -> bool:
        return self.excludes(self.bound) or self._meter.spent >= 1

    @property
    def outcome(self) -> Outcome:
        if self.profit == -inf:
            return Outcome(
                self.draft, self._meter.iterations, bound=self.bound if isfinite(self.bound) else None
            )
        optimal = self.excludes(self.bound)
        bound = self.profit if optimal else self.bound
        return Outcome(self.draft, self._meter.iterations, optimal, bound if isfinite(bound) else None)

    def excludes(self, bound: float) -> bool:
        """Whether plans that earn at most `bound` are no better than the one in hand."""
        return bound <= self.profit + self._noise

    def tighten(self, bound: float) -> None:
        self.bound = min(self.bound, bound)
        self._publish(ProofUpdate(self.outcome, self._meter.spent))

    def bound_linearly(self, formulation: Formulation) -> None:
        """For a model that covers every plan."""
        whole = scaled(formulation.model.program())
        relaxed = whole.program._replace(integer=np.zeros_like(whole.program.integer))
        self.tighten(whole.restored(solve(relaxed)).bound)

    def adopt(self, formulation: Formulation, operations: Iterable[Pin]) -> None:
        """Prices a draft, given a model of its routes, and settles its sizes and times afresh."""
        model = formulation.model
        whole = scaled(model.program())
        for pin in operations:
            model.add_if(pin.made, pin.start <= pin.step.start + _NEAR_HOURS)
            model.add_if(pin.made, pin.start >= pin.step.start - _NEAR_HOURS)
            model.add_if(pin.made, pin.quantity <= pin.step.quantity * (1 + _NEAR_SHARE))
            model.add_if(pin.made, pin.quantity >= pin.step.quantity * (1 - _NEAR_SHARE))
        limits = Limits(nodes=_NODES_FOR_A_DRAFT, tolerance=_TOLERANCE)
        # The pins add only rows, so both programs have the same columns in the same units.
        if (values := solve(scaled(model.program()).program, limits).values) is not None:
            self._consider(formulation, whole, values)

    def explore(
        self, formulation: Formulation, *, elsewhere: float = inf, iterations: float = inf
    ) -> Solution:
        """Looks for solutions better than the plan in hand, and keeps those that are plans.

        `elsewhere` bounds the plans that the model leaves out; the model's own bound covers the rest.
        """
        whole = scaled(formulation.model.program())
        meter, known = self._meter, self.profit
        meter.begin(len(whole.program.weights))
        if self.is_over:
            return Solution()

        def hear(news: Solution) -> None:
            if news.values is not None:
                self._consider(formulation, whole, news.values)
            else:
                meter.note(news.nodes)
                self.tighten(max(news.bound * whole.money_unit, elsewhere))

        def should_stop() -> bool:
            return meter.spent >= 1 or meter.iterations > last_iteration

        last_iteration = meter.iterations + iterations
        cutoff = (self.profit + self._noise / 2) / whole.money_unit
        limits = Limits(seed=self._seed, cutoff=cutoff, tolerance=_TOLERANCE)
        found = solve(whole.program, limits, should_stop=should_stop, report=hear)
        if found.values is not None:
            self._consider(formulation, whole, found.values)
        solution = whole.restored(found)
        self.tighten(max(solution.bound, elsewhere))
        if self.profit > known:
            self._simplify(formulation, whole)
        return solution

    def _simplify(self, formulation: Formulation, whole: Scaled) -> None:
        """Where operations cost nothing, a best plan may have empty or split ones; this finds one without."""
        formulation.model.hold_profit(self.profit - self._noise / 100)
        formulation.model.pay(formulation.operation_count)
        checks = count()
        program, limits = scaled(formulation.model.program()).program, Limits(tolerance=_TOLERANCE)
        found = solve(
            program, limits, start=self._values, should_stop=lambda: next(checks) > _CHECKS_TO_SIMPLIFY
        )
        if found.values is not None:
            self._consider(formulation, whole, found.values, tie=self._noise / 100)

    def _consider(self, formulation: Formulation, whole: Scaled, values: Floats, tie: float = 0.0) -> None:
        if formulation.draft(whole.restored(Solution(values))) is None:
            return
        solution = settled(whole, values, formulation.delay)
        if solution.values is None or solution.objective <= self.profit - tie:
            return
        if (draft := formulation.draft(solution)) is not None:
            amounts = whole.program.profit * solution.values / whole.column_units * whole.money_unit
            self.draft, self.profit = draft, solution.objective
            self._values = solution.values / whole.column_units
            self._noise = _NOISE * max(float(np.abs(amounts).sum()), abs(self.profit), whole.money_unit)
            self._publish(ProofUpdate(self.outcome, self._meter.spent))
