"""One lane of some rows as plain numbers, and calls to code that was compiled apart.

``column(view, lane)`` is a sequence of floats: ``column[i]`` is that lane's entry of row ``i``, and
``column + n`` starts ``n`` rows later. Like `rows`, it is a bare pointer without bounds.
"""

import operator
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from fastfrag_kernels import lanes

Column: TypeAlias = Any


class _ColumnType(types.Type):  # type: ignore[misc]
    pass


_column = _ColumnType("Column")
_DOUBLES = ir.DoubleType().as_pointer()
lanes.register_type(_column, _DOUBLES)
#: A linked law takes its number of states and four views: its parameters, its old and its new
#: state, and two rows that bring the strain and take back the stress and the tangent.
LAW_SIGNATURE = types.void(types.intp, *[lanes.ROWS] * 4)


def _entry(builder: Any, view: Any, row: Any) -> Any:
    return builder.gep(view, [builder.mul(row, row.type(lanes.WIDTH))], inbounds=True)


def _load(builder: Any, view: Any, row: Any) -> Any:
    return builder.load(_entry(builder, view, row))


def _store(builder: Any, view: Any, row: Any, value: Any) -> Any:
    return builder.store(value, _entry(builder, view, row))


def _lane(builder: Any, view: Any, lane: Any) -> Any:
    return builder.gep(builder.bitcast(view, _DOUBLES), [lane], inbounds=True)


lanes.define_operator([operator.add], _column, (_column, types.intp), _entry)
lanes.define_operator([operator.getitem], types.float64, (_column, types.intp), _load)
lanes.define_operator([operator.setitem], types.none, (_column, types.intp, types.float64), _store)
column = lanes.primitive(_column, (lanes.ROWS, types.intp), _lane)


@intrinsic  # type: ignore[untyped-decorator]
def call_law(
    context: Any, address: Any, states: Any, p: Any, old: Any, new: Any, strain: Any
) -> Any:
    """Return the stress and the tangent of the linked law at ``address``."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address, states, *views, strain = values
        both = cgutils.alloca_once(builder, strain.type, size=2)
        builder.store(strain, both)
        kind = ir.FunctionType(ir.VoidType(), [states.type, *[both.type] * 4])
        builder.call(builder.inttoptr(address, kind.as_pointer()), [states, *views, both])
        found = [builder.load(builder.gep(both, [states.type(row)])) for row in range(2)]
        return context.make_tuple(builder, signature.return_type, found)

    return types.UniTuple(strain, 2)(types.intp, types.intp, p, old, new, strain), generate
