"""The levels of a subset simulation, and the weights, variance and estimate that follow from them.

Each level's samples lie below the last level's threshold on a margin, and failure is a margin of
zero or less.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import stdtrit

from fastfrag.arrays import Booleans, Floats, Integers
from fastfrag.uncertainty.chains import ChainVectors
from fastfrag.uncertainty.estimate import Estimate, lognormal_estimate, proportion
from fastfrag.uncertainty.vectors import Vectors

_LAG = 2  # levels over which samples of one ancestor count as dependent


@dataclass(frozen=True, eq=False)
class Level:
    """Samples of the prior, given a margin of at most ``threshold``, which has ``probability``.

    Attributes
    ----------
    samples
        Each one's number among all that were evaluated. A refused move repeats one.
    chains
        The chain that each belongs to. At the first level each is alone.
    seeds
        The row of the level before that each chain started from.
    """

    threshold: float
    probability: float
    samples: Integers
    margins: Floats
    parameters: Floats
    chains: Integers
    seeds: Integers


@dataclass(frozen=True, eq=False)
class Levels:
    """All the levels of a run. ``empty`` is the run's stream of vectors, without samples."""

    each: list[Level]
    empty: ChainVectors

    @property
    def evaluations(self) -> int:
        """The number of times that the margin was evaluated."""
        return self.empty.lineage.parents.size

    def passing(self, index: int) -> Booleans:
        """A mask of a level's samples that lie within the next level, which stands for them."""
        last = index + 1 == len(self.each)
        return self.each[index].margins <= (-np.inf if last else self.each[index + 1].threshold)

    def weights(self) -> Floats:
        """The weights of all levels' samples in turn.

        The mean of weight times any quantity is that quantity's prior mean.
        """
        shares = [level.probability * ~self.passing(k) for k, level in enumerate(self.each)]
        return np.asarray(len(shares) * np.concatenate(shares))

    def vectors(self) -> Vectors:
        """The vectors of all levels' samples in turn."""
        samples = np.concatenate([level.samples for level in self.each])
        parameters = np.vstack([level.parameters for level in self.each])
        return replace(self.empty, indices=samples, parameters=parameters)

    def variance(self, values: Floats) -> float:
        """The variance of the mean of `weights` times ``values``.

        Each sample's influence on the mean is summed over its chain, and over what descends from
        that chain in the next levels. So it holds the correlation within and between levels.
        """
        total, deeper, later = 0.0, 0.0, list[Floats]()
        for index in reversed(range(len(self.each))):
            level, own = self.each[index], np.split(values, len(self.each))[index]
            own = np.where(self.passing(index), deeper, own)
            deeper = float(own.mean())
            influence = level.probability * (own - deeper) / own.size
            # By chain: this level's influence, then with one more level's, and so on.
            sums = [np.bincount(level.chains, influence).astype(np.float64)]
            for part in later[:_LAG]:
                owners = level.chains[self.each[index + 1].seeds]
                sums.append(sums[0] + np.bincount(owners, part, sums[0].size))
            counted = later[:_LAG][-1] if later else np.zeros(1)
            joint = float(sums[-1] @ sums[-1] - counted @ counted)
            total += max(joint, float(sums[0] @ sums[0]))
            later = sums
        return total


def level_estimate(levels: Levels, exceeded: Floats) -> Estimate:
    """The probability of an event that lies towards failure, from each sample's 0 or 1."""
    last, value = levels.each[-1], float(np.mean(levels.weights() * exceeded))
    chains = last.seeds.size
    if len(levels.each) == 1 or exceeded.all():
        return proportion(round(exceeded[: last.margins.size].sum()), last.margins.size)
    if value == 0:
        whole = level_estimate(levels, np.repeat(np.eye(len(levels.each))[-1], last.margins.size))
        return Estimate(0.0, 0.0, whole.high * proportion(0, chains).high)
    return lognormal_estimate(value, levels.variance(exceeded), float(stdtrit(chains - 1, 0.975)))
