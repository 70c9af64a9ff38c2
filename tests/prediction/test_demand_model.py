"""Saved demand models, against the solver's own analyses of motions that they have not seen."""

import csv
import io
import json
import subprocess
import sys
from copy import deepcopy

import numpy as np
import pytest

import fastfrag
from fastfrag import DemandModel, InputError
from fastfrag.cli.main import main
from fastfrag.motions.features import Axis, FeatureSet
from fastfrag.motions.record import Motion
from fastfrag.prediction import training
from fastfrag.prediction.calibration import Calibration
from fastfrag.report.page import report_html
from fastfrag.units import G
from tests.made_up_records import RECORDINGS, SCENARIO
from tests.structures.test_frames_in_space import cantilever
from tests.studies import oscillator_study
from tests.study.surrogate_cases import CASES

STUDY = {
    "structure": {
        "type": "shear-building",
        "storeys": 2,
        "floor_mass": {"distribution": "uniform", "lower": "70 tonne", "upper": "140 tonne"},
        "stiffness": 4e7,
        "strength": {"distribution": "lognormal", "median": 6e5, "beta": 0.1, "per": "storey"},
    },
    "motions": SCENARIO | {"time_step": 0.02},
    "analysis": {"time_step": 0.02, "budget": 150, "pool": 600, "stop_drift": 0.05},
    "limit_states": {"upper": "peak_drift_2 > 0.004", "collapse": "peak_drift > capacity"},
    "capacities": {"capacity": {"distribution": "lognormal", "median": 0.03, "beta": 0.1}},
}


def analysed(study, records, folder, **settings):
    """The solver's demands under each horizontal."""
    settings |= {"analysis.method": "cloud", "motions.records": str(records)}
    results = fastfrag.run(deepcopy(study), folder, settings=settings, workers=1)
    return results.analyses_frame().set_index("motion")


def scores(predicted, truth):
    """By demand, among the motions that are not flagged: the intervals' coverage, and R2.

    A collapse that was not flagged counts as a miss.
    """
    found = {}
    for demand, rows in predicted[~predicted.outside].set_index("record").groupby("demand"):
        values, stood = truth[demand][rows.index], truth.status[rows.index] == "ok"
        floor = 0.3 * values[stood].mean() if "residual" in demand else 0.0
        logs, errors = np.log(values + floor), np.log((values + floor) / (rows["median"] + floor))
        within = stood & (rows.low <= values) & (values <= rows.high)
        found[demand] = within.mean(), 1 - (errors[stood] ** 2).mean() / logs[stood].var(ddof=0)
    return found


@pytest.fixture(scope="module", autouse=True)
def without_reports():
    """Drawing them would take most of the time."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("fastfrag.study.run.output.report_html", lambda _: "")
        yield


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return fastfrag.run(deepcopy(STUDY), tmp_path_factory.mktemp("trained"), workers=1)


@pytest.fixture(scope="module")
def model(results):
    return DemandModel.load(results.folder)


@pytest.fixture(scope="module")
def motion(recordings):
    return fastfrag.read_records(recordings / "Q01_000.AT2").components[0]


def test_it_predicts_new_records_for_new_parameters(model, recordings, tmp_path):
    headline = ["peak_drift", "residual_drift", "floor_acceleration_g"]
    assert model.demands == [*headline, "peak_drift_2"]
    assert list(model.parameters) == ["floor_mass", "strength_1", "strength_2"]
    fixed = {"structure.floor_mass": 1.3e5, "structure.strength": [6e5, 5.6e5]}
    truth = analysed(STUDY, recordings, tmp_path, **fixed)
    given = {"Floor_Mass": "130 tonne", "strength_2": "560 kN"}
    predicted, default = model.predict(recordings, parameters=given), model.predict(recordings)
    assert predicted.equals(model.predict(recordings, parameters=fixed))
    assert len(predicted) == 4 * 2 * RECORDINGS
    assert predicted.outside.mean() < 0.4
    found = scores(predicted, truth)
    # One demand's coverage in some 45 motions has a standard error of 0.05.
    coverages = [coverage for coverage, _ in found.values()]
    assert np.mean(coverages) >= 0.8
    assert min(coverages) >= 0.7
    assert found["peak_drift"][1] > max(0.75, scores(default, truth)["peak_drift"][1])


def test_collapses_are_flagged_and_as_many_as_their_chances_say(model, recordings, tmp_path):
    fixed = {"structure.floor_mass": 1.05e5, "structure.strength": 6e5, "motions.scale": 2.5}
    fallen = analysed(STUDY, recordings, tmp_path, **fixed).status == "collapsed"
    predicted = model.predict(recordings, scale=2.5).groupby("record").first()
    assert 10 < fallen.sum() < 44
    assert predicted.outside[fallen].mean() > 0.9
    assert predicted.collapse_probability.mean() == pytest.approx(fallen.mean(), abs=0.12)


def test_arrays_records_files_and_a_saved_copy_agree(model, motion, recordings, tmp_path):
    expected = model.predict(recordings / "Q01_000.AT2", scale=0.5)
    model.save(tmp_path / "copy")
    in_g = motion.acceleration / G / 2
    for found in (
        model.predict(in_g, dt=motion.dt, units="g"),
        model.predict([in_g.tolist(), in_g.tolist()], dt=motion.dt, units="g")[4:],
        model.predict(fastfrag.Record("one", (motion,)), scale=0.5),
        DemandModel.load(tmp_path / "copy").predict(motion, scale=0.5),
    ):
        ends = ["median", "low", "high"]
        np.testing.assert_allclose(found[ends], expected[ends], rtol=1e-6, atol=1e-12)
    narrow = model.predict(motion, scale=0.5, confidence=0.5)
    assert (narrow.high < expected.high).all()


def test_what_lies_outside_the_training_is_flagged_with_its_reason(model, motion):
    def reason(records=motion, **keywords):
        row = model.predict(records, **keywords).iloc[0]
        assert row.outside == bool(row.reason)
        assert np.isfinite([row.low, row["median"], row.high]).all()
        return row.reason

    assert reason(scale=0.7) == ""
    assert "may collapse" in reason(scale=12)
    assert "unlike" in reason(scale=1e-3)
    assert "unlike" in reason(np.zeros(100), dt=0.01, units="g")
    assert "unlike" in reason(0.1 * np.sin(np.arange(3000) / 2), dt=0.01, units="g")
    # The tonnes were forgotten.
    assert reason(parameters={"floor_mass": 100}).startswith("floor_mass is 100, outside")


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"parameters": {"flor_mass": 1e5}}, "did you mean 'floor_mass'"),
        ({"parameters": {"capacity": 0.03}}, "is not an uncertain parameter"),
        ({"parameters": {"floor_mass": "3 m"}}, "floor_mass: '3 m' is not a mass"),
        ({"parameters": {"floor_mass": -1}}, "must be positive"),
        ({"parameters": {"floor_mass": np.nan}}, "must be a number"),
        ({"parameters": {"strength": [1, 2, 3]}}, "or a list of 2, and 3 were given"),
        ({"units": None}, "an array needs dt in s, and units"),
        ({"dt": 20}, "dt must be from"),
        ({"records": [0.1, np.nan]}, "must be a finite number"),
        ({"records": [1e300, -1e300, 0.0]}, "too large"),
        ({"records": []}, "no records"),
        ({"records": fastfrag.Component("a", 0.01, np.ones(9))}, "these records have their own"),
        ({"second": np.ones(9)}, "shaken by one horizontal"),
        ({"angle": 30}, "shaken by one"),
        ({"confidence": 90}, "between 0 and 1"),
        ({"scale": 0}, "scale"),
    ],
)
def test_bad_arguments(model, keywords, message):
    with pytest.raises(InputError, match=message):
        model.predict(**{"records": np.ones(9), "dt": 0.01, "units": "g"} | keywords)


def test_damaged_and_unknown_files_are_refused(results, tmp_path):
    whole, path = results.folder / "demand-model.npz", tmp_path / "model.npz"
    with np.load(whole, allow_pickle=False) as archive:
        arrays = dict(archive)
    header = json.loads(str(arrays["header"]))

    def refusal(changes, without=None):
        kept = {name: values for name, values in arrays.items() if name != without}
        np.savez(path, **kept | {"header": json.dumps(header | changes)})
        with pytest.raises(InputError) as caught:
            DemandModel.load(path)
        return str(caught.value)

    assert "features version 99" in refusal({"features_version": 99})
    assert "a study writes" in refusal({"kind": "risk-model"})
    assert "damaged" in refusal({"parameters": []})
    assert "damaged" in refusal({}, without="0.scores")
    content = whole.read_bytes()
    flipped, unclosed = content[:3000] + b"x" + content[3001:], content.replace(b", }", b",  ")
    for data in (b"", b"record,demand", content[:5000], flipped, unclosed):
        path.write_bytes(data)
        with pytest.raises(InputError, match="damaged"):
            DemandModel.load(path)
    with pytest.raises(InputError, match=r"analysis\.demand_model = true"):
        DemandModel.load(tmp_path)


def test_the_command_prints_the_same_table(model, results, recordings, capsys):
    files = str(recordings / "Q0[0-3]*")
    with pytest.raises(SystemExit) as ended:
        main(["predict", str(results.folder), files, "--set", "floor_mass=90 tonne", "--scale=2"])
    printed = capsys.readouterr()
    assert ended.value.code == 0, printed.err
    header, *rows = csv.reader(io.StringIO(printed.out))
    assert header == ["record", "demand", "median", "low", "high", "outside"]
    expected = model.predict(files, parameters={"floor_mass": 9e4}, scale=2)
    assert [float(row[4]) for row in rows] == pytest.approx(expected.high.tolist())
    assert [row[5] == "true" for row in rows] == expected.outside.tolist()
    assert "Marked as outside, since the structure may collapse: Q" in printed.err


@pytest.mark.verify
def test_the_command_imports_no_solver(results, recordings):
    arguments = "predict", results.folder, recordings / "Q01_000.AT2"
    command = [sys.executable, "-X", "importtime", "-m", "fastfrag", *arguments]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "fastfrag.prediction" in imports
    for name in ("opensees", "fastfrag.solvers", "fastfrag_kernels.frames", "torch"):
        assert name not in imports


def test_stripes_leave_out_whole_recordings_and_a_rerun_removes_the_model(recordings, tmp_path):
    study = oscillator_study(method="stripes", demand_model=True)
    study |= {"motions": {"records": str(recordings / "Q1*")}, "stripes": {"levels": [0.2, 0.5]}}
    results = fastfrag.run(study, tmp_path, workers=1)
    summary = results.demand_model
    assert (summary.analyses, summary.recordings) == (40, 10)
    assert fastfrag.Results.load(tmp_path).demand_model == summary
    assert "40 analyses of 10 recordings" in report_html(results)
    assert summary.demands["ductility"].r_squared > 0.8
    assert "ductility" in DemandModel.load(tmp_path).demands
    few = fastfrag.run(study, tmp_path, settings={"motions.records": str(recordings / "Q1[0-4]*")})
    assert any(text.startswith("No demand model is saved") for text in few.warnings)
    assert not (tmp_path / "demand-model.npz").exists()


def test_studies_that_cannot_save_one_say_so(tmp_path):
    study = oscillator_study(method="subset", demand_model=True) | {"subset": {"on": "solver"}}
    assert any("does not use analysis.demand_model" in x for x in fastfrag.check(study).warnings)
    study = oscillator_study(method="cloud", demand_model=True, budget=8)
    swept = fastfrag.run(study | {"sweep": {"grid": {"structure.period": [0.4, 0.5]}}}, tmp_path)
    assert any("saves no demand model" in text for text in swept.warnings)


def test_a_building_in_space_takes_both_horizontals_along_its_axes(recordings, tmp_path):
    """The cantilever is elastic, so a quarter turn swaps which motion shakes which axis."""
    study = {
        "structure": cantilever(type="elastic-beam"),
        "motions": {"records": str(recordings / "Q[01]*"), "scale": 0.1},
        "analysis": {"method": "cloud", "demand_model": True, "time_step": 0.02},
        "limit_states": {"cracked": "peak_drift_y > 0.002"},
    }
    truth = fastfrag.run(study, tmp_path, workers=1).analyses_frame().set_index("motion")
    model, records = DemandModel.load(tmp_path), fastfrag.read_records(recordings / "Q01*")
    found = model.predict(records, scale=0.1).set_index("demand")
    for name in ("peak_drift_x", "peak_drift_y", "floor_acceleration_x_g"):
        assert found["median"][name] == pytest.approx(truth[name][found.record.iloc[0]], rel=0.25)
    first, second = (each.acceleration[:400] for each in records.records[0].horizontals)
    turned = model.predict(first, second=second, dt=0.02, units="m/s2", angle=90)
    assert turned.equals(model.predict(-second, second=first, dt=0.02, units="m/s2"))
    with pytest.raises(InputError, match="takes both horizontals"):
        model.predict(records.components[0])


@pytest.mark.verify
def test_a_structure_that_feels_verticals_takes_them(recordings, tmp_path):
    study, _ = CASES["splice"]
    settings = {"motions.records": str(recordings), "analysis.method": "cloud"}
    settings |= {"analysis.demand_model": True}
    truth = fastfrag.run(deepcopy(study), tmp_path, settings=settings).analyses_frame()
    model, name = DemandModel.load(tmp_path), "splice_stress_2_1_mpa"
    predicted = model.predict(recordings).query("demand == @name").set_index("record")
    assert np.corrcoef(predicted["median"][truth.motion], truth[name])[0, 1] > 0.9
    (record,) = fastfrag.read_records(recordings / "Q01*").records
    own, up = record.horizontals[0], record.vertical.acceleration
    arrays = model.predict(own.acceleration, vertical=up, dt=own.dt, units="m/s2")
    assert arrays["median"][model.demands.index(name)] == predicted["median"][own.name]
    with pytest.raises(InputError, match="trained with verticals, and none was found for Q01_000"):
        model.predict(own)


def test_a_large_study_keeps_a_bounded_and_even_share_of_its_analyses(monkeypatch):
    monkeypatch.setattr(training, "MOST_ANALYSES", 20)
    examples, motion = training.Examples(FeatureSet((Axis(1, 2),))), Motion("", 0.02, np.ones(9))
    for number in range(1000):
        examples.offer(number, "", motion)
    numbers = np.array([each.number for each in examples.kept()])
    assert numbers.size == 20
    assert np.histogram(numbers, 4, (0, 1000))[0].min() >= 4


def test_calibration_mends_a_spread_that_is_too_narrow_where_demands_are_large():
    """The errors are heavy-tailed, and up to four times what the regression claims."""
    rng = np.random.default_rng(0)
    mean = rng.uniform(0, 1, 4400)
    errors = (1 + 3 * mean) * rng.standard_t(4, mean.size)
    calibration = Calibration.of(mean[:400], errors[:400], 400)
    within = np.abs(errors) <= calibration.reach(0.9) * calibration.spread(mean, np.ones(4400))
    for part in (mean < 0.3, mean > 0.7):
        assert within[400:][part[400:]].mean() == pytest.approx(0.9, abs=0.05)


@pytest.mark.verify
@pytest.mark.parametrize("name", ["demo", "tall", "hinges"])
def test_a_model_of_synthetic_motions_holds_the_recorded_horizontals(name, data, tmp_path):
    study, settings = CASES[name]
    sizes = {} if name == "demo" else {"analysis.budget": 300, "analysis.pool": 10_000}
    own = settings | sizes | {"analysis.method": "surrogate"}
    model = DemandModel.load(fastfrag.run(deepcopy(study), tmp_path, settings=own).folder)
    predicted = model.predict(data / "records", units="g", scale=settings.get("motions.scale", 1.0))
    settings = settings | {"motions.units": "g"}  # for the one file that states none
    truth = analysed(study, data / "records", tmp_path / "records", **settings)
    flagged, found = predicted.groupby("record").outside.any(), scores(predicted, truth)
    print(f"{name}: {flagged.sum()} flagged; coverage and R2: {found}")
    assert len(flagged) == len(truth) == 98
    assert flagged.mean() < 0.6
    assert flagged[truth.status == "collapsed"].mean() > 0.5
    assert min(coverage for coverage, _ in found.values()) >= 0.8
    assert found["peak_drift"][1] > 0.8


def test_it_learns_of_collapses_that_give_no_demands(tmp_path):
    """The function collapses above a peak ground acceleration of 2.5 m/s2."""

    def analyse(motion):
        peak = float(abs(motion.horizontal).max())
        return {"collapsed": True} if peak > 2.5 else {"peak_drift": peak / 100}

    study = oscillator_study(method="monte-carlo", budget=50, demand_model=True) | {
        "structure": {"type": "opensees", "function": analyse, "period": 0.5},
        "limit_states": {"slight": "peak_drift > 0.01"},
    }
    model = DemandModel.load(fastfrag.run(study, tmp_path, workers=1).folder)
    (motion,) = fastfrag.simulate(1, magnitude=5.8, distance_km=6.0, time_step=0.02)
    grounds = np.outer([1.2, 4.0], motion.acceleration / abs(motion.acceleration).max())
    mild, severe = model.predict(grounds, dt=0.02, units="m/s2").collapse_probability
    assert mild < 0.05
    assert severe > 0.5
