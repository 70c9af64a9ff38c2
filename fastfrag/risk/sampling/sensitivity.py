"""Sensitivity analysis: relative entropy (Taflanidis and Jia 2011) and Sobol indices."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.ndimage import gaussian_filter
from scipy.special import ndtri, rel_entr, xlogy

from fastfrag.arrays import Floats
from fastfrag.risk.sampling.pool import effective_size
from fastfrag.uncertainty.vectors import Vectors, standard_normals

_BINS = {1: 400, 2: 120, 3: 48}


def normal_scores(values: Floats, prior: Floats, weights: Floats | None = None) -> Floats:
    """Map values to the standard normals of the same rank among weighted samples of the prior.

    The ranks are counted from the top, where a proposal's weights are the most even.
    """
    distinct, which = np.unique(prior, return_inverse=True)
    mass = np.bincount(which, weights) / prior.size
    above = np.interp(values, distinct, np.cumsum(mass[::-1])[::-1] - mass / 2)
    return np.asarray(-ndtri(np.clip(above, 1e-15, 1 - 0.5 / prior.size)))


def relative_entropy(scores: Floats, weights: Floats) -> float:
    """The relative entropy of weighted failure samples against the prior, in nats.

    This is equation (6) of Sonwani et al. (2021), or their (9) for the failures without a pulse.
    ``scores`` are samples by up to three parameters, mapped to independent standard normals. That
    leaves the entropy as it is, and takes away the bounds at which a kernel density would leak.
    """
    share, size = weights / weights.sum(), scores.shape[1]
    centred = scores - share @ scores
    root = np.linalg.cholesky((centred.T * share) @ centred + 1e-9 * np.eye(size))
    # Silverman's bandwidth, on samples that are shrunk so that the density keeps their variance.
    width = (4 / (size + 2) / effective_size(weights)) ** (1 / (size + 4))
    white = np.clip(np.linalg.solve(root, centred.T).T * np.sqrt(max(1 - width**2, 0.0)), -6, 6)
    cell = 14 / _BINS[size]
    counts = np.histogramdd(white, _BINS[size], [(-7, 7)] * size, weights=share)[0]
    mass = gaussian_filter(counts, np.sqrt(max((width / cell) ** 2 - 1 / 12, 0.0)))
    entropy = -xlogy(mass, mass).sum() + size * np.log(cell) + np.log(np.diag(root)).sum()
    cross = 0.5 * (share @ (scores**2).sum(axis=1) + size * np.log(2 * np.pi))
    return max(float(cross - entropy), 0.0)


def discrete_entropy(given_failure: float, prior: float) -> float:
    """The relative entropy of a yes or no: equation (7) of Sonwani et al. (2021)."""
    return float(rel_entr(given_failure, prior) + rel_entr(1 - given_failure, 1 - prior))


def sobol_indices(
    response: Callable[[Vectors], Floats],
    dimension: int,
    groups: list[list[int]],
    seed: int,
    size: int,
) -> Floats:
    """Rows of the first-order and the total index: for each group of columns, then for the noise.

    It takes ``size`` responses for each row and two more, by Jansen's (1999) and Saltelli's (2010)
    estimators.
    """
    first, second = (
        standard_normals(seed, "sobol", range(k * size, (k + 1) * size), dimension) for k in (0, 1)
    )
    masks = (np.isin(range(dimension), group) for group in groups)
    columns = (np.where(mask, second.parameters, first.parameters) for mask in masks)
    mixed = [replace(first, parameters=parameters) for parameters in columns]
    a, b, *others = map(response, [first, second, *mixed, replace(first, indices=second.indices)])
    change, variance = np.array(others) - a, max(float(np.var([a, b])), 1e-300)
    main = change @ (b - np.mean([a, b])) / size
    # Sampling error can carry an estimate past what an index can be.
    total = np.minimum(0.5 * np.mean(change**2, axis=1) / variance, 1.0)
    return np.column_stack([np.clip(main / variance, 0.0, total), total])
