"""A second branch that the surrogate does not know of, and whose probability is a normal tail."""

import numpy as np
import pytest

from fastfrag.risk.sampling.batches import corrected_risk
from fastfrag.risk.sampling.forecast import forecast_levels, forecast_pool
from fastfrag.risk.sampling.pool import Event
from fastfrag.risk.sampling.subset import SubsetSettings
from fastfrag.risk.sampling.training import train
from tests.risk.sampling.branches import (
    ONE_BRANCH,
    TRUTH_OF_TWO,
    TWO_BRANCHES,
    FirstBranch,
)


def on_levels(problem, seed):
    forecast = forecast_levels(problem, seed, FirstBranch(), SubsetSettings(samples=2000))
    return corrected_risk(problem, seed, forecast, 180)


def holds_truth(risk):
    _, low, high = risk.probability(Event(0))
    return low <= TRUTH_OF_TWO <= high


def test_a_study_that_misses_a_branch_holds_the_truth_or_warns():
    risks = [on_levels(TWO_BRANCHES, seed) for seed in range(100)]
    held, warned = np.transpose([(holds_truth(risk), risk.surprises.any()) for risk in risks])
    print(f"{held.sum()} of {held.size} hold the truth, and {warned.sum()} warn")
    assert risks[0].raw_probability(0) < 0.3 * TRUTH_OF_TWO
    assert np.mean(held | warned) >= 0.95


def test_a_sound_surrogate_gives_no_warning():
    assert not any(on_levels(ONE_BRANCH, seed).surprises.any() for seed in range(40))


@pytest.mark.parametrize("seeds", [3, pytest.param(100, marks=pytest.mark.verify)])
def test_a_surrogate_learns_the_branch_that_its_training_lacked(seeds):
    risks = []
    for seed in range(seeds):
        predictor, proposal, _ = train(ONE_BRANCH, seed, 50, 300)
        forecast = forecast_pool(TWO_BRANCHES, seed, predictor, proposal, 4000)
        risks.append(corrected_risk(TWO_BRANCHES, seed, forecast, 180))
    held, warned = np.transpose([(holds_truth(risk), risk.surprises.any()) for risk in risks])
    raw = np.median([risk.raw_probability(0) for risk in risks]) / TRUTH_OF_TWO
    print(f"{held.sum()} of {held.size} hold the truth, and {warned.sum()} warn; raw {raw:.2f}")
    assert np.mean(held | warned) >= 0.95
    assert 0.6 < raw < 1.5
