"""Linear and mixed-integer programs, maximised by HiGHS in this process."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from laycan.solver.search.mip.linear import Constraint, Linear, total

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]
_STATUS = highspy.HighsModelStatus
_LARGEST_INT = 2**31 - 1
_ANY_THREADS = 0
# With a good solution in hand, time is better spent on the bound than on looking for another.
_FOR_PROVING = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 2,
}


class Program(NamedTuple):
    """Maximise `offset + profit @ x`. Row r has the `columns` and `weights` from `row_starts[r]` on."""

    profit: Floats
    lower: Floats
    upper: Floats
    integer: NDArray[np.bool_]
    row_lower: Floats
    row_upper: Floats
    row_starts: Indices
    columns: Indices
    weights: Floats
    offset: float = 0.0


@dataclass(frozen=True)
class Limits:
    """`nodes` limits branch and bound in a way that repeats exactly; `seconds` does not.

    HiGHS would stop at a relative gap of 1e-4 by itself; here it stops only at the absolute `gap`.
    Solutions no better than `cutoff` are not looked for: if there is no other, it is the bound.
    `tolerance` is how far an integer may be from whole, or a row from met.
    """

    seconds: float = inf
    nodes: int | None = None
    gap: float = 1e-6
    seed: int = 0
    cutoff: float = -inf
    tolerance: float = 1e-6


@dataclass(frozen=True)
class Solution:
    """`values` is None where nothing feasible was found. No solution exceeds `bound`.

    `proven` means that the values are optimal or, without values, that the program is infeasible.
    `duals` are the rows' prices, given for a program without integers.
    """

    values: Floats | None = None
    objective: float = -inf
    bound: float = inf
    proven: bool = False
    nodes: int = 0
    duals: Floats | None = None

    def __getitem__(self, expression: Linear) -> float:
        assert self.values is not None, "there is no solution to read"
        values = self.values
        return expression.constant + sum(w * float(values[c]) for c, w in expression.terms.items())


class Model:
    """Collects variables, constraints and the profit to maximise."""

    def __init__(self) -> None:
        self._lower: list[float] = []
        self._upper: list[float] = []
        self._integer: list[bool] = []
        self._profits: list[Linear | float] = []
        self._row_lower: list[float] = []
        self._row_upper: list[float] = []
        self._row_starts = [0]
        self._columns: list[int] = []
        self._weights: list[float] = []

    def variable(self, lower: float = 0.0, upper: float = inf, *, integer: bool = False) -> Linear:
        self._lower.append(lower)
        self._upper.append(upper)
        self._integer.append(integer)
        return Linear({len(self._lower) - 1: 1.0})

    def binary(self) -> Linear:
        return self.variable(0.0, 1.0, integer=True)

    def named(self, expression: Linear, lower: float, upper: float, *, integer: bool = False) -> Linear:
        """A variable that equals the expression: it keeps rows short, and has bounds of its own."""
        variable = self.variable(lower, upper, integer=integer)
        self.add(variable.equals(expression))
        return variable

    def earn(self, amount: Linear | float) -> None:
        self._profits.append(amount)

    def pay(self, amount: Linear | float) -> None:
        self._profits.append(-amount)

    def hold_profit(self, least: float) -> None:
        """Turns the profit so far into a constraint, to maximise something else next."""
        self.add(total(self._profits) >= least)
        self._profits = []

    def add(self, constraint: Constraint) -> None:
        expression = constraint.expression
        self._row_lower.append(constraint.lower - expression.constant)
        self._row_upper.append(constraint.upper - expression.constant)
        self._columns.extend(expression.terms)
        self._weights.extend(expression.terms.values())
        self._row_starts.append(len(self._columns))

    def add_if(self, switch: Linear, constraint: Constraint) -> None:
        """Holds where `switch` is 1, and not where it is 0 or less (as in `a + b - 1` for "a and b").

        The big M is the least that the variables' bounds allow, so these must be finite.
        """
        if not switch.terms and switch.constant <= 0:
            return
        expression, lower, upper = constraint
        least, most = self.span(expression)
        if most > upper:
            self.add(expression <= upper + (most - upper) * (1 - switch))
        if least < lower:
            self.add(expression >= lower + (least - lower) * (1 - switch))

    def span(self, expression: Linear) -> tuple[float, float]:
        """The least and the most that the variables' bounds allow."""
        least = most = expression.constant
        for column, weight in expression.terms.items():
            if weight:
                ends = weight * self._lower[column], weight * self._upper[column]
                least += min(ends)
                most += max(ends)
        return least, most

    def program(self) -> Program:
        objective = total(self._profits)
        profit = np.zeros(len(self._lower))
        profit[list(objective.terms)] = list(objective.terms.values())
        return Program(
            profit=profit,
            lower=np.array(self._lower, dtype=np.float64),
            upper=np.array(self._upper, dtype=np.float64),
            integer=np.array(self._integer, dtype=np.bool_),
            row_lower=np.array(self._row_lower, dtype=np.float64),
            row_upper=np.array(self._row_upper, dtype=np.float64),
            row_starts=np.array(self._row_starts, dtype=np.int32),
            columns=np.array(self._columns, dtype=np.int32),
            weights=np.array(self._weights, dtype=np.float64),
            offset=objective.constant,
        )


def solve(
    program: Program,
    limits: Limits | None = None,
    *,
    start: Floats | None = None,
    should_stop: Callable[[], bool] | None = None,
    report: Callable[[Solution], None] | None = None,
) -> Solution:
    """Solves on one thread, from the feasible point `start` if given.

    `report` hears of each better solution, and of the bound (without values) as it goes. On a large program
    HiGHS can pass seconds without looking at the clock or `should_stop`: `proving.process` stops it hard.
    """
    limits = limits or Limits()
    if not len(program.profit):
        return _solve_constant(program, limits.tolerance)
    highs = _load(program, limits)
    if start is not None:
        highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
    if should_stop is not None:
        for hook in (highs.cbMipInterrupt, highs.cbSimplexInterrupt):
            hook.subscribe(lambda event: event.interrupt(should_stop()))
    if report is not None:
        highs.cbMipImprovingSolution.subscribe(lambda event: report(_incumbent(event.data_out)))
        highs.cbMipInterrupt.subscribe(lambda event: report(_standing(event.data_out, limits.cutoff)))
    _run(highs)
    found = _read(highs, has_integers=bool(program.integer.any()))
    return replace(found, bound=max(found.bound, limits.cutoff))


def _run(highs: Any) -> None:
    """HiGHS keeps one thread pool, and refuses to resize it. Our caller may have been its first user."""
    for threads in (1, _ANY_THREADS):
        highs.setOptionValue("threads", threads)
        if highs.run() != highspy.HighsStatus.kError or highs.getModelStatus() != _STATUS.kNotset:
            return
    raise RuntimeError("HiGHS refused to solve a program")


def _solve_constant(program: Program, tolerance: float) -> Solution:
    """HiGHS calls a program without columns empty, whatever its rows ask."""
    if (program.row_lower > tolerance).any() or (program.row_upper < -tolerance).any():
        return Solution(bound=-inf, proven=True)
    return Solution(np.zeros(0), program.offset, program.offset, proven=True)


def _load(program: Program, limits: Limits) -> Any:
    highs: Any = highspy.Highs()
    options = {
        "output_flag": False,
        "parallel": "off",
        "time_limit": float(limits.seconds),
        "mip_max_nodes": _LARGEST_INT if limits.nodes is None else min(limits.nodes, _LARGEST_INT),
        "mip_rel_gap": 0.0,
        "mip_abs_gap": float(limits.gap),
        "mip_feasibility_tolerance": limits.tolerance,
        "objective_bound": -limits.cutoff if program.integer.any() else inf,
        "random_seed": limits.seed % _LARGEST_INT,
    }
    if limits.cutoff > -inf:
        options |= _FOR_PROVING
    for name, value in options.items():
        highs.setOptionValue(name, value)
    status = highs.passModel(
        len(program.profit),
        len(program.row_lower),
        len(program.weights),
        int(highspy.MatrixFormat.kRowwise),
        # `objective_bound` is documented for minimising, so HiGHS is given the loss.
        int(highspy.ObjSense.kMinimize),
        -program.offset,
        -program.profit,
        program.lower,
        program.upper,
        program.row_lower,
        program.row_upper,
        program.row_starts,
        program.columns,
        program.weights,
        program.integer.astype(np.int32),
    )
    if status == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS refused to load a program")
    return highs


def _incumbent(found: Any) -> Solution:
    return Solution(np.array(found.mip_solution), -found.objective_function_value)


def _standing(state: Any, cutoff: float) -> Solution:
    return Solution(bound=max(cutoff, -state.mip_dual_bound), nodes=state.mip_node_count)


def _read(highs: Any, *, has_integers: bool) -> Solution:
    status, info = highs.getModelStatus(), highs.getInfo()
    nodes = max(0, info.mip_node_count)
    if status == _STATUS.kInfeasible:
        return Solution(bound=-inf, proven=True, nodes=nodes)
    proven = status == _STATUS.kOptimal
    stopped = status in (_STATUS.kTimeLimit, _STATUS.kSolutionLimit, _STATUS.kInterrupt)
    bound = -info.mip_dual_bound if has_integers and (proven or stopped) else inf
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return Solution(bound=bound, nodes=nodes)
    found, objective = highs.getSolution(), -info.objective_function_value
    if has_integers:
        return Solution(np.array(found.col_value), objective, bound, proven, nodes)
    duals = -np.array(found.row_dual)
    return Solution(np.array(found.col_value), objective, objective if proven else inf, proven, duals=duals)
