"""A study's intensities are checked against the public functions, and its rates in closed form."""

import html

import numpy as np
import pytest

import fastfrag
from tests.motions.samples import at2
from tests.risk.hazard.hazard_samples import usgs_dynamic_json
from tests.studies import small_study


def cloud(intensity, **hazard):
    study = small_study(method="cloud", intensity=intensity)
    study["motions"]["count"] = 8
    study["hazard"] = {"intensity": [0.01, 10], "annual_rate": [1, 1e-6], **hazard}
    if intensity is None:
        del study["analysis"]["intensity"]
    return study


def report(results):
    return html.unescape((results.folder / "report.html").read_text("utf-8"))


def test_a_velocity_as_the_measure_under_a_curve_in_cm_s(tmp_path):
    study = cloud("PGV", units="cm/s")
    results = fastfrag.run(study, tmp_path)
    suite = fastfrag.simulate(
        8, seed=3, **{k: v for k, v in study["motions"].items() if k != "count"}
    )
    expected = [fastfrag.intensity_measures(m.acceleration, m.dt)["PGV"] for m in suite]
    np.testing.assert_allclose(results.analyses_frame().intensity_m_s, expected, rtol=1e-9)
    state = results.limit_states["slight"]
    rate = 1e-4 * (100 * state.median.value) ** -2 * np.exp(2 * state.beta.value**2)
    assert state.annual_rate.value == pytest.approx(rate)
    assert "Median PGV, m/s" in report(results)


def test_modal_periods_are_filled_in():
    study = cloud("INp(T1, 1.5T1)")
    checked = fastfrag.check(study)
    first = checked.periods_s[0]
    assert checked.intensity == f"INp({round(first, 3)}, {round(1.5 * first, 3)} s)"
    with pytest.raises(fastfrag.InputError, match=r"analysis\.intensity: Sa\(T9\) needs a period"):
        fastfrag.check(cloud("Sa(T9)"))


def test_a_curve_in_rotd50_beside_a_fragility_of_one_component(tmp_path):
    mixed = fastfrag.run(cloud("Sa(0.5)", imt="RotD50 Sa(0.5)"), tmp_path)
    assert any("biases the annual rates" in warning for warning in mixed.warnings)
    assert "that shakes the frame. The hazard curve's is RotD50" in report(mixed)
    single = mixed.analyses_frame().intensity_g

    same = fastfrag.run(cloud(None, imt="RotD50 Sa(0.5)"), tmp_path)
    assert (same.intensity, same.analyses.reused) == ("RotD50 Sa(0.5 s)", 8)
    assert not any("biases" in warning for warning in same.warnings)
    assert "all horizontal directions. The hazard curve's is the same" in report(same)
    ratios = same.analyses_frame().intensity_g / single
    assert 0.7 < ratios.min() < 1 < ratios.max()  # RotD50 is at least 0.707 of either component


def test_the_pool_and_the_analyses_share_a_measure_of_two_components(tmp_path):
    """The fragility is fitted on the pool's intensities, and must part the analysed motions."""
    study = small_study(method="surrogate", budget=100, pool=800, intensity="geomean Arias")
    del study["hazard"]
    results = fastfrag.run(study, tmp_path)
    table, median = results.analyses_frame(), results.limit_states["slight"].median.value
    reached = table.peak_drift > 0.003
    assert table.intensity_m_s[~reached].median() < median < table.intensity_m_s[reached].median()


def test_records_from_an_archive_are_processed_paired_and_named_as_text(tmp_path):
    folder = tmp_path / "records"
    folder.mkdir()
    motions = list(fastfrag.simulate(9, magnitude=5.5, distance_km=5, time_step=0.01))
    for index, motion in enumerate(motions):
        title = f"Quake, 1/1/2000, Station {index // 2}, {90 * (index % 2)}"
        text = at2(" ".join(map(str, motion.acceleration)), motion.acceleration.size, title, "M/S2")
        (folder / f"=<img src=x>{index}.AT2").write_text(text)
    steps = {"baseline": "linear", "band_pass": [0.2, 20], "scale": 2}
    study = cloud("geomean PGA")
    study["motions"] = {"records": str(folder), **steps}
    results = fastfrag.run(study, tmp_path / "out")
    peaks = [abs(c.acceleration).max() for c in fastfrag.read_records(folder, **steps).components]
    expected = np.repeat(np.sqrt(np.prod(np.reshape(peaks[:8], (4, 2)), axis=1)), 2) / 9.80665
    table, page = results.analyses_frame(), (tmp_path / "out/report.html").read_text("utf-8")
    np.testing.assert_allclose(table.intensity_g, expected, rtol=1e-9)
    assert table.motion[0] == "'=<img src=x>0"
    assert "only one was found: =&lt;img src=x&gt;8" in page
    assert "<img src=x>" not in page
    assert (
        "linear baseline removed, filtered below 0.2 Hz, filtered above 20 Hz, scaled by 2" in page
    )


def test_the_study_picks_its_curve_among_a_files_measures(tmp_path):
    settings = {"hazard.file": usgs_dynamic_json(tmp_path / "hazard.json")}
    assert fastfrag.check("braced-cloud", settings=settings).intensity == "Sa(1.0 s)"
    settings |= {"hazard.imt": "Sa(T1)", "analysis.intensity": "Sa(T1)"}
    with pytest.raises(fastfrag.InputError, match=r"has no curves in Sa\(0.717 s\); the choices"):
        fastfrag.check("braced-cloud", settings=settings)
