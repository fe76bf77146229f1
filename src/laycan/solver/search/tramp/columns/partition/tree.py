"""Branch and cut over a pool of routes, depth first."""

from collections.abc import Iterator

import numpy as np

from laycan.solver.search.jit.tables import Table
from laycan.solver.search.tramp.columns.effort import OutOfReachError
from laycan.solver.search.tramp.columns.partition.branching import Brancher
from laycan.solver.search.tramp.columns.partition.cuts import NO_CUTS, broken_cuts, shared_values
from laycan.solver.search.tramp.columns.partition.relaxation import Node, Relaxation

_MOST_CUTS = 256
# Cutting goes on while a round closes this share of the gap, at the root and below it.
_ROOT_PROGRESS, _PROGRESS = 0.01, 0.1
_WORK_PER_ROUND = 1_000_000


class Tree:
    """Looks for partitions that cost at most `ceiling`, which falls below each that it finds."""

    def __init__(self, relaxation: Relaxation, brancher: Brancher, cuts: Table, ceiling: float) -> None:
        self.ceiling, self.root_cuts, self.nodes = ceiling, cuts, 0
        self._relaxation, self._brancher = relaxation, brancher
        # The columns of the root's last solution, from the most nearly whole.
        self.favourites: Table = np.zeros(0, np.int64)
        self._waiting = [relaxation.root(cuts)]

    @property
    def bound(self) -> float:
        """No partition that is yet to be found costs less."""
        return min([self.ceiling, *(node.bound for node in self._waiting)])

    def partitions(self, most_nodes: float = np.inf) -> Iterator[Table]:
        """Each better one, as its columns."""
        while self._waiting and self.nodes < most_nodes:
            self.nodes += 1
            found, children = self._explore(self._waiting[-1])
            self._waiting[-1:] = children
            if found is not None:
                yield found

    def _explore(self, node: Node) -> tuple[Table | None, list[Node]]:
        relaxation, last = self._relaxation, -np.inf
        while (solved := relaxation.solve(node, self.ceiling)) is not None:
            node = self._waiting[-1] = solved.node
            if not len(solved.parts):
                return self._accepted(solved.whole, node), []
            covers = relaxation.covers(solved.parts)
            shared = shared_values(covers, solved.values)
            relaxation.effort.spend(_WORK_PER_ROUND + 20 * shared.size)
            if not node.depth:
                self.root_cuts = node.cuts
                self.favourites = np.append(
                    solved.whole, solved.parts[np.argsort(-solved.values, kind="stable")]
                )
            is_moving = node.bound - last > (_PROGRESS if node.depth else _ROOT_PROGRESS) * (
                self.ceiling - node.bound
            )
            cuts = (
                broken_cuts(covers, solved.values, shared)[: _MOST_CUTS - len(node.cuts)]
                if is_moving
                else NO_CUTS
            )
            if not len(cuts):
                return None, self._brancher.children(solved, shared, self.ceiling)
            last, node = node.bound, relaxation.with_cuts(node, cuts)
        return None, []

    def _accepted(self, whole: Table, node: Node) -> Table:
        relaxation = self._relaxation
        ceiling = float(relaxation.costs[whole].sum()) - relaxation.tolerance / 2
        if (relaxation.covers(whole).sum(axis=0) != 1).any() or node.bound <= ceiling:
            # Rounding has spoilt the linear program, so nothing more can be claimed.
            raise OutOfReachError
        self.ceiling = min(self.ceiling, ceiling)
        return whole
