"""Against the closed form of `closed_form`, and against finite differences."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import approx_fprime

import fastfrag
from fastfrag import InputError, RiskModel, StorageError
from fastfrag.design.evidence import Evidence, OutputEstimate
from fastfrag.design.optimise_table import TrainingTable
from fastfrag.design.risk_model import fit_risk_model
from fastfrag_surrogates import GaussianProcess
from tests.design.closed_form import OUTPUTS, VARIABLES, model_of, probability

SPACE = TrainingTable.parse({"variables": VARIABLES}).space
UNSEEN = SPACE.at(np.random.default_rng(1).uniform(0.01, 0.99, (50, 2)))


@pytest.fixture(scope="module")
def model():
    return model_of(SPACE)


@pytest.fixture(scope="module")
def of_sections():
    sections = ["W14x90", "W14x120", "W14x176"]
    space = TrainingTable.parse({"variables": {"c": sections, "x": ["1 m", "2 m", "4 m"]}}).space
    each = [
        Evidence(d, {"rate": OutputEstimate(d[1] / 2 ** d[0], 1e-3)}) for d in space.spread(9, None)
    ]
    return fit_risk_model(space, each, ["rate"], 0)


def test_it_removes_the_surrogates_bias_and_its_intervals_hold_the_truth():
    models, truth = [model_of(SPACE, seed) for seed in range(12)], probability(UNSEEN)
    errors = np.log([each(UNSEEN) / truth for each in models])
    low, high = np.swapaxes([each.interval(UNSEEN) for each in models], 0, 1)
    assert abs(errors.mean()) < 0.04
    assert errors.std() < 0.12
    assert np.mean((low < truth) & (truth < high)) > 0.9
    assert np.log(high / low).mean() / 3.92 < 2 * errors.std()


@pytest.mark.parametrize("output", OUTPUTS)
def test_gradients_match_finite_differences_and_torch(model, output):
    torch = pytest.importorskip("torch")
    differences = [approx_fprime(x, model, 1e-6 * x, output) for x in UNSEEN]
    assert model.gradient(UNSEEN, output) == pytest.approx(np.array(differences), rel=1e-3)
    designs = torch.tensor(UNSEEN, requires_grad=True)
    values = model.to_torch(output)(designs)
    values.sum().backward()
    assert values.detach().numpy() == pytest.approx(model(UNSEEN, output), rel=1e-9)
    assert designs.grad.numpy() == pytest.approx(model.gradient(UNSEEN, output), rel=1e-7)
    with pytest.raises(InputError, match="trained from 1 to 3"):
        model.to_torch()(torch.tensor([4.0, 20.0]))


def test_it_takes_any_shape_or_columns(model):
    whole = model(UNSEEN)
    assert isinstance(model(UNSEEN[0]), float)
    assert model(UNSEEN.reshape(5, 10, 2)) == pytest.approx(whole.reshape(5, 10), rel=1e-10)
    assert model(pd.DataFrame({"b": UNSEEN[:, 1], "a": UNSEEN[:, 0]})).tolist() == whole.tolist()
    assert model({"a": 2, "b": "20 mm"}) == model([2, 20]) == model(model.settings([2, 20]))
    assert model(np.empty((0, 2))).shape == (0,)
    assert model.gradient(UNSEEN[0]).shape == (2,)


def test_sections_go_by_name_or_position(of_sections):
    named = of_sections({"c": ["w14x90", "W14x176"], "x": "4 m"})
    assert named == pytest.approx([4, 1], rel=0.02)
    assert named.tolist() == of_sections([[0, 4], [2, 4]]).tolist()
    assert of_sections.settings([1, 3]) == {"c": "W14x120", "x": "3 m"}
    assert of_sections.gradient([1, 2]) == pytest.approx(
        [0, 0.5], rel=0.2
    )  # three points lie on it
    torch = pytest.importorskip("torch")
    assert of_sections.to_torch()(torch.tensor([2.0, 4.0])).item() == pytest.approx(named[1])
    for design in ([0.5, 2], [3, 2], {"c": "W14x99", "x": 2}):
        with pytest.raises(InputError, match=r"^c: "):
            of_sections(design, extrapolate=True)


def test_a_design_outside_is_refused_or_flagged_and_less_sure(model):
    with pytest.raises(InputError, match="b is 60, and the model was trained from 10 to 40"):
        model([[2, 20], [2, 60]])
    assert model.outside([[2, 20], [2, 60], [3 + 1e-8, 40]]).tolist() == [False, True, False]
    low, high = model.interval([[2, 20], [6, 200]], extrapolate=True)
    assert high[1] / low[1] > 2 * high[0] / low[0]


@pytest.mark.parametrize(
    ("designs", "message"),
    [
        ([2, np.nan], "designs"),
        ([2, 20, 1], "a value for each of a, b"),
        ({"a": 2}, "b: is missing"),
        ({"a": 2, "b": "2 cm"}, "give a number as in '10 mm'"),
        ({"a": 2, "b": 20, "c": 1}, "'c' is not a variable"),
        ({"a": [1, 2], "b": [10, 20, 30]}, "differ in length"),
    ],
)
def test_a_faulty_design_is_refused(model, designs, message):
    with pytest.raises(InputError, match=message):
        model(designs)


def test_another_process_loads_it_without_the_solvers(model, of_sections, tmp_path):
    model.save(tmp_path / "model.npz")
    code = "import sys, fastfrag; model = fastfrag.RiskModel.load(sys.argv[1])\n"
    code += "print(model([2, 20]), 'numba' in sys.modules)"
    printed = subprocess.check_output(
        [sys.executable, "-c", code, tmp_path / "model.npz"], text=True
    )
    assert printed.split() == [repr(model([2, 20])), "False"]
    of_sections.save(tmp_path / "other")
    again = RiskModel.load(tmp_path / "other")
    assert again({"c": "W14x120", "x": 3}) == of_sections([1, 3])
    assert (again.choices, again.bounds) == (of_sections.choices, of_sections.bounds)


def test_another_file_is_refused(tmp_path):
    GaussianProcess().fit(np.arange(9.0), np.arange(9.0) ** 2).save(tmp_path / "surrogate.npz")
    (tmp_path / "text.npz").write_text("no archive")
    for name in ("surrogate.npz", "text.npz", "missing.npz"):
        with pytest.raises(StorageError, match=name):
            RiskModel.load(tmp_path / name)


def test_an_output_that_few_designs_show_is_left_out():
    designs = SPACE.spread(16, np.random.default_rng(0))
    each = [
        Evidence(d, {"seen": OutputEstimate(1.0, 0.1), "rare": OutputEstimate(float(k < 3), 0.1)})
        for k, d in enumerate(designs)
    ]
    model = fit_risk_model(SPACE, each, ["rare", "seen"], 0)
    assert model.outputs == ["seen"]
    assert model.warnings[0].startswith("rare: 13 of 16 designs give no estimate")
    with pytest.raises(fastfrag.SolverError, match="no risk model"):
        fit_risk_model(SPACE, each, ["rare"], 0)
