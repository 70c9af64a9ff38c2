"""The grouped validation, against refits without each group and against pure noise."""

import numpy as np
import pytest

from fastfrag_surrogates.grouped_process import GroupedProcess, _held_out


def test_a_group_is_predicted_as_if_it_had_been_removed():
    """The expected values are the conditional normal's, by a solve without the group."""
    rng = np.random.default_rng(0)
    factors, values = rng.normal(size=(9, 9)), rng.normal(size=9)
    covariance, groups = factors @ factors.T + np.eye(9), np.array([0, 0, 1, 2, 2, 2, 3, 0, 4])
    mean, std = _held_out(np.linalg.inv(np.linalg.cholesky(covariance)), values, groups)
    for row, group in enumerate(groups):
        others = groups != group
        gain = np.linalg.solve(covariance[np.ix_(others, others)], covariance[others, row])
        assert mean[row] == pytest.approx(gain @ values[others])
        assert std[row] ** 2 == pytest.approx(covariance[row, row] - gain @ covariance[others, row])


def test_near_copies_do_not_pass_noise_off_as_skill():
    """Each group has its own random output, so nothing can predict a new one."""
    rng, groups = np.random.default_rng(1), np.repeat(np.arange(25), 4)
    x = rng.normal(size=(25, 12))[groups] + 0.02 * rng.normal(size=(100, 12))
    y, exact = rng.normal(size=25)[groups], np.zeros(100)
    assert GroupedProcess().fit_groups(x, y, exact, np.arange(100)).validation_.r_squared > 0.95
    assert GroupedProcess().fit_groups(x, y, exact, groups).validation_.r_squared < 0.1
