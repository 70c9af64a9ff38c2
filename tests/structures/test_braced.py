import tomllib
from dataclasses import replace

import pytest

import fastfrag
from fastfrag.structures.braced.fracture import fracture_strain_range
from fastfrag.structures.braced.model import BracedFrame
from fastfrag.structures.frame import Tie
from fastfrag.structures.shapes import Shape, shape_named


@pytest.mark.parametrize("name", ["braced-chevron", "braced-cross"])
def test_the_examples_name_the_sections_that_the_design_chooses(name):
    named = BracedFrame.parse(tomllib.loads(fastfrag.example(name))["structure"])
    assert named.frame() == BracedFrame(bracing=named.bracing).frame()


@pytest.mark.parametrize("bracing", ["chevron", "cross"])
@pytest.mark.parametrize("storeys", [1, 2, 5])
def test_any_height_is_sized_to_pass(bracing, storeys):
    building = BracedFrame(bracing=bracing, storeys=storeys)
    zippers = storeys - 1 if bracing == "chevron" else 0
    assert len(building.schedule()) == 3 * storeys + zippers
    assert max(member.utilisation for member in building.schedule()) <= 1
    assert len(building.frame().instruments.gauges) == 2 * storeys


def test_a_braces_check_is_the_hand_calculation():
    """V = 0.1 * 14,463.5 kN over 2 cos(40.9 degrees) is 957 kN. AISC's curve, with the table's
    A = 11.6 in2 and r = 2.63 in, gives Fcr = 189.2 MPa and a design strength of 1,274 kN."""
    brace = next(member for member in BracedFrame().schedule() if member.role == "brace")
    assert (brace.section, brace.storey) == ("HSS7x7x1/2", 1)
    assert brace.utilisation == pytest.approx(957 / 1274, rel=0.01)


def test_sens_fracture_limit():
    """Computed from the published formula for slendernesses 14 and 60, and E / Fy = 580."""
    tube = Shape("HSS", 0.14, 0.14, 0.01, 0.01, 0.02)
    limit = fracture_strain_range("sen", tube, 60 * tube.least_radius, 580)
    assert limit == pytest.approx(0.043, abs=6e-4)


@pytest.mark.parametrize("model", ["hsiao", "sen"])
def test_thin_walls_fracture_sooner(model):
    thin, thick = (shape_named(f"HSS8x8x{wall}") for wall in ("1/4", "5/8"))
    limits = [fracture_strain_range(model, tube, 6.0, 580) for tube in (thin, thick)]
    assert limits[0] < limits[1]


def test_a_frame_that_a_solver_would_misread_is_refused():
    frame = BracedFrame().frame()
    back = Tie(frame.ties[0].follower, frame.ties[0].leader, frame.ties[0].freedoms)
    with pytest.raises(fastfrag.InputError, match="in a circle"):
        replace(frame, ties=(*frame.ties, back))
    with pytest.raises(fastfrag.InputError, match="node 9999, which does not exist"):
        replace(frame, floors=(0, 9999))
