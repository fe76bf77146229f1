"""What passes between a search and the process that proves for it."""

from dataclasses import dataclass

from laycan.solver.model.draft import Draft, Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.search.mip.proving.effort import Effort


@dataclass(frozen=True)
class Assignment:
    """`module` has the function `prove(problem, proof)`. The proof starts from `draft`."""

    module: str
    problem: Problem
    draft: Draft
    effort: Effort
    seed: int


@dataclass(frozen=True)
class ProofUpdate:
    """What a proof has to show so far. `spent` is the share of its effort."""

    outcome: Outcome
    spent: float
