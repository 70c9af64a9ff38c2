"""A pool of samples that is described and predicted, but not yet analysed."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fastfrag.arrays import Booleans, Floats
from fastfrag.risk.sampling.pool import Pool, Weights
from fastfrag.risk.sampling.predictor import Prediction, Predictor
from fastfrag.risk.sampling.problem import Problem, Sampler
from fastfrag.risk.sampling.subset import SubsetSettings, run_levels
from fastfrag.threads import chunks
from fastfrag.uncertainty.vectors import Vectors

_AT_A_TIME = 8192


@dataclass(frozen=True, eq=False)
class Forecast:
    """A pool, its ``features`` in single precision, and what a predictor makes of them."""

    pool: Pool
    features: Floats
    predictor: Predictor
    prediction: Prediction

    def by(self, predictor: Predictor) -> Self:
        """The forecast of the same pool by another predictor."""
        if predictor is self.predictor:
            return self
        return type(self)(self.pool, self.features, predictor, _predicted(predictor, self.features))

    def outside(self) -> Booleans:
        """A mask of the samples that are unlike any that the surrogate was trained on."""
        parts = chunks(len(self.features), _AT_A_TIME)
        return np.concatenate([self.predictor.outside(self.features[part]) for part in parts])


def forecast_pool(
    problem: Problem, seed: int, predictor: Predictor, proposal: Sampler, size: int
) -> Forecast:
    """Predict new samples of a proposal."""
    vectors, weights = proposal.sample(seed, "pool", range(size))
    features, measures = _described(problem, vectors)
    pool = Pool(vectors, Weights(weights), measures)
    return Forecast(pool, features, predictor, _predicted(predictor, features))


def forecast_levels(
    problem: Problem, seed: int, predictor: Predictor, settings: SubsetSettings
) -> Forecast:
    """Run subset simulation on the surrogate. The pool is all its levels, each with its weight."""
    described = []

    def margins(vectors: Vectors) -> Floats:
        described.append(_described(problem, vectors))
        means = _predicted(predictor, described[-1][0]).mean
        return np.asarray(-means.min(axis=1), dtype=np.float64)

    levels = run_levels(margins, problem.dimension, seed, settings)
    vectors = levels.vectors()
    # The samples were described in the order of their numbers.
    features, measures = (np.vstack(each)[vectors.indices] for each in zip(*described, strict=True))
    pool = Pool(vectors, Weights(levels.weights(), levels), measures)
    return Forecast(pool, features, predictor, _predicted(predictor, features))


def _described(problem: Problem, vectors: Vectors) -> tuple[Floats, Floats]:
    """The samples' features and their measures."""
    features, measures = None, []
    for part in chunks(len(vectors), _AT_A_TIME):
        found = problem.describe(vectors[part])
        if features is None:
            features = np.empty((len(vectors), found.features.shape[1]), dtype=np.float32)
        features[part] = found.features
        measures.append(found.measures)
    return np.asarray(features), np.vstack(measures)


def _predicted(predictor: Predictor, features: Floats) -> Prediction:
    parts = [predictor.predict(features[part]) for part in chunks(len(features), _AT_A_TIME)]
    whole = Prediction.joined(parts)
    return whole._replace(floors=np.broadcast_to(parts[0].floors[0], whole.mean.shape))
