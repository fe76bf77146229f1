"""How compiled code indexes a structured table: by plain pointer arithmetic.

Numba's own arrays allow negative indices and any strides, and count references. The kernel needs none of
that, and compiles and runs faster without. Such a table takes `len`, and indices that are not negative.
"""

import operator
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.types.containers import BaseTuple
from numba.core.typing.templates import AbstractTemplate, infer_global, signature
from numba.extending import lower_builtin, models, register_model

WORD = ir.IntType(64)


class RowsType(types.Type):
    """Its value is the table's address followed by its shape."""

    def __init__(self, row: Any, dimensions: int) -> None:
        self.row, self.dimensions = row, dimensions
        super().__init__(f"Rows{dimensions}")

    @property
    def key(self) -> object:
        return self.row, self.dimensions

    def after(self, index: Any) -> Any:
        """The type of `self[index]`."""
        left = self.dimensions - (len(index) if isinstance(index, BaseTuple) else 1)
        return RowsType(self.row, left) if left else self.row


@register_model(RowsType)
class _RowsModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, rows: RowsType) -> None:
        super().__init__(manager, rows, ir.ArrayType(WORD, 1 + rows.dimensions))


def _is_index(index: Any) -> bool:
    return all(
        isinstance(part, types.Integer) for part in (index if isinstance(index, BaseTuple) else [index])
    )


@infer_global(operator.getitem)
class _GetRow(AbstractTemplate):  # type: ignore[misc]
    def generic(self, args: Any, _: Any) -> Any:
        if isinstance(args[0], RowsType) and _is_index(args[1]):
            return signature(args[0].after(args[1]), *args)
        return None


@infer_global(operator.setitem)
class _SetRow(AbstractTemplate):  # type: ignore[misc]
    def generic(self, args: Any, _: Any) -> Any:
        if isinstance(args[0], RowsType) and _is_index(args[1]) and args[0].after(args[1]) == args[2]:
            return signature(types.none, *args)
        return None


@infer_global(len)
class _Length(AbstractTemplate):  # type: ignore[misc]
    def generic(self, args: Any, _: Any) -> Any:
        return signature(types.intp, *args) if isinstance(args[0], RowsType) else None


def packed(builder: Any, words: list[Any]) -> Any:
    return cgutils.pack_array(builder, words, WORD)


def _locate(context: Any, builder: Any, call: Any, args: Any) -> Any:
    rows, index = call.args[:2]
    address, *shape = cgutils.unpack_tuple(builder, args[0], 1 + rows.dimensions)
    several = isinstance(index, BaseTuple)
    parts = (
        list(zip(cgutils.unpack_tuple(builder, args[1]), index, strict=True))
        if several
        else [(args[1], index)]
    )
    offset = None
    for (value, kind), extent in zip(parts, shape, strict=False):
        value = context.cast(builder, value, kind, types.intp)
        offset = value if offset is None else builder.add(builder.mul(offset, extent), value)
    rest = shape[len(parts) :]
    for extent in [*rest, WORD(rows.row.size)]:
        offset = builder.mul(offset, extent)
    start = builder.gep(builder.inttoptr(address, cgutils.voidptr_t), [offset])
    if rest:
        return packed(builder, [builder.ptrtoint(start, WORD), *rest])
    return builder.bitcast(start, context.get_value_type(rows.row))


def _store(context: Any, builder: Any, call: Any, args: Any) -> Any:
    size = WORD(call.args[0].row.size)
    cgutils.raw_memmove(builder, _locate(context, builder, call, args), args[2], size, 1)
    return context.get_dummy_value()


for _index in (types.Integer, BaseTuple):
    lower_builtin(operator.getitem, RowsType, _index)(_locate)
    lower_builtin(operator.setitem, RowsType, _index, types.Record)(_store)
lower_builtin(len, RowsType)(lambda context, builder, call, args: builder.extract_value(args[0], 1))
