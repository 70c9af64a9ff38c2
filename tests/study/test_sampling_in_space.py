"""The sampled methods, for a building that is shaken along both its axes."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import fastfrag
from fastfrag.errors import InputError
from fastfrag.motions.features import Axis, FeatureSet
from fastfrag.motions.intensity import Measure
from fastfrag.motions.synthesis.model import PARAMETERS
from fastfrag.motions.synthesis.series import synthesise
from fastfrag.results import Repeat
from fastfrag.solvers.analysis import Pushover
from fastfrag.solvers.modes import SpaceMode
from fastfrag.solvers.survey import Survey
from fastfrag.study.keys.tables import MotionsTable
from fastfrag.study.methods.sampled.problem import Subject, _feature_setup, _measured
from fastfrag.study.plan.library import synthetic_library
from fastfrag.study.run.cross_check import _in_drifts
from fastfrag.study.session.session import Session
from fastfrag.uncertainty.chains import ChainVectors, Lineage
from fastfrag.uncertainty.vectors import standard_normals
from fastfrag.units import G
from tests.structures.test_frames_in_space import HEIGHT, MASS, STRONG, WEAK, E, cantilever, period

ANY_ANGLE = {"distribution": "uniform", "lower": 0, "upper": 180}


@pytest.mark.parametrize("angle", [35, ANY_ANGLE])
def test_the_features_are_of_the_motions_that_each_axis_is_given(angle):
    """The elastic ones are the response spectra of the analysed motions, also down a chain."""
    motions = MotionsTable.parse({"magnitude": 6, "distance_km": 4, "scale": 2, "angle": angle})
    survey = Survey([0.9], [], horizontals=2, direction_periods={"x": 0.5, "y": 0.9})
    plan = SimpleNamespace(
        study=SimpleNamespace(motions=motions),
        survey=survey,
        measure=Measure.named("RotD100 Sa(0.7)"),
        angle=motions.angle,
    )
    chain = Lineage(np.array([-1, 0, 1, -1]), np.array([0, 0.8, 0.8, 0]))
    drawn = standard_normals(5, "sample", range(4), len(PARAMETERS))
    vectors = ChainVectors(**vars(drawn), lineage=chain)
    axes = FeatureSet((Axis(0.5, 1.0), Axis(0.9, 1.0)))
    described = _measured((_feature_setup(Subject(plan, axes)), vectors))
    library = synthetic_library(plan, vectors)
    for row, features in enumerate(described.features):
        motion = library.motion(row)
        pair, (larger, first, second) = (
            (motion.horizontal, motion.second),
            np.split(features, [16, 8 + features.size // 2]),
        )
        for ground, lowest, own in zip(pair, (0.5, 0.9), (first, second), strict=True):
            periods = lowest * np.geomspace(0.25, 6, 16)[:10]
            spectrum = fastfrag.response_spectrum(ground, motion.dt, periods)
            assert np.exp(own[16:26]) == pytest.approx(spectrum.sd, rel=0.02)
        assert larger == pytest.approx(np.maximum(first, second)[:16])
        both = fastfrag.combined_spectrum(*pair, motion.dt, [0.7, 0.9], component="RotD100")
        assert described.measures[row, :2] == pytest.approx(both.psa / G, rel=0.02)


def test_a_cross_check_sees_a_difference_in_the_milder_direction():
    demands = {
        "peak_drift": (0.02, 0.02),
        "peak_drift_x": (0.02, 0.02),
        "peak_drift_y": (4e-3, 5e-3),
    }
    repeat = Repeat(
        sample=0, motion="", statuses=("ok", "ok"), demands=demands, same_limit_states=True
    )
    assert _in_drifts(repeat) == pytest.approx(0.2)


def test_each_axis_has_its_own_strength():
    """It is the peak base shear over the effective mass of that axis's dominant mode."""
    shares = {"x": {"x": 0.8, "z": 0.1}, "z": {"x": 0.1, "z": 0.5}}
    modes = [SpaceMode(1.0, axis, own) for axis, own in shares.items()]
    survey = Survey([1.0], [], effective_mass=800.0, horizontals=2, modes=modes)
    plan = SimpleNamespace(
        survey=survey, study=SimpleNamespace(structure=SimpleNamespace(median=None))
    )
    drifts = np.array([0.0, 0.01])
    pushover = Pushover(drifts, 16e4 * drifts, "x", Pushover(drifts, 30e4 * drifts, "z"))
    session = Session(plan, 0, None, lambda: pushover, None, None, None)
    assert (session.strength_g, session.second_strength_g) == pytest.approx((2 / G, 6 / G))


def elastic_cantilever(**analysis):
    return {
        "structure": cantilever(type="elastic-beam"),
        "motions": {"magnitude": 5.2, "distance_km": 8, "angle": 30, "time_step": 0.02},
        "analysis": {"time_step": 0.004, **analysis},
        "limit_states": {"cracked": "peak_drift_y_1 > 0.004"},
    }


def test_monte_carlo_shakes_each_axis_by_its_share_of_both_components(tmp_path):
    """The cantilever is an oscillator along each axis, so its drifts are spectral displacements."""
    study = elastic_cantilever(method="monte-carlo", budget=8)
    study["structure"]["damping_factors"] = {"mass": 2.0}
    results = fastfrag.run(study, tmp_path, workers=1)
    table, model = pd.read_csv(tmp_path / "analyses.csv"), MotionsTable.parse(study["motions"])
    vectors = standard_normals(0, table.motion[0].rpartition("-")[0], range(8), len(PARAMETERS))
    pairs = zip(*(synthesise(model, vectors, component) for component in (0, 1)), strict=True)
    for row, (normal, parallel) in enumerate(pairs):
        turned = np.array([[3**0.5, -1], [1, 3**0.5]]) / 2 @ [normal, parallel]
        for axis, inertia, ground in zip("xy", (STRONG, WEAK), turned, strict=True):
            own = period(MASS, 3 * E * inertia / HEIGHT**3)
            steps = np.interp(np.arange(5 * ground.size) / 5, np.arange(ground.size), ground)
            (sd,) = fastfrag.response_spectrum(steps, 0.004, [own], own / (2 * np.pi)).sd
            assert table[f"peak_drift_{axis}"][row] == pytest.approx(sd / HEIGHT, rel=0.02)
        (both,) = fastfrag.combined_spectrum(normal, parallel, 0.02, [round(own, 3)]).psa
        assert table.intensity_g[row] == pytest.approx(both / G)
    assert results.limit_states["cracked"].probability.value == np.mean(table.peak_drift_y > 0.004)


@pytest.mark.parametrize(
    ("demand", "hint"),
    [("corner_drift_x", "corner_drifts = true"), ("peak_drift_z", "second horizontal axis")],
)
def test_a_demand_that_is_not_given_is_refused_with_its_cause(demand, hint):
    study = elastic_cantilever() | {"limit_states": {"bent": f"{demand} > 0.01"}}
    with pytest.raises(InputError, match=hint):
        fastfrag.check(study)
