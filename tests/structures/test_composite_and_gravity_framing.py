"""Composite beams and gravity framing. The references are plastic and elastic hand calculations."""

import numpy as np
import pytest

import fastfrag
from fastfrag.solvers.compiled import history, statics
from fastfrag.solvers.instruments import stresses
from fastfrag.structures.materials import Backbone, Deteriorating
from fastfrag.structures.shapes import shape_named
from tests.solvers.frames import shaking
from tests.solvers.laws.histories import random_history
from tests.solvers.test_agreement import SETTINGS, assert_same_response
from tests.structures.test_moment_frames import portal

BEAM = shape_named("W21x57")
PLASTIC = BEAM.plastic_modulus * 345e6
FRAMING = {"columns": "W14x398", "column_counts": 30, "beams": "W21x57", "beam_count": 3}


def on_pins(**keys):
    """A portal 4 m high whose sway only its beam resists."""
    usual = {"columns": "I900x900x90x90mm", "beams": "W21x57", "base": "pinned", "storey_height": 4}
    usual |= {"plasticity": "deteriorating", "panel_zones": "none", "geometry": "linear"}
    return portal(**usual | keys)


def shear(building, drifts):
    curve = statics.pushover(building.frame(), 0.03, 300)
    return np.interp(drifts, curve.roof_drift, curve.base_shear)


def test_a_slab_stiffens_a_beam_by_40_percent():
    """The beam, 6 m long, adds h^2 L / (12 E I) to the portal's flexibility."""
    bare, composite = (0.004 / shear(on_pins(composite_beams=x), 0.001) for x in (False, True))
    of_beam = 4**2 * 6 / (12 * 200e9 * BEAM.inertia)
    assert bare - composite == pytest.approx(of_beam * (1 - 1 / 1.4), rel=1e-3)


@pytest.mark.parametrize(
    ("connection", "cap"), [("pinned-right", 1.35 * 1.3), ("pinned-left", 1.25 * 1.05)]
)
def test_a_sway_to_the_right_makes_a_beams_left_end_sag_and_its_right_end_hog(connection, cap):
    curve = statics.pushover(on_pins(composite_beams=True, connections=connection).frame(), 0.1)
    assert 4 * curve.base_shear.max() == pytest.approx(cap * 1.17 * PLASTIC, rel=0.005)


@pytest.mark.parametrize("seed", range(5))
def test_a_mirrored_hinge_answers_a_mirrored_history_in_mirror(seed):
    sides = Backbone(130, 1.3, 0.04, 0.2, 0.3, 0.3, 1.15), Backbone(100, 1.05, 0.02, 0.1, 0.2, 0.2)
    hinge = Deteriorating(1e4, *sides, (1.0, 0.9, 0.8))
    strains = 0.01 * random_history(np.random.default_rng(seed))[:, None]
    mirrored = -stresses(hinge.mirrored(), -strains)
    np.testing.assert_allclose(mirrored, stresses(hinge, strains), atol=1e-6)


@pytest.mark.parametrize(
    ("composite", "drift", "shares"),
    [(False, 0.0255, 0.09 + 0.09), (True, 0.004, 2 * 0.0875 / 1.05), (True, 0.025, 0.35 + 0.224)],
)
def test_stiff_gravity_columns_add_the_moments_of_their_shear_tabs(composite, drift, shares):
    framed = on_pins(gravity_framing=FRAMING | {"composite": composite})
    added = shear(framed, drift) - shear(on_pins(), drift)
    assert 4 * added == pytest.approx(3 * shares * 1.1 * PLASTIC, rel=0.01)


def test_both_solvers_agree_on_a_frame_with_both():
    framing = FRAMING | {"columns": "W14x90 weak", "column_counts": 3, "composite": True}
    keys = {"storeys": 2, "columns": "W24x103", "composite_beams": True, "floor_mass": 1e5}
    frame, motion = on_pins(**keys, gravity_framing=framing).frame(), shaking(2.0, 9.0)
    assert history.analyse(frame, motion, SETTINGS).demands["peak_drift"] > 0.02
    assert_same_response(frame, motion, 1e-3)


def test_keys_that_do_not_fit_are_named():
    with pytest.raises(fastfrag.InputError, match="column_counts: needs one entry for each"):
        on_pins(
            gravity_framing=FRAMING | {"columns": ["W14x90", "W14x68"], "column_counts": [1, 2]}
        )
    on_pins(gravity_framing=FRAMING | {"columns": [["W14x90", "W14x68"]], "column_counts": [1, 2]})
    with pytest.raises(fastfrag.InputError, match=r"gravity_framing\.beams"):
        on_pins(gravity_framing=FRAMING | {"beams": ["W21x57"] * 2})
    assert "composite_beams" in on_pins(plasticity="hinges", composite_beams=True).warnings()[0]
