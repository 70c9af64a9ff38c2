"""Sampling densities over the parameters of the standard normal vector."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.special import logsumexp, ndtr

from fastfrag.arrays import Floats
from fastfrag.uncertainty.vectors import Vectors, standard_normals


@dataclass(frozen=True, eq=False)
class Proposal:
    """A mixture of normals with independent coordinates. The white noise keeps its prior.

    ``means`` and ``stds`` are components by parameters, and ``shares`` sum to one.
    """

    shares: Floats
    means: Floats
    stds: Floats

    @classmethod
    def prior(cls, dimension: int) -> Self:
        """The standard normal itself."""
        return cls(np.ones(1), np.zeros((1, dimension)), np.ones((1, dimension)))

    @classmethod
    def fitted(cls, parameters: Floats, weights: Floats) -> Self:
        """The cross-entropy update: one normal with the samples' weighted moments.

        Departures from the prior are shrunk by their own sampling error, so that parameters that
        do not matter add no scatter to the weights.
        """
        if not weights.sum() > 0:
            return cls.prior(parameters.shape[1])
        weights = weights / weights.sum()
        error = min(float(np.sqrt(weights @ weights)), 0.3)
        mean = weights @ parameters
        excess = np.sqrt(weights @ (parameters - mean) ** 2) - 1
        mean *= np.clip(1 - (1.5 * error / np.maximum(np.abs(mean), 1e-9)) ** 2, 0, 1)
        std = 1 + np.sign(excess) * np.maximum(np.abs(excess) - 1.5 * error, 0)
        return cls(np.ones(1), mean[None], np.clip(std, 0.7, 1.4)[None])

    @classmethod
    def mixture(cls, parts: list[Self], shares: Floats) -> Self:
        """Mix proposals in proportion to ``shares``."""
        each = [part.shares * share for part, share in zip(parts, shares, strict=True)]
        return cls(
            np.concatenate(each) / shares.sum(),
            np.vstack([part.means for part in parts]),
            np.vstack([part.stds for part in parts]),
        )

    def draw(self, seed: int, stream: str, samples: range) -> Vectors:
        """Draw samples of a stream. A normal after the parameters picks the component."""
        vectors = standard_normals(seed, stream, samples, self.means.shape[1] + 1)
        chosen = np.searchsorted(np.cumsum(self.shares[:-1]), ndtr(vectors.parameters[:, -1]))
        moved = self.means[chosen] + self.stds[chosen] * vectors.parameters[:, :-1]
        return replace(vectors, parameters=moved)

    def sample(self, seed: int, stream: str, samples: range) -> tuple[Vectors, Floats]:
        """Samples of a stream, with their weights."""
        vectors = self.draw(seed, stream, samples)
        return vectors, self.weights(vectors.parameters)

    def weights(self, parameters: Floats) -> Floats:
        """Each sample's importance weight: p / q in equation (2) of Sonwani et al. (2021)."""
        logs = [
            np.log(share) - np.log(std).sum() - 0.5 * (((parameters - mean) / std) ** 2).sum(axis=1)
            for share, mean, std in zip(self.shares, self.means, self.stds, strict=True)
        ]
        return np.asarray(np.exp(-0.5 * (parameters**2).sum(axis=1) - logsumexp(logs, axis=0)))
