"""SIMD vectors: sixteen single-precision numbers handled as one value, inside kernels.

Numba does not vectorise loops this short, so these few operations are given to LLVM as vector
instructions, which it fits to whatever the processor has.

Every comparison of vectors needs a margin for their rounding, which `dominance.margin_for` gives.
The dominance index rechecks what passes, and needs its margin to miss nothing. Step 2(c) rechecks
nothing, and rests on its margin alone.
"""

import operator
from collections.abc import Callable
from typing import Any, Protocol, cast

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, overload, register_model
from numpy.typing import NDArray

WIDTH = 16
UNIT_ROUNDOFF = 2.0**-24
"""The greatest relative error of one rounding to single precision."""

VectorRows = NDArray[np.float32]
"""A matrix whose rows are whole blocks of `WIDTH` numbers."""


class Vector(Protocol):
    def __add__(self, other: "Vector") -> "Vector": ...
    def __sub__(self, other: "Vector") -> "Vector": ...
    def __mul__(self, other: "Vector") -> "Vector": ...


def empty_rows(count: int, columns: int = WIDTH) -> VectorRows:
    """Room for vectors, aligned so that no block straddles two cache lines."""
    width = -(-columns // WIDTH) * WIDTH
    room = np.empty(count * width + WIDTH, np.float32)
    skip = -room.ctypes.data % (4 * WIDTH) // 4
    return room[skip : skip + count * width].reshape(count, width)


def as_rows(matrix: NDArray[np.float64], padding: float = 0) -> VectorRows:
    rows = empty_rows(*matrix.shape)
    rows[:, : matrix.shape[1]] = matrix
    rows[:, matrix.shape[1] :] = padding
    return rows


class _VectorType(types.Type):
    def __init__(self) -> None:
        super().__init__("Vector")


_VECTOR = _VectorType()
_LLVM_VECTOR = ir.VectorType(ir.FloatType(), WIDTH)


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _LLVM_VECTOR)  # type: ignore[no-untyped-call]


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    rows = context.make_array(signature.args[0])(context, builder, arguments[0])
    width = builder.extract_value(rows.shape, 1)
    offset = builder.add(builder.mul(arguments[1], width), arguments[2])
    return builder.bitcast(builder.gep(rows.data, [offset]), _LLVM_VECTOR.as_pointer())


def _holds_vectors(rows: Any) -> bool:
    return bool(rows.dtype == types.float32 and rows.ndim == 2 and rows.layout == "C")


def _load(_typing: Any, rows: Any, _row: Any, _column: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=4)

    return (_VECTOR(rows, types.intp, types.intp), emit) if _holds_vectors(rows) else None


def _store(_typing: Any, rows: Any, _row: Any, _column: Any, _vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[3], _address(context, builder, signature, arguments), align=4)

    return (
        (types.void(rows, types.intp, types.intp, _VECTOR), emit) if _holds_vectors(rows) else None
    )


def _splat(_typing: Any, _number: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        first = builder.insert_element(_LLVM_VECTOR(ir.Undefined), arguments[0], ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))

    return _VECTOR(types.float32), emit


def _pairwise(emit: Callable[[Any, Any, Any], Any], result: Any = _VECTOR) -> Any:
    def operation(_typing: Any, _left: Any, _right: Any) -> Any:
        return result(_VECTOR, _VECTOR), lambda _context, builder, _types, pair: emit(
            builder, *pair
        )

    return intrinsic(operation)


def _shortfalls(builder: Any, left: Any, right: Any) -> Any:
    return builder.bitcast(builder.fcmp_ordered("<", left, right), ir.IntType(WIDTH))


def _covers(builder: Any, left: Any, right: Any) -> Any:
    return builder.icmp_unsigned("==", _shortfalls(builder, left, right), ir.IntType(WIDTH)(0))


def _covered(builder: Any, left: Any, right: Any) -> Any:
    return builder.zext(builder.not_(_shortfalls(builder, left, right)), ir.IntType(64))


def _choosing(comparison: str) -> Any:
    return _pairwise(
        lambda builder, left, right: builder.select(
            builder.fcmp_ordered(comparison, left, right), left, right
        )
    )


def _define(python_operator: Any, instruction: str) -> None:
    operation = _pairwise(lambda builder, left, right: getattr(builder, instruction)(left, right))

    def apply(left: Any, right: Any) -> Any:
        return operation(left, right)

    @overload(python_operator, jit_options={"forceinline": True})
    def _for_vectors(left: Any, right: Any) -> Any:
        return apply if left == right == _VECTOR else None


load = cast(Callable[[VectorRows, int, int], Vector], intrinsic(_load))
"""The block of a row that starts at a column."""
store = cast(Callable[[VectorRows, int, int, Vector], None], intrinsic(_store))
splat = cast(Callable[[float], Vector], intrinsic(_splat))
"""The same number in every component."""
covers: Callable[[Vector, Vector], bool] = _pairwise(_covers, types.boolean)
"""Whether the first is at least the second in every component."""
covered: Callable[[Vector, Vector], int] = _pairwise(_covered, types.int64)
"""The components in which it is, one a bit."""
highest: Callable[[Vector, Vector], Vector] = _choosing(">")
lowest: Callable[[Vector, Vector], Vector] = _choosing("<")

_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
