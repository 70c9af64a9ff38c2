"""A component's fragility from the demands at which test specimens reached a damage state.

The method is that of Elkady, Ghimire and Lignos (2018), with their equations (2) to (4).
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from fastfrag.arrays import Floats, positive_floats
from fastfrag.errors import InputError
from fastfrag.uncertainty.estimate import Estimate

if TYPE_CHECKING:
    import pandas as pd

LEAST_SPECIMENS = 3
_SIMULATIONS = 2000
#: Each family, and whether it starts at zero.
_FAMILIES = {
    "lognormal": (stats.lognorm, True),
    "normal": (stats.norm, False),
    "gamma": (stats.gamma, True),
    "weibull": (stats.weibull_min, True),
    "gumbel": (stats.gumbel_r, False),
}


class Family(NamedTuple):
    """A maximum-likelihood fit, with SciPy's ``parameters``, and its Kolmogorov-Smirnov test."""

    parameters: tuple[float, ...]
    distance: float
    p_value: float


@dataclass(frozen=True)
class SpecimenFit:
    """A lognormal fragility, in the unit of its demands.

    Attributes
    ----------
    median, beta
        Each has a ``value``, and ``low`` and ``high`` at the ``confidence``.
    families
        Each family's fit. The p-values take the fit as given, as is usual, and so are too high.
    lilliefors_p
        The lognormal's p-value with the fitting allowed for.
    """

    specimens: int
    confidence: float
    median: Estimate
    beta: Estimate
    families: dict[str, Family]
    lilliefors_p: float

    def probability(self, demand: ArrayLike) -> Floats:
        """The probability of reaching the state at each demand."""
        return _lognormal(demand, self.median.value, self.beta.value)

    def band(self, demand: ArrayLike) -> tuple[Floats, Floats]:
        """The least and the greatest probability among the curves at the intervals' ends."""
        each = [_lognormal(demand, m, beta) for m in self.median[1:] for beta in self.beta[1:]]
        return np.min(each, axis=0), np.max(each, axis=0)

    def to_frame(self) -> "pd.DataFrame":
        """The median and the dispersion, with their intervals."""
        import pandas as pd

        rows = [("median", *self.median), ("beta", *self.beta)]
        return pd.DataFrame(rows, columns=["quantity", "value", "low", "high"])


def _lognormal(demand: ArrayLike, median: float, beta: float) -> Floats:
    x = np.log(positive_floats(np.atleast_1d(demand), "demand")).reshape(np.shape(demand))
    return np.asarray(stats.norm.cdf(x, np.log(median), beta))  # equation (2)


def fit_tests(demands: ArrayLike, *, confidence: float = 0.95) -> SpecimenFit:
    """Fit the demands at which specimens reached one damage state.

    Parameters
    ----------
    demands
        The demand at which each specimen reached the state.
    confidence
        The confidence of the intervals of the median and the dispersion.

    Returns
    -------
    SpecimenFit
        The lognormal fragility, with the goodness of fit of five families.

    Examples
    --------
    >>> round(fit_tests([1.0, 2.0, 4.0]).median.value, 6)
    2.0
    """
    values = np.ravel(positive_floats(demands, "demands"))
    if not 0.5 <= confidence < 1:
        raise InputError(f"confidence must be from 0.5 to under 1; it is {confidence:g}")
    if values.size < LEAST_SPECIMENS or np.ptp(np.log(values)) < 1e-6:
        raise InputError(
            f"needs {LEAST_SPECIMENS} or more specimens that differ; there are {values.size}"
        )
    logs, count, tails = np.log(values), values.size, [(1 + confidence) / 2, (1 - confidence) / 2]
    median, beta = float(np.exp(logs.mean())), float(logs.std(ddof=1))
    medians = median * np.exp(-stats.norm.ppf(tails) * beta / np.sqrt(count))  # equation (4)
    betas = beta * np.sqrt((count - 1) / stats.chi2.ppf(tails, count - 1))  # equation (3)
    families = {}
    for name, (family, from_zero) in _FAMILIES.items():
        parameters = family.fit(values, floc=0) if from_zero else family.fit(values)
        distance, p_value = map(float, stats.ks_1samp(values, family(*parameters).cdf))
        families[name] = Family(tuple(map(float, parameters)), distance, p_value)
    intervals = Estimate(median, *medians.tolist()), Estimate(beta, *betas.tolist())
    return SpecimenFit(count, confidence, *intervals, families, _lilliefors(logs))


def _lilliefors(logs: Floats) -> float:
    """Lilliefors's p-value: the share of normal samples that lie further from their own fit."""

    def distances(samples: Floats) -> Floats:
        z, count = np.sort(stats.zscore(samples, axis=1, ddof=1)), samples.shape[1]
        gaps = np.abs(stats.norm.cdf(z) - (np.arange(count) + 0.5) / count)
        return np.asarray(np.sqrt(count) * gaps.max(axis=1))

    normals = np.random.default_rng(0).standard_normal((_SIMULATIONS, min(logs.size, 1000)))
    return float(np.mean(distances(normals) >= distances(logs[None])))
