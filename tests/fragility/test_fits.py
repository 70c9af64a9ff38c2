"""Baker's (2015) examples, whose fits were computed independently, and Haindl's (2020) tables."""

import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.special import expit

from fastfrag import (
    HazardCurve,
    InputError,
    annual_risk,
    fit_cloud,
    fit_ida,
    fit_stripes,
    rank_measures,
)
from fastfrag.fragility.hunting import Trace, next_levels
from fastfrag.fragility.ida import capacity
from fastfrag.fragility.stripes import stripe_demand

LEVELS, COLLAPSES = [0.2, 0.3, 0.4, 0.6, 0.7, 0.8, 0.9, 1.0], [0, 0, 0, 4, 6, 13, 12, 16]
CAPACITIES = np.fromstring(
    "0.49 0.62 0.63 0.63 0.65 0.70 0.71 0.72 0.77 0.79 0.80 0.84 0.91 0.92 0.93 0.97 1.04 1.04 "
    "1.05 1.08 1.08 1.09 1.12 1.13 1.22 1.32 1.33 1.34 1.40 1.40 1.47 1.72 1.76 2.15 2.31 2.42 "
    "2.50",
    sep=" ",
)
HAINDL_LEVELS = [0.43, 0.71, 0.92, 1.15, 1.51, 1.81, 2.01, 2.16]


def values(fit):
    return pytest.approx((fit.median.value, fit.beta.value), abs=6e-6)


def test_bakers_stripes():
    fit = fit_stripes(LEVELS, 40, COLLAPSES)
    assert values(fit) == (1.07612, 0.42924)
    likelihood = stats.binom.logpmf(COLLAPSES, 40, fit.probability(LEVELS)).sum()
    assert likelihood == pytest.approx(-10.79770, abs=1e-5)
    failed = np.arange(40) < np.array(COLLAPSES)[:, None]
    each = fit_stripes(np.repeat(LEVELS, 40), 1, failed.ravel(), recordings=np.arange(320))
    assert values(each) == (1.07612, 0.42924)


def test_bakers_ida():
    assert values(fit_ida(CAPACITIES)) == (1.06923, 0.40807)
    assert values(fit_ida(CAPACITIES, estimator="likelihood")) == (1.06923, 0.40252)
    assert values(fit_ida(CAPACITIES, truncate=1.3)) == (1.05822, 0.38214)
    survivors = fit_ida(np.minimum(CAPACITIES, 1.3), reached=CAPACITIES < 1.3)
    assert (values(survivors), survivors.parameters["reached"]) == ((1.05822, 0.38214), 25)


def test_haindls_collapse_fragility():
    fit = fit_stripes(HAINDL_LEVELS, 80, [0, 0, 11, 14, 24, 25, 29, 34])
    assert (fit.median.value, fit.beta.value) == pytest.approx((2.4185, 0.7079), abs=6e-5)


def test_haindls_probabilities_in_fifty_years():
    years = np.array([72, 224, 475, 975, 2475, 5000, 7500, 10000])
    hazard = HazardCurve.from_points(HAINDL_LEVELS, 1 / years).fitted()
    curves = [(1.02, 0.49), (1.29, 0.52), (1.59, 0.56), (1.96, 0.61), (2.41, 0.70)]
    found = [annual_risk(hazard, *curve).probability_in_years for curve in curves]
    assert found == pytest.approx([0.150, 0.094, 0.063, 0.044, 0.037], abs=6e-4)
    assert found == pytest.approx([0.154, 0.096, 0.064, 0.046, 0.038], rel=0.05)  # its table 6.7


@pytest.mark.parametrize(
    ("failures", "bounds", "reason"),
    [
        ([0, 0, 20, 20], (0.4, 0.8), "at most one stripe has both"),
        ([0, 0, 7, 20], (0.4, 1.6), "at most one stripe has both"),
        ([0, 0, 0, 0], (1.6, None), "no analysis reached it"),
        ([20, 20, 20, 20], (None, 0.2), "every analysis reached it"),
        ([18, 12, 7, 2], (None, None), "does not clearly rise"),
        ([20, 20, 0, 0], (None, None), "does not rise"),
        ([9, 10, 10, 11], (None, None), "does not clearly rise"),
    ],
)
def test_stripes_that_determine_no_curve_give_their_bounds(failures, bounds, reason):
    fit = fit_stripes([0.2, 0.4, 0.8, 1.6], 20, failures)
    assert (fit.identifiable, fit.median, fit.beta, fit.median_bounds) == (
        False,
        None,
        None,
        bounds,
    )
    assert reason in fit.reason
    with pytest.raises(InputError, match="there is no fragility curve"):
        annual_risk(HazardCurve.second_order(1e-4, 2, 0), fit)


def test_an_ida_that_hardly_reaches_the_state_gives_a_bound():
    fit = fit_ida(CAPACITIES, truncate=0.6)
    assert (fit.identifiable, fit.median_bounds) == (False, (0.6, None))


def test_a_cloud_with_collapses_is_statsmodels_logit_and_least_squares():
    rng = np.random.default_rng(0)
    x = rng.normal(-0.3, 0.7, 120)
    fallen, y = rng.random(120) < expit(-2 + 3 * x), -4 + 1.1 * x + rng.normal(0, 0.35, 120)
    fit = fit_cloud(np.exp(x), np.where(fallen, np.nan, np.exp(y)), 0.025, collapsed=fallen)
    logit = sm.Logit(fallen, sm.add_constant(x)).fit(disp=0)
    line = sm.OLS(y[~fallen], sm.add_constant(x[~fallen])).fit()
    expected = [np.exp(line.params[0]), line.params[1], line.scale**0.5, *logit.params]
    assert list(fit.parameters.values()) == pytest.approx(expected, rel=1e-6)

    def curve(levels):
        at = sm.add_constant(np.log(levels), has_constant="add")
        standing = stats.norm.sf(np.log(0.025), line.predict(at), line.scale**0.5)
        return logit.predict(at) + (1 - logit.predict(at)) * standing

    assert curve([fit.median.value]) == pytest.approx(0.5)
    levels = np.geomspace(0.02, 100, 20_001)
    hazard = HazardCurve.from_points(levels[[0, -1]], 1e-4 * levels[[0, -1]] ** -2.0)
    rate = -np.trapezoid(curve(levels), 1e-4 * levels**-2) + 1e-8
    assert annual_risk(hazard, fit).annual_rate == pytest.approx(rate, rel=2e-3)


def test_components_that_repeat_each_other_do_not_narrow_the_interval():
    twice, names = np.repeat(CAPACITIES, 2), np.repeat(np.arange(37), 2)
    alone, paired, naive = fit_ida(CAPACITIES), fit_ida(twice, recordings=names), fit_ida(twice)
    widths = [np.log(fit.median.high / fit.median.low) for fit in (alone, paired, naive)]
    assert widths[1:] == pytest.approx([widths[0], widths[0] / np.sqrt(2)], rel=0.08)


def test_a_stripes_statistics_by_hand():
    demands = np.exp(np.append(np.linspace(-1, 0.8, 91), np.zeros(10)))
    found = stripe_demand(demands, np.arange(101) > 90)
    assert np.log([found.median, found.counted_median]) == pytest.approx([-0.1, 0.0])
    assert (found.beta, found.counted_beta) == pytest.approx((0.02 * (91 * 92 / 12) ** 0.5, 0.68))
    hidden = stripe_demand(demands, np.arange(101) > 70)
    assert (hidden.counted_median, hidden.counted_beta) == (pytest.approx(1.0), None)


@given(st.floats(0.02, 3), st.integers(1, 3))
def test_hunt_and_fill_brackets_a_sudden_collapse(truth, at_a_time):
    levels = np.empty(0)
    while levels.size < 15:
        fallen = levels >= truth
        levels = np.append(
            levels, next_levels(Trace(levels, fallen[:, None], fallen), 0.2, np.inf, at_a_time)
        )
    found, side = capacity(levels, np.where(levels >= truth, np.nan, -1.0), levels >= truth)
    assert (side, found) == (0, pytest.approx(truth, rel=0.03))


def test_a_curve_that_comes_back_counts_from_its_first_crossing():
    ratios = np.log([0.5, 2.0, 0.8, 3.0])
    assert capacity(np.array([1.0, 4, 5, 6]), ratios, ratios >= 0) == (pytest.approx(2), 0)


def test_the_ranking_against_statsmodels():
    """With least squares, relative sufficiency is the base-2 log of the dispersions' ratio."""
    rng = np.random.default_rng(1)
    x, magnitude, noise = rng.normal(size=80), rng.uniform(6, 8, 80), rng.normal(0, 0.2, 80)
    demand, names = np.exp(x + 0.4 * magnitude + noise), ["blind", "good"]
    measures = dict(zip(names, np.exp([x, x + 0.4 * magnitude]), strict=True))
    table = rank_measures(measures, demand, magnitude=magnitude).to_frame().set_index("measure")
    assert list(table.index) == names[::-1]
    for name in names:
        design = sm.add_constant(np.column_stack([np.log(measures[name]), magnitude]))
        line, wider = (sm.OLS(np.log(demand), d).fit() for d in (design[:, :2], design))
        found = table.loc[name, ["dispersion", "r_squared", "magnitude_p"]].tolist()
        assert found == pytest.approx([line.scale**0.5, line.rsquared, wider.pvalues[2]])
    bits = np.log2(table.dispersion["good"] / table.dispersion["blind"])
    assert table.relative_sufficiency.tolist() == pytest.approx([0, bits])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fit_stripes([1, 2], 20, [3, 21]), "21 failures in 20 records"),
        (lambda: fit_stripes([1, 2], 20, [0.1, 0.5]), "whole numbers"),
        (lambda: fit_stripes([0, 2], 20, [1, 5]), r"intensity\[0\] is 0"),
        (lambda: fit_ida([1, 2, 3], truncate=2, estimator="moments"), "use likelihood"),
        (lambda: fit_cloud([1, 2], [0.1, np.nan], 0.1), r"demand\[1\] is nan"),
    ],
)
def test_bad_data(call, message):
    with pytest.raises(InputError, match=message):
        call()
