"""The corrected surrogate against normal tails, and against brute force on an oscillator."""

from contextlib import suppress

import numpy as np
import pytest
from scipy import stats

from fastfrag.fragility.curve import NotIdentifiableError
from fastfrag.risk.hazard.curve import HazardCurve
from fastfrag.risk.sampling.aims import Aims
from fastfrag.risk.sampling.batches import corrected_risk
from fastfrag.risk.sampling.correction import inclusion_probabilities, systematic_draw
from fastfrag.risk.sampling.forecast import forecast_levels, forecast_pool
from fastfrag.risk.sampling.groups import GroupRisks
from fastfrag.risk.sampling.pool import Event
from fastfrag.risk.sampling.subset import SubsetSettings
from fastfrag.risk.sampling.training import train
from fastfrag.study.methods.sampled.fragilities import fragility_of
from fastfrag.threads import map_threads
from fastfrag.uncertainty.estimate import proportion
from fastfrag.uncertainty.vectors import standard_normals
from tests.risk.sampling.branches import (
    BLURRED,
    ONE_BRANCH,
    SHIFTED,
    TRUTH,
    FirstBranch,
    assert_honest,
    problem_of,
)
from tests.risk.sampling.oscillator import PROBLEM


def one_branch(seed, predictor, analyses=200, target=None, pool=2000, problem=ONE_BRANCH):
    forecast = forecast_pool(problem, seed, predictor, SHIFTED, pool)
    return corrected_risk(problem, seed, forecast, analyses, target)


@pytest.mark.parametrize("shift", [0.0, -0.45, 0.3])
def test_all_that_is_reported_is_honest_however_wrong_the_surrogate_is(shift):
    """The fragility is exactly lognormal, since the response and ln intensity are jointly normal.

    A wrong surrogate that never learns expects the wrong scatter, so its intervals may be wider.
    So is that of the dispersion, which a surrogate with so much noise barely determines.
    """
    risks = [one_branch(seed, FirstBranch(shift), problem=BLURRED) for seed in range(120)]
    fits = []
    for risk in risks:
        with suppress(NotIdentifiableError):
            fits.append(fragility_of(risk, Event(0), np.random.default_rng(0)))
    assert len(fits) >= 114
    widest = 1.5 if shift else 1.3
    assert_honest([risk.probability(Event(0)) for risk in risks], TRUTH, widest=widest)
    assert_honest([fit.median for fit in fits], np.exp(2.7 * 1.25), widest=widest)
    assert_honest([fit.beta for fit in fits], 1.25 * np.sqrt(0.2 + 0.3**2), widest=np.inf)
    raw = np.mean([risk.raw_probability(0) for risk in risks])
    assert (abs(np.log(raw / TRUTH)) > 0.7) == bool(shift)


def test_a_probability_within_a_group_is_honest():
    """The group's input plays no part in the state, so its probability is that of the whole."""
    risks = [one_branch(seed, FirstBranch(), 100) for seed in range(120)]
    found = [risk.probability(Event(0), risk.pool.vectors.parameters[:, 1] > 1) for risk in risks]
    assert_honest(found, TRUTH)


def test_subset_simulation_on_a_surrogate_is_honest():
    settings, risks = SubsetSettings(samples=2000), []
    for seed in range(120):
        forecast = forecast_levels(ONE_BRANCH, seed, FirstBranch(), settings)
        risks.append(corrected_risk(ONE_BRANCH, seed, forecast, 100))
    assert_honest([risk.probability(Event(0)) for risk in risks], TRUTH)
    assert set(np.concatenate([risk.rows // 2000 for risk in risks])) >= {0, 1, 2}


@pytest.mark.parametrize("target", [0.07, 0.12])
def test_batches_that_stop_at_a_target_meet_it_without_bias(target):
    risks = [one_branch(seed, FirstBranch(), 5000, target, 4000) for seed in range(100)]
    estimates = [risk.probability(Event(0)) for risk in risks]
    assert_honest(estimates, TRUTH)
    assert np.std(estimates, axis=0)[0] / TRUTH == pytest.approx(target, rel=0.25)
    sizes = [risk.rows.size for risk in risks]
    assert max(sizes) < 4000
    assert np.median(sizes) < 2000
    assert [sum(x.share for x in risk.batches) for risk in risks] == pytest.approx([1] * 100)


@pytest.mark.parametrize("pool", [30, 300])
def test_a_budget_above_the_pool_gives_the_pools_own_figure(pool):
    risk = one_branch(0, FirstBranch(0.3), 1000, pool=pool)
    exceeded = ONE_BRANCH.analyse(risk.pool.vectors, "").log_ratios[:, 0] >= 0
    assert risk.probability(Event(0)).value == pytest.approx(
        np.mean(risk.pool.weights.values * exceeded)
    )


def test_each_sample_is_drawn_as_often_as_its_probability_says():
    rng = np.random.default_rng(0)
    inclusion = inclusion_probabilities(rng.lognormal(0, 2, 40), 10)
    assert (inclusion.sum(), inclusion.max()) == (pytest.approx(10), 1)
    draws = [systematic_draw(inclusion, rng.permutation(40), rng) for _ in range(3000)]
    assert {each.size for each in draws} == {10}
    assert np.bincount(np.concatenate(draws), minlength=40) / 3000 == pytest.approx(
        inclusion, abs=0.03
    )


def test_the_rates_of_designs_that_share_a_poor_surrogate_are_right():
    """The rate of the exact fragility is Vamvatsikos's closed form."""
    hazard = HazardCurve.second_order(1.0, 2.0, 0.0)
    truth, rates = np.exp(-2 * 2.7 + 2 * 0.3**2), []
    for seed in range(80):
        risk = one_branch(seed, FirstBranch(0.2, 0.6), 400, pool=4000)
        groups = GroupRisks(risk, Event(0), [np.arange(4000) % 4 == k for k in range(4)])
        rates += [x.value + x.change for x in (groups.annual_rate(k, hazard) for k in range(4))]
    by_seed = np.reshape(rates, (-1, 4)).mean(axis=1)
    assert risk.raw_probability(0) > 3 * TRUTH
    assert abs(by_seed.mean() - truth) < 3 * by_seed.std() / by_seed.size**0.5 < 0.06 * truth


def test_monte_carlos_interval_is_honest():
    hits = np.random.default_rng(0).binomial(500, 0.02, 1000)
    assert_honest([proportion(count, 500) for count in hits], 0.02)
    assert proportion(0, 500).high == pytest.approx(stats.binomtest(0, 500).proportion_ci().high)


def brute_force(count):
    def hits(start):
        vectors = standard_normals(0, "truth", range(start, start + 5000), PROBLEM.dimension)
        return (PROBLEM.analyse(vectors, "").log_ratios >= 0).sum(axis=0)

    truth = np.sum(map_threads(hits, range(0, count, 5000), None), axis=0) / count
    return truth, np.sqrt(truth * (1 - truth) / count)


def whole_method(seed):
    predictor, proposal, _ = train(PROBLEM, seed, 50, 500)
    forecast = forecast_pool(PROBLEM, seed, predictor, proposal, 4000)
    return corrected_risk(PROBLEM, seed, forecast, 250)


def test_the_whole_method_agrees_with_brute_force_on_an_oscillator():
    (truth, error), risk = brute_force(30_000), whole_method(1)
    assert risk.pool.weights.values.max() <= 5
    assert len(risk.forecast.predictor.features) == 300
    for state in range(2):
        value, low, high = risk.probability(Event(state))
        assert abs(value - truth[state]) < np.hypot(0.7 * (high - low), 2.7 * error[state])
        assert high - low < 0.6 * value


@pytest.mark.verify
def test_coverage_of_the_whole_method_over_100_seeds():
    truth, error = brute_force(1_000_000)
    estimates = [
        [risk.probability(Event(k)) for k in range(2)] for risk in map(whole_method, range(100))
    ]
    for state, each in enumerate(zip(*estimates, strict=True)):
        assert_honest(each, truth[state], error[state])


def test_a_state_out_of_reach_takes_few_of_the_draws():
    scores = np.random.default_rng(0).standard_normal((20_000, 1)) * 4 - [0, 8, 40]
    chances = Aims(np.ones(20_000)).chances(scores)
    assert chances[scores[:, 0] > 14].sum() < 0.12


def test_a_state_that_the_intensity_alone_decides_has_its_median():
    problem, medians = problem_of(lambda x: x[:, 0] - 2.7), []
    for seed in range(10):
        forecast = forecast_pool(problem, seed, FirstBranch(std=0.02), SHIFTED, 2000)
        fit = fragility_of(
            corrected_risk(problem, seed, forecast, 32), Event(0), np.random.default_rng(0)
        )
        medians.append(fit.median.value)
        assert fit.beta.value < 0.05
    assert medians == pytest.approx([np.exp(2.7)] * 10, rel=0.02)
