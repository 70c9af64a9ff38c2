"""The advice for stripes without a curve is followed, on records whose capacities are known."""

import re

import numpy as np
import pytest
from scipy import stats

from fastfrag import fit_ida, fit_stripes
from fastfrag.fragility.curve import NotIdentifiableError
from fastfrag.fragility.interpolated import fit_interpolated


def counted(levels, capacities):
    return fit_stripes(levels, capacities.size, [np.sum(capacities <= x) for x in levels])


def advised(fit):
    text = " ".join([fit.reason or "", *fit.warnings]).lower().partition("add stripes at")[2]
    return [float(x) for x in re.findall(r"\d[\d.]*", text)]


@pytest.mark.parametrize(
    ("levels", "beta", "reason"),
    [
        ([0.2, 0.4, 0.8, 1.4, 2.2], 0.235, "at most one stripe"),
        ([0.2, 0.4, 1.6, 3.2], 0.2, "at most one stripe"),
        ([0.2, 0.4, 0.8], 0.2, "at most one stripe"),
        ([0.8], 0.4, "at most one stripe"),
        ([0.1, 0.2, 0.3], 0.3, "no analysis"),
        ([2.0, 3.0], 0.3, "every analysis"),
        ([0.75, 0.76, 0.77], 0.5, "does not clearly rise"),
    ],
)
def test_the_advised_stripes_give_the_curve(levels, beta, reason):
    capacities = 0.757 * np.exp(beta * stats.norm.ppf((np.arange(43) + 0.5) / 43))
    first = counted(levels, capacities)
    assert reason in first.reason
    second = counted(levels + advised(first), capacities)
    assert second.median.value == pytest.approx(0.757, rel=0.04)
    assert second.beta.value == pytest.approx(beta, rel=0.15)


def test_any_stripes_reach_a_curve_in_a_few_rounds_of_advice():
    rng = np.random.default_rng(0)
    for _ in range(25):
        capacities = rng.lognormal(rng.uniform(-2, 2), rng.uniform(0.05, 0.6), 20)
        levels = np.geomspace(0.3, 2, rng.integers(2, 5)).tolist()
        for _ in range(4):
            if not advised(fit := counted(levels, capacities)):
                break
            levels += advised(fit)
        assert capacities.min() < fit.median.value < capacities.max()


def test_remedies_that_are_no_levels():
    assert "check that the failures" in fit_stripes([0.2, 0.4, 0.8], 20, [18, 9, 2]).reason
    assert "as an IDA finds it" in fit_stripes([0.5, 0.505], 20, [0, 20]).reason
    few = fit_stripes([1, 1, 2, 2], 1, [0, 1, 1, 0], recordings=list("abab"))
    assert few.reason.endswith("Add recordings")


def test_interpolation_is_exact_for_power_laws_and_needs_known_demands():
    rng, levels = np.random.default_rng(0), np.array([0.2, 0.8, 3.0])
    capacities = rng.lognormal(-0.3, 0.25, 12)
    ratios = rng.uniform(0.7, 1.5, 12) * np.log(levels[:, None] / capacities)
    fit = fit_interpolated(levels, ratios, ratios >= 0, np.arange(12), rng)
    assert fit.median.value == pytest.approx(stats.gmean(capacities))
    assert fit.beta.value == pytest.approx(np.log(capacities).std(ddof=1))
    collapsed = np.where(ratios >= 0, np.nan, ratios)
    with pytest.raises(NotIdentifiableError, match="two known demands"):
        fit_interpolated(levels, collapsed, ratios >= 0, np.arange(12), rng)


def test_levels_that_are_given_as_capacities_are_warned_of():
    assert "evenly spaced" in fit_ida(np.arange(1, 21) / 10).warnings[0]
    assert not fit_ida([0.5, 0.62, 0.7, 0.81, 0.9, 1.05, 1.2, 1.5]).warnings
