"""Array types, and the check of what a user passes in."""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Booleans: TypeAlias = NDArray[np.bool_]
#: All that a fitted model knows, by name.
State: TypeAlias = dict[str, Floats]


class SurrogateError(ValueError):
    """Data, a setting or a file cannot be used. The message names it and the cause."""


def matrix(values: ArrayLike, name: str, *, gaps: bool = False) -> Floats:
    """The values as samples by columns; a vector is one column. ``gaps`` allows NaN."""
    try:
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise SurrogateError(f"{name} must hold numbers: {error}") from None
    if array.ndim not in (1, 2) or 0 in array.shape[1:]:
        raise SurrogateError(f"{name} must be samples by columns; its shape is {array.shape}")
    array = array[:, None] if array.ndim == 1 else array
    wrong = np.isinf(array) if gaps else ~np.isfinite(array)
    if wrong.any():
        row, column = np.argwhere(wrong)[0]
        raise SurrogateError(f"{name} has {array[row, column]} in row {row}, column {column}")
    return np.ascontiguousarray(array)
