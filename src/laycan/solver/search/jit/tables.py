"""Declaring the rows and tables that kernels work on.

    class Leg(Row):
        hours: float  # including the call
        port: Index

    @dataclass(frozen=True, eq=False)
    class Network(Tables):
        legs: Table  # of Leg, by [from, to]

`np.zeros(shape, Leg)` makes a table. Python reads `legs["hours"]`, and compiled code `legs[a, b].hours`.
In compiled code a table of rows takes `len` and indices that are not negative, but no slices or loops.
"""

import math
import mmap
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, get_type_hints

import numpy as np
from numpy.typing import NDArray

from laycan.solver.search.jit.borrowing import lend

Table = NDArray[Any]
# A field is one of these, or a `float`, `int` or `bool`.
Index = Annotated[int, np.int32]
Bits = Annotated[Any, np.uint64]

_SMALL_BYTES = 2**20


class Row:
    """Subclass it with annotated fields, which are laid out in that order. It is never instantiated."""

    dtype: ClassVar[np.dtype[Any]]

    def __init_subclass__(cls) -> None:
        hints = get_type_hints(cls, include_extras=True)
        kinds = [(name, getattr(hint, "__metadata__", [hint])[0]) for name, hint in hints.items()]
        cls.dtype = np.dtype([(name, kind) for name, kind in kinds if name != "dtype"], align=True)

    if TYPE_CHECKING:

        def __getitem__(self, field: str) -> Any: ...

        def __setitem__(self, field: str, value: object) -> None: ...


def single(row: type[Row], **values: object) -> Any:
    """One row on its own, as a member of `Tables`. Fields that are not given are 0."""
    table = np.zeros((), row)
    for name, value in values.items():
        table[name] = value
    return table


@dataclass(frozen=True, eq=False)
class Tables:
    """Subclass it with `single` rows and C-contiguous arrays of up to three dimensions."""

    def __post_init__(self) -> None:
        lend(self, {field.name: getattr(self, field.name) for field in fields(self)})


def sparse_table(shape: tuple[int, ...], row: type[Row]) -> Table:
    """Zeros that take memory only where they are written. NumPy would ask for huge pages, and fill them."""
    size = math.prod(shape) * row.dtype.itemsize
    if size < _SMALL_BYTES:
        return np.zeros(shape, row)
    return np.frombuffer(mmap.mmap(-1, size, access=mmap.ACCESS_COPY), row.dtype).reshape(shape)
