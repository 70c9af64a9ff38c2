"""Each method on data simulated from a known fragility: 22 recordings of two correlated components.

The capacities are lognormal with median 1 and dispersion 0.4, and the hazard is a power law.
"""

import numpy as np
import pytest
from scipy import optimize
from scipy.special import expit, ndtr

from fastfrag import HazardCurve, annual_risk, fit_cloud, fit_ida, fit_stripes

HAZARD = HazardCurve.from_points([0.05, 20], 1e-4 * np.array([0.05, 20]) ** -2.5)
LEVELS = np.array([0.4, 0.6, 0.8, 1.0, 1.3, 1.7])
LOGNORMAL = np.array([1.0, 0.4, 1e-4 * np.exp(0.5)])


def shared(rng, count, share):
    common = np.repeat(rng.standard_normal(count // 2), 2)
    return share**0.5 * common + (1 - share) ** 0.5 * rng.standard_normal(count)


def capacities(rng, count=44):
    return np.exp(0.4 * shared(rng, count, 0.5)), np.arange(count) // 2


def ida(rng, truncate=None):
    values, names = capacities(rng)
    return fit_ida(values, recordings=names, truncate=truncate)


def stripes(rng):
    values, names = capacities(rng)
    failed = (values <= LEVELS[:, None]).ravel()
    return fit_stripes(np.repeat(LEVELS, 44), 1, failed, recordings=np.tile(names, 6))


def cloud(rng, count=44, collapses=False):
    (values, names), x = capacities(rng, count), 0.63 * shared(rng, count, 0.9) - 0.3
    fallen = collapses & (rng.random(count) < expit(-1.5 + 6 * x))
    return fit_cloud(np.exp(x), np.exp(x) / values, 1.0, collapsed=fallen, recordings=names)


def with_collapses():
    def curve(x):
        return 1 - expit(1.5 - 6 * x) * ndtr(-x / 0.4)

    low, median, high = (
        optimize.brentq(lambda x, p=p: curve(x) - p, -3, 3) for p in ndtr([-1, 0, 1])
    )
    x = np.linspace(np.log(0.05), 8, 20_001)
    return np.array(
        [np.exp(median), (high - low) / 2, np.trapezoid(curve(x) * 2.5e-4 * np.exp(-2.5 * x), x)]
    )


CASES = {
    "ida": (ida, LOGNORMAL),
    "truncated-ida": (lambda rng: ida(rng, 1.2), LOGNORMAL),
    "stripes": (stripes, LOGNORMAL),
    "stripe-counts": (
        lambda r: fit_stripes(LEVELS, 20, r.binomial(20, ndtr(np.log(LEVELS) / 0.4))),
        LOGNORMAL,
    ),
    "cloud": (cloud, LOGNORMAL),
    "cloud-with-collapses": (lambda rng: cloud(rng, 200, True), with_collapses()),
}


@pytest.mark.parametrize(
    ("seeds", "least"),
    [(30, 0.8), pytest.param(1000, 0.92, id="coverage", marks=pytest.mark.verify)],
)
@pytest.mark.parametrize("name", CASES)
def test_the_truth_is_recovered_and_covered(name, seeds, least):
    simulate, truth = CASES[name]
    rows = []
    for fit in (simulate(np.random.default_rng(seed)) for seed in range(seeds)):
        if fit.identifiable:
            risk = annual_risk(HAZARD, fit)
            rows.append([fit.median, fit.beta, (risk.annual_rate, *risk.annual_rate_interval)])
    value, low, high = np.log(rows).T - np.log(truth)[:, None]
    covered = ((low < 0) & (high > 0)).mean(axis=1)
    width = (high - low).mean(axis=1) / (3.92 * value.std(axis=1))
    print(f"{len(rows)} fits; median, beta, rate: bias {value.mean(axis=1).round(3)},", end=" ")
    print(f"covered {covered.round(3)}, width {width.round(2)}")
    assert len(rows) > 0.98 * seeds
    assert (abs(value.mean(axis=1)) < 0.05 + 2 * value.std(axis=1) / seeds**0.5).all()
    assert covered.min() >= least
    assert width.max() < 1.3 + 3 / seeds**0.5 * (seeds < 100)
