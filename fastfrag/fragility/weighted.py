"""A lognormal fragility from weighted samples of intensity and exceedance."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from fastfrag.arrays import Floats
from fastfrag.fragility.curve import Fragility, NotIdentifiableError
from fastfrag.fragility.resampling import DRAWS, Replicates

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
    predicted: Floats | None = None,
    inflation: float = 1.0,
) -> Fragility:
    """Solve ``sum of w (1, ln im) (y - Phi(a + b ln im)) = 0``.

    The first equation makes the curve reproduce the samples' total probability. The uncertainty
    is the sandwich estimate, which does not assume that the curve is truly lognormal. It takes
    the samples as independent; ``inflation`` multiplies the variance where they are not.

    The equations are linear in ``y``, so it may be any unbiased estimate of the 0 or 1. Such
    estimates can lie far outside that range, and the equations then need not have a root. Give
    the ``predicted`` probabilities with them: the curve is fitted to those, and takes one Newton
    step towards ``exceeded``.
    """
    fit = linearised_fit(intensity, exceeded if predicted is None else predicted, weights)
    influence = fit.leverage * (exceeded - fit.curve)
    covariance = inflation * influence @ influence.T + 1e-18 * np.eye(2)
    if covariance.max() > 1:
        raise NotIdentifiableError(_TOO_FEW)
    best = fit.logs + influence.sum(axis=1)
    draws = best + rng.standard_normal((DRAWS, 2)) @ np.linalg.cholesky(covariance).T
    medians, betas = np.exp(np.vstack([best, draws])).T
    return Fragility(medians, betas, Replicates(bias_corrected=False))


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
