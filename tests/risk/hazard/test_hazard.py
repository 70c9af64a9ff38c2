import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from fastfrag import HazardCurve, InputError, annual_risk


@given(st.floats(0.01, 20), st.floats(0.01, 1.2), st.floats(0.5, 5))
def test_a_power_law_gives_the_closed_form_wherever_the_median_lies(median, beta, slope):
    levels = np.array([0.1, 0.3, 1.0, 2.0])
    curve = HazardCurve.from_points(levels, 1e-4 * levels**-slope, "table")
    expected = 1e-4 * median**-slope * np.exp(0.5 * (slope * beta) ** 2)
    assert annual_risk(curve, median, beta).annual_rate == pytest.approx(expected, rel=1e-9)


def test_a_second_order_curve_gives_the_closed_form_of_vamvatsikos():
    x = np.linspace(-5, 4, 400)
    curve = HazardCurve.from_points(np.exp(x), 1e-4 * np.exp(-2.5 * x - 0.2 * x**2), "table")
    assert annual_risk(curve, 1.2, 0.5).annual_rate == pytest.approx(1.273999e-4, rel=1e-4)


def test_risk_from_beyond_the_curve_is_reported():
    """The share is checked by summing the fragility over the fall of the hazard."""
    curve = HazardCurve.from_points([0.1, 0.5], [1e-2, 1e-2 / 25], "table")
    x = np.geomspace(1e-3, 1e3, 200_001)
    density = stats.lognorm.cdf(x, 0.6, scale=0.5) * x**-2
    risk = annual_risk(curve, 0.5, 0.6)
    outside = density[(x < 0.1) | (x > 0.5)].sum() / density.sum()
    assert risk.extrapolated_share == pytest.approx(outside, abs=1e-3)
    assert "beyond the hazard curve's ends" in risk.warnings[0]


def test_the_closed_form_its_fit_and_its_inverse():
    curve = HazardCurve.second_order(1e-4, 2.5, 0.2)
    tabulated = HazardCurve.from_points(curve.intensity, curve.rate)
    assert tabulated.fitted().coefficients == pytest.approx((1e-4, 2.5, 0.2))
    assert annual_risk(curve, 1.2, 0.5).annual_rate == pytest.approx(1.273999e-4, rel=1e-6)
    assert annual_risk(tabulated, 1.2, 0.5).closed_form_rate == pytest.approx(1.273999e-4, rel=1e-6)
    assert (curve.intensity_at(1e4), tabulated.intensity_at(1e4)) == pytest.approx((1, 1), rel=1e-3)


def test_the_deaggregation_under_a_power_law_has_a_closed_form():
    """By parts, the rate from below x is Phi(z + k beta) times the whole, less H(x) Phi(z)."""
    risk = annual_risk(HazardCurve.second_order(1e-4, 2.5, 0.0), 0.8, 0.5, years=100)
    z = np.log(risk.intensity / 0.8) / 0.5
    expected = (
        stats.norm.cdf(z + 1.25)
        - 1e-4 * risk.intensity**-2.5 * stats.norm.cdf(z) / risk.annual_rate
    )
    np.testing.assert_allclose(risk.share_below, expected, atol=1e-3)
    assert risk.probability_in_years == pytest.approx(1 - np.exp(-100 * risk.annual_rate))


def test_a_second_order_curve_past_its_peak_is_warned_of():
    """Its peak is at exp(-k1 / 2 k2), which is 0.082 g."""
    curve = HazardCurve.second_order(1e-4, 2.5, 0.5)
    assert not annual_risk(curve, 1.0, 0.3).warnings
    assert "does not describe the hazard" in annual_risk(curve, 0.02, 0.3).warnings[-1]
    with pytest.raises(InputError, match="beta must lie from"):
        annual_risk(curve, 1.0, 50)
