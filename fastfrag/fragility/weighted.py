"""A lognormal fragility from weighted samples of intensity and exceedance."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from fastfrag.arrays import Floats
from fastfrag.fragility.curve import Fragility, NotIdentifiableError
from fastfrag.fragility.resampling import DRAWS, Replicates

_STEP = 1e-4
#: The dispersions within which a curve counts as a step.
_LEAST_BETA, _STEP_LIKE = 0.01, 0.15
_TOO_FEW = "the analyses are too few to tell how it rises with intensity"


class Linearised(NamedTuple):
    """A fit and its linearisation. ``logs`` are ln median and ln beta, of nearly normal error.

    A sample moves them by its ``leverage`` times its distance from the fitted ``curve``.
    """

    logs: Floats
    curve: Floats
    leverage: Floats


def fit_weighted(
    intensity: Floats,
    exceeded: Floats,
    weights: Floats,
    rng: np.random.Generator,
    covariance_of: Callable[[Linearised], Floats] | None = None,
) -> Fragility:
    """Solve ``sum of w (1, ln im) (y - Phi(a + b ln im)) = 0``.

    The first equation makes the curve reproduce the samples' total probability. The equations are
    linear in ``y``, so it may be any unbiased estimate of the 0 or 1, however far outside that
    range. The uncertainty is the `sandwich`, unless ``covariance_of`` gives that of a fit's logs.
    """
    fit = linearised_fit(intensity, exceeded, weights)
    covariance = sandwich(fit, exceeded) if covariance_of is None else covariance_of(fit)
    if covariance.max() > 1:
        raise NotIdentifiableError(_TOO_FEW)
    root = np.linalg.cholesky(covariance + (1e-18 + 1e-12 * covariance.max()) * np.eye(2))
    draws = fit.logs + rng.standard_normal((DRAWS, 2)) @ root.T
    medians, betas = np.exp(np.vstack([fit.logs, draws])).T
    return Fragility(medians, betas, Replicates(bias_corrected=False))


def fit_step(
    intensity: Floats,
    predicted: Floats,
    exceeded: Floats,
    weights: Floats,
    rng: np.random.Generator,
    variance: float,
) -> Fragility:
    """A curve that is all but a step, as that of first yield is in the first mode's Sa.

    The noise in corrected samples then hides the dispersion, and `fit_weighted` has no root. The
    median is the intensity that is as likely to be exceeded as the state, whose probability has
    this ``variance``. The dispersion is that of the ``predicted`` chances, give or take all of it.
    """
    order = np.argsort(-intensity)
    logs, above = np.log(intensity[order]), np.cumsum(weights[order]) / weights.size

    def median_of(probability: Floats | float) -> Floats:
        return np.asarray(np.interp(probability, above, logs))

    # A lognormal curve leaves 0.8 beta of ln intensity on the wrong side of its median.
    share = float(weights @ predicted) / weights.size
    wrong = float(weights[order] @ np.abs(predicted[order] - (above <= share))) / weights.size
    beta = float(median_of(share - wrong / 2) - median_of(share + wrong / 2)) / 0.8
    probability, error = float(weights @ exceeded) / weights.size, np.sqrt(variance)
    agrees = abs(probability - share) < 4 * error < 2 * min(probability, above[-1] - probability)
    if not agrees or beta > _STEP_LIKE:
        raise NotIdentifiableError(_TOO_FEW)
    medians = np.exp(median_of(probability + error * np.append(0, rng.standard_normal(DRAWS))))
    betas = max(beta, _LEAST_BETA) * np.append(1, rng.uniform(1e-3, 2, DRAWS))
    return Fragility(medians, betas, Replicates(bias_corrected=False))


def sandwich(fit: Linearised, chances: Floats) -> Floats:
    """The covariance of a fit's logs, for independent samples with these chances of exceeding.

    It does not assume that the curve is truly lognormal.
    """
    squares = chances * (1 - chances) + (chances - fit.curve) ** 2
    return np.asarray((fit.leverage * squares) @ fit.leverage.T)


def rate_leverage(
    fit: Linearised, rate_of: Callable[[Floats, Floats], Floats]
) -> tuple[float, Floats]:
    """A fit's annual rate, by ``rate_of(medians, betas)``, and each sample's leverage on it."""
    rate, *moved = rate_of(*np.exp(fit.logs + _STEP * np.eye(3, 2, -1)).T)
    return float(rate), (np.array(moved) - rate) / _STEP @ fit.leverage


def linearised_fit(intensity: Floats, exceeded: Floats, weights: Floats) -> Linearised:
    """The root of the equations of `fit_weighted`, with each sample's leverage on it."""
    design = np.column_stack([np.ones_like(intensity), np.log(intensity)])
    a, b = line = _root(design, exceeded, weights)
    if b <= 0:
        raise NotIdentifiableError(_TOO_FEW)
    leverage = np.array([[-1 / b, a / b**2], [0.0, -1 / b]]) @ _newton_weights(
        design, weights, line
    )
    return Linearised(np.array([-a / b, -np.log(b)]), ndtr(design @ line), leverage)


def _newton_weights(design: Floats, weights: Floats, line: Floats) -> Floats:
    """Each sample's part of Newton's step from ``line``, for a unit of its residual."""
    z = design @ line
    slope = (design.T * (weights * np.exp(-0.5 * z**2) / np.sqrt(2 * np.pi))) @ design
    if np.linalg.cond(slope) > 1e12 or line[1] > 50:
        raise NotIdentifiableError("the intensities that exceed it and the others barely overlap")
    return np.asarray(np.linalg.solve(slope, design.T * weights), np.float64)


def _root(design: Floats, y: Floats, weights: Floats) -> Floats:
    line = np.zeros(2)
    for _ in range(300):
        step = _newton_weights(design, weights, line) @ (y - ndtr(design @ line))
        line += step / max(1.0, np.abs(step).max() / 0.5)
        if np.abs(step).max() < 1e-9:
            return line
    raise NotIdentifiableError("its fit does not converge")
