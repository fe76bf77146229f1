"""Measures a proof's effort without a clock, so that a run can be repeated exactly."""

from dataclasses import dataclass
from math import inf

# A round at the root takes about as long as a node for every so many nonzeros, and at least as so many nodes.
_NONZEROS_PER_NODE = 400
_LEAST_NODES_PER_ROUND = 10


@dataclass(frozen=True)
class Effort:
    """At most so many `iterations`, and at most `work`, in which a node counts its model's nonzeros."""

    iterations: float = inf
    work: float = inf


class Meter:
    """An iteration is a model begun, a round at its root, or a node of branch and bound.

    HiGHS's own node limit would let the root run on for minutes.
    """

    def __init__(self, effort: Effort) -> None:
        self._effort = effort
        self.iterations = 0
        self._work = 0
        self._nonzeros = 0
        self._nodes = 0

    @property
    def spent(self) -> float:
        return min(1.0, max(self.iterations / self._effort.iterations, self._work / self._effort.work))

    def begin(self, nonzeros: int) -> None:
        self._nonzeros, self._nodes = nonzeros, 0
        self.note(0)

    def note(self, nodes: int) -> None:
        """`nodes` is the count so far in the current model, and 0 at its root."""
        more, self._nodes = max(0, nodes - self._nodes), max(nodes, self._nodes)
        self.iterations += more if nodes else 1
        per_round = max(_LEAST_NODES_PER_ROUND, self._nonzeros // _NONZEROS_PER_NODE)
        self._work += self._nonzeros * (more if nodes else per_round)
