"""The sticks against the compiled solver's shear building, of which they are a simple form."""

import numpy as np
import pytest

import fastfrag
from fastfrag.motions.features import Axis, FeatureSet
from fastfrag.motions.record import Motion
from fastfrag.motions.sticks import Stick, StickResponses
from fastfrag.motions.synthesis.model import PARAMETERS, NearFaultModel
from fastfrag.motions.synthesis.series import synthesise
from fastfrag.motions.synthesis.vertical import expected_spectra, synthesise_vertical
from fastfrag.solvers.analysis import Settings
from fastfrag.solvers.compiled import statics
from fastfrag.solvers.compiled.history import analyse
from fastfrag.solvers.survey import survey_of
from fastfrag.structures.shear import ShearBuilding
from fastfrag.uncertainty.vectors import standard_normals
from fastfrag.units import G

_STIFFNESS = np.array([4e8, 3.5e8, 2.5e8, 1e8])


@pytest.fixture(scope="module")
def frame():
    table = {"storeys": 4, "floor_mass": 3e5, "damping": 0.03, "hardening": 0.05}
    table |= {"stiffness": _STIFFNESS.tolist(), "strength": (0.012 * _STIFFNESS).tolist()}
    return ShearBuilding.parse(table).frame()


@pytest.fixture(scope="module")
def stick(frame):
    survey, curve = survey_of(frame, statics.modes(frame)), statics.pushover(frame)
    (sway,), accelerations = survey.sways, curve.base_shear / survey.effective_mass
    shape, pushover = np.array(sway.shape), np.array([curve.roof_drift, accelerations])
    return Stick.matched(survey.periods[0], sway.damping, np.array(sway.heights), shape, pushover)


def test_a_stick_finds_the_yield_drift_and_the_hardening_of_a_shear_building(frame, stick):
    assert stick.hardening[0] == 0.05
    yield_drift = 0.012 / frame.storey_heights[0]
    found = StickResponses(stick, 0.01).yield_drift
    assert found == pytest.approx(yield_drift, rel=0.07)  # it is matched on a grid, and rounded


@pytest.mark.parametrize("scale", [0.05, 1.0])
def test_a_stick_has_the_demands_of_its_shear_building(frame, stick, scale):
    (made,) = fastfrag.simulate(1, magnitude=7, distance_km=5)
    ground = scale * made.acceleration
    demands = analyse(frame, Motion("made", 0.01, ground), Settings(time_step=0.002)).demands
    drifts, offsets, accelerations = (
        each[0, :, 0]
        for each in StickResponses(stick, 0.01)(ground[None], np.array([[0, ground.size]]))
    )
    storeys = range(1, 5)
    assert drifts == pytest.approx([demands[f"peak_drift_{k}"] for k in storeys], rel=0.1)
    residuals = [demands[f"residual_drift_{k}"] for k in storeys]
    assert abs(offsets) == pytest.approx(residuals, abs=0.1 * drifts.max())
    in_g = [demands[f"floor_acceleration_{k}_g"] for k in storeys]
    assert accelerations / G == pytest.approx(in_g, rel=0.2)


def test_features_stay_finite_when_the_sticks_collapse_and_follow_no_sign(stick):
    ground = 300 * np.random.default_rng(0).standard_normal(20_000)
    features = FeatureSet((Axis(stick.period, 1.0, (), stick),), None, ("peak_drift_2",))
    found = [features.of_motion(Motion("noise", 0.02, sign * ground)) for sign in (1, -1)]
    assert np.isfinite(found).all()
    assert found[0] == pytest.approx(found[1], abs=1e-6)


def test_a_pools_vertical_spectra_are_those_of_its_verticals():
    model, periods = NearFaultModel(), np.geomspace(0.04, 0.4, 8)
    vectors, ratios = standard_normals(0, "sample", range(6), len(PARAMETERS)), []
    for one in (vectors[row : row + 1] for row in range(6)):
        pair = [next(synthesise(model, one, component))[None] for component in (0, 1)]
        spectrum = fastfrag.response_spectrum(synthesise_vertical(model, one), 0.01, periods).psa
        ratios.append(np.log(expected_spectra(model, one, pair, periods)[0] / spectrum))
    assert abs(np.mean(ratios)) < 0.05
    assert np.std(ratios) < 0.15
