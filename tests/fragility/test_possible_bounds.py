"""Intervals from very few analyses stay within what their quantities can be."""

import numpy as np
import pytest

import fastfrag
from fastfrag.report.design_figures import _Axis, _curves
from fastfrag.report.wording import with_interval
from fastfrag.uncertainty.estimate import Estimate

HAZARD = fastfrag.HazardCurve.from_points([0.01, 0.1, 1, 5], [0.3, 0.02, 2e-4, 1e-6])


def small_fits(rng):
    count = rng.integers(5, 10)
    capacities, levels = rng.lognormal(0, rng.uniform(0.1, 1), count), rng.lognormal(0, 0.7, 4)
    failed = capacities[:, None] * rng.lognormal(0, 0.3, (count, 4)) < levels
    yield fastfrag.fit_stripes(levels, count, failed.sum(axis=0))
    names = np.repeat(np.arange(count), 4)
    yield fastfrag.fit_stripes(np.tile(levels, count), 1, failed.ravel(), recordings=names)
    yield fastfrag.fit_ida(capacities, truncate=rng.uniform(1, 4))
    im = rng.lognormal(0, 0.7, count + 4)
    demand = np.minimum(im * rng.lognormal(0, 0.5, im.size), 2.5)
    yield fastfrag.fit_cloud(im, demand, rng.lognormal(0, 1), collapsed=demand == 2.5)


def test_curves_and_their_risk():
    rng = np.random.default_rng(0)
    fits = [fit for _ in range(6) for fit in small_fits(rng) if fit.identifiable]
    assert len(fits) > 12
    for fit in fits:
        for value, low, high in (fit.median, fit.beta):
            assert 0 < low <= value <= high < np.inf
        risk = fastfrag.annual_risk(HAZARD, fit)
        low, high = risk.probability_in_years_interval
        assert 0 <= low <= high <= 1
        assert 0 <= risk.annual_rate_interval[0] <= risk.annual_rate_interval[1] < np.inf


def test_intervals_without_a_real_bound_are_warned_of():
    fit = fastfrag.fit_stripes([0.3, 0.8, 2, 2.8], 20, [0, 0, 1, 1])
    assert fit.beta.high > 5
    assert "add stripes at 3.9, 5.6, 7.8 and 11" in fit.warnings[0]
    assert "barely determine the curve" in fit.warnings[1]


def test_specimens_and_rankings():
    rng = np.random.default_rng(1)
    for confidence in (0.5, 0.95, 0.999999):
        fit = fastfrag.fit_tests(rng.lognormal(0, 1, 3), confidence=confidence)
        for value, low, high in (fit.median, fit.beta):
            assert 0 < low <= value <= high < np.inf
        least, most = fit.band([0.01, 1, 100])
        assert np.all((least >= 0) & (least <= fit.probability([0.01, 1, 100])) & (most <= 1))
        demand = rng.lognormal(0, 1, 6)
        measures = {"exact": demand**2, "blind": rng.lognormal(0, 1, 6)}
        for rank in fastfrag.rank_measures(measures, demand, magnitude=rng.random(6)).ranks:
            assert 0 <= rank.r_squared <= 1
            assert 0 <= (rank.magnitude_p or 0) <= 1


def test_only_open_ends_are_put_in_words():
    def span(kind, value, low, high):
        return with_interval(Estimate(value=value, low=low, high=high), kind, plain=True)[1]

    assert span("annual_rate", 1e-3, 1e-300, 1e304) == "0 to no bound"
    assert span("annual_rate", 1e-9, 1e-11, 1e-4) == "1.00e-11 to 1.00e-4"
    assert span("median", 40, 20, 80) == "20.0 to 80.0"
    assert span("loss", 0, 0, 5000) == "0 to 5,000"


@pytest.mark.parametrize("rate", [2e-3, 5e-2])
def test_an_open_end_does_not_set_the_range_of_a_sweeps_figure(rate):
    cases = {
        0: Estimate(value=1e-3, low=1e-4, high=1e304),
        1: Estimate(value=rate, low=rate / 2, high=2 * rate),
    }
    figure = _curves(_Axis("key", "", [1, 2], ["1", "2"], []), {"": cases}, "Rate", True, None)
    bottom, top = figure.axes[0].get_ylim()
    assert 0 <= bottom < 1e-3
    assert 2 * rate < top < 3 * rate
