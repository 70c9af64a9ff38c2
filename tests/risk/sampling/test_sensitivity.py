"""Relative entropies and Sobol indices that have closed forms."""

import numpy as np
import pytest
from scipy.special import ndtr

from fastfrag.risk.sampling.sensitivity import (
    discrete_entropy,
    normal_scores,
    relative_entropy,
    sobol_indices,
)


def test_weighted_normal_failures_singly_and_in_groups():
    z = np.random.default_rng(0).standard_normal((4000, 3)) + np.array([1.5, 0, 0])
    weights = np.exp(0.5 * z[:, 0] - 1.5 * (z[:, 1] - 1) ** 2)  # N(2, 1) and N(0.75, 0.25)
    each = [2.0, 0.5 * (0.25 + 0.75**2 - 1 - np.log(0.25)), 0.0]
    for columns in ([0], [1], [2], [0, 1], [0, 1, 2]):
        expected = sum(each[column] for column in columns)
        assert relative_entropy(z[:, columns], weights) == pytest.approx(expected, abs=0.08)


def test_failures_that_pile_up_at_a_bound():
    """A uniform prior, and failures with the density 8 x^7: ln 8 - 7 / 8."""
    rng = np.random.default_rng(0)
    scores = normal_scores(rng.random(3000) ** (1 / 8), rng.random(100_000))
    assert relative_entropy(scores[:, None], np.ones(3000)) == pytest.approx(1.204, abs=0.05)


def test_the_pulses_entropy_in_sonwanis_table_2():
    assert discrete_entropy(0.9038, 0.1372) == pytest.approx(1.493, abs=1e-3)


def test_ishigamis_function_with_its_third_input_as_the_noise():
    def response(vectors):
        noise = [vectors.noise(row, 1)[0] for row in range(len(vectors))]
        a, b, c = np.pi * (2 * ndtr([*vectors.parameters.T, noise]) - 1)
        return np.sin(a) * (1 + 0.1 * c**4) + 7 * np.sin(b) ** 2

    expected = [[0.3139, 0.5576], [0.4424, 0.4424], [0, 0.2437]]
    np.testing.assert_allclose(
        sobol_indices(response, 2, [[0], [1]], 0, 20_000), expected, atol=0.04
    )


def test_sobol_indices_from_few_samples_stay_within_what_is_possible():
    for seed in range(10):
        found = sobol_indices(lambda v: v.parameters @ [1, 0.05], 2, [[0], [1]], seed, 16)
        first, total = found.T
        assert ((first >= 0) & (first <= total) & (total <= 1)).all()
