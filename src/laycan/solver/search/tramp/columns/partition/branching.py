"""Splits a node: the column that covers one row does, or does not, cover one of a set of others.

A set is a single row, a fleet's vessels, or all vessels. The likeliest splits get a short trial each.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from laycan.solver.model.problem import Floats
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.tramp.columns.effort import OutOfReachError
from laycan.solver.search.tramp.columns.partition.pivoting import dual
from laycan.solver.search.tramp.columns.partition.programs import Program, cheapest
from laycan.solver.search.tramp.columns.partition.relaxation import Node, Relaxation, Solved

# How many splits are tried, down to each depth.
_TRIES = ((3, 30), (8, 12), (np.inf, 6))
_TRIAL_COLUMNS_PER_ROW = 8
_TRIAL_PIVOTS = 25
_LEAST_EVENNESS = 1e-7
# How hopeful a split on a set of vessels is, and one on a single vessel, beside one on two cargoes.
_SET_APPEAL, _VESSEL_APPEAL = 2.0, 0.7


class Split(NamedTuple):
    row: int
    others: int


class Branching(NamedTuple):
    """The more hopeful child is last. `merits` is what the trials showed of each split."""

    children: list[Node]
    merits: dict[Split, float]


class Brancher:
    """Only `learn` changes it, so threads may split nodes side by side."""

    def __init__(self, relaxation: Relaxation, fleet_of: Table, seed: int) -> None:
        self._relaxation, height = relaxation, relaxation.height
        self._cargoes = height - len(fleet_of)
        groups = np.append(np.full(self._cargoes, -1), fleet_of)
        fleets = [groups == fleet for fleet in np.flatnonzero(np.bincount(fleet_of) > 1)]
        self._sets = np.vstack([np.eye(height, dtype=bool), *fleets, groups >= 0])
        self._history = np.zeros((height, len(self._sets)))
        self._seed = seed

    def learn(self, merits: dict[Split, float]) -> None:
        for split, merit in merits.items():
            self._history[split] = (known + merit) / 2 if (known := self._history[split]) else merit

    def branch(self, solved: Solved, shared: Floats, ceiling: float, threads: int) -> Branching:
        node, relaxation = solved.node, self._relaxation
        splits, evenness = self._candidates(solved, shared)
        program = relaxation.program(
            node, cheapest(node.allowed, node.reduced, _TRIAL_COLUMNS_PER_ROW * len(shared))
        )
        gains = np.empty((len(splits), 2))
        if threads == 1:
            self._try(program, splits, gains, ceiling)
        else:
            shares = [(splits[t::threads], gains[t::threads]) for t in range(threads)]
            relaxation.effort.side_by_side([partial(self._try, program, *own, ceiling) for own in shares])
        scores = np.maximum(gains, relaxation.tolerance).prod(axis=1)
        merits = {
            split: score / (evenness[split] + 0.02) for split, score in zip(splits, scores, strict=True)
        }
        best = int(scores.argmax())
        children = [node.keeping(~barred) for barred in self._barred(node.allowed, splits[best])]
        return Branching(children if gains[best, 1] < gains[best, 0] else children[::-1], merits)

    def _candidates(self, solved: Solved, shared: Floats) -> tuple[list[Split], Floats]:
        height = len(shared)
        of_sets = [shared[:, members].sum(axis=1) * ~members for members in self._sets[height:]]
        shares = np.column_stack([np.tril(shared, -1), *of_sets])
        evenness = shares * (1 - shares)
        rows, others = np.nonzero(evenness > _LEAST_EVENNESS)
        if not len(rows):
            raise OutOfReachError
        appeal = np.where(others >= height, _SET_APPEAL, np.where(rows >= self._cargoes, _VESSEL_APPEAL, 1.0))
        history, even = self._history[rows, others], evenness[rows, others]
        tries = next(count for depth, count in _TRIES if solved.node.depth < depth)
        known = np.argsort(-history * even, kind="stable")[: min(tries, np.count_nonzero(history))]
        noise = np.random.default_rng([self._seed, len(solved.node.allowed)]).uniform(1, 1.5, len(rows))
        fresh = np.argsort(-even * appeal * noise, kind="stable")
        fresh = fresh[history[fresh] == 0][: max(tries // 2, 2 * (tries - len(known)))]
        return [Split(int(rows[n]), int(others[n])) for n in np.append(known, fresh)], evenness

    def _barred(self, columns: Table, split: Split) -> tuple[Table, Table]:
        """Where the row is kept apart from the set, and where they go together."""
        weights = 2.0 * self._sets[split.others]
        weights[split.row] = 1
        sums = self._relaxation.plain.sums(columns, weights)
        return sums == 3, (sums == 1) | ((sums == 2) & (split.others < len(weights)))

    def _try(self, program: Program, splits: list[Split], gains: Floats, ceiling: float) -> None:
        trial = program.twin()
        for split, gain in zip(splits, gains, strict=True):
            for side, barred in enumerate(self._barred(program.chosen, split)):
                program.copy_to(trial)
                trial.barred[program.height :] |= barred
                dual(trial, _TRIAL_PIVOTS, ceiling + self._relaxation.tolerance)
                gain[side] = trial.standing["objective"] - program.objective
                self._relaxation.effort.spend(
                    trial.standing["work"] - program.lp.standing["work"] + trial.inverse.size
                )
