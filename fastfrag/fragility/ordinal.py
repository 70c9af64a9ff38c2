"""Fragility in several predictors, by ordinal logistic regression on test specimens.

The method is that of Elkady, Ghimire and Lignos (2018), with their equations (5) and (6).
"""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from fastfrag.arrays import Floats, Integers, finite_floats, positive_floats
from fastfrag.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

DEMAND = "ln demand"
_OFFSET = 0.005  # of the first and the last point from a state, for drifts in percent
_PAPERS_MEDIAN = 1.5  # such drifts' size, which scales that offset to any other unit
_TOLERATED = 0.01  # the rise in deviance for which a predictor is dropped


@dataclass(frozen=True)
class OrdinalFit:
    """An ordinal logistic fragility: equation (5) of Elkady, Ghimire and Lignos (2018).

    ``P(state j or worse) = expit(sum of slope times predictor - thresholds[j - 1])``.

    Attributes
    ----------
    slopes, covs, specimen_covs, inflation
        By predictor, with ``ln demand`` last. ``covs`` are the slopes' coefficients of variation
        if the points were independent, and ``specimen_covs`` if only the specimens are.
        ``inflation`` is the variance inflation factor.
    pseudo_r_squared
        Cox and Snell's pseudo R squared.
    earlier
        The fits that had more predictors, in the order in which those were dropped.
    """

    thresholds: list[float]
    slopes: dict[str, float]
    covs: dict[str, float]
    specimen_covs: dict[str, float]
    inflation: dict[str, float]
    deviance: float
    pseudo_r_squared: float
    points: int
    earlier: tuple["OrdinalFit", ...] = ()

    def probability(self, demand: ArrayLike, predictors: Mapping[str, ArrayLike]) -> Floats:
        """The probability of reaching each state or a worse one, along a last axis."""
        given = {**predictors, DEMAND: np.log(positive_floats(np.atleast_1d(demand), "demand"))}
        if missing := [name for name in self.slopes if name not in given]:
            raise InputError(f"needs the predictor {missing[0]}")
        score = sum(slope * finite_floats(given[name], name) for name, slope in self.slopes.items())
        return np.asarray(expit(np.asarray(score)[..., None] - self.thresholds))

    def to_frame(self) -> "pd.DataFrame":
        """A table with one row for each predictor."""
        import pandas as pd

        columns = {"slope": self.slopes, "cov": self.covs, "specimen_cov": self.specimen_covs}
        table = pd.DataFrame(columns | {"inflation": self.inflation})
        return table.rename_axis("predictor").reset_index()


class Points(NamedTuple):
    """Demands between the states, with the state there and the specimen."""

    demand: Floats
    state: Integers
    specimen: Integers


def observation_points(demands: Floats, count: int, offset: float) -> Points:
    """Points equally spaced from each state to the next, with the two ends ``offset`` inside.

    Two states that leave no room between them give none.
    """
    starts = np.pad(demands, [(0, 0), (1, 0)])[:, :-1]
    specimen, state = np.nonzero(demands - starts > 2 * offset)
    points = np.linspace(starts[specimen, state], demands[specimen, state], count, axis=1)
    points[:, [0, -1]] += [offset, -offset]
    return Points(points.ravel(), np.repeat(state, count), np.repeat(specimen, count))


def fit_ordinal(
    demands: ArrayLike,
    predictors: Mapping[str, ArrayLike],
    *,
    points: int = 5,
    offset: float | None = None,
    eliminate: bool = True,
) -> OrdinalFit:
    """Fit a fragility in several predictors to test specimens, by ordinal logistic regression.

    No point lies beyond the last state, which therefore gets no threshold.

    Parameters
    ----------
    demands
        The demand at which each specimen reached each state, as specimens by states, with NaN
        where a state was not reached.
    predictors
        A value for each specimen, by name.
    points
        The number of observation points from each state to the next.
    offset
        The distance of the first and the last point from a state. It is by default 0.005 for
        drifts in percent, and in proportion for demands of other sizes.
    eliminate
        Drop the predictor with the largest c.o.v. while that raises the deviance by under 1%.

    Returns
    -------
    OrdinalFit
        The fit with the predictors that were kept.
    """
    try:
        table = np.asarray(demands, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError("demands must be numbers, as specimens by states") from None
    known = positive_floats(table[~np.isnan(table)], "demands")
    columns = {name: finite_floats(values, name) for name, values in predictors.items()}
    if table.ndim != 2 or any(values.shape != table.shape[:1] for values in columns.values()):
        raise InputError("demands must be specimens by states, with each predictor by specimens")
    if not 2 <= points <= 100 or not (offset is None or offset > 0):
        raise InputError("points must be from 2 to 100, and offset positive")
    offset = offset or _OFFSET * 10.0 ** round(np.log10(np.median(known) / _PAPERS_MEDIAN))
    found = observation_points(table, points, offset)
    states = np.unique(found.state).tolist()
    if len(states) < 2 or states != list(range(len(states))):
        raise InputError(
            "each damage state needs specimens that go on to the next at a larger demand"
        )
    columns = {name: values[found.specimen] for name, values in columns.items()}
    fits = [_fit(found, columns)]
    while eliminate and columns:
        del columns[max(columns, key=fits[-1].covs.__getitem__)]
        if (smaller := _fit(found, columns)).deviance > (1 + _TOLERATED) * fits[-1].deviance:
            break
        fits.append(smaller)
    return replace(fits[-1], earlier=tuple(fits[:-1]))


def _fit(points: Points, columns: dict[str, Floats]) -> OrdinalFit:
    from statsmodels.miscmodels.ordinal_model import OrderedModel

    names, x = [*columns, DEMAND], np.column_stack([*columns.values(), np.log(points.demand)])
    centre, scale = x.mean(axis=0), x.std(axis=0)
    if not (ranges := np.ptp(x, axis=0)).all():
        raise InputError(f"{names[ranges.argmin()]} is the same for all specimens")
    correlation = np.atleast_2d(np.corrcoef(x.T))
    if np.linalg.cond(correlation) > 1e8:
        raise InputError(f"one of {', '.join(names)} follows from the others")
    model = OrderedModel(points.state, (x - centre) / scale, distr="logit")
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        fit = model.fit(method="bfgs", maxiter=2000, gtol=1e-7, disp=False)
        covariance = np.linalg.pinv(-model.hessian(fit.params))
        scores = model.score_obs(fit.params)
    own = fit.params[: len(names)]
    if not np.abs(scores.mean(axis=0)).max() < 1e-4 or np.abs(own).max() > 100:
        raise InputError("the predictors separate the states entirely, so they give no fragility")
    sums = np.array([scores[points.specimen == k].sum(axis=0) for k in np.unique(points.specimen)])
    robust = covariance @ sums.T @ sums @ covariance * len(sums) / max(len(sums) - 1, 1)
    slopes = own / scale

    def named(values: Floats) -> dict[str, float]:
        return dict(zip(names, values.tolist(), strict=False))

    return OrdinalFit(
        (model.transform_threshold_params(fit.params)[1:-1] + slopes @ centre).tolist(),
        named(slopes),
        named(np.sqrt(np.diag(covariance)[: own.size]) / abs(own)),
        named(np.sqrt(np.diag(robust)[: own.size]) / abs(own)),
        named(np.diag(np.linalg.inv(correlation))),
        float(-2 * fit.llf),
        float(1 - np.exp(2 * (fit.llnull - fit.llf) / points.state.size)),
        points.state.size,
    )
