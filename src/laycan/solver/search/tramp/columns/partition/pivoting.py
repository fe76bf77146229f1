"""The primal and the dual simplex method. Each makes at most so many pivots, and says whether it is done."""

from laycan.solver.search.jit.decorators import kernel
from laycan.solver.search.tramp.columns.partition.simplex import (
    LEAST_PIVOT,
    NONE,
    Simplex,
    dot,
    pivot,
    solve_column,
)

_ENDLESS = 1e300
_PRIMAL_SLACK = 1e-11
_INFEASIBLE = 1e-8
_LEAST_NORM = 1e-6
_WORK_PER_ENTRY = 2.0


@kernel
def primal(lp: Simplex, pivots: int) -> bool:
    """From a feasible basis with no barred column, by Devex pricing."""
    reduced, weights = lp.reduced, lp.weights
    for _ in range(pivots):
        column, steepest = NONE, 0.0
        for other in range(len(reduced)):
            if reduced[other] < -lp.standing.tolerance and reduced[other] ** 2 > steepest * weights[other]:
                column, steepest = other, reduced[other] ** 2 / weights[other]
        if column == NONE:
            return True
        solve_column(lp, column)
        out, longest, largest = NONE, _ENDLESS, LEAST_PIVOT
        for place in range(len(lp.basis)):
            if lp.entering[place] > LEAST_PIVOT:
                longest = min(longest, (max(lp.values[place], 0.0) + _PRIMAL_SLACK) / lp.entering[place])
        for place in range(len(lp.basis)):
            if lp.entering[place] > largest and lp.values[place] <= longest * lp.entering[place]:
                out, largest = place, lp.entering[place]
        if out == NONE:
            return True
        lp.values[out] = max(lp.values[out], 0.0)
        pivot(lp, out, column)
        step, weight = reduced[column], weights[column]
        for other in range(len(reduced)):
            share = dot(lp, other, lp.leaving)
            reduced[other] -= step * share
            weights[other] = max(weights[other], share * share * weight)
        for row in range(len(lp.basis)):
            lp.duals[row] += step * lp.leaving[row]
            reduced[lp.basis[row]] = 0.0
        lp.standing.work += _WORK_PER_ENTRY * len(lp.rows)
    return False


@kernel
def dual(lp: Simplex, pivots: int, cutoff: float) -> bool:
    """From a basis with no negative reduced cost, by steepest edge. It is also done on reaching `cutoff`."""
    reduced, shares, standing = lp.reduced, lp.weights, lp.standing
    for _ in range(pivots):
        out, steepest = NONE, 0.0
        for place in range(len(lp.basis)):
            value, norm = lp.values[place], max(lp.norms[place], _LEAST_NORM)
            excess = abs(value) if lp.barred[lp.basis[place]] else -value
            if excess > _INFEASIBLE and value * value > steepest * norm:
                out, steepest = place, value * value / norm
        if out == NONE or standing.objective >= cutoff:
            return True
        excess, sign = abs(lp.values[out]), 1.0 if lp.values[out] > 0 else -1.0
        for row in range(len(lp.basis)):
            lp.leaving[row] = sign * lp.inverse[row, out]
        column, longest, largest = NONE, _ENDLESS, LEAST_PIVOT
        for other in range(len(reduced)):
            share = shares[other] = 0.0 if lp.barred[other] else dot(lp, other, lp.leaving)
            room = max(reduced[other], 0.0) + standing.tolerance
            if room < longest * share and share > LEAST_PIVOT:
                longest = room / share
        for other in range(len(reduced)):
            if (reduced[other] <= longest * shares[other]) & (shares[other] > largest):
                column, largest = other, shares[other]
        enough = (cutoff - standing.objective) / excess
        step = enough if column == NONE else min(enough, max(reduced[column], 0.0) / largest)
        for row in range(len(lp.basis)):
            lp.duals[row] += step * lp.leaving[row]
        standing.objective += step * excess
        standing.work += _WORK_PER_ENTRY * len(lp.rows)
        if step == enough:
            standing.objective = cutoff
            return True
        for other in range(len(reduced)):
            reduced[other] -= step * shares[other]
        solve_column(lp, column)
        pivot(lp, out, column)
        reduced[column] = 0.0
    return False
