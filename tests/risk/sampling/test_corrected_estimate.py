import numpy as np
import pytest
from scipy import stats
from scipy.special import ndtr

from fastfrag.risk.sampling.correction import Correction, draw_chances
from fastfrag.risk.sampling.pool import Event, Weights
from fastfrag.risk.sampling.proposal import Proposal
from fastfrag.risk.sampling.surrogate import corrected_risk, forecast_pool
from fastfrag.risk.sampling.training import train
from fastfrag.threads import map_threads
from fastfrag.uncertainty.estimate import proportion
from fastfrag.uncertainty.vectors import standard_normals
from tests.risk.sampling.oscillator import PROBLEM


def assert_honest(estimates, truth, truth_error=0.0):
    """No bias, 90% coverage at least, and intervals no wider than the scatter calls for."""
    value, low, high = np.transpose(estimates)
    scatter, covered = value.std(ddof=1), np.mean((low <= truth) & (truth <= high))
    width = np.mean(high - low) / (2 * 1.96 * scatter)
    print(f"mean {value.mean() / truth:.3f} of {truth:.4g}, c.o.v. {scatter / truth:.3f}, ", end="")
    print(f"covered {covered:.2f}, width {width:.2f}")
    assert abs(value.mean() - truth) < 3 * np.hypot(scatter / np.sqrt(value.size), truth_error)
    assert covered >= 0.9
    assert width <= 1.3


@pytest.mark.parametrize("shift", [0.0, -0.45, 0.3])
def test_the_estimate_is_honest_however_the_surrogate_is_shifted(shift):
    """The response is x + 0.3 e with both standard normal, so the truth is a normal tail."""
    proposal = Proposal(np.array([0.2, 0.8]), np.array([[0.0], [2.0]]), np.ones((2, 1)))
    estimates, raw = [], []
    for seed in range(300):
        rng = np.random.default_rng(seed)
        x = proposal.draw(seed, "pool", range(3000)).parameters
        weights, scores = proposal.weights(x), (x + shift - 2.7) / 0.3
        exceeded = x[:, 0] + 0.3 * rng.standard_normal(3000) > 2.7
        correction = Correction.draw(Weights(weights), draw_chances(weights, scores), 200, rng)
        estimates.append(correction.estimate(ndtr(scores[:, 0]), exceeded[correction.chosen]))
        raw.append(np.mean(weights * ndtr(scores[:, 0])))
    truth = stats.norm.sf(2.7, scale=np.hypot(1, 0.3))
    assert_honest(estimates, truth)
    assert (abs(np.log(np.mean(raw) / truth)) > 0.7) == bool(shift)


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


class Shifted:
    def __init__(self, predictor, shift):
        self.predictor, self.shift = predictor, shift

    def predict(self, features):
        mean, std = self.predictor.predict(features)
        return mean + self.shift, std

    def outside(self, features):
        return self.predictor.outside(features)


def test_the_whole_method_agrees_with_brute_force_on_an_oscillator():
    truth, error = brute_force(30_000)
    predictor, proposal, _ = train(PROBLEM, 1, 100, 500)
    risk = corrected_risk(PROBLEM, 1, forecast_pool(PROBLEM, 1, predictor, proposal, 5000), 200)
    assert risk.pool.weights.values.max() <= 5
    for state in range(2):
        value, low, high = risk.probability(Event(state))
        assert abs(value - truth[state]) < np.hypot(0.7 * (high - low), 2.7 * error[state])
        assert high - low < 0.6 * value


@pytest.mark.verify
def test_coverage_of_the_whole_method_over_100_seeds():
    truth, error = brute_force(1_000_000)
    shifts = (0.0, -0.3, 0.3)
    estimates, raw = np.empty((3, 2, 100, 3)), np.empty((3, 2, 100))
    for seed in range(100):
        predictor, proposal, _ = train(PROBLEM, seed, 100, 500)
        for row, shift in enumerate(shifts):
            forecast = forecast_pool(PROBLEM, seed, Shifted(predictor, shift), proposal, 4000)
            risk = corrected_risk(PROBLEM, seed, forecast, 200)
            estimates[row, :, seed] = [risk.probability(Event(state)) for state in range(2)]
            raw[row, :, seed] = [risk.raw_probability(state) for state in range(2)]
    for row, state in np.ndindex(3, 2):
        print(f"shift {shifts[row]}, raw {raw[row, state].mean() / truth[state]:.2f}: ", end="")
        assert_honest(estimates[row, state], truth[state], error[state])


def test_a_state_out_of_reach_takes_few_of_the_draws():
    """It keeps its third of the quarter that all states share equally."""
    scores = np.random.default_rng(0).standard_normal((20_000, 1)) * 4 - [0, 8, 40]
    chances = draw_chances(np.ones(20_000), scores)
    assert chances[scores[:, 0] > 14].sum() < 0.12
