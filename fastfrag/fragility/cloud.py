"""Cloud analysis: a power law between intensity and the ratio of demand to threshold."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from scipy.special import expit, ndtr

from fastfrag.arrays import Booleans, Floats, Integers
from fastfrag.fragility.binomial import fit_binomial, overlap
from fastfrag.fragility.censored_line import fit_lines
from fastfrag.fragility.curve import Fragility, NotIdentifiableError, from_probit_lines
from fastfrag.fragility.identifiability import check_recordings
from fastfrag.fragility.limit_states import Observations
from fastfrag.fragility.resampling import DRAWS, Bootstrap

CollapseModel: TypeAlias = Literal["auto", "logistic", "censored"]

LEAST_ANALYSES = 6
_LEAST_COLLAPSES = 5  # for ``auto`` to trust a logistic curve
_FARTHEST_STOP = 5.0  # times the largest demand of an analysis that ran to its end
_MOST_OVERSHOOT = 2.0  # of a collapse's demand over the limit that stopped it


@dataclass(frozen=True)
class CloudFit:
    """The line ``ln ratio = intercept + slope ln intensity + sigma e``, and its fragility.

    The line is equation (6) of Song et al. (2020), and without bounds sigma is their equation (7).
    ``collapse`` is ``(a, b)`` of ``P = expit(a + b ln intensity)``, where collapses have a curve
    of their own and the line is that of the other analyses.
    """

    intercept: float
    slope: float
    sigma: float
    fragility: Fragility
    collapse: tuple[float, float] | None = None


def fit_power_law(
    intensity: Floats,
    observed: Observations,
    state: int,
    *,
    failed_exceed: bool,
    recordings: Integers,
    rng: np.random.Generator,
    collapse: CollapseModel = "auto",
    residual: bool = False,
) -> CloudFit:
    """Fit one limit state, with a bootstrap over ``recordings``.

    Collapses get a logistic curve (Jalayer et al. 2017), or enter the line as lower bounds.
    ``residual`` says that the state has a demand that only the end of an analysis shows.
    """
    x, stopped = np.log(intensity), observed.stopped
    reached = _known_log_ratios(observed, state, residual)
    side = np.where(stopped, np.where(observed.exceeded(state, failed_exceed), 1.0, -1.0), 0.0)
    y = np.where(side > 0, np.fmax(reached, 0.0), np.where(side < 0, 0.0, reached))
    zero = observed.zero(state) & ~stopped
    if np.count_nonzero(~np.isnan(observed.finished_ratios(state))) < LEAST_ANALYSES:
        more = " with a demand above zero" if zero.any() else ""
        raise NotIdentifiableError(f"fewer than {LEAST_ANALYSES} analyses ran to their end{more}")
    # A demand of zero has no logarithm. It is known to lie below all the others.
    y[zero], side[zero] = min(y[~zero].min(), 0.0), -1.0
    check_recordings(recordings)
    bootstrap = Bootstrap.over(recordings, rng)
    collapses = observed.counted_collapses(failed_exceed).astype(np.float64)
    logistic = _logistic(x, collapses, bootstrap, collapse)
    not_collapsed = 1.0 if logistic is None else 1 - collapses
    lines = bootstrap.each(lambda counts: fit_lines(x, y, side, counts * not_collapsed))
    fragility = from_probit_lines(lines[:, :2], bootstrap.replicates)
    intercept, slope, sigma = (np.append(lines[0, :2], 1.0) / lines[0, 2]).tolist()
    if logistic is None:
        return CloudFit(intercept, slope, sigma, fragility)
    a, b = logistic[0].tolist()
    return CloudFit(intercept, slope, sigma, _mixture(fragility, logistic), (a, b))


def _known_log_ratios(observed: Observations, state: int, residual: bool) -> Floats:
    """Each analysis's log ratio, or for one that stopped the least that it is known to be.

    A peak cannot fall, so its value at the stop bounds it. A collapse that has no such value ranks
    above every analysis that ran to its end: to bound it by the threshold alone, while those keep
    their larger demands, would flatten the line. A failure to converge shows nothing of that kind.
    """
    reached = observed.log_ratios[:, state]
    largest = reached[~observed.stopped].max(initial=0.0)
    unknown = observed.collapsed & (np.isnan(reached) | residual)
    return np.where(unknown, np.fmax(reached, largest), reached)


def collapse_bounds(demand: Floats, collapsed: Booleans, threshold: float) -> Floats:
    """The demands, with each collapse's as the bound that it gives; NaN if it gives none.

    Other programs leave a placeholder such as 999 for a collapse, or the value at which the
    solution blew up. Neither is a demand that the structure is known to have passed.
    """
    largest = demand[~collapsed].max(initial=threshold)
    bounds = np.where(np.isfinite(demand) & (demand > 0), demand, np.nan)
    beyond = collapsed & (bounds >= largest)
    stop = bounds[beyond].min(initial=np.inf)
    if stop > _FARTHEST_STOP * largest:
        bounds[beyond] = np.nan
    elif bounds[beyond].max() > _MOST_OVERSHOOT * stop:
        bounds[beyond] = stop
    return bounds


def extrapolation(exceeded: Booleans) -> list[str]:
    """A warning, if hardly any analyses lie on one side of the state."""
    reached = int(exceeded.sum())
    if min(reached, exceeded.size - reached) >= 3:
        return []
    return [
        f"{reached} of {exceeded.size} motions reached it, so its fragility extends the cloud's "
        "line beyond the data, and the interval does not cover that"
    ]


def _logistic(x: Floats, collapses: Floats, bootstrap: Bootstrap, model: str) -> Floats | None:
    """Replicates of the collapses' curve; None where they are to be bounds instead."""
    if model == "censored" or collapses.sum() < (_LEAST_COLLAPSES if model == "auto" else 1):
        return None
    if overlap(x, collapses, 1 - collapses):
        lines = bootstrap.each(
            lambda n: fit_binomial(x, n * collapses, n * (1 - collapses), "logit")
        )
        # A resample without a collapse has a curve of zero, whatever its slope.
        falling = (lines[:, 1] <= 0) & (expit(lines[:, 0] + lines[:, 1] * x.min()) > 1e-6)
        if not falling[0] and falling[1 : 1 + DRAWS].mean() <= 0.025:
            return np.where(falling[:, None], np.nan, lines)
    if model == "auto":
        return None
    raise NotIdentifiableError("the collapses do not determine a rising logistic curve")


def _mixture(not_collapsed: Fragility, logistic: Floats) -> Fragility:
    """The curve ``P = (1 - Pc) P(exceeded | no collapse) + Pc``, by total probability."""
    centre, spread = np.log(not_collapsed.medians)[:, None], not_collapsed.betas[:, None]
    a, b = logistic[:, :1], np.maximum(logistic[:, 1:], 0.0)

    def probability(x: Floats) -> Floats:
        return np.asarray(1 - expit(-a - b * x) * ndtr((centre - x) / spread))

    wanted = ndtr(np.array([-1.0, 0.0, 1.0]))
    low, high = np.full((len(a), 3), -40.0), centre + spread + np.zeros(3)
    for _ in range(50):
        middle = (low + high) / 2
        below = probability(middle) < wanted
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    high[np.isnan(a[:, 0] + centre[:, 0])] = np.nan
    return Fragility(
        np.exp(high[:, 1]),
        (high[:, 2] - high[:, 0]) / 2,
        not_collapsed.replicates,
        lambda intensity: probability(np.log(intensity)),
    )
