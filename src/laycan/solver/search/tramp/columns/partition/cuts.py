"""Subset-row cuts: of any three rows, at most one chosen column covers two or more."""

import numpy as np

from laycan.solver.search.jit.decorators import kernel
from laycan.solver.search.jit.tables import Table

NO_CUTS: Table = np.zeros((0, 3), np.int64)
_LEAST_EXCESS = 0.05
_MOST_CANDIDATES = 20_000
_MOST_AT_ONCE, _MOST_FOR_A_ROW = 50, 4


class Columns:
    """A pool's columns, each with a further row for every cut that it takes part in."""

    def __init__(self, starts: Table, rows: Table, row_count: int, cuts: Table) -> None:
        order = np.argsort(cuts.ravel(), kind="stable")
        first_cut = np.searchsorted(cuts.ravel()[order], np.arange(row_count + 1)).astype(np.uint32)
        self._tables = starts, rows, first_cut, (order // 3 + row_count).astype(np.uint16)
        self.height = row_count + len(cuts)

    def sums(self, columns: Table, by_row: Table) -> Table:
        sums = np.empty(len(columns))
        self._walk(columns, by_row, sums, np.empty(0, np.uint32), np.empty(self.height, np.uint16))
        return sums

    def gathered(self, columns: Table) -> tuple[Table, Table]:
        """Their ends and rows."""
        ones = np.ones(self.height)
        ends, rows = (
            np.empty(len(columns), np.uint32),
            np.empty(int(self.sums(columns, ones).sum()), np.uint16),
        )
        self._walk(columns, ones, np.empty(len(columns)), ends, rows)
        return ends, rows

    def _walk(self, columns: Table, by_row: Table, sums: Table, ends: Table, rows: Table) -> None:
        walk(*self._tables, columns, by_row, np.zeros(self.height, np.int64), sums, ends, rows)


@kernel
def walk(
    starts: Table,
    rows: Table,
    first_cut: Table,
    cuts: Table,
    columns: Table,
    by_row: Table,
    hits: Table,
    sums: Table,
    ends: Table,
    gathered: Table,
) -> None:
    """Sum `by_row` over each column. Its rows stay in `gathered` only if there are `ends` to say where."""
    end = 0
    for place in range(len(columns)):
        total, once = 0.0, 3 * place + 1
        end = end if len(ends) else 0
        for entry in range(starts[columns[place]], starts[columns[place] + 1]):
            row = gathered[end] = rows[entry]
            total, end = total + by_row[row], end + 1
            for index in range(first_cut[row], first_cut[row + 1]):
                cut = cuts[index]
                if hits[cut] == once:
                    gathered[end] = cut
                    total, end = total + by_row[cut], end + 1
                hits[cut] = max(hits[cut] + 1, once)
        sums[place] = total
        if len(ends):
            ends[place] = end


def shared_values(covers: Table, values: Table) -> Table:
    """By `[row, row]`, the value of the columns that cover both. `covers` is by `[column, row]`."""
    shared = np.zeros((covers.shape[1],) * 2)
    for cover, value in zip(covers, values.tolist(), strict=True):
        rows = cover.nonzero()[0]
        shared[rows[:, None], rows] += value
    return shared


def broken_cuts(covers: Table, values: Table, shared: Table) -> Table:
    """Those that these fractional columns break most, spread over the rows."""
    triples, excesses = np.empty((_MOST_CANDIDATES, 3), np.int64), np.empty(_MOST_CANDIDATES)
    count = find_broken(np.ascontiguousarray(covers.T), values, shared, triples, excesses)
    uses = [0] * len(shared)
    cuts: list[list[int]] = []
    for triple in triples[np.argsort(-excesses[:count].round(9), kind="stable")].tolist():
        if len(cuts) == _MOST_AT_ONCE:
            break
        if all(uses[row] < _MOST_FOR_A_ROW for row in triple):
            cuts.append(triple)
            for row in triple:
                uses[row] += 1
    return np.array(cuts) if cuts else NO_CUTS


@kernel
def find_broken(covered: Table, values: Table, shared: Table, triples: Table, excesses: Table) -> int:
    """`covered` is by `[row, column]`. A broken triple has a row that shares columns with both others."""
    count = 0
    for a in range(len(shared)):
        for b in range(len(shared)):
            for c in range(b if shared[a, b] > 0 and a != b else 0):
                excess = shared[a, b] + shared[a, c] + shared[b, c] - 1
                if excess < _LEAST_EXCESS or c == a or shared[a, c] == 0 or (shared[b, c] > 0 and a < b):
                    continue
                for column in range(len(values)):
                    if covered[a, column] & covered[b, column] & covered[c, column]:
                        excess -= 2 * values[column]
                if excess >= _LEAST_EXCESS and count < len(excesses):
                    triples[count, 0], triples[count, 1], triples[count, 2], excesses[count] = a, b, c, excess
                    count += 1
    return count
