"""Files of each format version must keep opening. The values are those that they were written with.

The files in ``stored/`` are never made again: a new version gets a folder of its own.
"""

import shutil
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

import fastfrag
from fastfrag.execution.jobs import Job
from fastfrag.execution.scripts.proof import Verdict
from fastfrag.execution.store import Store
from fastfrag.motions.record import Motion
from fastfrag.report.page import report_html
from fastfrag.solvers.analysis import Settings
from fastfrag.study.run.loading import load_study
from fastfrag_surrogates import load_surrogate
from tests.studies import oscillator_study

FIRST = Path(__file__).parent / "stored/1"
#: A script's study: its store has the table of proofs, and its results the proof and the model.
WITH_PROOFS = FIRST.with_name("1-with-proofs")
#: A demand model of a two-storey shear building with an uncertain mass.
WITH_DEMAND_MODEL = FIRST.with_name("1-demand-model")


def test_results():
    results = fastfrag.Results.load(FIRST)
    assert results.limit_states["slight"].median.value == 0.14816140023075014
    assert "0.148" in report_html(results)


def test_a_store(tmp_path):
    with closing(Store(Path(shutil.copy(FIRST / "analyses.sqlite", tmp_path)))) as store:
        outcome = store.get("7b3ebcbb47fcbf4d58149fb81da8f981c4b960aafcfd661bdd457640bceb3435")
    assert outcome.demands["ductility"] == 1.2392803861921


def test_a_store_and_results_with_a_proof(tmp_path):
    results = fastfrag.Results.load(WITH_PROOFS)
    assert "The two agree" in report_html(results)
    assert results.structure.own_model.floors == [1, 2]
    with closing(Store(Path(shutil.copy(WITH_PROOFS / "analyses.sqlite", tmp_path)))) as store:
        verdict = Verdict.from_text(
            store.get_proof("f5d35d67fa55e7ade1c20aa035e1a58df51cf8b2eb0c4347da533a58036ac3db")
        )
        outcome = store.get("b3b441ead3795d174fc20cde33c1bc25d89f2e160ed75a0172d0bb357e8fa911")
    assert outcome.demands["top"] == 0.5324217159497463
    assert verdict.failure is None
    assert [x.difference for x in verdict.comparisons] == [
        x.difference for x in results.proof.comparisons[:8]
    ]


def test_an_analysis_keeps_its_key_until_the_results_version_is_raised():
    model = load_study(oscillator_study()).study.structure.median.model()
    key = Job(model, Motion("", 0.01, np.arange(5.0)), Settings()).key("compiled")
    assert key == "2d331c7ccefe8a3cd99a24342559cfea1d0a473e7cd20e88d3ffbe1fdef5bb70"


def test_a_demand_model():
    """This also fails if the features change, which needs a new version of them."""
    time = np.arange(500) * 0.02
    ground = 0.3 * np.sin(time * (3 + 2 * time)) * np.sin(np.pi * time / 10) ** 2
    model = fastfrag.DemandModel.load(WITH_DEMAND_MODEL)
    found = model.predict(ground, dt=0.02, units="g", parameters={"floor_mass": "90 tonne"})
    assert found["median"].tolist() == pytest.approx(
        [0.00399825, 0.000423123, 0.524781, 0.00419343], rel=1e-4
    )
    assert found.high.tolist() == pytest.approx(
        [0.00677498, 0.00597082, 0.730553, 0.00682911], rel=1e-4
    )


def test_a_risk_model():
    model = fastfrag.RiskModel.load(FIRST / "risk-model.npz")
    found = model([2, 20]), *model.interval([2, 20])
    assert found == pytest.approx((0.0103563745, 0.0077137127, 0.0138917182))


@pytest.mark.parametrize(
    ("kind", "expected"),
    [("gaussian-process", (0.8414697, 0.00152875)), ("neural", (0.84122478, 0.00241974))],
)
def test_a_surrogate(kind, expected):
    found = load_surrogate(FIRST / f"{kind}.npz").predict([1.0], return_std=True)
    assert np.ravel(found) == pytest.approx(expected, rel=1e-4)


def test_a_gaussian_process_whose_inputs_have_weights():
    model = load_surrogate(FIRST.with_name("2") / "gaussian-process.npz")
    assert np.ravel(model.predict([[1.0, 2.0]], return_std=True)) == pytest.approx(
        (0.8415282, 0.00463313), rel=1e-4
    )
