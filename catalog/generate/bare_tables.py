"""Tables of integers for kernels, indexed as in C.

Numba tests each index of an array for a negative value, and makes a whole new array for each row
that is taken. A bare table is only an address and a width, and its row only an address, so the
code that uses them compiles sooner and runs faster. They have no length and no negative indices.

The type is added as in "Example: An Interval Type", in Numba's manual.
"""

import operator
from typing import Any

from numba import types
from numba.core.cgutils import create_struct_proxy
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from catalog.system.jit import COMPILES

_ROW = types.CPointer(types.int64)
_CELL = types.UniTuple(types.intp, 2)


class _BareTable(types.Type):  # type: ignore[misc]
    pass


_TABLE = _BareTable("bare table")


@register_model(_BareTable)
class _Layout(models.StructModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, [("address", _ROW), ("width", types.intp)])


@intrinsic  # type: ignore[untyped-decorator]
def _compiled_bare(typing_context: Any, array: Any) -> Any:
    """Return a bare table on the memory of a C-contiguous matrix of 64-bit integers."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        matrix = create_struct_proxy(array)(context, builder, value=arguments[0])
        table = create_struct_proxy(_TABLE)(context, builder)
        table.address, table.width = matrix.data, builder.extract_value(matrix.shape, 1)
        return table._getvalue()

    return (_TABLE(array), emit) if array == types.int64[:, ::1] else None


# With NUMBA_DISABLE_JIT the kernels run as Python, and index the matrix itself.
bare: Any = _compiled_bare if COMPILES else lambda matrix: matrix


@type_callable(operator.getitem)  # type: ignore[untyped-decorator]
def _type_of_reading(context: Any) -> Any:
    """table[i] is a row, and table[i, j] is an integer."""
    results = {(_TABLE, types.intp): _ROW, (_TABLE, _CELL): types.int64}
    return lambda table, index: results.get((table, index))


@type_callable(operator.setitem)  # type: ignore[untyped-decorator]
def _type_of_writing(context: Any) -> Any:
    """Only table[i, j] can be assigned to."""
    results = {(_TABLE, _CELL, types.int64): types.none}
    return lambda table, index, value: results.get((table, index, value))


def _row_address(builder: Any, table: Any, row: Any) -> Any:
    address, width = (builder.extract_value(table, field) for field in range(2))
    return builder.gep(address, [builder.mul(row, width)])


def _cell_address(builder: Any, table: Any, cell: Any) -> Any:
    row, column = (builder.extract_value(cell, axis) for axis in range(2))
    return builder.gep(_row_address(builder, table, row), [column])


@lower_builtin(operator.getitem, _BareTable, types.Integer)  # type: ignore[untyped-decorator]
def _read_row(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _row_address(builder, *arguments)


@lower_builtin(operator.getitem, _BareTable, types.UniTuple)  # type: ignore[untyped-decorator]
def _read_cell(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.load(_cell_address(builder, *arguments))


@lower_builtin(operator.setitem, _BareTable, types.UniTuple, types.Integer)  # type: ignore[untyped-decorator]
def _write_cell(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
    table, cell, value = arguments
    builder.store(value, _cell_address(builder, table, cell))
