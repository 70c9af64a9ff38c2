"""The intervals of a mean loss keep to what is possible, and hold the truth of a known model."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import fastfrag
from fastfrag.fragility.resampling import Bootstrap
from fastfrag.risk.loss.annual import annual_weights
from fastfrag.risk.loss.components import Scatter
from fastfrag.risk.loss.outcome import Losses
from fastfrag.study.methods.stripes.losses import stripe_means
from tests.risk.loss.test_loss import WALL, lognormal

LEVELS = np.array([0.1, 0.2, 0.35, 0.5, 0.7, 1, 1.5, 2.2, 3])


@settings(max_examples=25)
@given(st.lists(st.floats(0.0005, 0.2), min_size=1, max_size=8), st.floats(5, 2e6))
def test_nothing_passes_a_replacement_cost_without_scatter(drifts, replacement):
    demands = {"PID-1-1": drifts, "RID-1-1": np.array(drifts) / 4}
    keys = {"replacement_cost": replacement, "collapse_drift": 0.1, "realisations": 100}
    found = fastfrag.building_loss({"components": [WALL], "demands": demands} | keys)
    assert 0 <= found.mean.low <= found.mean.value <= found.mean.high <= replacement
    assert 0 <= found.samples.min() <= found.samples.max() <= replacement
    assert all(0 <= chance <= 1 for chance in found.probabilities.values())


@pytest.mark.parametrize(
    ("family", "distribution"),
    [("normal", stats.truncnorm(-1 / 0.6, np.inf, 1, 0.6)), ("lognormal", stats.lognorm(0.6))],
)
def test_with_scatter_the_bound_is_the_mean_cost_of_a_replacement(family, distribution):
    assert Scatter(family, 0.6).mean == pytest.approx(distribution.mean())
    keys = {"replacement_cost": 1000, "replacement_cov": 0.6, "replacement_family": family}
    demands = {"demands": {"PID-1-1": [0.001, 0.2, 0.2, 0.2]}, "collapse_drift": 0.1}
    found = fastfrag.building_loss({"components": [WALL]} | keys | demands)
    assert found.mean.high == pytest.approx(1000 * distribution.mean())


def test_ten_collapses_in_ten_do_not_make_a_total_loss_certain():
    """The exact binomial bound on their probability is 0.025 ** (1 / 10)."""
    keys = {"replacement_cost": 1000, "collapse_drift": 0.1, "demands": {"PID-1-1": [0.2] * 10}}
    found = fastfrag.building_loss({"components": [WALL]} | keys)
    assert found.mean == pytest.approx((1000, 1000 * 0.025**0.1, 1000))


def known_losses(factors):
    """Loss ratios and chances of replacement by stripe, for motions that scale the drifts so."""
    drifts = 0.04 * LEVELS[:, None] * factors
    replaced = np.where(drifts > 0.05, 1, stats.norm.cdf(np.log(drifts / 0.045) / 0.3))
    repairs = 0.3 * stats.norm.cdf(np.log(drifts / 0.015) / 0.5)
    return replaced + (1 - replaced) * repairs, replaced


@pytest.mark.parametrize("trials", [40, pytest.param(400, marks=pytest.mark.verify)])
def test_the_intervals_of_stripes_and_of_a_year_hold_the_truth(trials):
    """Twenty records. The lowest stripe's loss is rare and skewed, and is held less often."""
    hazard, rng = fastfrag.HazardCurve.second_order(1e-4, 2.5, 0.2), np.random.default_rng(0)
    truth = known_losses(lognormal(1, 0.45, 100_000))[0].mean(axis=1)
    annual_truth = annual_weights(hazard, LEVELS, truth) @ truth
    stripe, recordings = np.divmod(np.arange(20 * LEVELS.size), 20)
    held = []
    for _ in range(trials):
        each, replaced = known_losses(np.exp(0.45 * rng.standard_normal(20)))
        losses = Losses({("all", 0): each.ravel()}, each, {}, replaced.ravel())
        bootstrap = Bootstrap.over(recordings, rng)
        means, estimates = stripe_means(losses, stripe, recordings, bootstrap, 1.0)
        assert all(0 <= low <= value <= high <= 1 for value, low, high in estimates)
        in_a_year = np.sum(annual_weights(hazard, LEVELS, means) * means, axis=1)
        pairs = zip(
            [*estimates, bootstrap.replicates.interval(in_a_year)],
            [*truth, annual_truth],
            strict=True,
        )
        held.append([estimate.low <= true <= estimate.high for estimate, true in pairs])
    stated = np.array([0.85] + [0.93] * LEVELS.size)
    coverage, noise = np.mean(held, axis=0), 2.5 * np.sqrt(stated * (1 - stated) / trials)
    print("coverage at each stripe, and in a year:", coverage)
    assert (coverage > stated - noise).all()
