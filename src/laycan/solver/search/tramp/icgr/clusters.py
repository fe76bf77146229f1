"""Algorithms 3.7 and 3.8: K-means over the combinations, and the adaptive choice of a cluster."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from laycan.solver.model.problem import Floats
from laycan.solver.search.tramp.icgr.inventory_cargoes import Combination

# The paper's weights can fall to zero all together, which leaves the roulette wheel undefined.
_LEAST_WEIGHT = 0.01
_MOST_ROUNDS = 100


def k_means(combinations: Sequence[Combination], clusters: int, random: Random) -> list[list[Combination]]:
    """Algorithm 3.7, on the vectors of quantities. A visit that a combination lacks counts as 0."""
    if len(combinations) <= clusters:
        return [[combination] for combination in combinations]
    widths = [max(len(split.quantities) for split in pair) for pair in zip(*combinations, strict=True)]
    vectors = np.zeros((len(combinations), sum(widths)))
    offsets = np.cumsum([0, *widths]).tolist()
    for vector, combination in zip(vectors, combinations, strict=True):
        for offset, split in zip(offsets, combination, strict=False):
            vector[offset : offset + len(split.quantities)] = split.quantities
    nearest = _nearest_centres(vectors, vectors[random.sample(range(len(vectors)), clusters)])
    return [
        [combinations[index] for index in np.flatnonzero(nearest == label).tolist()]
        for label in np.unique(nearest)
    ]


def _nearest_centres(vectors: Floats, centres: Floats) -> NDArray[np.intp]:
    """SciPy's own K-means goes through BLAS, whose threads would ignore the run's `threads`."""
    for _ in range(_MOST_ROUNDS):
        nearest: NDArray[np.intp] = cdist(vectors, centres, "sqeuclidean").argmin(axis=1)
        moved = np.array([vectors[nearest == label].mean(axis=0) for label in np.unique(nearest)])
        if np.array_equal(moved, centres):
            break
        centres = moved
    return nearest


@dataclass
class Cluster:
    unexplored: list[Combination]
    weight: float = 1.0
    best: tuple[float, ...] = ()
    score: int = 0
    selections: int = 0


class ClusterSelection:
    """Algorithm 3.8. After each segment, w = w (1 - r) + r score / selections: formula (7)."""

    def __init__(
        self, clusters: list[list[Combination]], segment: int, reaction: float, random: Random
    ) -> None:
        self.clusters = [Cluster(list(members)) for members in clusters]
        self._segment, self._reaction, self._random = segment, reaction, random

    def pick(self) -> tuple[Cluster, Combination]:
        """A cluster by roulette wheel, and a random unexplored combination from it."""
        candidates = [cluster for cluster in self.clusters if cluster.unexplored]
        [cluster] = self._random.choices(candidates, [cluster.weight for cluster in candidates])
        return cluster, cluster.unexplored.pop(self._random.randrange(len(cluster.unexplored)))

    def reward(self, cluster: Cluster, objective: tuple[float, ...], *, best_overall: bool) -> None:
        cluster.selections += 1
        cluster.score += 2 if best_overall else objective > cluster.best
        cluster.best = max(cluster.best, objective)
        if sum(each.selections for each in self.clusters) == self._segment:
            self._adjust_weights()

    def _adjust_weights(self) -> None:
        for cluster in self.clusters:
            if cluster.selections:
                earned = self._reaction * cluster.score / cluster.selections
                cluster.weight = max(_LEAST_WEIGHT, cluster.weight * (1 - self._reaction) + earned)
            cluster.score = cluster.selections = 0
