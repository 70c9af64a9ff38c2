"""The fragility of a limit state, from a weighted pool of samples."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from scipy.special import ndtr

from fastfrag.arrays import Booleans, Floats
from fastfrag.fragility.curve import Fragility, NotIdentifiableError
from fastfrag.fragility.misfit import misfit
from fastfrag.fragility.weighted import Linearised, fit_step, fit_weighted, sandwich
from fastfrag.risk.hazard.annual import risk_of
from fastfrag.risk.hazard.curve import HazardCurve
from fastfrag.risk.sampling.direct import DirectRisk
from fastfrag.risk.sampling.pool import Event, Weights
from fastfrag.risk.sampling.surrogate import SurrogateRisk

Risk: TypeAlias = DirectRisk | SurrogateRisk

_LEAST_EACH_SIDE = 5  # analyses above and below a state, for a curve or a trustworthy correction


def analyses_of(risk: Risk, event: Event) -> Booleans:
    """Whether each analysis that the estimate rests on is in the event, with those that trained."""
    if isinstance(risk, DirectRisk):
        return risk.analysed(event)
    return risk.all_observed.in_any(event.terms, event.failed_exceed)


def both_sides(exceeded: Booleans) -> bool:
    """Whether enough analyses lie on each side of a state."""
    return bool(min(exceeded.sum(), (~exceeded).sum()) >= _LEAST_EACH_SIDE)


def fragility_of(risk: Risk, event: Event, rng: np.random.Generator) -> Fragility:
    """The curve through the samples' exceedances, as corrected where a surrogate predicted them."""
    exceeded = analyses_of(risk, event)
    if not both_sides(exceeded):
        raise NotIdentifiableError(f"{exceeded.sum()} of {exceeded.size} analyses reached it")
    if isinstance(risk, DirectRisk) and event.state in risk.uncorrelated_states:
        raise NotIdentifiableError("the chains do not lead towards it")
    intensity, weights = risk.pool.measures[:, 0], risk.pool.weights.values
    covariance_of = partial(_covariance, risk, event)
    try:
        return fit_weighted(intensity, risk.exceedances(event), weights, rng, covariance_of)
    except NotIdentifiableError:
        if isinstance(risk, DirectRisk):
            raise
        values = risk.predicted(event), risk.exceedances(event)
        return fit_step(intensity, *values, weights, rng, risk.variance(event))


def lognormal_misfit(
    risk: Risk, event: Event, fit: Fragility, hazard: HazardCurve | None
) -> str | None:
    """How the fitted curve clearly misses the samples; None if it does not."""
    intensity, weights = risk.pool.measures[:, 0], risk.pool.weights.values
    curve = ndtr(np.log(intensity / fit.medians[0]) / fit.betas[0])

    def variances_of(factors: Floats) -> Floats:
        # A band in which no sample fails shows no scatter, so it has at least the curve's own.
        own = np.diag(_covariance(risk, event, Linearised(np.zeros(0), curve, factors)))
        return np.asarray(np.maximum(own, factors**2 @ (curve * (1 - curve))))

    rate_below: Callable[[Floats], Any] | None = None
    if hazard is not None:
        shares = risk_of(hazard, fit.best(), 1.0)
        rate_below = partial(np.interp, xp=shares.intensity, fp=shares.share_below)
    return misfit(intensity, weights, curve, risk.exceedances(event), variances_of, rate_below)


def _covariance(risk: Risk, event: Event, fit: Linearised) -> Floats:
    """The error that the pool gives a fit, and that which any correcting draws add."""
    weights, predicted = risk.pool.weights, risk.predicted(event)
    covariance = sandwich(fit, predicted)
    if weights.levels is not None:
        # Chains raise the fit's variance about as much as they raise the probability's.
        own, alone = (
            w.moments(predicted, predicted).variance for w in (weights, Weights(weights.values))
        )
        covariance *= max(own / max(alone, 1e-300), 1.0)
    if isinstance(risk, SurrogateRisk):
        covariance += risk.correction(event).covariance(fit.leverage)
    return covariance
