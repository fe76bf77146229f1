"""Shortest passages over the sea lanes, with every choice of canals.

`searoute.searoute` answers one pair at a time. We search once from each port with the canals shut, and piece
the ways through canals together from the distances to their gates.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, permutations, product

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from laycan.solver.geography.approaches import LONGEST_SHORTCUT_NM, approach, shortcut
from laycan.solver.geography.canals import CANALS
from laycan.solver.geography.eca import eca_nm
from laycan.solver.geography.network import lane_matrix, network
from laycan.solver.geography.remembering import Way
from laycan.solver.geography.sphere import Floats, Position, distance_nm, length_nm, to_degrees, to_vectors

# A sparse matrix takes a length of zero for no lane.
_TINY_NM = 1e-6
# A way through more canals counts only if it saves this much.
_SAVING_NM = 1


@dataclass(frozen=True)
class _Transits:
    """Every order and direction in which to pass through one set of canals."""

    canals: frozenset[str]
    orders: list[tuple[str, ...]]
    entries: NDArray[np.intp]
    exits: NDArray[np.intp]
    # Miles and ECA miles from the first gate to the last.
    figures: Floats


def ways_between(pairs: Sequence[tuple[Position, Position]]) -> list[list[Way]]:
    """For each pair, the shortest way by each set of canals that is shorter than by any part of that set."""
    numbers: dict[Position, int] = {}
    first, last = np.array([[numbers.setdefault(end, len(numbers)) for end in pair] for pair in pairs]).T
    places = list(numbers)
    direct, to_gates = _without_canals(places, first, last)
    ways: list[list[Way]] = [[(miles, eca, ())] if miles < np.inf else [] for miles, eca in direct.T.tolist()]
    best: dict[frozenset[str], Floats] = {frozenset(): direct[0]}
    for transits in _transits():
        rival = np.min([best[transits.canals - {canal}] for canal in transits.canals], axis=0)
        onward, back = (
            to_gates[:, :, transits.entries] + transits.figures[:, np.newaxis],
            to_gates[:, :, transits.exits],
        )
        totals = onward[0, first] + back[0, last]
        orders, miles = totals.argmin(axis=1), totals.min(axis=1)
        for pair in np.flatnonzero(miles < rival - _SAVING_NM).tolist():
            order = orders[pair]
            eca = onward[1, first[pair], order] + back[1, last[pair], order]
            ways[pair].append((float(miles[pair]), float(eca), transits.orders[order]))
        best[transits.canals] = np.minimum(rival, miles)
    return ways


def path(origin: Position, destination: Position, canals: frozenset[str]) -> list[Position]:
    """The shortest by any of `canals`."""
    start, end = approach(origin), approach(destination)
    reach, previous = _search(_graph(canals), start.nodes, start.miles)
    totals = reach[end.nodes] + end.miles
    line = shortcut(start, end)
    if totals.min(initial=np.inf) < (np.inf if line is None else length_nm(line)):
        nodes = [int(end.nodes[totals.argmin()])]
        while previous[nodes[-1]] < len(network().points):
            nodes.append(int(previous[nodes[-1]]))
        join = np.where(start.nodes == nodes[-1], start.miles, np.inf).argmin()
        lanes = [start.turns[join], *network().points[nodes[::-1]], end.turns[totals.argmin()]]
        line = np.vstack([start.way_out, lanes, end.way_out[::-1]])
    if line is None:
        return []
    line = line[np.r_[True, distance_nm(line[:-1], line[1:]) > _TINY_NM]]
    lats, lons = (np.round(degrees, 4).tolist() for degrees in to_degrees(line[1:-1]))
    return [origin, *zip(lats, lons, strict=True), destination]


def _without_canals(
    places: list[Position], first: NDArray[np.intp], last: NDArray[np.intp]
) -> tuple[Floats, Floats]:
    """Miles and ECA miles: between each pair of places, and from each place to each gate."""
    approaches = [approach(place) for place in places]
    width = max(1, *(len(joins.nodes) for joins in approaches))
    nodes, figures = np.zeros((len(places), width), dtype=np.intp), np.full((2, len(places), width), np.inf)
    for index, joins in enumerate(approaches):
        nodes[index, : len(joins.nodes)] = joins.nodes
        figures[:, index, : len(joins.nodes)] = joins.miles, joins.eca_miles
    direct = np.empty((2, len(first)))
    for origin in np.unique(first):
        pairs = np.flatnonzero(first == origin)
        reach = _reach(approaches[origin].nodes, approaches[origin].miles, approaches[origin].eca_miles)
        direct[:, pairs] = _least(reach[:, nodes[last[pairs]]] + figures[:, last[pairs]])
    points, lanes = to_vectors(places), np.array([joins.lane for joins in approaches])
    near = (distance_nm(points[first], points[last]) < LONGEST_SHORTCUT_NM) | (lanes[first] == lanes[last])
    for pair in np.flatnonzero(near):
        line = shortcut(approaches[first[pair]], approaches[last[pair]])
        if line is not None and length_nm(line) < direct[0, pair]:
            direct[:, pair] = length_nm(line), eca_nm(line[:-1], line[1:]).sum()
    return direct, _least(_from_gates()[:, :, nodes] + figures[:, np.newaxis]).swapaxes(1, 2)


def _least(figures: Floats) -> Floats:
    """Along the last axis, both figures where the miles are fewest."""
    return np.take_along_axis(figures, figures[:1].argmin(axis=-1, keepdims=True), axis=-1)[..., 0]


@cache
def _graph(canals: frozenset[str]) -> csr_array:
    opened = network().gates[[canal in canals for canal in CANALS]]
    return lane_matrix(network().points, np.vstack([network().ends, opened]))


@cache
def _eca_by_lane() -> tuple[NDArray[np.intp], NDArray[np.intp], Floats]:
    """The lanes that touch an area, in both directions: from, to, and the miles in it."""
    a, b = network().ends.T
    miles = eca_nm(network().points[a], network().points[b])
    a, b, miles = a[miles > 0], b[miles > 0], miles[miles > 0]
    return np.r_[a, b], np.r_[b, a], np.r_[miles, miles]


def _search(graph: csr_array, nodes: NDArray[np.intp], miles: Floats) -> tuple[Floats, NDArray[np.intp]]:
    """From the spare node, joined to `nodes`: the miles to every node, and the node before it."""
    rows = np.r_[graph.indptr[:-1], graph.nnz + len(nodes)]
    joined = csr_array((np.r_[graph.data, miles + _TINY_NM], np.r_[graph.indices, nodes], rows), graph.shape)
    reach, previous = dijkstra(joined, indices=graph.shape[0] - 1, return_predecessors=True)
    return reach, previous


def _reach(nodes: NDArray[np.intp], miles: Floats, eca_miles: Floats) -> Floats:
    """Miles and ECA miles to every node, with the canals shut."""
    reach, previous = _search(_graph(frozenset()), nodes, miles)
    port, eca = len(reach) - 1, np.zeros(len(reach))
    a, b, by_lane = _eca_by_lane()
    sailed = previous[b] == a
    eca[b[sailed]] = by_lane[sailed]
    # The shortest join to a node is written last.
    joins = np.argsort(-miles)[previous[nodes[np.argsort(-miles)]] == port]
    eca[nodes[joins]] = eca_miles[joins]
    # Sums along the tree, twice as far up with each round.
    previous = np.where(previous < 0, port, previous)
    while (previous != port).any():
        eca, previous = eca + eca[previous], previous[previous]
    return np.array([reach, eca])


@cache
def _from_gates() -> Floats:
    """By figure, gate and node. Canal `c` has the gates `2 * c` and `2 * c + 1`."""
    here = np.zeros(1)
    return np.stack([_reach(gate, here, here) for gate in network().gates.reshape(-1, 1)], axis=1)


@cache
def _transits() -> list[_Transits]:
    """Smaller sets first."""
    sets = (canals for size in range(len(CANALS)) for canals in combinations(range(len(CANALS)), size + 1))
    return [_transits_of(canals) for canals in sets]


def _transits_of(canals: tuple[int, ...]) -> _Transits:
    gates = network().gates.ravel()
    entered = np.array(list(_gates_entered(canals)))
    left = entered ^ 1
    figures = _from_gates()[:, left[:, :-1], gates[entered[:, 1:]]].sum(axis=-1)
    figures[0] += distance_nm(network().points[gates[entered]], network().points[gates[left]]).sum(axis=-1)
    # Of those with the same first and last gate, only the shortest can win.
    by_length = np.argsort(figures[0], kind="stable")
    kept = by_length[np.unique(np.c_[entered[:, 0], left[:, -1]][by_length], axis=0, return_index=True)[1]]
    orders = [tuple(CANALS[gate // 2] for gate in row) for row in entered[kept]]
    return _Transits(frozenset(orders[0]), orders, entered[kept, 0], left[kept, -1], figures[:, kept])


def _gates_entered(canals: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    for order in permutations(canals):
        yield from product(*((2 * canal, 2 * canal + 1) for canal in order))
