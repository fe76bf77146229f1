"""How compiled code receives a set of tables: as one pointer, to a directory of addresses and shapes.

Numba passes a tuple of arrays by value and counts references on every read from a structref. Either costs
more than the small functions of a kernel do. Here Python owns the arrays and compiled code only borrows.
"""

from functools import cache
from typing import Any

import numba
import numpy as np
from numba.core import types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import NativeValue, infer_getattr, lower_getattr_generic, models, register_model, unbox
from numba.np.arrayobj import populate_array
from numpy.typing import NDArray

from laycan.solver.search.jit.indexing import WORD, RowsType, packed

# Each table has a line in the directory: its address, then its shape.
_LINE = 4


def lend(owner: object, tables: dict[str, NDArray[Any]]) -> None:
    """Let kernels take `owner` as an argument, and read these tables as its attributes."""
    directory = np.zeros((len(tables), _LINE), np.uint64)
    for line, table in zip(directory, tables.values(), strict=True):
        assert table.flags.c_contiguous
        line[: 1 + table.ndim] = table.ctypes.data, *table.shape
    layout = tuple((name, table.dtype, table.ndim) for name, table in tables.items())
    kind = _type_of_tables(type(owner).__name__, layout)
    vars(owner).update(_directory=directory, _address=directory.ctypes.data, _numba_type_=kind)


@cache
def _type_of_tables(name: str, layout: tuple[tuple[str, np.dtype[Any], int], ...]) -> "TablesType":
    return TablesType(
        name, tuple((field, _type_of(dtype, dimensions)) for field, dtype, dimensions in layout)
    )


def _type_of(dtype: np.dtype[Any], dimensions: int) -> Any:
    element = numba.from_dtype(dtype)
    if dtype.names:
        return RowsType(element, dimensions) if dimensions else element
    return types.Array(element, dimensions, "C")


class TablesType(types.Type):
    def __init__(self, name: str, layout: tuple[tuple[str, Any], ...]) -> None:
        self.layout = layout
        super().__init__(name)

    @property
    def key(self) -> object:
        return self.name, self.layout

    def __hash__(self) -> int:
        # Every call from Python hashes the type, and the layout is long.
        return hash(self.name)


register_model(TablesType)(models.OpaqueModel)


@infer_getattr
class _TableByName(AttributeTemplate):  # type: ignore[misc]
    key = TablesType

    def generic_resolve(self, tables: TablesType, name: str) -> Any:
        return dict(tables.layout).get(name)


def _unbox(_: TablesType, tables: Any, unboxing: Any) -> Any:
    address = unboxing.pyapi.object_getattr_string(tables, "_address")
    pointer = unboxing.pyapi.long_as_voidptr(address)
    unboxing.pyapi.decref(address)
    return NativeValue(pointer)


def _read_table(context: Any, builder: Any, tables: TablesType, pointer: Any, name: str) -> Any:
    line = [field for field, _ in tables.layout].index(name)
    kind = tables.layout[line][1]
    directory = builder.bitcast(pointer, WORD.as_pointer())

    def word(column: int) -> Any:
        value = builder.load(builder.gep(directory, [WORD(line * _LINE + column)]))
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
        return value

    if isinstance(kind, RowsType):
        return packed(builder, [word(column) for column in range(1 + kind.dimensions)])
    if not isinstance(kind, types.Array):
        return builder.inttoptr(word(0), context.get_value_type(kind))
    array = context.make_array(kind)(context, builder)
    shape = [word(1 + axis) for axis in range(kind.ndim)]
    strides = [WORD(context.get_abi_sizeof(context.get_data_type(kind.dtype)))]
    for extent in reversed(shape[1:]):
        strides.insert(0, builder.mul(strides[0], extent))
    data = builder.inttoptr(word(0), array.data.type)
    populate_array(array, data=data, shape=shape, strides=strides, itemsize=strides[-1], meminfo=None)
    return array._getvalue()


unbox(TablesType)(_unbox)
lower_getattr_generic(TablesType)(_read_table)
