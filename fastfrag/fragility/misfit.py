"""Whether a lognormal fragility describes the weighted samples that it was fitted to."""

from collections.abc import Callable

import numpy as np

from fastfrag.arrays import Floats

#: The samples are compared in bands of intensity, cut where these shares of the failures lie below.
_CUTS = 0.03, 0.12, 0.3, 0.55, 0.8, 0.95
#: A misfit must be so many standard errors, and then either so large a gap in probability or so
#: large a factor on the annual rate.
_CLEAR, _GAP, _FACTOR = 3.0, 0.12, 1.3


def misfit(
    intensity: Floats,
    weights: Floats,
    curve: Floats,
    exceeded: Floats,
    variances_of: Callable[[Floats], Floats],
    rate_below: Callable[[Floats], Floats] | None = None,
) -> str | None:
    """How the fitted ``curve``, given at each sample, clearly misses them; None if it does not.

    ``exceeded`` is each sample's 0 or 1, or an unbiased stand-in. For rows of factors,
    ``variances_of`` gives the variance of each one's product with ``exceeded - curve``.
    ``rate_below`` gives the share of the annual rate that comes from below some intensities.
    """
    order = np.argsort(intensity)
    failures = np.cumsum((weights * curve)[order])
    edges = np.unique(intensity[order][np.searchsorted(failures, np.array(_CUTS) * failures[-1])])
    bands = weights * (np.searchsorted(edges, intensity) == np.arange(edges.size + 1)[:, None])
    if not (bands @ curve > 0).all():
        return None
    means = bands / bands.sum(axis=1, keepdims=True)
    fitted, gaps = means @ curve, means @ (exceeded - curve)
    clear = np.abs(gaps) > _CLEAR * np.sqrt(variances_of(means))
    if (wide := clear & (np.abs(gaps) > _GAP)).any():
        band = int(np.abs(gaps * wide).argmax())
        middle, found = np.exp(means[band] @ np.log(intensity)), fitted[band] + gaps[band]
        return (
            f"around an intensity of {middle:.2g} it gives {fitted[band]:.0%}, where "
            f"{np.clip(found, 0, 1):.0%} of the samples reach the state"
        )
    if rate_below is None:
        return None
    on_rate = (np.diff([0.0, *rate_below(edges), 1.0]) / fitted) @ means
    change, error = float(on_rate @ (exceeded - curve)), np.sqrt(variances_of(on_rate[None])[0])
    if abs(change) > _CLEAR * error and not 1 / _FACTOR < 1 + change < _FACTOR:
        return (
            f"the samples themselves point to about {max(1 + change, 0):.1f} times its annual rate"
        )
    return None
