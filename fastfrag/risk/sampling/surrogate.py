"""Risk from a large pool of predicted samples, corrected by batches of analyses."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from fastfrag.arrays import Booleans, Floats, Integers
from fastfrag.fragility.limit_states import Observations
from fastfrag.risk.sampling.correction import Batch, Correction
from fastfrag.risk.sampling.forecast import Forecast
from fastfrag.risk.sampling.pool import Event, Pool
from fastfrag.risk.sampling.predictor import Prediction
from fastfrag.uncertainty.estimate import Estimate

#: A blind spot shows in a sample that was predicted so many standard deviations short of a state,
#: and whose result lies so many above its prediction.
_SURE, _SURPRISE = 3.0, 5.0
#: A small error of a very sharp surrogate is harmless, so a standard deviation counts as at least
#: this much in the logarithm. The result is then over twice its prediction.
_LEAST_STD = 0.15


@dataclass(frozen=True, eq=False)
class SurrogateRisk:
    """The batches that were drawn from a pool, and the ``forecast`` that has learnt from them all.

    ``observed`` has the analyses of the batches' ``rows``, and ``training`` those that came before.
    """

    forecast: Forecast
    batches: Sequence[Batch]
    observed: Observations
    training: Observations
    _latest: dict[Event, Correction] = field(default_factory=dict, init=False, repr=False)

    @property
    def pool(self) -> Pool:
        """The samples."""
        return self.forecast.pool

    @cached_property
    def rows(self) -> Integers:
        """The rows of the pool that were drawn, batch after batch."""
        return np.concatenate([batch.rows for batch in self.batches])

    @cached_property
    def analysis_of(self) -> Integers:
        """For each sample, its place in ``observed``, or -1. A chain may repeat a sample."""
        numbers = self.pool.vectors.indices
        places = np.full(numbers.max() + 1, -1)
        places[numbers[self.rows]] = np.arange(self.rows.size)
        return np.asarray(places[numbers])

    @cached_property
    def all_observed(self) -> Observations:
        """Every distinct analysis."""
        return self.training.joined(self.observed[np.unique(self.analysis_of[self.rows])])

    @cached_property
    def unseen(self) -> Prediction:
        """The prediction of each of the ``rows``, from before it was analysed."""
        return Prediction.joined([batch.prediction.of_rows(batch.rows) for batch in self.batches])

    def correction(self, event: Event) -> Correction:
        """The event as the batches measure it. The latest is kept, as it is often asked again."""
        if event not in self._latest:
            known = self.analysis_of >= 0
            results = self.analysed(event)[self.analysis_of]
            before = [
                np.where(batch.inclusion > 0, batch.prediction.chance(event), results)
                for batch in self.batches
            ]
            chances = self.forecast.prediction.chance(event)
            after = np.where(known, results, chances)
            noise = np.where(known, 0.0, _noise(chances, self.rows, self.analysed(event)))
            self._latest.clear()
            self._latest[event] = Correction(self.pool.weights, self.batches, before, after, noise)
        return self._latest[event]

    def predicted(self, event: Event) -> Floats:
        """The best that is known of each sample's probability of being in the event."""
        return self.correction(event).after

    def raw_probability(self, state: int) -> float:
        """The state's probability by the surrogate alone, without the correction."""
        chances = self.forecast.prediction.chance(Event(state))
        return float(np.mean(self.pool.weights.values * chances))

    def probability(self, event: Event, given: Booleans | None = None) -> Estimate:
        """The corrected estimate, among all samples or among those ``given``."""
        return self.correction(event).estimate(given)

    def variance(self, event: Event) -> float:
        """The variance of the corrected estimate of the event's probability."""
        return self.correction(event).moments()[1]

    def exceedances(self, event: Event) -> Floats:
        """An unbiased stand-in for whether each sample of the pool is in the event."""
        return self.correction(event).values

    def convergence(self, event: Event) -> Iterator[tuple[int, Estimate]]:
        """The estimate after each batch."""
        whole = self.correction(event)
        for count in range(1, len(self.batches) + 1):
            total = sum(batch.share for batch in self.batches[:count])
            batches = [replace(batch, share=batch.share / total) for batch in self.batches[:count]]
            part = replace(whole, batches=batches, before=whole.before[:count])
            drawn = np.concatenate([batch.rows for batch in batches])
            yield np.unique(self.pool.vectors.indices[drawn]).size, part.estimate()

    def analysed(self, event: Event) -> Booleans:
        """Whether each correcting analysis is in the event."""
        return self.observed.in_any(event.terms, event.failed_exceed)

    @cached_property
    def surprises(self) -> Booleans:
        """A mask of the correcting analyses that show a blind spot, as analyses by states."""
        unseen = self.unseen._replace(std=np.maximum(self.unseen.std, _LEAST_STD))
        return (unseen.scores < -_SURE) & (unseen.errors(self.observed) > _SURPRISE)


def _noise(chances: Floats, rows: Integers, results: Booleans) -> Floats:
    """The variance of each sample's 0 or 1, once the odds of all are scaled to fit the results.

    That changes little unless the surrogate has been unable to learn from them.
    """

    def scaled(own: Floats) -> Floats:
        return np.asarray(factor * own / (factor * own + (1 - own)))

    factor = 1.0
    for _ in range(4):
        expected = scaled(chances[rows])
        step = (results.sum() - expected.sum()) / (1 + expected @ (1 - expected))
        factor *= float(np.exp(np.clip(step, -1, 1)))
    fitted = scaled(chances)
    return np.asarray(fitted * (1 - fitted))
