"""Branch and cut over a pool of routes, depth first."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from laycan.solver.search.jit.tables import Table
from laycan.solver.search.tramp.columns.effort import OutOfReachError
from laycan.solver.search.tramp.columns.partition.branching import Brancher, Branching
from laycan.solver.search.tramp.columns.partition.cuts import NO_CUTS, broken_cuts, shared_values
from laycan.solver.search.tramp.columns.partition.relaxation import Node, Relaxation

_MOST_CUTS = 256
# Cutting goes on while a round closes this share of the gap, at the root and below it.
_ROOT_PROGRESS, _PROGRESS = 0.01, 0.1
_WORK_PER_ROUND = 1_000_000
_PRUNED = Branching([], {})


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

    def partitions(self, most_nodes: float = np.inf, at_once: int = 1) -> Iterator[Table]:
        """Each better one, as its columns. Nodes taken `at_once` share nothing until all are done."""
        while self._waiting and self.nodes < most_nodes:
            nodes, found = self._waiting[-at_once:], None
            tasks = [partial(self._explore, node, is_alone=len(nodes) == 1) for node in nodes]
            outcomes = self._relaxation.effort.side_by_side(tasks)
            del self._waiting[-at_once:]
            self.nodes += len(nodes)
            for outcome in outcomes:
                if isinstance(outcome, Branching):
                    self._brancher.learn(outcome.merits)
                    self._waiting += outcome.children
                elif (ceiling := self._ceiling_below(outcome)) < self.ceiling:
                    self.ceiling, found = ceiling, outcome
            if found is not None:
                yield found

    def _explore(self, node: Node, is_alone: bool) -> Branching | Table:
        relaxation, last = self._relaxation, -np.inf
        while (solved := relaxation.solve(node, self.ceiling)) is not None:
            node = solved.node
            if is_alone:
                # Its bound then counts, should the effort run out in the next round.
                self._waiting[-1] = node
            if not len(solved.parts):
                return self._checked(solved.whole, node)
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
                threads = relaxation.effort.threads if is_alone else 1
                return self._brancher.branch(solved, shared, self.ceiling, threads)
            last, node = node.bound, relaxation.with_cuts(node, cuts)
        return _PRUNED

    def _ceiling_below(self, whole: Table) -> float:
        return float(self._relaxation.costs[whole].sum()) - self._relaxation.tolerance / 2

    def _checked(self, whole: Table, node: Node) -> Table:
        is_partition = (self._relaxation.covers(whole).sum(axis=0) == 1).all()
        if not is_partition or node.bound <= self._ceiling_below(whole):
            # Rounding has spoilt the linear program, so nothing more can be claimed.
            raise OutOfReachError
        return whole
