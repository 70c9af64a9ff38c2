"""Vectors whose white noise has come down a Markov chain."""

from dataclasses import dataclass, field

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.uncertainty.vectors import Vectors, generator


@dataclass(eq=False)
class Lineage:
    """The parent of each sample of a stream, and their correlation. The first have none: -1."""

    parents: Integers = field(default_factory=lambda: np.empty(0, dtype=np.int64))
    correlations: Floats = field(default_factory=lambda: np.empty(0))

    def add(self, parents: Integers, correlation: float) -> Integers:
        """Add one child of each parent, and return the children's numbers."""
        start = self.parents.size
        self.parents = np.append(self.parents, parents)
        self.correlations = np.append(self.correlations, np.full(parents.size, correlation))
        return np.arange(start, self.parents.size)


@dataclass(frozen=True, eq=False)
class ChainVectors(Vectors):
    """Vectors in which a child's noise is rho times its parent's, plus sqrt(1 - rho^2) times new.

    The noise is summed over the ancestors when needed, so it takes no memory and has any length.
    """

    lineage: Lineage

    def noise(self, row: int, count: int) -> Floats:
        """The next ``count`` entries of one vector."""
        total, sample, share = np.zeros(count), int(self.indices[row]), 1.0
        while share > 0:
            rho = float(self.lineage.correlations[sample])
            own = generator(self.seed, self.stream, 1, sample).standard_normal(count)
            total += share * np.sqrt(1 - rho**2) * own
            sample, share = int(self.lineage.parents[sample]), share * rho
        return total
