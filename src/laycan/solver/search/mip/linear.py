"""Linear expressions over a model's columns, so that constraints read as they would on paper."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf
from typing import NamedTuple


class Linear:
    """`constant` plus `terms`, which maps columns to their weights. Never changed once made."""

    __slots__ = ("constant", "terms")

    def __init__(self, terms: dict[int, float] | None = None, constant: float = 0.0) -> None:
        self.terms = terms or {}
        self.constant = constant

    def __add__(self, other: Linear | float) -> Linear:
        return total((self, other))

    def __sub__(self, other: Linear | float) -> Linear:
        return total((self, -other))

    def __rsub__(self, other: float) -> Linear:
        return total((-self, other))

    def __neg__(self) -> Linear:
        return self * -1.0

    def __mul__(self, factor: float) -> Linear:
        if factor == 0:
            return Linear()
        factor = float(factor)
        return Linear({column: factor * w for column, w in self.terms.items()}, factor * self.constant)

    def __le__(self, other: Linear | float) -> Constraint:
        return Constraint(self - other, -inf, 0.0)

    def __ge__(self, other: Linear | float) -> Constraint:
        return Constraint(self - other, 0.0, inf)

    def equals(self, other: Linear | float) -> Constraint:
        return Constraint(self - other, 0.0, 0.0)

    __radd__ = __add__
    __rmul__ = __mul__


class Constraint(NamedTuple):
    """`lower <= expression <= upper`."""

    expression: Linear
    lower: float
    upper: float


def total(parts: Iterable[Linear | float]) -> Linear:
    """The sum, in time linear in the number of terms (which the built-in `sum` is not)."""
    terms: dict[int, float] = {}
    constant = 0.0
    for part in parts:
        if isinstance(part, Linear):
            constant += part.constant
            for column, weight in part.terms.items():
                terms[column] = terms.get(column, 0.0) + weight
        else:
            constant += part
    return Linear(terms, constant)
