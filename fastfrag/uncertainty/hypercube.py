"""Latin hypercubes of correlated standard normals."""

from collections.abc import Sequence
from itertools import compress

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from fastfrag.arrays import Booleans, Floats, finite_floats
from fastfrag.errors import InputError

_ROUNDS = 6


def checked_correlation(matrix: ArrayLike, names: Sequence[str]) -> Floats:
    """Return a correlation matrix of the named variables, or say why it is none."""
    values, size = finite_floats(matrix, "matrix"), len(names)
    if values.shape != (size, size):
        raise InputError(f"must be {size} by {size}, one row for each of {', '.join(names)}")

    def refuse(wrong: Booleans, cause: str) -> None:
        if wrong.any():
            row, column = np.argwhere(wrong)[0]
            raise InputError(f"{cause}, at {names[row]} and {names[column]}")

    refuse(np.abs(values - values.T) > 1e-9, "is not symmetric")
    refuse(np.diag(np.abs(np.diag(values) - 1) > 1e-9), "must have ones on its diagonal")
    refuse(np.abs(values) > 1 + 1e-9, "has a correlation beyond 1")
    eigenvalues, vectors = np.linalg.eigh(values)
    if eigenvalues[0] < 1e-9:
        weights = np.abs(vectors[:, 0])
        at_odds = dict.fromkeys(compress(names, weights > 0.1 * weights.max()))
        raise InputError(
            f"is not positive definite (its least eigenvalue is {eigenvalues[0]:.3g}): no "
            f"variables can have these correlations between {', '.join(at_odds)}"
        )
    return values


def hypercube(count: int, correlation: Floats, rng: np.random.Generator) -> Floats:
    """Return samples by variables, with one sample in each of a variable's equally likely strata.

    Each variable's values are ordered to have the ``correlation``, by repeating Iman and Conover's
    (1982) step. A variable's values depend only on the variables before it.
    """
    size, root = len(correlation), np.linalg.cholesky(correlation)
    draws = rng.random((size, 2, count))
    strata = ndtri(np.clip((np.arange(count) + draws[:, 0]) / count, 1e-12, 1 - 1e-12)).T
    scores = ndtri(np.clip(draws[:, 1], 1e-12, 1 - 1e-12)).T
    # Chance correlations can be taken out of only so many variables.
    whitened = min(size, count // 2)

    def ordered(guide: Floats) -> Floats:
        return np.take_along_axis(strata, guide.argsort(axis=0).argsort(axis=0), axis=0)

    values: Floats = scores
    for _ in range(_ROUNDS):
        if whitened:
            basis, upper = np.linalg.qr(values[:, :whitened] - values[:, :whitened].mean(axis=0))
            scores[:, :whitened] = basis * np.sign(np.diag(upper)) * np.sqrt(count)
        values = ordered(scores @ root.T)
    return values
