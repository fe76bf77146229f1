"""What passes between a search and the process that proves for it."""

from dataclasses import dataclass
from math import inf

from laycan.solver.model.draft import Draft, Outcome
from laycan.solver.model.problem import Problem


@dataclass(frozen=True)
class Effort:
    """At most `nodes` of branch and bound, and at most `work`: each node counts its model's nonzeros."""

    nodes: float = inf
    work: float = inf


@dataclass(frozen=True)
class Assignment:
    """`module` has the function `prove(problem, proof)`. The proof starts from `draft`."""

    module: str
    problem: Problem
    draft: Draft
    effort: Effort
    seed: int


@dataclass(frozen=True)
class Standing:
    """What a proof has to show so far. `spent` is the share of its effort."""

    outcome: Outcome
    spent: float
