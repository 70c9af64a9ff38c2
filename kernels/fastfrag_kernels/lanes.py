"""Eight doubles that compute as one number.

Inside a kernel, a ``Lanes`` value takes ``+ - * /``, comparisons, ``abs``, ``min`` and ``max``,
mixed freely with scalars, so that vector code reads as scalar code. A comparison gives a ``Mask``,
which takes ``& | ~`` and chooses values through `select`. Each lane is computed by the same
instructions and never sees another's value. On a processor with narrower registers LLVM splits the
vector.

``rows(array)`` views contiguous doubles as a sequence of ``Lanes``: ``view[i]`` is elements
``8 i`` to ``8 i + 7``, and ``view + n`` starts ``n`` rows later. A view is a bare pointer: it is
not checked against bounds, and it does not keep its array alive, so take views only of a kernel's
arguments.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_cast, models, overload, register_model

from fastfrag_kernels.jit import vector_set

WIDTH = 8

Lanes: TypeAlias = Any
Mask: TypeAlias = Any
Rows: TypeAlias = Any

_DOUBLES = ir.VectorType(ir.DoubleType(), WIDTH)
_LONGS = ir.VectorType(ir.IntType(64), WIDTH)
_WORDS = ir.VectorType(ir.IntType(32), 2 * WIDTH)
_BITS = ir.VectorType(ir.IntType(1), WIDTH)
_INT32 = ir.IntType(32)


class _LanesType(types.Type):  # type: ignore[misc]
    def unify(self, context: Any, other: Any) -> Any:
        return self if isinstance(other, types.Float) else None

    def can_convert_from(self, context: Any, other: Any) -> Any:
        from numba.core.typeconv import Conversion

        return Conversion.safe if isinstance(other, types.Float) else None


class _MaskType(types.Type):  # type: ignore[misc]
    pass


class _RowsType(types.Type):  # type: ignore[misc]
    pass


_lanes, _mask, ROWS = _LanesType("Lanes"), _MaskType("Mask"), _RowsType("Rows")


_REGISTERED: list[Any] = []


def register_type(numba_type: Any, llvm_type: Any) -> None:
    """Let compiled code hold a type as one value of LLVM."""
    _REGISTERED.append(numba_type)

    class Model(models.PrimitiveModel):  # type: ignore[misc]
        def __init__(self, manager: Any, front_type: Any) -> None:
            super().__init__(manager, front_type, llvm_type)

    register_model(type(numba_type))(Model)


register_type(_lanes, _DOUBLES)
register_type(_mask, _BITS)
register_type(ROWS, _DOUBLES.as_pointer())


@lower_cast(types.Float, _LanesType)  # type: ignore[untyped-decorator]
def _broadcast(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    value = context.cast(builder, value, source, types.float64)
    first = builder.insert_element(_DOUBLES(ir.Undefined), value, _INT32(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_INT32, WIDTH)(None))


def primitive(result: Any, operands: tuple[Any, ...], emit: Callable[..., Any]) -> Any:
    """Make a compiled function of one to three operands out of ``emit(builder, *values)``."""

    def typed(*given: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            converted = [
                _broadcast(context, builder, have, want, value)
                if want == _lanes and have != _lanes
                else context.cast(builder, value, have, want)
                for value, have, want in zip(values, given, operands, strict=True)
            ]
            emitted = emit(builder, *converted)
            return context.get_dummy_value() if result == types.none else emitted

        return (result(*given), generate) if _accepts(given, operands) else None

    by_count = {
        1: lambda context, a: typed(a),
        2: lambda context, a, b: typed(a, b),
        3: lambda context, a, b, c: typed(a, b, c),
    }
    return intrinsic(by_count[len(operands)])


def _accepts(given: tuple[Any, ...], operands: tuple[Any, ...]) -> bool:
    return all(
        have == want
        or (want in (_lanes, types.float64) and isinstance(have, types.Float | types.Integer))
        or (want == types.intp and isinstance(have, types.Integer))
        for have, want in zip(given, operands, strict=True)
    )


def define_operator(
    symbols: list[Any], result: Any, operands: tuple[Any, ...], emit: Callable[..., Any]
) -> None:
    """Give Python's operators a meaning where an operand is of a registered type."""
    function = primitive(result, operands, emit)

    def applies(*given: Any) -> bool:
        ours = any(have in _REGISTERED for have in given)
        return ours and _accepts(given, operands)

    by_count = {
        1: lambda a: (lambda a: function(a)) if applies(a) else None,
        2: lambda a, b: (lambda a, b: function(a, b)) if applies(a, b) else None,
        3: lambda a, b, c: (lambda a, b, c: function(a, b, c)) if applies(a, b, c) else None,
    }
    for symbol in symbols:
        overload(symbol, jit_options={"forceinline": True})(by_count[len(operands)])


def _llvm(builder: Any, name: str, *values: Any) -> Any:
    signature = ir.FunctionType(_DOUBLES, [_DOUBLES] * len(values))
    function = cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}.v8f64")
    return builder.call(function, values)


def _arithmetic(name: str) -> Callable[..., Any]:
    # "contract" allows fused multiply-adds and nothing else: no reordering, and NaN stays NaN.
    return lambda builder, a, b: getattr(builder, name)(a, b, flags=("contract",))


def _comparison(symbol: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.fcmp_ordered(symbol, a, b)


def _extreme(symbol: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(symbol, a, b), a, b)


_PAIR = (_lanes, _lanes)
define_operator([operator.add, operator.iadd], _lanes, _PAIR, _arithmetic("fadd"))
define_operator([operator.sub, operator.isub], _lanes, _PAIR, _arithmetic("fsub"))
define_operator([operator.mul, operator.imul], _lanes, _PAIR, _arithmetic("fmul"))
define_operator([operator.truediv, operator.itruediv], _lanes, _PAIR, _arithmetic("fdiv"))
define_operator([operator.neg], _lanes, (_lanes,), lambda builder, a: builder.fneg(a))
define_operator([abs], _lanes, (_lanes,), lambda builder, a: _llvm(builder, "fabs", a))
define_operator([min], _lanes, _PAIR, _extreme("<"))
define_operator([max], _lanes, _PAIR, _extreme(">"))
define_operator([operator.lt], _mask, _PAIR, _comparison("<"))
define_operator([operator.le], _mask, _PAIR, _comparison("<="))
define_operator([operator.gt], _mask, _PAIR, _comparison(">"))
define_operator([operator.ge], _mask, _PAIR, _comparison(">="))
define_operator([operator.eq], _mask, _PAIR, _comparison("=="))
define_operator([operator.and_, operator.iand], _mask, (_mask, _mask), lambda b, x, y: b.and_(x, y))
define_operator([operator.or_, operator.ior], _mask, (_mask, _mask), lambda b, x, y: b.or_(x, y))
define_operator([operator.invert], _mask, (_mask,), lambda builder, a: builder.not_(a))


def _row(builder: Any, view: Any, index: Any) -> Any:
    return builder.gep(view, [index], inbounds=True)


def _store(builder: Any, view: Any, index: Any, value: Any) -> Any:
    # LLVM would turn ``view[i] = select(mask, x, view[i])`` into AVX2's masked store, which is
    # several times slower on AMD processors than a blend and a plain store.
    if vector_set() == "AVX2":
        value = _llvm(builder, "arithmetic.fence", value)
    return builder.store(value, _row(builder, view, index), align=8)


define_operator([operator.add, operator.iadd], ROWS, (ROWS, types.intp), _row)
define_operator(
    [operator.getitem],
    _lanes,
    (ROWS, types.intp),
    lambda builder, view, index: builder.load(_row(builder, view, index), align=8),
)
define_operator([operator.setitem], types.none, (ROWS, types.intp, _lanes), _store)


def _any_lane(builder: Any, mask: Any) -> Any:
    byte = ir.IntType(WIDTH)
    return builder.icmp_unsigned("!=", builder.bitcast(mask, byte), byte(0))


def _magnitude_bound(builder: Any, bound: Any, value: Any) -> Any:
    magnitude = builder.bitcast(_llvm(builder, "fabs", value), _WORDS)
    bound = builder.bitcast(bound, _WORDS)
    larger = builder.select(builder.icmp_unsigned(">", magnitude, bound), magnitude, bound)
    return builder.bitcast(larger, _DOUBLES)


def _power_of_two(builder: Any, exponent: Any) -> Any:
    # Adding 2^52 + 1023 leaves the biased exponent in the low bits of the significand.
    biased = builder.fadd(exponent, _DOUBLES([2.0**52 + 1023.0] * WIDTH))
    shifted = builder.shl(builder.bitcast(biased, _LONGS), _LONGS([52] * WIDTH))
    return builder.bitcast(shifted, _DOUBLES)


def _exponent(builder: Any, value: Any) -> Any:
    biased = builder.lshr(builder.bitcast(value, _LONGS), _LONGS([52] * WIDTH))
    offset = builder.bitcast(_DOUBLES([2.0**52] * WIDTH), _LONGS)
    shifted = builder.bitcast(builder.or_(biased, offset), _DOUBLES)
    return builder.fsub(shifted, _DOUBLES([2.0**52 + 1023.0] * WIDTH))


#: ``spread(x)`` puts a scalar in every lane.
spread = primitive(_lanes, (_lanes,), lambda builder, a: a)
#: ``select(mask, a, b)`` is ``a`` in the lanes where the mask holds and ``b`` in the others.
select = primitive(_lanes, (_mask, _lanes, _lanes), lambda b, mask, x, y: b.select(mask, x, y))
#: ``any_lane(mask)`` is a plain boolean.
any_lane = primitive(types.boolean, (_mask,), _any_lane)
sqrt = primitive(_lanes, (_lanes,), lambda builder, a: _llvm(builder, "sqrt", a))
#: ``power_of_two(n)`` for whole numbers from -1022 to 1023.
power_of_two = primitive(_lanes, (_lanes,), _power_of_two)
#: ``exponent(x)`` is the whole part of the base-2 logarithm of a positive number.
exponent = primitive(_lanes, (_lanes,), _exponent)
#: ``magnitude_bound(bound, x)`` is at least ``max(bound, abs(x))`` and at most 1e-6 above it. It
#: compares 32-bit words, on execution units that multiplications leave free.
magnitude_bound = primitive(_lanes, _PAIR, _magnitude_bound)


@intrinsic  # type: ignore[untyped-decorator]
def rows(context: Any, array: Any) -> Any:
    """View a C-contiguous array of doubles as rows of eight."""
    if not (isinstance(array, types.Array) and array.dtype == types.float64 and array.is_c_contig):
        return None

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = context.make_array(array)(context, builder, values[0]).data
        return builder.bitcast(data, _DOUBLES.as_pointer())

    return ROWS(array), generate
