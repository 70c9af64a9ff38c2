"""All the designs that some variables allow. A design is a row with a number for each."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from scipy.stats import qmc

from fastfrag.arrays import Booleans, Floats, finite_floats
from fastfrag.design.variables import DesignVariable
from fastfrag.errors import InputError, suggestion

_TOLERANCE = 1e-6  # of a range, so that a finite difference may start at its end
_OVERHANG = 0.1  # of a range; what is drawn there moves to the end, where a model is weakest


@dataclass(frozen=True)
class Space:
    """A design space. ``variables`` are by the study's key, in the order of a design's columns."""

    variables: dict[str, DesignVariable]

    @property
    def size(self) -> float:
        """The number of designs; infinite if any variable is continuous."""
        return math.prod(len(each.places) or math.inf for each in self.variables.values())

    def spread(self, count: int, rng: np.random.Generator) -> Floats:
        """At most ``count`` designs that fill the space, or all designs if there are no more."""
        if self.size <= count:
            return np.array(list(product(*(each.places for each in self.variables.values()))))
        sobol = qmc.Sobol(len(self.variables), seed=int(rng.integers(2**31)))
        shares = sobol.random_base2(math.ceil(math.log2(count)))[:count]
        return np.unique(self.at(np.clip(shares * (1 + 2 * _OVERHANG) - _OVERHANG, 0, 1)), axis=0)

    def at(self, shares: Floats) -> Floats:
        """The designs at shares of the variables' ranges."""
        return np.column_stack([variable.at(x) for variable, x in self._paired(shares)])

    def inputs(self, designs: Floats) -> Floats:
        """The designs as a model's inputs, which run from 0 to 1 within the ranges."""
        return np.hstack([variable.inputs(x) for variable, x in self._paired(designs)])

    def chained(self, designs: Floats, gradient: Floats) -> Floats:
        """The derivatives by the variables, from those by the `inputs`, by the chain rule."""
        slopes = [variable.slopes(x) for variable, x in self._paired(designs)]
        starts = np.cumsum([0, *(each.shape[1] for each in slopes[:-1])])
        return np.add.reduceat(gradient * np.hstack(slopes), starts, axis=1)

    def settings(self, design: Floats) -> dict[str, Any]:
        """The study's settings for one design."""
        pairs = zip(self.variables.items(), design.tolist(), strict=True)
        return {key: variable.setting(value) for (key, variable), value in pairs}

    def read(self, designs: Any) -> tuple[Floats, tuple[int, ...]]:
        """The designs as rows, and the shape that they came in: an array, or columns by key."""
        width = len(self.variables)
        if hasattr(designs, "keys"):
            values = self._of_columns(designs)
        else:
            values = finite_floats(designs, "designs").reshape(np.shape(designs))
            if width == 1 and values.shape[-1:] != (1,):
                values = values[..., None]
        if values.shape[-1:] != (width,):
            raise InputError(
                f"a design has a value for each of {', '.join(self.variables)}; these have the "
                f"shape {values.shape}"
            )
        rows = values.reshape(-1, width)
        for (key, variable), column in zip(self.variables.items(), rows.T, strict=True):
            if variable.traits and not np.isin(column, variable.places).all():
                last = variable.upper
                raise InputError(f"{key}: give a choice, or its position from 0 to {last:g}")
            if variable.logarithmic and (column <= 0).any():
                raise InputError(f"{key}: must be positive")
        return rows, values.shape[:-1]

    def beyond(self, designs: Floats) -> Booleans:
        """A mask, designs by variables, of the values that lie outside their range."""
        lower, upper = np.transpose([(v.lower, v.upper) for v in self.variables.values()])
        slack = _TOLERANCE * (upper - lower)
        return np.asarray((designs < lower - slack) | (designs > upper + slack))

    def _paired(self, rows: Floats) -> Iterator[tuple[DesignVariable, Floats]]:
        return zip(self.variables.values(), rows.T, strict=True)

    def _of_columns(self, columns: Mapping[str, Any]) -> Floats:
        if unknown := [key for key in dict(columns) if key not in self.variables]:
            hint = suggestion(str(unknown[0]), self.variables)
            raise InputError(f"{unknown[0]!r} is not a variable; {hint}")
        found = []
        for key, variable in self.variables.items():
            if key not in columns:
                raise InputError(f"{key}: is missing from the designs")
            given = np.asarray(columns[key])
            try:
                numeric = given.dtype.kind in "iuf"
                values = given if numeric else [variable.number(x) for x in given.ravel().tolist()]
                found.append(finite_floats(values, "it").reshape(given.shape))
            except InputError as error:
                raise InputError(f"{key}: {error}") from None
        try:
            return np.stack(np.broadcast_arrays(*found), axis=-1)
        except ValueError:
            raise InputError("the designs' columns differ in length") from None
