"""Subset simulation (Au and Beck 2001) by adaptive conditional sampling (Papaioannou et al. 2015).

Each level's samples lie below the last level's threshold on a margin, and failure is a margin of
zero or less. All chains take a step together, so the margin is always found for a batch.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from fastfrag.arrays import Booleans, Floats, Integers
from fastfrag.uncertainty.chains import ChainVectors, Lineage
from fastfrag.uncertainty.vectors import Vectors, generator

#: From vectors to their margins.
Margin: TypeAlias = Callable[[Vectors], Floats]

_ACCEPTED = 0.44  # the share of the moves that the step's size is tuned to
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
    """A whole run. ``empty`` is its stream of vectors, without samples."""

    each: list[Level]
    empty: ChainVectors

    @property
    def evaluations(self) -> int:
        """Of the margin."""
        return self.empty.lineage.parents.size

    def passing(self, index: int) -> Booleans:
        """The samples of a level for which the next level stands."""
        last = index + 1 == len(self.each)
        return self.each[index].margins <= (-np.inf if last else self.each[index + 1].threshold)

    def weights(self) -> Floats:
        """Over all levels in turn. The mean of weight times any quantity is its prior mean."""
        shares = [level.probability * ~self.passing(k) for k, level in enumerate(self.each)]
        return np.asarray(len(shares) * np.concatenate(shares))

    def vectors(self) -> Vectors:
        """Of all levels in turn."""
        samples = np.concatenate([level.samples for level in self.each])
        parameters = np.vstack([level.parameters for level in self.each])
        return replace(self.empty, indices=samples, parameters=parameters)

    def variance(self, values: Floats) -> float:
        """That of the mean of `weights` times ``values``.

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


def descend(
    margin: Margin,
    dimension: int,
    seed: int,
    *,
    size: int,
    share: float,
    most_levels: int,
    budget: float = np.inf,
) -> Levels:
    """Go down by ``share`` of ``size`` samples a level, until that share fails.

    It also ends at ``most_levels``, where the ``budget`` of evaluations does not cover another
    level, or where all margins are equal.
    """
    rng, lineage = generator(seed, "subset"), Lineage()
    empty = ChainVectors(seed, "subset", lineage.parents, np.empty((0, dimension)), lineage)
    rows, parameters = lineage.add(np.full(size, -1), 0.0), rng.standard_normal((size, dimension))
    margins = margin(replace(empty, indices=rows, parameters=parameters))
    levels, step = [Level(np.inf, 1.0, rows, margins, parameters, rows, rows)], 0.6
    count = max(round(share * size), 1)
    while len(levels) < most_levels and lineage.parents.size + size - count <= budget:
        threshold = _threshold(levels[-1].margins, count)
        if threshold is None:
            break
        level, step = _next_level(margin, levels[-1], threshold, count, step, empty, rng)
        levels.append(level)
    return Levels(levels, empty)


def _threshold(margins: Floats, count: int) -> float | None:
    """The margin that ``count`` samples reach; None where there is no further to go.

    It lies just under the next sample's, which keeps the product of the levels' shares unbiased.
    Where margins tie, fewer samples reach it, or else all those with the least.
    """
    last, following = np.partition(margins, [count - 1, count])[count - 1 : count + 1].tolist()
    if last <= 0 or margins.min() == margins.max():
        return None
    return max(float(np.nextafter(following, -np.inf)), float(margins.min()))


def _next_level(
    margin: Margin,
    last: Level,
    threshold: float,
    count: int,
    step: float,
    empty: ChainVectors,
    rng: np.random.Generator,
) -> tuple[Level, float]:
    """Run ``count`` chains from the samples below the threshold. Return the tuned step too."""
    size, below = last.margins.size, np.flatnonzero(last.margins <= threshold)
    seeds = np.resize(rng.permutation(below), count)
    samples, margins = np.empty(size, dtype=np.int64), np.empty(size)
    parameters = np.empty_like(last.parameters)
    samples[:count], margins[:count] = last.samples[seeds], last.margins[seeds]
    parameters[:count] = last.parameters[seeds]
    for turn, start in enumerate(range(count, size, count), 1):
        new = slice(start, min(start + count, size))
        old, rho = slice(start - count, new.stop - count), float(np.sqrt(1 - step**2))
        moved = rng.standard_normal(out=parameters[new])
        moved *= step
        moved += rho * parameters[old]
        samples[new] = empty.lineage.add(samples[old], rho)
        margins[new] = margin(replace(empty, indices=samples[new].copy(), parameters=moved.copy()))
        refused = margins[new] > threshold
        for column in (samples, margins, parameters):
            column[new][refused] = column[old][refused]
        gain = min(1.0, count / 20) / np.sqrt(turn)  # few chains say little about the share
        step = min(step * float(np.exp(gain * (1 - refused.mean() - _ACCEPTED))), 1.0)
    probability, chains = last.probability * below.size / size, np.arange(size) % count
    return Level(threshold, probability, samples, margins, parameters, chains, seeds), step
