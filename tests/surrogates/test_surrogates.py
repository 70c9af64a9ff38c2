"""One suite for both kinds. The data come from known functions with known noise."""

import json
import subprocess
import sys
from functools import cache

import numpy as np
import pytest
from sklearn.base import clone
from sklearn.model_selection import cross_val_score

from fastfrag_surrogates import (
    GaussianProcess,
    NeuralEnsemble,
    SurrogateError,
    fit_surrogate,
    load_surrogate,
)

KINDS = pytest.mark.parametrize("kind", [GaussianProcess, NeuralEnsemble])


def sample(count, seed):
    rng = np.random.default_rng(seed)
    x = rng.standard_normal((count, 3))
    truth = np.column_stack([x[:, 0] + 0.5 * np.sin(2 * x[:, 1]), 50 + 3 * x[:, 2]])
    return x, truth, truth + [0.1, 1.0] * rng.standard_normal((count, 2))


@cache
def fitted(kind):
    x, _, y = sample(250, 0)
    y[:20, 1] = np.nan
    return kind().fit(x, y)


@KINDS
def test_two_outputs_are_recovered_with_honest_intervals_and_an_honest_validation(kind):
    (x, truth, y), model = sample(3000, 1), fitted(kind)
    mean, std = model.predict(x, return_std=True)
    covered = np.mean(abs(y - mean) < 1.645 * std, axis=0)
    assert (np.std(mean - truth, axis=0) < [0.12, 0.35]).all()
    assert covered == pytest.approx([0.9, 0.9], abs=0.05)
    assert model.validation_.coverage == pytest.approx([0.9, 0.9], abs=0.06)
    # It must not flatter. It may be high, since an ensemble is validated on a fifth fewer samples.
    assert model.validation_.rmse / np.std(y - mean, axis=0) == pytest.approx([1.2, 1.2], abs=0.4)
    assert model.validation_.r_squared.mean() == pytest.approx(model.score(x, y), abs=0.02)


@KINDS
def test_censored_values_are_not_taken_at_face_value(kind):
    (x, _, y), (new_x, truth, _) = sample(150, 0), sample(3000, 1)
    high = truth[:, 0] > 1.2
    model = kind().fit(x, np.minimum(y[:, 0], 0.8), y[:, 0] > 0.8)
    error = np.mean((model.predict(new_x) - truth[:, 0])[high])
    assert abs(error) < 0.4 * np.mean(truth[high, 0] - 0.8)


@KINDS
def test_another_process_loads_it_without_torch_and_predicts_the_same_bits(kind, tmp_path):
    x = sample(50, 2)[0]
    fitted(kind).save(tmp_path / "model")
    np.save(tmp_path / "x.npy", x)
    script = """
import sys, numpy as np, fastfrag_surrogates
model = fastfrag_surrogates.load_surrogate("model")
np.save("found.npy", model.predict(np.load("x.npy"), return_std=True))
assert "torch" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    np.testing.assert_array_equal(np.load(tmp_path / "found.npy"), fitted(kind).predict(x, True))
    loaded = load_surrogate(tmp_path / "model")
    np.testing.assert_array_equal(loaded.validation_.rmse, fitted(kind).validation_.rmse)


def test_a_damaged_or_a_newer_file_is_refused(tmp_path):
    path = tmp_path / "model.npz"
    fitted(GaussianProcess).save(path)
    content, arrays = path.read_bytes(), dict(np.load(path))
    for size in (0, 3, len(content) // 2):
        path.write_bytes(content[:size])
        with pytest.raises(SurrogateError, match=r"model\.npz: does not hold"):
            load_surrogate(path)
    for change, message in (
        ({"header": json.dumps({"format_version": 3})}, "newer fastfrag"),
        ({"weights": np.ones(3)}, "a whole surrogate"),
        ({"weights": np.array([{}])}, "is damaged"),
    ):
        np.savez(path, **arrays | change)
        with pytest.raises(SurrogateError, match=message):
            load_surrogate(path)


def test_inputs_beyond_a_range_or_off_a_correlation_are_flagged():
    x = np.random.default_rng(0).multivariate_normal([0, 5], [[1, 0.97], [0.97, 1]], 1200)
    model = GaussianProcess().fit(x[:200], x[:200, 0])
    assert model.outside(x[200:]).mean() < 0.02
    assert model.outside([[1.5, 6.5], [1.5, 3.5], [6, 11]]).tolist() == [False, True, True]


def test_a_network_learns_noise_that_varies():
    rng = np.random.default_rng(0)
    x = rng.uniform(-1, 1, 800)
    model = NeuralEnsemble().fit(x, x + 0.2 * np.exp(x) * rng.standard_normal(800))
    at = np.array([-0.8, 0, 0.8])
    assert model.predict(at, return_std=True)[1] == pytest.approx(0.2 * np.exp(at), rel=0.2)


def test_auto_takes_the_better_by_cross_validation():
    """One input of twelve matters, which a kernel with one length cannot learn."""
    x = np.random.default_rng(0).standard_normal((400, 12))
    assert fit_surrogate(x, abs(x[:, 0])).kind == "neural"
    assert fit_surrogate(x[:20, :1], np.sin(x[:20, 0])).kind == "gaussian-process"


def test_a_gaussian_process_is_scikit_learns_and_serves_its_tools():
    from sklearn.gaussian_process import GaussianProcessRegressor
    from sklearn.gaussian_process import kernels as k

    (x, _, y), new = sample(60, 0), sample(9, 1)[0]
    for nu in (1.5, 2.5):
        model = clone(GaussianProcess(nu)).fit(x, y[:, 0])
        a, length, b, noise = model.state_["sizes"][0]
        kernel = a * k.Matern(length, nu=nu) + b * k.DotProduct(1) + k.WhiteKernel(noise)
        peer = GaussianProcessRegressor(kernel, optimizer=None, normalize_y=True)
        peer.fit(model.state_["inputs"], y[:, 0])
        expected = peer.predict((new - x.mean(0)) / x.std(0) / 3**0.5, return_std=True)
        np.testing.assert_allclose(model.predict(new, True), expected, rtol=1e-6)
    assert cross_val_score(GaussianProcess(), x, y[:, 0], cv=3).min() > 0.8


@pytest.mark.parametrize("count", [900, pytest.param(5000, marks=pytest.mark.verify)])
def test_a_gaussian_process_of_many_points(count):
    (x, _, y), (new_x, truth, _) = sample(count, 0), sample(1000, 1)
    model = GaussianProcess().fit(x, y[:, 0])
    assert np.std(model.predict(new_x) - truth[:, 0]) < 0.1 * 0.7  # of the noise
    assert model.validation_.coverage == pytest.approx([0.9], abs=0.03)


@KINDS
def test_constant_inputs_and_outputs_do_no_harm(kind):
    x = np.column_stack([np.arange(30.0), np.ones(30)])
    mean, std = kind().fit(x, np.full(30, 2.0)).predict(x, return_std=True)
    np.testing.assert_allclose(mean, 2.0, atol=1e-3)
    assert (std > 0).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: GaussianProcess().predict([1.0]), "has not been fitted"),
        (lambda: GaussianProcess().fit([1, 2, np.nan], [1, 2, 3]), "x has nan in row 2"),
        (lambda: GaussianProcess().fit([1, 2, 3], [1, 2]), "differ in shape"),
        (lambda: GaussianProcess().fit([1, 2, 3], [1, 2, 3], [0, 1, 1]), "1 values that are not"),
        (lambda: fitted(GaussianProcess).predict([1, 2, 3]), "samples by 3 inputs"),
        (lambda: NeuralEnsemble().fit([1, 2, 3], [1, 2, 3]), "needs 25 samples"),
        (lambda: fit_surrogate([1], [1], kind="forest"), "kind must be"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(SurrogateError, match=message):
        call()
