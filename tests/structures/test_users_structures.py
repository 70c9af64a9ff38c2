"""Ready types and frames given node by node, against closed forms and independent kernels."""

import numpy as np
import pytest

import fastfrag
from fastfrag.solvers.analysis import Settings
from fastfrag.solvers.compiled import history, statics
from fastfrag.solvers.opensees import history as opensees_history
from fastfrag.structures.shapes import shape_named
from fastfrag.structures.uncertain import uncertain_structure
from fastfrag.study.keys.study import Study
from fastfrag.units import G
from tests.solvers.frames import shaking

SOLVERS = pytest.mark.parametrize("analyse", [history.analyse, opensees_history.analyse])


def frame_of(table):
    return Study.parse(
        {"structure": table, "limit_states": {"a": "peak_drift > 0.01"}}
    ).structure.median.model()


def portal(**changes):
    return {
        "type": "frame",
        "floors": [1, 3],
        "nodes": {
            "1": {"x": 0, "y": 0, "fixed": "all"},
            "2": {"x": "20 ft", "y": 0, "fixed": ["x", "y", "rotation"]},
            "3": {"x": 0, "y": 4, "mass": "50 t"},
            "4": {"x": "20 ft", "y": 4, "mass": "50 t"},
        },
        "materials": {
            "steel": {
                "law": "bilinear",
                "stiffness": "200 GPa",
                "strength": "300 MPa",
                "hardening": 0,
            },
            "rigid": {"law": "elastic", "stiffness": 2e15},
        },
        "sections": {"column": {"shape": "HE 300 B", "material": "steel"}},
        "elements": [
            {"type": "force-beam", "nodes": [1, 3], "section": "column", "geometry": "linear"},
            {
                "type": "force-beam",
                "nodes": [2, 4],
                "section": "column",
                "geometry": "linear",
                "hinge_length": 0.3,
            },
            {
                "type": "elastic-beam",
                "nodes": [3, 4],
                "material": "rigid",
                "area": 0.1,
                "inertia": "1e5 cm4",
            },
        ],
    } | changes


@SOLVERS
def test_the_oscillator_is_that_of_the_inelastic_spectrum(analyse):
    frame = frame_of({"type": "oscillator", "period": 0.8, "strength": "0.15 g", "hardening": 0.05})
    motion = shaking(10)
    demands = analyse(frame, motion, Settings(time_step=0.002)).demands
    ground = np.append(motion.horizontal, np.zeros(800))
    expected = fastfrag.inelastic_spectrum(ground, 0.01, 0.8, strength=0.15 * G, hardening=0.05)
    assert expected.ductility > 1.5
    assert (10 * demands["peak_drift"], demands["ductility"]) == pytest.approx(
        (float(expected.sd), float(expected.ductility)), rel=1e-3
    )


def test_a_uniform_shear_building_has_the_closed_forms_periods_and_strength():
    table = {
        "type": "shear-building",
        "storeys": 5,
        "floor_mass": "100 t",
        "stiffness": "200 kN/mm",
    }
    table |= {"strength": "1000 kN", "hardening": 0}
    frame = frame_of(table | {"p_delta": False})
    omega = 2 * np.sqrt(2e8 / 1e5) * np.sin((2 * np.arange(1, 6) - 1) * np.pi / 22)
    np.testing.assert_allclose(statics.modes(frame).periods, 2 * np.pi / omega, rtol=1e-6)
    leaning = statics.pushover(frame_of(table | {"storeys": 1}), 0.02, 10)
    assert leaning.base_shear[-1] == pytest.approx(1e6 - 1e5 * G * 0.02)


def test_a_portal_frame_has_the_closed_forms_period_and_mechanism():
    """Its columns' own stretch lets the stiff beam turn a little."""
    frame, shape = frame_of(portal()), shape_named("HEB300")
    stiffness = 24 * 200e9 * shape.inertia / 4**3
    assert statics.modes(frame).periods[0] == pytest.approx(
        2 * np.pi * np.sqrt(1e5 / stiffness), rel=0.005
    )
    strength = statics.pushover(frame, 0.05).base_shear.max()
    assert strength == pytest.approx(4 * 300e6 * shape.plastic_modulus / 4, rel=0.02)


def test_a_truss_needs_no_word_on_rotations():
    bar = {"type": "truss", "material": "steel", "area": "10 cm2", "geometry": "linear"}
    nodes = {"1": {"x": 0, "y": 0, "fixed": "pinned"}, "2": {"x": 6, "y": 0, "fixed": "pinned"}}
    nodes["3"] = {"x": 3, "y": 4, "mass": 1e4}
    frame = frame_of(portal(nodes=nodes, elements=[bar | {"nodes": [n, 3]} for n in (1, 2)]))
    assert statics.modes(frame).periods[0] == pytest.approx(
        2 * np.pi * np.sqrt(1e4 / (2 * 2e8 / 5 * 0.36))
    )


def test_a_material_drawn_for_each_member():
    table = portal()
    table["materials"]["steel"]["strength"] = {
        "distribution": "uniform",
        "lower": "250 MPa",
        "upper": "350 MPa",
        "per": "member",
    }
    frame = (
        uncertain_structure(table)
        .realised({"materials.steel.strength": np.array([1e8, 2e8, 3e8])})
        .model()
    )
    assert [column.stations[0].section.material.strength for column in frame.elements[:2]] == [
        1e8,
        2e8,
    ]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"floors": [1, 9]}, "structure.floors: there is no node '9'"),
        ({"floors": [3, 1]}, "each above the last"),
        (
            {"sections": {"colum": {"shape": "HEB300", "material": "steel"}}},
            r"entry 1\).*did you mean 'colum'",
        ),
        ({"sections": {"column": {"depth": 0.3, "material": "steel"}}}, "a depth and a width"),
        (
            {"materials": {"steel": {"law": "bilinear", "stiffness": 1}}},
            "steel.strength: is missing",
        ),
        (
            {"materials": {"steel": {"law": "bilinear", "stiffness": "200 GPa", "strength": 355}}},
            "would yield at a strain of 1.8e-09",
        ),
        (
            {
                "materials": {"hinge": {"law": "elastic", "stiffness": 1e6}},
                "elements": [{"type": "spring", "nodes": [1, 3], "material": "hinge"}],
            },
            "at one place",
        ),
        (
            {"elements": [{"type": "truss", "nodes": [1, 3], "section": "column", "weight": 5}]},
            "weight: does not apply",
        ),
        (
            {"elements": [{"type": "truss", "nodes": [1, 3], "section": "column"}]},
            "nodes.2: no element",
        ),
    ],
)
def test_a_bad_frame(changes, message):
    with pytest.raises(fastfrag.InputError, match=message):
        frame_of(portal(**changes))


def test_a_frame_that_no_solver_can_take_is_bad_input():
    loose, unknown = portal(), portal()
    loose["nodes"]["1"]["fixed"] = loose["nodes"]["2"]["fixed"] = "y"
    unknown["materials"]["steel"] = {"law": "opensees", "name": "Nope", "arguments": [1]}
    unknown["elements"] = [
        {"type": "force-beam", "nodes": [n, n + 2], "section": "column"} for n in (1, 2)
    ]
    for frame, message in ((loose, "is unstable"), (unknown, "Nope.*refused a command")):
        with pytest.raises(fastfrag.InputError, match=message):
            fastfrag.check({"structure": frame, "limit_states": {"a": "peak_drift > 0.01"}})
