"""The record of the stops that listed routes are made of, and what can still be earned from each point."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from laycan.solver.model.draft import NONE
from laycan.solver.search.mip.milp import Floats
from laycan.solver.search.tramp.exact.screening.routes import Ints, Routes, runs


class _Ways(NamedTuple):
    """Each leads to a node from its parent, by a stop that adds to the profit. Sorted by node."""

    nodes: Ints
    parents: Ints
    stops: Ints
    gains: Floats


class RouteTree:
    """Node 0 is the route with no stop. Each layer has the routes that are one stop longer."""

    def __init__(self) -> None:
        self.layers: list[_Ways] = []
        self.nodes = 1

    def merged(self, shorter: Routes, routes: Routes, stops: Ints, key: Ints) -> Routes:
        """Routes in the same state and with the same `key` become one, with the best figures of them all."""
        quantities = (*routes.stowed.view(np.int64).T, *routes.delivered.view(np.int64).T)
        state = (
            routes.rough_node,
            routes.port,
            routes.taken,
            routes.aboard,
            *routes.loadings.T,
            *routes.parcels.T,
        )
        order, firsts = runs(key, *state, *quantities)
        nodes, parents = np.arange(self.nodes, self.nodes + len(firsts)), routes.node[order]
        gains = routes.profit[order] - shorter.profit[parents - shorter.node[0]]
        self.layers.append(
            _Ways(np.repeat(nodes, np.diff(firsts, append=len(order))), parents, stops[order], gains)
        )
        self.nodes += len(firsts)
        return replace(
            routes.where(order[firsts]),
            node=nodes,
            ready=np.minimum.reduceat(routes.ready[order], firsts),
            profit=np.maximum.reduceat(routes.profit[order], firsts),
            timely=np.maximum.reduceat(routes.timely[order], firsts, axis=0),
        )

    def steps(self, ends: Ints) -> set[tuple[int, int]]:
        """The pairs of stops that follow each other on the way to these nodes. NONE stands for either end."""
        onward = {node: {NONE} for node in ends.tolist()}
        steps: set[tuple[int, int]] = set()
        for nodes, parents, stops, _ in reversed(self.layers):
            for node, following in list(onward.items()):
                for way in range(*nodes.searchsorted([node, node + 1])):
                    steps |= {(int(stops[way]), stop) for stop in following}
                    onward.setdefault(int(parents[way]), set()).add(int(stops[way]))
        return steps | {(NONE, stop) for stop in onward[0]}


class Outlook:
    """The most that a route can still add to its worth, from each node of a rough listing's trail."""

    def __init__(self, trail: RouteTree, ends: Ints, closing_worth: Floats, stop_count: int) -> None:
        # The extra node, at NONE, is where a way that the trail lacks leads.
        self._prospect = np.full(trail.nodes + 1, -np.inf)
        self._prospect[ends] = closing_worth
        self._onward = np.full((stop_count, trail.nodes), NONE, np.int32)
        for nodes, parents, stops, gains in reversed(trail.layers):
            np.maximum.at(self._prospect, parents, gains + self._prospect[nodes])
            self._onward[stops, parents] = nodes

    def promising(self, routes: Routes, stop: int, regret: float) -> Routes:
        """Those that, having just made the stop, could still come within `regret` of the best route."""
        routes.rough_node = self._onward[stop, routes.rough_node].astype(np.int64)
        return routes.where(routes.profit + self._prospect[routes.rough_node] >= self._prospect[0] - regret)
