"""Samples from a lognormal fragility, and from one with a floor that no lognormal has."""

import numpy as np
import pytest
from scipy.special import ndtr

from fastfrag.fragility.misfit import misfit
from fastfrag.fragility.weighted import linearised_fit


def found(seed, chance, rate_below=None):
    rng = np.random.default_rng(seed)
    logs, weights = rng.standard_normal(4000), np.ones(4000)
    exceeded = 1.0 * (rng.random(4000) < chance(logs))
    curve = linearised_fit(np.exp(logs), exceeded, weights).curve
    return misfit(
        np.exp(logs), weights, curve, exceeded, lambda c: c**2 @ (curve * (1 - curve)), rate_below
    )


@pytest.mark.parametrize("rate_below", [None, lambda x: ndtr(np.log(x) / 0.5)])
def test_a_lognormal_curve_seldom_seems_to_misfit(rate_below):
    assert sum(bool(found(k, lambda x: ndtr((x - 1) / 0.5), rate_below)) for k in range(50)) <= 1


def test_a_curve_that_levels_off_is_told_with_its_place():
    assert "of the samples reach the state" in found(0, lambda x: 0.5 * ndtr(x / 0.1))


def test_rare_failures_at_low_intensities_are_told_by_their_rate():
    def chance(logs):
        return np.maximum(ndtr((logs - 1) / 0.5), 0.03)

    assert "times its annual rate" in found(0, chance, lambda x: ndtr((np.log(x) + 2.5) / 0.5))
