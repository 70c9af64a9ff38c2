"""The marginal likelihood against scikit-learn's, and its gradient against differences."""

import numpy as np
import pytest
from scipy.optimize import approx_fprime
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import DotProduct, Matern, WhiteKernel

from fastfrag_surrogates.choice import load_surrogate
from fastfrag_surrogates.gaussian_process import GaussianProcess
from fastfrag_surrogates.likelihood import cost


@pytest.mark.parametrize("smoothness", [1.5, 2.5])
def test_the_cost_and_its_gradient(smoothness):
    rng, sizes = np.random.default_rng(0), [0.7, 1.3, 0.4, 0.1]
    x, y = rng.standard_normal((20, 3)), rng.standard_normal(20)
    kernel = 0.7 * Matern(1.3, nu=smoothness) + 0.4 * DotProduct() + WhiteKernel(0.1)
    theirs = GaussianProcessRegressor(kernel, optimizer=None).fit(x, y).log_marginal_likelihood()
    assert cost(np.log(sizes), x, y, smoothness)[0] == pytest.approx(
        -theirs - 10 * np.log(2 * np.pi)
    )
    logs = np.append(np.log(sizes), [0.3, -0.5, 0.1])
    slopes = approx_fprime(logs, lambda each: cost(each, x, y, smoothness)[0], 1e-6)
    assert cost(logs, x, y, smoothness)[1] == pytest.approx(slopes, abs=1e-3)


def test_weights_find_the_two_inputs_that_matter_among_thirty(tmp_path):
    x = np.random.default_rng(0).standard_normal((620, 30))
    y = np.maximum(x[:, 0], x[:, 1])
    models = [GaussianProcess(weigh_inputs=way).fit(x[:120], y[:120]) for way in (False, True)]
    plain, weighted = (np.std(model.predict(x[120:]) - y[120:]) for model in models)
    assert weighted < 0.5 * plain
    models[1].save(tmp_path / "model.npz")
    assert (load_surrogate(tmp_path / "model.npz").predict(x) == models[1].predict(x)).all()
