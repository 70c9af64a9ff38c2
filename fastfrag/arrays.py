"""Array types, and the check that turns a caller's numbers into them."""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fastfrag.errors import InputError

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Booleans: TypeAlias = NDArray[np.bool_]


def finite_floats(values: ArrayLike, name: str) -> Floats:
    """Return ``values`` as contiguous doubles, refusing anything but finite real numbers."""
    try:
        if np.iscomplexobj(values) or np.ma.is_masked(values):
            raise TypeError("it has complex or masked values")
        array = np.asarray(values, dtype=np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be an array of real numbers: {error}") from None
    if not np.isfinite(array).all():
        place = tuple(int(i) for i in np.argwhere(~np.isfinite(np.atleast_1d(array)))[0])
        where = f"{name}[{', '.join(map(str, place))}]" if array.ndim else name
        raise InputError(f"{where} is {np.atleast_1d(array)[place]}; it must be a finite number")
    return array


def positive_floats(values: ArrayLike, name: str) -> Floats:
    """Return a list of one or more positive numbers."""
    array = finite_floats(values, name)
    if array.ndim != 1 or not array.size:
        raise InputError(f"{name} must be a list of numbers, not of shape {array.shape}")
    if array.min() <= 0:
        raise InputError(f"{name}[{array.argmin()}] is {array.min():g}; it must be positive")
    return array


def aligned_zeros(*shape: int) -> Floats:
    """Zeros that start on a cache line, so that no vector of eight straddles two lines."""
    size = math.prod(shape)
    buffer = np.zeros(size + 7)
    start = -buffer.ctypes.data % 64 // 8
    return buffer[start : start + size].reshape(shape)


def padded(values: Floats, multiple: int) -> Floats:
    """Repeat the last entry along the last axis until its length is a multiple of ``multiple``."""
    size = values.shape[-1]
    indices = np.minimum(np.arange(size + -size % multiple), size - 1)
    return np.ascontiguousarray(values[..., indices])


def check_count(count: object, most: int) -> None:
    """Refuse a number of things to make that is not a whole one from 1 to ``most``."""
    if not (isinstance(count, int | np.integer) and 1 <= count <= most):
        raise InputError(f"count must be a whole number from 1 to {most:,}, not {count!r}")
