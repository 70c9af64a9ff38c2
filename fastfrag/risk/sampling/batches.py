"""Spending a budget in batches, each of which corrects the surrogate and then trains it."""

import math
from dataclasses import replace

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.risk.sampling.aims import USUAL_DEFENCE, WIDE_DEFENCE, Aims
from fastfrag.risk.sampling.correction import Batch, inclusion_probabilities, systematic_draw
from fastfrag.risk.sampling.forecast import Forecast
from fastfrag.risk.sampling.pool import Event
from fastfrag.risk.sampling.problem import Problem
from fastfrag.risk.sampling.surrogate import SurrogateRisk
from fastfrag.threads import one_blas_thread
from fastfrag.uncertainty.vectors import generator

#: The fewest analyses in a batch that is not the only one. Fewer leave the solver's lanes idle.
LEAST_BATCH = 32
#: The batches that a budget is planned in. Networks are slow to train, and get fewer.
_BATCHES, _SLOW_BATCHES = 6, 2
#: The least part of a target's variance that is kept for the batches to come, over their share.
_LEAST_ROOM = 0.25


@one_blas_thread()
def corrected_risk(
    problem: Problem, seed: int, forecast: Forecast, analyses: int, target_cov: float | None = None
) -> SurrogateRisk:
    """Analyse at most ``analyses`` of the pool, and no more than a ``target_cov`` needs.

    The size of a batch, its share in the estimate, and whether it is the last are all settled
    before it is drawn. So neither learning nor stopping biases the estimate.
    """
    pool, rng = forecast.pool, generator(seed, "correction")
    groups = problem.groups(pool.vectors)
    aims = Aims(pool.weights.values, pool.measures[:, 0], groups, problem.leading)
    planned = _BATCHES if forecast.predictor.kind == "gaussian-process" else _SLOW_BATCHES
    risk: SurrogateRisk | None = None
    unshared = 1.0
    while True:
        scores, done = forecast.prediction.scores, 0 if risk is None else len(risk.batches)
        blind = risk is not None and risk.surprises.any()
        chances = aims.chances(scores, WIDE_DEFENCE if blind else USUAL_DEFENCE) + 1e-300
        if risk is not None:
            chances[risk.analysis_of >= 0] = 0.0
        unknown = int(np.count_nonzero(chances))
        wanted = left = min(analyses, unknown)
        if target_cov is not None:
            needed = _draws_needed(forecast, risk, chances / chances.sum(), unshared, target_cov)
            wanted = math.ceil(min(max(needed, LEAST_BATCH), left))
        coming = int(np.clip(wanted // LEAST_BATCH, 1, max(planned - done, 1)))
        if target_cov is None and wanted == unknown:
            coming = 1  # one batch of all that is left has no error, which several would have
        # Later batches have a better surrogate, and count as the root of their number.
        worth = np.sqrt(np.arange(done + 1, done + coming + 1))
        inclusion = inclusion_probabilities(chances, wanted // coming)
        rows = systematic_draw(inclusion, _order(scores), rng)
        batch = Batch(forecast.prediction, inclusion, rows, unshared * worth[0] / worth.sum())
        risk = _with_batch(problem, forecast, risk, batch)
        if coming == 1 or (risk.analysis_of >= 0).all():
            return _concluded(risk, unshared - batch.share)
        forecast, analyses, unshared = risk.forecast, analyses - rows.size, unshared - batch.share


def _order(scores: Floats) -> Integers:
    """The samples by the state that each is nearest to, and then by their scores in it."""
    nearest = np.abs(scores).argmin(axis=1)
    return np.lexsort((scores[np.arange(len(scores)), nearest], nearest))


def _with_batch(
    problem: Problem, forecast: Forecast, risk: SurrogateRisk | None, batch: Batch
) -> SurrogateRisk:
    """Analyse a batch, and learn from it."""
    vectors = forecast.pool.vectors[batch.rows]
    _, first, which = np.unique(vectors.indices, return_index=True, return_inverse=True)
    observed = problem.analyse(vectors[first], "correction")
    learnt = forecast.by(
        forecast.predictor.with_more(forecast.features[batch.rows[first]], observed)
    )
    if risk is None:
        return SurrogateRisk(learnt, [batch], observed[which], forecast.predictor.observed)
    joined = risk.observed.joined(observed[which])
    return replace(risk, forecast=learnt, batches=[*risk.batches, batch], observed=joined)


def _concluded(risk: SurrogateRisk, unshared: float) -> SurrogateRisk:
    """The risk with any share that is left, once every sample is known, in a batch of none."""
    if unshared < 1e-12:
        return risk
    nothing = np.zeros(len(risk.pool.vectors)), np.zeros(0, dtype=np.int64)
    last = Batch(risk.forecast.prediction, *nothing, unshared)
    return replace(risk, batches=[*risk.batches, last])


def _draws_needed(
    forecast: Forecast, risk: SurrogateRisk | None, chances: Floats, unshared: float, target: float
) -> float:
    """The further draws, with these chances, that give every state's probability the target."""
    needs, weights = [], forecast.pool.weights
    factors, free = weights.values / weights.values.size, chances > 0
    for event in map(Event, range(forecast.prediction.mean.shape[1])):
        predicted, spent, excess = forecast.prediction.chance(event), 0.0, 1.0
        value, of_pool, _ = weights.moments(predicted, predicted)
        if risk is not None:
            correction = risk.correction(event)
            spent = float(correction.covariance(factors[None])[0, 0])
            excess = spent / max(float(factors**2 @ correction.expected_variances), 1e-300)
        variances = factors**2 * predicted * (1 - predicted)
        each = max(excess, 1.0) * float(np.sum(variances[free] / chances[free]))
        # Where the pool or the earlier batches have used up the target, more draws gain little.
        allowed = (target * value) ** 2
        room = max(allowed - of_pool - spent, _LEAST_ROOM * unshared * allowed)
        needs.append(unshared**2 * each / room if room > 0 else np.inf)
    return max(needs)
