"""Keeps HiGHS's absolute tolerances from showing in a plan, whatever the scenario's units."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from laycan.solver.search.mip.linear import Linear
from laycan.solver.search.mip.milp import Floats, Indices, Program, Solution, solve

# What a column's range, a row's largest term and the profit's largest term are brought to.
_COLUMN_RANGE = 64.0
_ROW_RANGE = 256.0
_PROFIT_RANGE = 2.0**20
_NO_PRICE = 1e-9


class Scaled(NamedTuple):
    """A program in units of similar size: a value is `column_units` of its own, a profit `money_unit`."""

    program: Program
    column_units: Floats
    money_unit: float

    def restored(self, solution: Solution) -> Solution:
        return replace(
            solution,
            values=None if solution.values is None else solution.values * self.column_units,
            objective=solution.objective * self.money_unit,
            bound=solution.bound * self.money_unit,
        )


def scaled(program: Program) -> Scaled:
    """Every column must have finite bounds. Units are powers of two, so that nothing is rounded."""
    reach = np.maximum(np.abs(program.lower), np.abs(program.upper))
    column_units = np.where(program.integer | (reach <= _COLUMN_RANGE), 1.0, _unit(reach, _COLUMN_RANGE))
    rows = _row_of_each_weight(program)
    largest_terms = np.zeros(len(program.row_lower))
    np.maximum.at(largest_terms, rows, np.abs(program.weights) * reach[program.columns])
    row_units = np.maximum(1.0, _unit(largest_terms, _ROW_RANGE))
    money_unit = float(_unit(np.abs(program.profit * reach).max(initial=0.0), _PROFIT_RANGE))
    rescaled = program._replace(
        profit=program.profit * column_units / money_unit,
        offset=program.offset / money_unit,
        lower=program.lower / column_units,
        upper=program.upper / column_units,
        row_lower=program.row_lower / row_units,
        row_upper=program.row_upper / row_units,
        weights=program.weights * column_units[program.columns] / row_units[rows],
    )
    return Scaled(rescaled, column_units, money_unit)


def _unit(size: Floats, target: float) -> Floats:
    units: Floats = np.exp2(np.ceil(np.log2(np.where(size > 0, size, target) / target)))
    return units


def _row_of_each_weight(program: Program) -> Indices:
    return np.repeat(np.arange(len(program.row_lower), dtype=np.int32), np.diff(program.row_starts))


def settled(whole: Scaled, values: Floats, delay: Linear) -> Solution:
    """The best solution with exactly these integers and, among equals, the one with the least `delay`.

    An integer that is a millionth off loosens a big-M row by minutes or tonnes; fixing it takes that back.
    """
    program = whole.program
    fixed = program._replace(
        lower=np.where(program.integer, values.round(), program.lower),
        upper=np.where(program.integer, values.round(), program.upper),
        integer=np.zeros_like(program.integer),
    )
    best = solve(fixed)
    if best.values is not None and best.duals is not None:
        haste = np.zeros_like(program.profit)
        haste[list(delay.terms)] = [-weight for weight in delay.terms.values()]
        soonest = solve(_optimal_face(fixed, best.values, best.duals)._replace(profit=haste))
        if soonest.values is not None:
            best = Solution(soonest.values, program.offset + float(program.profit @ soonest.values))
    return whole.restored(best)


def _optimal_face(program: Program, values: Floats, duals: Floats) -> Program:
    """Columns and rows that have a price stay where they are, which keeps the profit."""
    rows = _row_of_each_weight(program)
    priced_in = np.bincount(program.columns, program.weights * duals[rows], len(values))
    pinned = np.abs(program.profit - priced_in) > _NO_PRICE
    tight = np.abs(duals) > _NO_PRICE
    activity = np.bincount(rows, program.weights * values[program.columns], len(duals))
    return program._replace(
        lower=np.where(pinned, values, program.lower),
        upper=np.where(pinned, values, program.upper),
        row_lower=np.where(tight, activity, program.row_lower),
        row_upper=np.where(tight, activity, program.row_upper),
    )
