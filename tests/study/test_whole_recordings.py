"""Studies under two horizontals, whose motions are measured again as the structure gets them."""

from dataclasses import replace

import numpy as np
import pytest

import fastfrag
from fastfrag.solvers.survey import Survey
from fastfrag.study.plan.inputs import read_inputs
from fastfrag.study.run.loading import read_draft
from fastfrag.study.run.planning import planned
from fastfrag.study.session.session import Analysis
from fastfrag.units import G
from tests.motions.samples import SHAKING
from tests.studies import oscillator_study

ANY_ANGLE = {"distribution": "uniform", "lower": 0, "upper": "360 deg"}
SURVEY = Survey([0.5], ["ductility"], horizontals=2)


def plan_of(method, settings=None, survey=SURVEY):
    study = oscillator_study(method=method) | {"stripes": {"levels": [0.2, 0.3], "count": 6}}
    del study["hazard"]
    study["motions"]["count"] = 6
    return planned(read_inputs(read_draft(study, settings).case({})), survey)


def hazard(imt):
    return {"hazard": {"intensity": [0.01, 10], "annual_rate": [1, 1e-6], "imt": imt}}


@pytest.fixture
def records(tmp_path):
    """Recordings whose horizontals are in phase, as 3 to 4, and one that lacks its second."""
    for n in range(1, 8):
        for label, size in (("H1", 0.3 * n), ("H2", 0.4 * n))[: 2 if n < 7 else 1]:
            np.savetxt(tmp_path / f"quake{n}_{label}.txt", size * SHAKING)
    return {"records": str(tmp_path / "*.txt"), "dt": 0.01, "units": "g"}


@pytest.mark.parametrize(
    ("settings", "measure", "warned"),
    [
        ({}, "RotD50 Sa(0.5 s)", ""),
        ({"analysis.intensity": "geomean PGV"}, "geomean PGV", ""),
        (hazard("RotD100 Sa(0.5)"), "RotD100 Sa(0.5 s)", ""),
        (hazard("Sa(0.5)"), "RotD50 Sa(0.5 s)", "does not say how it combines"),
        (hazard("single Sa(0.5)"), "RotD50 Sa(0.5 s)", "give a curve of both horizontals"),
    ],
)
def test_the_measure_is_of_both_horizontals(settings, measure, warned):
    plan, _ = plan_of("cloud", settings)
    assert str(plan.measure) == measure
    assert [warned in warning for warning in plan.warnings] == ([True] if warned else [])


def test_what_needs_another_number_of_horizontals_is_refused():
    for key in ("analysis.intensity", "cloud.rank"):
        with pytest.raises(fastfrag.InputError, match=f"{key}: single PGA is of one horizontal"):
            plan_of("cloud", {key: "single PGA"})
    with pytest.raises(fastfrag.InputError, match=r"motions\.angle: turns .* is shaken by one"):
        plan_of("cloud", {"motions.angle": 30}, replace(SURVEY, horizontals=1))


def test_an_angle_is_in_degrees_unless_it_has_a_unit():
    assert plan_of("cloud", {"motions.angle": "1 rad"})[0].angle == pytest.approx(180 / np.pi)
    with pytest.raises(fastfrag.InputError, match="'30%' is not an angle"):
        plan_of("cloud", {"motions.angle": "30%"})


def test_a_lone_horizontal_is_named_in_the_plan(records, tmp_path):
    plan, method = plan_of("ida", {"motions": records})
    assert method.library.names == [f"quake{n}" for n in range(1, 7)]
    assert any("only one was found: quake7_H1" in warning for warning in plan.warnings)
    (tmp_path / "quake1_H1.txt").unlink()
    with pytest.raises(fastfrag.InputError, match=r"motions\.records: .*quake1_H2.*quake7_H1"):
        plan_of("ida", {"motions": records})


@pytest.mark.parametrize(
    "target",
    [
        None,
        {"motions": "selected", "library": 100, "max_scale": 20},
        {"motions": "artificial", "duration": 8},
    ],
)
def test_the_motions_of_a_stripe_have_its_level_on_the_axes(target):
    settings = {"motions.angle": ANY_ANGLE, "analysis.intensity": "RotD100 Sa(0.5)"}
    if target:
        settings["target"] = {"spectrum": "eurocode-8", "period_range": [0.4, 0.6], **target}
    stripe = plan_of("stripes", settings)[1].stripes[1]
    assert np.unique(stripe.library.columns["angle_deg"]).size == 6
    for row, scale in enumerate(stripe.scales):
        motion = Analysis.of(stripe.library, row, 0.3, None, scale).motion
        both = motion.horizontal, motion.second, motion.dt, 0.5
        found = fastfrag.combined_spectrum(*both, component="RotD100").psa / G
        assert found == pytest.approx(0.3, rel=5e-3)


def test_a_target_is_matched_from_a_fifth_of_the_stiffer_axis_period():
    survey = replace(SURVEY, direction_periods={"x": 0.5, "y": 0.2})
    target = {"spectrum": "eurocode-8", "motions": "selected", "library": 100, "max_scale": 20}
    periods = plan_of("stripes", {"target": target}, survey)[1].stripes[0].target.periods
    assert periods[[0, -1]] == pytest.approx([0.2 * 0.2, 2.5 * 0.5])


def test_a_function_gets_both_horizontals_and_may_still_unpack_its_motion(records, tmp_path):
    def analyse(motion):
        _, _, first, _ = motion
        return {"along_x": abs(first).max(), "along_y": abs(motion.second).max()}

    structure = {"type": "opensees", "function": analyse, "period": 0.5, "length_unit": "cm"}
    study = {
        "structure": structure | {"direction": "both"},
        "motions": records | {"angle": 90},
        "analysis": {"method": "cloud", "intensity": "RotD100 PGA"},
        "limit_states": {"strong": "along_x > 400"},
    }
    results = fastfrag.run(study, tmp_path / "out", workers=1)
    assert "6 recordings, without their verticals, with both horizontals turned by 90°" in (
        results.folder / "report.html"
    ).read_text("utf-8")
    table = results.analyses_frame()
    peaks = 100 * G * table.intensity_g
    np.testing.assert_allclose(table[["along_x", "along_y"]].T, [0.8 * peaks, 0.6 * peaks], 1e-4)
    assert (table.angle_deg == 90).all()
