"""Each fault gets one message, before any analysis or output."""

import pytest

import fastfrag
from fastfrag.study.keys.overrides import parse_setting
from fastfrag.study.run.loading import load_study
from tests.risk.hazard.hazard_samples import SITES, usgs_csv
from tests.studies import small_study, write_study


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("analysis.budgit=3", "analysis.budgit: unknown key; did you mean 'budget'?"),
        ("motions.dt=0.005", "these motions are synthetic; their step is time_step"),
        ("hazard={coefficients=[1e-4,2,0],units='m/s2'}", "hazard.units: is for points or a file"),
        ("sead=3", "sead: unknown key; did you mean 'seed'?"),
        ("structure.floor_mass=-5", "floor_mass (entry 1): must be greater than 0; it is -5"),
        ("structure.braces=HSS8x8x1/9", "unknown section 'HSS8x8x1/9'; did you mean 'HSS8x8x1/"),
        ("structure.braces=W14x90", "structure.braces: the fracture limits hold for HSS only"),
        ("structure.columns=['W14x90','W14x90']", "structure.columns: has 2 entries; give 1"),
        (
            "structure.type=braced",
            "structure.type: 'braced' is unknown; did you mean 'braced-frame'",
        ),
        ("structure.yield_stress=345", "yield_stress (entry 1): must be greater than or equal to"),
        ("structure.floor_mass=1e9", "no listed shape is strong enough for the brace of storey 1"),
        ("structure.storeys=true", "structure.storeys: must be a number, not true"),
        ("structure.damping=nan", "structure.damping: must be a finite number"),
        ("motions.magnitude=12", "motions.magnitude: must be from 4 to 9.5; it is 12"),
        ("motions.distance_km.beta=-1", "motions.distance_km.beta: must be greater than 0"),
        ("motions.records=nowhere", "nowhere: no such file or folder"),
        ("hazard.file=nothing.csv", "nothing.csv: no such file"),
        ("hazard.imt=PGA", "analysis.intensity: is Sa(0.5 s), but the hazard curve is in PGA"),
        ("analysis.method=clowd", "did you mean 'cloud'?"),
        ("analysis.budget=5", "analysis.budget: must be at least 16"),
        (
            "limit_states.x=peak_drif > 1e-2",
            "unknown demand 'peak_drif'; did you mean 'peak_drift'",
        ),
        ("limit_states.x=peak_drift > 2", "limit_states.x: a drift of 2 is beyond"),
        ("limit_states.x=0.02", "limit_states.x: must be text such as"),
    ],
)
def test_a_bad_setting(tmp_path, setting, message):
    study = write_study(tmp_path / "study.toml", small_study())
    with pytest.raises(fastfrag.InputError) as caught:
        fastfrag.run(study, tmp_path / "out", settings=dict([parse_setting(setting)]))
    assert str(caught.value).startswith(f"{study}: ")
    assert message in str(caught.value)
    assert not (tmp_path / "out").exists()


def test_nan_in_a_record(tmp_path):
    fastfrag.simulate(8, magnitude=5).write(tmp_path / "records")
    path = tmp_path / "records" / "sample-0003.AT2"
    lines = path.read_text().split("\n")
    lines[9] = "NaN 0 0 0 0"
    path.write_text("\n".join(lines))
    with pytest.raises(fastfrag.InputError, match=r"sample-0003\.AT2, line 10: 'NaN' is not"):
        fastfrag.run(small_study(), tmp_path / "out", settings={"motions.records": path.parent})
    assert not (tmp_path / "out").exists()


def test_a_hazard_file_in_another_measure(tmp_path):
    file = usgs_csv(tmp_path, "SA2P0", {"Northtown": SITES["Northtown"]})
    with pytest.raises(fastfrag.InputError, match=r"is a curve in Sa\(2.0 s\), but Sa\(1.0 s\)"):
        fastfrag.check("braced-cloud", settings={"hazard.file": file})


def test_broken_toml_names_its_line(tmp_path):
    (tmp_path / "study.toml").write_text("seed = 1\n[structure\n")
    with pytest.raises(fastfrag.InputError, match=r"study\.toml: is not valid TOML.*line 2"):
        fastfrag.check(tmp_path / "study.toml")


def test_paths_are_relative_to_the_file_or_to_the_working_folder(tmp_path, monkeypatch):
    (tmp_path / "in").mkdir()
    study = small_study() | {"Motions": {"Records": "set/*.AT2"}}
    del study["motions"]
    write_study(tmp_path / "in" / "study.toml", study)
    monkeypatch.chdir(tmp_path)
    loaded = load_study("in/study.toml", {"hazard.file": "curve.csv"}).study
    assert loaded.motions.records == (str(tmp_path / "in/set/*.AT2"),)
    assert loaded.hazard.file == str(tmp_path / "curve.csv")


def test_a_study_saved_on_windows_in_capitals(tmp_path):
    text = fastfrag.example("braced-cross").replace('bracing = "cross"', 'Bracing = "CROSS"')
    (tmp_path / "study.toml").write_bytes(text.replace("Three", "Zürich").encode("cp1252"))
    loaded = load_study(tmp_path / "study.toml")
    assert loaded.study.structure == load_study("braced-cross").study.structure
    assert loaded.study.title.startswith("Zürich")
    assert "was read as cp1252" in loaded.warnings[0]
