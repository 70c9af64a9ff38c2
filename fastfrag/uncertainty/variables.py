"""Uncertain quantities by name, and their joint distribution as a function of standard normals."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from fastfrag.arrays import Floats, check_count
from fastfrag.errors import InputError, suggestion
from fastfrag.schema import Number, Spec
from fastfrag.uncertainty.distributions import Distribution, distribution_of
from fastfrag.uncertainty.hypercube import checked_correlation, hypercube
from fastfrag.uncertainty.vectors import generator

if TYPE_CHECKING:
    import pandas as pd


class Correlation(Spec):
    """A correlation matrix of some variables' underlying normals."""

    variables: tuple[str, ...]
    matrix: tuple[tuple[Number, ...], ...]


@dataclass(frozen=True)
class Variable:
    """One distribution, drawn once or ``per`` storey or member.

    Attributes
    ----------
    among
        The correlation between any two of its ``count`` values.
    normal_bounds
        The standard normals between which it is truncated, so that it stays in its key's range.
    """

    name: str
    distribution: Distribution
    per: str | None = None
    count: int = 1
    among: float = 0.0
    normal_bounds: tuple[float, float] = (-np.inf, np.inf)
    nominal: float | None = None

    def held(self) -> Floats:
        """The variable's values where it is not drawn: the ``nominal`` one, or else the median."""
        if self.nominal is None:
            return self.values(np.zeros(self.count))
        return np.full(self.count, self.nominal)

    def values(self, z: Floats) -> Floats:
        """The value at each standard normal."""
        low, high = self.normal_bounds
        if np.isfinite(self.normal_bounds).any():
            mass = ndtr(high) - ndtr(low)
            z = np.clip(ndtri(ndtr(low) + mass * ndtr(np.clip(z, -8, 8))), low, high)
        # Rounded, so that a model's hash does not depend on the last bit of a library's function.
        return np.array([float(f"{x:.10g}") for x in self.distribution.from_normal(z).tolist()])

    @property
    def headings(self) -> list[str]:
        """A column heading for each of the variable's values."""
        return [f"{self.name}_{n + 1}" for n in range(self.count)] if self.per else [self.name]


@dataclass(frozen=True, eq=False)
class Variables:
    """Variables, with matrices of their correlations by the name under which each is refused."""

    each: tuple[Variable, ...] = ()
    correlations: Mapping[str, Correlation] | None = None

    @property
    def size(self) -> int:
        """The number of standard normals that the variables take."""
        return sum(variable.count for variable in self.each)

    @cached_property
    def columns(self) -> dict[str, slice]:
        """The columns of each variable's normals, by the variable's name."""
        ends = np.cumsum([variable.count for variable in self.each]).tolist()
        return {v.name: slice(end - v.count, end) for v, end in zip(self.each, ends, strict=True)}

    @cached_property
    def correlation(self) -> Floats:
        """The correlation matrix of all the normals."""
        full, named = np.eye(self.size), {variable.name: variable for variable in self.each}
        for name, variable in named.items():
            full[self.columns[name], self.columns[name]] = _block(variable, variable)
        paired: dict[frozenset[str], str] = {}
        for place, table in (self.correlations or {}).items():
            try:
                matrix = _checked(table, list(named))
            except InputError as error:
                raise InputError(f"{place}: {error}") from None
            for row, column in zip(*np.triu_indices(len(matrix), 1), strict=True):
                first, second = table.variables[row], table.variables[column]
                if paired.setdefault(frozenset((first, second)), place) != place:
                    raise InputError(f"{place}: {first} and {second} are correlated twice")
                block = matrix[row, column] * _block(named[first], named[second])
                full[self.columns[first], self.columns[second]] = block
                full[self.columns[second], self.columns[first]] = block.T
        if self.correlations:
            owners = [variable.name for variable in self.each for _ in range(variable.count)]
            try:
                checked_correlation(full, owners)
            except InputError as error:
                together = " with ".join(self.correlations)
                raise InputError(f"{together}: the matrix of all values {error}") from None
        return full

    def correlated(self, independent: Floats) -> Floats:
        """Give independent normals, samples by `size`, their correlation."""
        if not self.size:
            return independent
        # Summed row by row, so that a sample does not depend on the batch that it is in.
        return np.asarray(np.einsum("sj,ij->si", independent, np.linalg.cholesky(self.correlation)))

    def hypercube(self, count: int, seed: int, *block: int) -> Floats:
        """One block of a Latin hypercube of correlated normals."""
        if not self.size:
            return np.empty((count, 0))
        return hypercube(count, self.correlation, generator(seed, "models", *block))


def _checked(table: Correlation, known: list[str]) -> Floats:
    for name in table.variables:
        if name not in known:
            hint = suggestion(name, known) if known else "nothing is uncertain"
            raise InputError(f"{name!r} is not an uncertain variable; {hint}")
    if len(set(table.variables)) < len(table.variables):
        raise InputError("names a variable twice")
    try:
        return checked_correlation(table.matrix, table.variables)
    except InputError as error:
        raise InputError(f"the matrix {str(error).removeprefix('matrix ')}") from None


def _block(first: Variable, second: Variable) -> Floats:
    """The correlations of two variables' values, over the correlation of the variables."""
    if (first.per, first.count) != (second.per, second.count):
        return np.ones((first.count, second.count))
    apart = np.sqrt(first.among * second.among)
    return np.where(np.eye(first.count, dtype=bool), 1.0, apart)


def latin_hypercube(
    variables: Mapping[str, Mapping[str, Any]],
    count: int,
    *,
    correlation: ArrayLike | None = None,
    seed: int = 0,
) -> "pd.DataFrame":
    """Draw a Latin hypercube, with a column for each variable.

    Parameters
    ----------
    variables
        Distributions by name, written as in a study file.
    count
        The number of samples.
    correlation
        The correlation matrix of the variables' underlying normals, in their order.
    seed
        The seed of the random numbers.

    Returns
    -------
    pandas.DataFrame
        A row for each sample.

    Examples
    --------
    >>> share = {"distribution": "uniform", "lower": 0, "upper": 4}
    >>> sorted(latin_hypercube({"a": share}, 4).a.astype(int))
    [0, 1, 2, 3]
    """
    import pandas as pd

    check_count(count, 10_000_000)
    each = tuple(Variable(name, distribution_of(x, "", name)) for name, x in variables.items())
    tables = {}
    if correlation is not None:
        rows = np.atleast_2d(np.asarray(correlation, dtype=object)).tolist()
        given = {"variables": list(variables), "matrix": rows}
        tables["correlation"] = Correlation.parse(given, "correlation")
    z = Variables(each, tables).hypercube(count, seed)
    return pd.DataFrame({v.name: v.values(z[:, column]) for column, v in enumerate(each)})
