"""A proposal that the user gives as other distributions for some of the parameters."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.special import ndtr

from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.uncertainty.vectors import Vectors, standard_normals

_GRID = np.linspace(-7, 7, 5601)
_MOST_WASTED = 0.2
_LEAST_SUPPORT = 4.5  # standard deviations of the prior that a proposal must be able to draw


@dataclass(frozen=True, eq=False)
class Remapping:
    """The prior's normal ``z`` that gives the same value as the proposal's normal, on a grid.

    The weight follows from the slope of this very line, so interpolation cannot bias an estimate.
    """

    z: Floats

    @classmethod
    def between(
        cls, prior: Callable[[Floats], Floats], proposal: Callable[[Floats], Floats]
    ) -> Self:
        """The remapping of two distributions, each a rising map from standard normals to values."""
        values, first = np.unique(prior(_GRID), return_index=True)
        if values.size < 2:
            raise InputError("is not uncertain, so it has no other distribution to be drawn from")
        z = np.interp(proposal(_GRID), values, _GRID[first])
        if z[0] > -_LEAST_SUPPORT or z[-1] < _LEAST_SUPPORT:
            wanted, found = (
                prior(np.array([-_LEAST_SUPPORT, _LEAST_SUPPORT])),
                proposal(_GRID[[0, -1]]),
            )
            raise InputError(
                f"draws only from {found[0]:.4g} to {found[1]:.4g}, but the study's run from "
                f"{wanted[0]:.4g} to {wanted[1]:.4g}; what it leaves out would bias the risk"
            )
        wasted = float(np.diff(ndtr(_GRID)) @ (np.diff(z) == 0))
        if wasted > _MOST_WASTED:
            raise InputError(
                f"{wasted:.0%} of its draws lie outside the study's, from {values[0]:.4g} to "
                f"{values[-1]:.4g}, and would have no weight; give it those as lower and upper"
            )
        return cls(z)

    def __call__(self, u: Floats) -> tuple[Floats, Floats]:
        """The prior's normals, and the prior's density over the proposal's."""
        z, piece = np.interp(u, _GRID, self.z), np.searchsorted(_GRID[1:-1], u)
        slope = np.diff(self.z)[piece] / np.diff(_GRID)[piece]
        return z, np.exp(0.5 * (u**2 - z**2)) * slope


@dataclass(frozen=True, eq=False)
class GivenProposal:
    """A `Sampler` that remaps some of a vector's columns. The others keep their prior."""

    dimension: int
    remappings: dict[int, Remapping]

    def sample(self, seed: int, stream: str, samples: range) -> tuple[Vectors, Floats]:
        """Samples of a stream, with their weights."""
        vectors = standard_normals(seed, stream, samples, self.dimension)
        parameters, weights = vectors.parameters.copy(), np.ones(len(vectors))
        for column, remapping in self.remappings.items():
            parameters[:, column], factor = remapping(parameters[:, column])
            weights *= factor
        return replace(vectors, parameters=parameters), weights
