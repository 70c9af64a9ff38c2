"""Risk from a large pool of predicted samples, corrected by fresh analyses."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from fastfrag.arrays import Booleans, Floats
from fastfrag.fragility.limit_states import Observations
from fastfrag.risk.sampling.correction import Correction, draw_chances, expected_variance
from fastfrag.risk.sampling.pool import Event, Pool, Weights
from fastfrag.risk.sampling.predictor import Predictor
from fastfrag.risk.sampling.problem import Problem, Sampler
from fastfrag.risk.sampling.subset import SubsetSettings, run_levels
from fastfrag.threads import chunks
from fastfrag.uncertainty.estimate import Estimate
from fastfrag.uncertainty.vectors import Vectors, generator

_BATCH = 8192
_STAGES = 12
#: The analyses that size a correction, and the fewest that a sized one has.
PILOT = 40


@dataclass(frozen=True, eq=False)
class Forecast:
    """A pool with its predicted log ratios, samples by states.

    ``outside`` marks the samples unlike any that the surrogate was trained on.
    """

    pool: Pool
    mean: Floats
    std: Floats
    outside: Booleans

    def predicted(self, event: Event) -> Floats:
        """The surrogate's probability that each sample is in the event."""
        scores = [(self.mean[:, k] - shift) / self.std[:, k] for k, shift in event.terms]
        return np.asarray(ndtr(np.max(scores, axis=0)))

    def raw_probability(self, state: int) -> float:
        """The state's probability by the surrogate alone, without the correction."""
        return float(np.mean(self.pool.weights.values * self.predicted(Event(state))))


@dataclass(frozen=True, eq=False)
class SurrogateRisk(Forecast):
    """A forecast, and the analyses of the samples that were drawn to correct it."""

    correction: Correction
    observed: Observations

    def probability(self, event: Event, given: Booleans | None = None) -> Estimate:
        """The corrected estimate, among all samples or among those ``given``."""
        return self.correction.estimate(self.predicted(event), self._analysed_in(event), given)

    def variance(self, event: Event) -> float:
        """The variance of the corrected estimate of the event's probability."""
        return self.correction.moments(self.predicted(event), self._analysed_in(event))[1]

    def exceedances(self, event: Event) -> Floats:
        """An unbiased stand-in for whether each sample of the pool is in the event."""
        return self.correction.corrected(self.predicted(event), self._analysed_in(event))

    def convergence(self, event: Event) -> Iterator[tuple[int, Estimate]]:
        """The estimate after each share of the correcting analyses."""
        predicted, seen, whole = self.predicted(event), self._analysed_in(event), self.correction
        for count in np.unique(np.linspace(0, whole.draws.size, _STAGES + 1).astype(int)).tolist():
            if count >= min(8, whole.draws.size):
                part = Correction(whole.weights, whole.chances, whole.draws[:count])
                own = seen[np.searchsorted(whole.chosen, part.chosen)]
                yield part.chosen.size, part.estimate(predicted, own)

    def analysed(self, event: Event, given: Booleans | None = None) -> Booleans:
        """Whether each correcting analysis, or each of those ``given``, is in the event."""
        seen = self._analysed_in(event)
        return seen if given is None else seen[given[self.correction.chosen]]

    def _analysed_in(self, event: Event) -> Booleans:
        return self.observed.in_any(event.terms, event.failed_exceed)


class _Predictions:
    """The predictions of samples that stream through, without their features, which are large."""

    def __init__(self, problem: Problem, predictor: Predictor) -> None:
        self._problem, self._predictor = problem, predictor
        self._parts: list[tuple[Floats, Floats, Floats, Booleans]] = []

    def add(self, vectors: Vectors) -> Floats:
        """Predict more samples, and return their margins against all the states."""
        start = len(self._parts)
        for part in chunks(len(vectors), _BATCH):
            features, _, measures = self._problem.describe(vectors[part])
            found = self._predictor.predict(features)
            self._parts.append((measures, *found, self._predictor.outside(features)))
        return np.concatenate([-mean.min(axis=1) for _, mean, _, _ in self._parts[start:]])

    def forecast(self, vectors: Vectors, weights: Weights) -> Forecast:
        """The forecast of some of the samples, which were added in the order of their numbers."""
        measures, mean, std, outside = (
            np.concatenate(column)[vectors.indices] for column in zip(*self._parts, strict=True)
        )
        return Forecast(Pool(vectors, weights, measures), mean, std, outside)


def forecast_pool(
    problem: Problem, seed: int, predictor: Predictor, proposal: Sampler, size: int
) -> Forecast:
    """Predict new samples of a proposal."""
    vectors, weights = proposal.sample(seed, "pool", range(size))
    predictions = _Predictions(problem, predictor)
    predictions.add(vectors)
    return predictions.forecast(vectors, Weights(weights))


def forecast_levels(
    problem: Problem, seed: int, predictor: Predictor, settings: SubsetSettings
) -> Forecast:
    """Run subset simulation on the surrogate. The pool is all its levels, each with its weight."""
    predictions = _Predictions(problem, predictor)
    levels = run_levels(predictions.add, problem.dimension, seed, settings)
    return predictions.forecast(levels.vectors(), Weights(levels.weights(), levels))


def corrected_risk(
    problem: Problem, seed: int, forecast: Forecast, analyses: int, target_cov: float | None = None
) -> SurrogateRisk:
    """Analyse at most ``analyses`` of the pool.

    With a ``target_cov`` a pilot sets their number first. It does not enter the estimate, since
    stopping on the correction's own result would bias it.
    """
    weights = forecast.pool.weights
    chances = draw_chances(weights.values, forecast.mean / forecast.std)

    def drawn(size: int, purpose: str) -> SurrogateRisk:
        correction = Correction.draw(weights, chances, size, generator(seed, purpose))
        observed = problem.analyse(forecast.pool.vectors[correction.chosen], purpose)
        return SurrogateRisk(**vars(forecast), correction=correction, observed=observed)

    if target_cov is not None and analyses > 2 * PILOT:
        needed = _draws_needed(drawn(PILOT, "pilot"), target_cov)
        analyses = int(np.clip(np.ceil(needed), PILOT, analyses - PILOT))
    return drawn(analyses, "correction")


def _draws_needed(pilot: SurrogateRisk, target_cov: float) -> float:
    """The draws that give every state the target. A pilot often misses the rare large errors."""
    needs, weights = [], pilot.pool.weights
    for event in map(Event, range(pilot.mean.shape[1])):
        predicted = pilot.predicted(event)
        value, of_pool, _ = weights.moments(predicted, predicted)
        expected = expected_variance(weights.values, pilot.correction.chances, predicted)
        each = max(PILOT * (pilot.variance(event) - of_pool), expected)
        room = (target_cov * value) ** 2 - of_pool
        needs.append(each / room if room > 0 else np.inf)
    return max(needs)
