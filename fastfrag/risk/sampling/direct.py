"""Estimators that analyse every sample: Monte Carlo, importance sampling and subset simulation."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import stdtrit
from scipy.stats import rankdata

from fastfrag.arrays import Booleans, Floats
from fastfrag.fragility.limit_states import Observations
from fastfrag.risk.sampling.levels import level_estimate
from fastfrag.risk.sampling.pool import Event, Pool, Weights, effective_size
from fastfrag.risk.sampling.problem import Problem, Sampler
from fastfrag.risk.sampling.subset import SubsetSettings, run_levels
from fastfrag.uncertainty.estimate import Estimate, lognormal_estimate, proportion
from fastfrag.uncertainty.vectors import Vectors, standard_normals

_STAGES = 12
_LEAST_RANK_CORRELATION = 0.6


@dataclass(frozen=True, eq=False)
class DirectRisk:
    """A pool, and the analysis of each of its samples.

    The ``uncorrelated_states`` do not rise along the chains. Their rare samples would carry the
    largest weights, so only the first level, which is plain Monte Carlo, counts for them.
    """

    pool: Pool
    observed: Observations
    uncorrelated_states: frozenset[int] = frozenset()

    def predicted(self, event: Event) -> Floats:
        """The event's indicator: one for each sample in the event, and otherwise zero."""
        return self.observed.in_any(event.terms, event.failed_exceed).astype(np.float64)

    exceedances = predicted

    def variance(self, event: Event) -> float:
        """The variance of the estimate of the event's probability."""
        weights = self._weights(event)
        hits = self.predicted(event)[: weights.values.size]
        return weights.moments(hits, hits).variance

    def probability(self, event: Event, given: Booleans | None = None) -> Estimate:
        """The event's probability, among all samples or among those ``given``.

        With a proposal's weights this is equation (2) of Sonwani et al. (2021).
        """
        weights = self._weights(event)
        rows = slice(weights.values.size)
        given = None if given is None else given[rows]
        return _estimate(weights, self.predicted(event)[rows], given)

    def analysed(self, event: Event) -> Booleans:
        """Whether each distinct sample that has a weight is in the event."""
        first, weights = self.pool.distinct(np.ones(len(self.pool.vectors)))
        return np.asarray(self.predicted(event)[first[weights > 0]] > 0)

    def _weights(self, event: Event) -> Weights:
        levels = self.pool.weights.levels
        if levels is None or self.uncorrelated_states.isdisjoint(state for state, _ in event.terms):
            return self.pool.weights
        return Weights(np.ones(levels.each[0].margins.size))

    def convergence(self, event: Event) -> Iterator[tuple[int, Estimate]]:
        """The estimate after each share of the analyses, or after each level."""
        weights, levels = self._weights(event).values, self._weights(event).levels
        hits = self.predicted(event)[: weights.size]
        if levels is None:
            for count in np.unique(np.linspace(0, hits.size, _STAGES + 1).astype(int))[1:].tolist():
                yield count, _estimate(Weights(weights[:count]), hits[:count], None)
            return
        spent = 0
        for count, level in enumerate(levels.each, 1):
            spent += level.margins.size
            if count > 1:  # the chains' seeds were analysed at the level before
                spent -= level.seeds.size
            first = replace(levels, each=levels.each[:count])
            yield spent, level_estimate(first, hits[: count * level.margins.size])


def _estimate(weights: Weights, hits: Floats, given: Booleans | None) -> Estimate:
    inside = np.ones(hits.size, dtype=bool) if given is None else given
    if weights.levels is None and (weights.values == 1).all():
        count = int(inside.sum())
        return proportion(round(hits[inside].sum()), count) if count else Estimate(0.0, 0.0, 1.0)
    if weights.levels is not None and given is None:
        return level_estimate(weights.levels, hits)
    value, variance, basis = weights.moments(hits, hits, given)
    if value == 0 or (given is not None and hits[given].all()):
        # No sample shows the rarer side. Any of them, the heaviest too, might have.
        bound = proportion(0, hits.size).high * float(weights.values[inside].max()) / basis
        if value == 0:
            return Estimate(0.0, 0.0, min(bound, 1.0))
        return Estimate(1.0, max(1 - bound, 0.0), 1.0)
    freedom = max(effective_size(weights.values * hits * inside), 4.0)
    return lognormal_estimate(value, variance, float(stdtrit(freedom, 0.975)))


def monte_carlo(problem: Problem, seed: int, analyses: int) -> DirectRisk:
    """Analyse the first samples of the seed's stream, so a larger study reuses a smaller one."""
    vectors = standard_normals(seed, "sample", range(analyses), problem.dimension)
    return _analysed(problem, vectors, np.ones(analyses))


def importance_sampling(
    problem: Problem, seed: int, proposal: Sampler, analyses: int
) -> DirectRisk:
    """Analyse the first samples of a proposal."""
    return _analysed(problem, *proposal.sample(seed, "proposal", range(analyses)))


def _analysed(problem: Problem, vectors: Vectors, weights: Floats) -> DirectRisk:
    pool = Pool(vectors, Weights(weights), problem.describe(vectors).measures)
    return DirectRisk(pool, problem.analyse(vectors, "sample"))


def subset_on_solver(
    problem: Problem, seed: int, settings: SubsetSettings, budget: int, failed_exceed: bool
) -> DirectRisk:
    """Run subset simulation with analyses, towards the samples that exceed all the states."""
    measures, observations = [], []

    def margin(vectors: Vectors) -> Floats:
        measures.append(problem.describe(vectors).measures)
        observations.append(seen := problem.analyse(vectors, "subset"))
        margins = np.nan_to_num(-seen.log_ratios.min(axis=1), nan=np.inf)
        collapses = seen.counted_collapses(failed_exceed)
        return np.asarray(np.where(collapses, np.minimum(margins, 0.0), margins))

    levels = run_levels(margin, problem.dimension, seed, settings, budget)
    vectors, observed = levels.vectors(), observations[0].joined(*observations[1:])
    pool = Pool(vectors, Weights(levels.weights(), levels), np.vstack(measures)[vectors.indices])
    observed, last = observed[vectors.indices], levels.each[-1].margins
    ratios = np.where(observed.stopped[:, None], np.inf, observed.log_ratios)[-last.size :]
    apart = rankdata(ratios, axis=0) - rankdata(ratios.min(axis=1))[:, None]
    # Spearman's rank correlation, in the form that ties cannot make undefined.
    correlation = 1 - 6 * np.mean(apart**2, axis=0) / (last.size**2 - 1)
    uncorrelated = (correlation < _LEAST_RANK_CORRELATION) & (np.mean(ratios >= 0, axis=0) < 0.5)
    return DirectRisk(pool, observed, frozenset(np.flatnonzero(uncorrelated).tolist()))
