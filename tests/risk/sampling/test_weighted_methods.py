"""Importance sampling and subset simulation on two branches of a normal, with exact tails."""

import numpy as np
import pytest
from scipy import stats
from scipy.special import ndtr

from fastfrag import InputError
from fastfrag.fragility.limit_states import Observations
from fastfrag.risk.sampling.direct import importance_sampling, subset_on_solver
from fastfrag.risk.sampling.given_proposal import GivenProposal, Remapping
from fastfrag.risk.sampling.pool import Event, tail_index
from fastfrag.risk.sampling.problem import Problem
from fastfrag.risk.sampling.subset import SubsetSettings
from fastfrag.uncertainty.distributions import GutenbergRichter, Normal, Uniform
from tests.risk.sampling.branches import ONE_BRANCH, SHIFTED, TRUTH, assert_honest


def test_importance_sampling_with_and_without_a_condition():
    """Given a positive third input, the probability is a bivariate normal's."""
    risks = [importance_sampling(ONE_BRANCH, seed, SHIFTED, 600) for seed in range(300)]
    assert_honest([risk.probability(Event(0)) for risk in risks], TRUTH)
    joint = stats.multivariate_normal(cov=[[1.09, 0.3], [0.3, 1]]).cdf([-2.7, 0])
    given = [risk.probability(Event(0), risk.pool.vectors.parameters[:, 2] > 0) for risk in risks]
    assert_honest(given, 2 * joint)
    assert list(risks[0].convergence(Event(0)))[-1] == (600, risks[0].probability(Event(0)))


def test_a_given_proposals_weights_are_the_ratio_of_the_densities():
    prior, slope = GutenbergRichter(lower=6, upper=9, b=0.9), 0.9 * np.log(10)
    proposed = Normal(mean=8.5, std=1, lower=6, upper=9)
    proposal = GivenProposal(2, {1: Remapping.between(prior.from_normal, proposed.from_normal)})
    vectors, weights = proposal.sample(0, "test", range(2000))
    x = prior.from_normal(vectors.parameters[:, 1])
    p, q = stats.truncexpon(3 * slope, 6, 1 / slope), stats.truncnorm(-2.5, 0.5, 8.5)
    np.testing.assert_allclose(weights, p.pdf(x) / q.pdf(x), rtol=0.01)
    assert stats.kstest(x, q.cdf).pvalue > 0.01
    with pytest.raises(InputError, match="draws only from 7 to 9"):
        Remapping.between(prior.from_normal, Uniform(lower=7, upper=9).from_normal)


def test_subset_simulation_on_the_solver_keeps_to_its_budget():
    settings = SubsetSettings(samples=500)
    risks = [subset_on_solver(ONE_BRANCH, seed, settings, 1000, True) for seed in range(200)]
    assert_honest([risk.probability(Event(0)) for risk in risks], TRUTH)
    assert {risk.pool.weights.levels.evaluations for risk in risks} == {950}


def test_a_state_that_the_chains_do_not_lead_to_rests_on_the_first_level():
    def analyse(vectors, purpose):
        none = np.zeros(len(vectors), dtype=bool)
        return Observations([0.3, 0.6] * (vectors.parameters[:, :2] - [6, 3.3]), none, none)

    problem = Problem(3, ONE_BRANCH.states * 2, ONE_BRANCH.describe, analyse)
    risks = [
        subset_on_solver(problem, k, SubsetSettings(samples=150), 1000, True) for k in range(50)
    ]
    found = [risk.probability(Event(1)) for risk in risks]
    assert np.mean([low <= ndtr(-3.3) <= high for _, low, high in found]) >= 0.9


@pytest.mark.parametrize("index", [0.3, 1.0])
def test_the_tail_index_of_pareto_weights(index):
    weights = np.random.default_rng(0).uniform(size=100_000) ** -index
    assert tail_index(np.r_[weights, np.zeros(500)]) == pytest.approx(index, rel=0.1)
    assert tail_index(np.ones(50)) == tail_index(weights[:9]) == 0
