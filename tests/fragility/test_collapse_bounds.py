"""Collapses as lower bounds on a cloud, against the censored likelihood as SciPy maximises it."""

import numpy as np
import pytest
from scipy import optimize, stats

import fastfrag
from tests.studies import oscillator_study


def censored_curve(im, demand, collapsed, threshold):
    """The median and the dispersion, with sigma corrected for the line's two parameters."""
    x, y = np.log(im), np.log(demand / threshold)

    def cost(p):
        z = (y - p[0] - p[1] * x) / np.exp(p[2])
        return -np.where(collapsed, stats.norm.logsf(z), -(z**2) / 2 - p[2]).sum()

    a, b, log_sigma = optimize.minimize(cost, [0, 1, 0], tol=1e-9).x
    ended = np.sum(~collapsed)
    return pytest.approx(
        (np.exp(-a / b), np.exp(log_sigma) * np.sqrt(ended / (ended - 2)) / b), rel=1e-4
    )


@pytest.fixture(scope="module")
def cloud():
    rng = np.random.default_rng(4)
    im = rng.lognormal(-0.3, 0.8, 60)
    drift = 0.03 * im**1.2 * rng.lognormal(0, 0.5, 60)
    return im, drift, drift > 0.04


def fitted(im, demand, collapsed, threshold=0.01):
    fit = fastfrag.fit_cloud(im, demand, threshold, collapsed=collapsed, collapse="censored")
    return (fit.median.value, fit.beta.value), " ".join(fit.warnings)


def test_a_collapse_is_bounded_by_its_stop_and_at_least_by_the_threshold(cloud):
    im, drift, collapsed = cloud
    stopped = np.where(collapsed, np.linspace(0.04, 0.045, 60), drift)
    assert fitted(im, stopped, collapsed) == (censored_curve(im, stopped, collapsed, 0.01), "")
    beyond = np.where(collapsed, 0.06, drift)
    assert fitted(im, stopped, collapsed, 0.06)[0] == censored_curve(im, beyond, collapsed, 0.06)


@pytest.mark.parametrize("placeholder", [np.nan, np.inf, None, 0, -1, 1, 999])
def test_a_collapse_without_a_demand_lies_above_all_the_others(cloud, placeholder):
    im, drift, collapsed = cloud
    given = [placeholder if out else x for x, out in zip(drift, collapsed, strict=True)]
    curve, warning = fitted(im, given, collapsed)
    bounded = np.minimum(drift, drift[~collapsed].max())
    assert curve == censored_curve(im, bounded, collapsed, 0.01)
    assert f"above {bounded.max():.4g}" in warning


def test_demands_that_ran_away_are_bounded_by_the_least_of_them(cloud):
    im, drift, collapsed = cloud
    curve, warning = fitted(im, drift, collapsed)
    bounded = np.minimum(drift, drift[collapsed].min())
    assert curve == censored_curve(im, bounded, collapsed, 0.01)
    assert f"above {bounded.max():.4g}" in warning


def test_a_study_bounds_peaks_by_their_stop_and_residuals_by_the_largest(tmp_path):
    study = oscillator_study(method="cloud", stop_drift=0.01)
    study["motions"] |= {"count": 40, "scale": 3}
    study["cloud"] = {"collapse": "censored", "rank": []}
    study["limit_states"] = {"peak": "peak_drift > 0.004", "left": "residual_drift > 0.001"}
    results = fastfrag.run(study, tmp_path)
    table = results.analyses_frame()
    im, collapsed = table.intensity_g.to_numpy(), (table.status == "collapsed").to_numpy()
    assert 5 <= collapsed.sum() < 25
    residuals = table.residual_drift.fillna(table.residual_drift.max())
    for name, demand, threshold in [("peak", table.peak_drift, 0.004), ("left", residuals, 0.001)]:
        state = results.limit_states[name]
        expected = censored_curve(im, demand.to_numpy(), collapsed, threshold)
        assert (state.median.value, state.beta.value) == expected
        outside = fastfrag.fit_cloud(
            im, demand, threshold, collapsed=collapsed, collapse="censored"
        )
        assert (state.median.low, state.median.high) == pytest.approx(outside.median[1:], rel=0.06)
