"""Data are simulated from a fragility with median 0.8 and dispersion 0.3 / 1.2 = 0.25."""

import numpy as np
import pytest
from scipy import optimize, stats

from fastfrag.fragility.censored_line import fit_lines
from fastfrag.fragility.cloud import fit_power_law
from fastfrag.fragility.curve import NotIdentifiableError
from fastfrag.fragility.limit_states import Observations
from fastfrag.fragility.weighted import fit_weighted


def cloud(count, seed):
    rng = np.random.default_rng(seed)
    intensity = 0.6 * np.exp(0.6 * rng.standard_normal(count))
    return intensity, 1.2 * np.log(intensity / 0.8) + 0.3 * rng.standard_normal(count)


def fitted(intensity, y, stop=np.inf):
    observed = Observations(np.minimum(y, stop)[:, None], y >= stop, np.zeros(y.size, bool))
    rng, recordings = np.random.default_rng(0), np.arange(y.size)
    return fit_power_law(
        intensity,
        observed,
        0,
        failed_exceed=True,
        recordings=recordings,
        rng=rng,
        collapse="censored",
    )


def test_without_collapses_the_cloud_is_least_squares():
    intensity, y = cloud(40, 0)
    fit, line = fitted(intensity, y), stats.linregress(np.log(intensity), y)
    sigma = np.std(y - line.intercept - line.slope * np.log(intensity), ddof=2)
    assert (fit.intercept, fit.slope) == pytest.approx((line.intercept, line.slope))
    assert fit.fragility.median.value == pytest.approx(np.exp(-line.intercept / line.slope))
    assert fit.fragility.beta.value == pytest.approx(sigma / line.slope)


def test_bounds_on_both_sides_give_the_likelihoods_maximum_as_scipy_finds_it():
    intensity, y = cloud(60, 1)
    x, side, y = np.log(intensity), 1.0 * (y > 0.4) - (y < -1.2), np.clip(y, -1.2, 0.4)

    def cost(p):
        normal = stats.norm(p[0] + p[1] * x, p[2])
        terms = [normal.logpdf(y), normal.logsf(y), normal.logcdf(y)]
        return -np.select([side == 0, side > 0, side < 0], terms).sum()

    best = optimize.minimize(cost, [0, 1, 0.5], method="Nelder-Mead", tol=1e-10).x
    (line,) = fit_lines(x, y, side, np.ones((1, 60)))
    exact = np.count_nonzero(side == 0)
    sigma = best[2] * np.sqrt(exact / (exact - 2))
    np.testing.assert_allclose(line, np.array([best[0], best[1], 1]) / sigma, rtol=1e-5)


def test_a_cloud_with_capped_demands_recovers_the_fragility():
    curve = fitted(*cloud(400, 2), stop=0.3).fragility
    assert (curve.median.value, curve.beta.value) == pytest.approx((0.8, 0.25), rel=0.06)
    assert 0.75 < curve.median.low < 0.8 < curve.median.high < 0.85


def test_a_response_that_falls_gives_no_curve():
    intensity, y = cloud(30, 3)
    with pytest.raises(NotIdentifiableError, match="does not clearly rise"):
        fitted(intensity, -y)


def test_the_weighted_fit_covers_the_truth_at_its_stated_rate():
    hits = []
    for seed in range(200):
        intensity, y = cloud(500, seed)
        curve = fit_weighted(intensity, 1.0 * (y > 0), 1 / intensity, np.random.default_rng(0))
        bounds = np.percentile([curve.medians, curve.betas], [2.5, 97.5], axis=1)
        hits.append((bounds[0] < [0.8, 0.25]) & (bounds[1] > [0.8, 0.25]))
    assert np.mean(hits, axis=0) == pytest.approx(0.95, abs=0.045)


def test_separated_outcomes_give_no_curve():
    intensity = np.linspace(0.1, 2, 50)
    with pytest.raises(NotIdentifiableError):
        fit_weighted(intensity, 1.0 * (intensity > 1), np.ones(50), np.random.default_rng(0))


def test_a_wrong_prediction_is_corrected_by_unbiased_stand_ins():
    """The prediction has median 1.2 and dispersion 0.8; one sample in five is observed."""
    intensity, y = cloud(100_000, 4)
    predicted, rng = stats.norm.cdf(np.log(intensity / 1.2) / 0.8), np.random.default_rng(1)
    values = predicted + 5 * (rng.random(y.size) < 0.2) * ((y > 0) - predicted)
    curve = fit_weighted(intensity, values, np.ones(y.size), rng, lambda _: 1e-4 * np.eye(2))
    assert curve.median.value == pytest.approx(0.8, rel=0.02)
    assert curve.beta.value == pytest.approx(0.25, rel=0.08)
