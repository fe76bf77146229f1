"""A small simplex method with a dense inverse, for columns of zeros and ones that must add up to `rhs`.

HiGHS, driven from Python, left a pool for 130 cargoes open after 50 s that this closes in a few. Branching
tries thousands of short re-solves, and here each is a copy and a few pivots. Nothing is proven on its word:
every bound is worked out afresh from the duals.
"""

from dataclasses import dataclass

from laycan.solver.search.jit.decorators import inlined, kernel, subroutine
from laycan.solver.search.jit.tables import Row, Table, Tables

NONE = -1
LEAST_PIVOT = 1e-7
_NOTHING = 1e-12
_WORK_PER_ENTRY = 0.35


class Standing(Row):
    objective: float
    tolerance: float  # on reduced costs
    age: int  # pivots since the basis was inverted
    work: float


@dataclass(frozen=True, eq=False)
class Simplex(Tables):
    """Its first columns are the identity."""

    standing: Standing
    starts: Table
    rows: Table
    costs: Table
    rhs: Table
    # By column.
    barred: Table  # held at zero
    reduced: Table
    weights: Table  # working space
    # By row, or by place in the basis.
    basis: Table
    values: Table
    duals: Table
    norms: Table  # squared, of the inverse's rows
    inverse: Table  # [row, place]: transposed, so that every long loop runs along memory
    entering: Table  # a column, times the inverse
    leaving: Table  # a row of the inverse


@inlined
def dot(lp: Simplex, column: int, by_row: Table) -> float:
    total = 0.0
    for entry in range(lp.starts[column], lp.starts[column + 1]):
        total += by_row[lp.rows[entry]]
    return total


@subroutine
def solve_column(lp: Simplex, column: int) -> None:
    entering = lp.entering
    for place in range(len(entering)):
        entering[place] = 0.0
    for entry in range(lp.starts[column], lp.starts[column + 1]):
        line = lp.inverse[lp.rows[entry]]
        for place in range(len(entering)):
            entering[place] += line[place]


@subroutine
def pivot(lp: Simplex, out: int, column: int) -> None:
    """After `solve_column`. It leaves the inverse's new row `out` in `leaving`."""
    entering, norms, size = lp.entering, lp.norms, len(lp.basis)
    scale = 1 / entering[out]
    entering[out] -= 1
    for row in range(size):
        line = lp.inverse[row]
        factor = lp.leaving[row] = line[out] * scale
        if abs(factor) > _NOTHING:
            lp.standing.work += _WORK_PER_ENTRY * size
            for place in range(size):
                change = factor * entering[place]
                norms[place] += change * (change - 2 * line[place])
                line[place] -= change
    step = lp.values[out] * scale
    for place in range(size):
        lp.values[place] -= step * entering[place]
    lp.basis[out] = column
    lp.standing.age += 1
    lp.standing.work += 10 * size


@kernel
def invert(lp: Simplex, wanted: Table) -> None:
    """Make a basis of the `wanted` columns, in that order, and fill it up from the identity."""
    size, is_taken = len(lp.basis), lp.weights
    for row in range(size):
        for place in range(size):
            lp.inverse[row, place] = row == place
        lp.basis[row], lp.norms[row], lp.values[row], is_taken[row] = row, 1.0, lp.rhs[row], 0.0
    for column in wanted:
        if column < size:
            is_taken[column] = 1.0
    for column in wanted:
        if column >= size:
            solve_column(lp, column)
            out, largest = NONE, LEAST_PIVOT
            for place in range(size):
                if not is_taken[place] and abs(lp.entering[place]) > largest:
                    out, largest = place, abs(lp.entering[place])
            if out != NONE:
                pivot(lp, out, column)
                is_taken[out] = 1.0
    lp.standing.objective, lp.standing.age = 0.0, 0
    for row in range(size):
        dual = 0.0
        for place in range(size):
            dual += lp.costs[lp.basis[place]] * lp.inverse[row, place]
        lp.duals[row] = dual
        lp.standing.objective += dual * lp.rhs[row]
    for column in range(len(lp.costs)):
        lp.reduced[column], lp.weights[column] = lp.costs[column] - dot(lp, column, lp.duals), 1.0
    lp.standing.work += 2 * size * size + len(lp.rows)
