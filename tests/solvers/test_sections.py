"""Sections and integration rules, against OpenSees and closed forms."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.frames import compiled as run_batch
from fastfrag.solvers.analysis import Settings
from fastfrag.solvers.compiled import statics as compiled_statics
from fastfrag.solvers.compiled.packing import unsupported
from fastfrag.solvers.opensees import statics as opensees_statics
from fastfrag.solvers.opensees.history import analyse
from fastfrag.solvers.opensees.loading import opensees
from fastfrag.structures.custom.model import CustomFrame
from fastfrag.structures.elements import ElasticBeam
from tests.solvers.frames import shaking
from tests.solvers.test_agreement import assert_same_response

MATERIALS = {
    "weak": {"law": "bilinear", "stiffness": "30 GPa", "strength": "9 MPa", "hardening": 0.02},
    "steel": {"law": "menegotto-pinto", "stiffness": "200 GPa", "strength": "400 MPa"},
    "elastic": {"law": "elastic", "stiffness": "30 GPa"},
    "stretch": {"law": "bilinear", "stiffness": "3000 MN", "strength": "190 kN", "hardening": 0.3},
    "bend": {"law": "bilinear", "stiffness": "30 MN*m^2", "strength": "90 kN*m"},
    "plateau": {"law": "elasticpp", "e": "30 MN*m^2", "epsyp": "0.003 rad/m"},
    "slide": {"law": "elasticpp", "e": "200 MN", "epsyp": 2.5e-4},
    "shear": {"law": "bilinear", "stiffness": "200 MN", "strength": "50 kN", "hardening": 0.05},
}
SIZE = {"depth": 0.35, "width": 0.3}
SECTIONS = {
    "parts": {
        "parts": [
            {"material": "weak", "layers": 6, **SIZE},
            {"material": "steel", "fibres": [[0.0, 6e-4]], "centre": 0.14},
            {"material": "steel", "fibres": [[-0.14, 2e-4]]},
        ]
    },
    "elastic": {"material": "elastic", "area": 0.1, "inertia": 1e-3},
    "laws": {"axial": "stretch", "bending": "bend"},
    "uniaxial": {"bending": "bend"},
    "plateau": {"axial": "stretch", "bending": "plateau"},
    "sheared fibres": {"material": "weak", "shear": "shear", **SIZE},
    "sheared laws": {"axial": "stretch", "bending": "bend", "shear": "shear"},
    "sliding": {"material": "elastic", "area": 0.1, "inertia": 1e-3, "shear": "slide"},
}


def portal(member, sections=SECTIONS, materials=MATERIALS):
    """Two columns and a loaded, sloping beam, which all have the keys ``member``."""
    top = {"mass": 2e4, "vertical_mass": 5e3, "weight": 1e5}
    member = {"type": "force-beam", "geometry": "p-delta"} | member
    table = {
        "nodes": {
            "A": {"x": 0, "y": 0, "fixed": "all"},
            "B": {"x": 5, "y": 0, "fixed": "all"},
            "C": {"x": 0, "y": 3, **top},
            "D": {"x": 5, "y": 3.5, **top},
        },
        "floors": ["A", "C"],
        "materials": materials,
        "sections": sections,
        "elements": [
            member | {"nodes": ["A", "C"]},
            member | {"nodes": ["B", "D"]},
            member | {"nodes": ["C", "D"], "weight": 1.2e4},
        ],
    }
    return CustomFrame.parse(table).frame()


ENDS = {"hinge_length": 0.3, "interior": "elastic"}
MEMBERS = [
    {"section": "parts"},
    {"section": "parts", "rule": "legendre", "points": 3},
    {"section": "parts", "rule": "hinge-endpoint", "hinge_length": 0.4, "end_hinge_length": 0.2},
    {"section": "parts", "type": "displacement-beam", "rule": "lobatto", "points": 4},
    {"section": "laws", "rule": "trapezoidal"},
    {"section": "laws", "type": "displacement-beam"},
    {"section": "uniaxial", "end_section": "parts", **ENDS},
    {"section": "sheared fibres"},
    {"section": "sheared laws", "hinge_length": 0.3},
]


@pytest.mark.parametrize("member", MEMBERS, ids=lambda keys: "-".join(map(str, keys.values())))
def test_each_section_in_a_frame_that_yields(member):
    frame = portal(member)
    assert unsupported(frame) is None
    demands = assert_same_response(frame, shaking(2.0, 7.0), 1e-4)
    assert demands["peak_drift"] > 0.008


@pytest.mark.parametrize("section", ["plateau", "sliding"])
def test_a_law_with_a_plateau_is_the_limit_of_one_that_hardens(section):
    """OpenSees cannot invert such a section, so it is given a hardening of 0.001%."""
    member, motion = {"section": section, "end_section": "elastic", **ENDS}, shaking(1.5, 7.0)
    hardening = {
        "plateau": MATERIALS["bend"] | {"hardening": 1e-5},
        "slide": MATERIALS["shear"] | {"hardening": 1e-5},
    }
    ours = run_batch(portal(member), [motion])[0]
    theirs = analyse(portal(member, materials=MATERIALS | hardening), motion, Settings())
    assert ours.status == theirs.status == "ok"
    assert ours.demands["peak_drift"] == pytest.approx(theirs.demands["peak_drift"], rel=0.02)


def test_an_analysis_has_the_same_bits_alone_and_beside_others():
    motions = [shaking(1.5, peak, seed=seed) for seed, peak in enumerate((0.3, 8.0, 4.0))]
    for section in ("parts", "sheared fibres"):
        frame = portal({"section": section})
        alone = [run_batch(frame, [motion])[0].demands for motion in motions]
        assert [outcome.demands for outcome in run_batch(frame, motions)] == alone


@pytest.mark.parametrize("statics", [compiled_statics, opensees_statics])
@pytest.mark.parametrize("keys", [{}, {"hinge_length": 0.2}])
def test_a_cantilever_with_shear_has_timoshenkos_period(statics, keys):
    """The flexibility of its tip is L^3 / (3 E I) + L / (G A)."""
    table = {
        "nodes": {"A": {"x": 0, "y": 0, "fixed": "all"}, "B": {"x": 0, "y": 2, "mass": 1e4}},
        "floors": ["A", "B"],
        "materials": MATERIALS,
        "sections": SECTIONS,
        "elements": [{"type": "force-beam", "nodes": ["A", "B"], "section": "sliding", **keys}],
    }
    period = statics.modes(CustomFrame.parse(table).frame()).periods[0]
    assert period == pytest.approx(2 * np.pi * np.sqrt(1e4 * (8 / 9e7 + 2 / 2e8)), rel=1e-6)


def test_an_elastic_section_makes_an_elastic_beam():
    frame = portal({"section": "elastic"})
    beams = [ElasticBeam(e.nodes, 3e9, 3e7, "p-delta", load=e.load) for e in frame.elements]
    assert portal({"section": "elastic", "type": "elastic-beam"}).elements == tuple(beams)
    found, exact = (compiled_statics.modes(f) for f in (frame, replace(frame, elements=beams)))
    assert found.periods == pytest.approx(exact.periods, rel=1e-6)


@pytest.mark.parametrize(
    ("keys", "rule"),
    [
        *[
            ({"rule": name.lower(), "points": count}, (name, 1, 1, count))
            for name in ("Lobatto", "Legendre", "Trapezoidal")
            for count in (3, 4, 7, 10)
        ],
        *[
            (
                {"rule": key, "hinge_length": 0.3, "end_hinge_length": 0.2},
                (name, 1, 1, 0.3, 1, 0.2, 1),
            )
            for key, name in (("hinge-radau", "HingeRadau"), ("hinge-endpoint", "HingeEndpoint"))
        ],
    ],
)
def test_each_rule_has_the_points_and_weights_of_opensees(keys, rule):
    ops = opensees()
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 3.0)
    ops.geomTransf("Linear", 1)
    ops.section("Elastic", 1, 1.0, 1.0, 1.0)
    ops.beamIntegration(*rule)
    ops.element("forceBeamColumn", 1, 1, 2, 1, 1)
    stations = portal({"section": "elastic", **keys}).elements[0].stations
    points, weights = (ops.eleResponse(1, f"integration{name}") for name in ("Points", "Weights"))
    assert [3 * station.position for station in stations] == pytest.approx(points, abs=1e-8)
    assert [3 * station.weight for station in stations] == pytest.approx(weights, abs=1e-8)


@pytest.mark.parametrize(
    "member",
    [
        {"type": "force-beam", "section": "parts"},
        {"type": "force-beam", "section": "one law"},
        {"type": "force-beam", "section": "sheared laws"},
        {"type": "displacement-beam", "section": "one law", "rule": "lobatto"},
    ],
    ids=lambda keys: "-".join(keys.values()),
)
def test_a_frame_that_yields_under_gravity_has_the_periods_of_opensees(member):
    sections = SECTIONS | {"one law": {"material": "weak", **SIZE}}
    light = portal(member, sections)
    nodes = [replace(node, load=tuple(5 * x for x in node.load)) for node in light.nodes]
    heavy = replace(light, nodes=tuple(nodes))
    found, expected = (s.modes(heavy).periods for s in (compiled_statics, opensees_statics))
    assert found == pytest.approx(expected, rel=1e-5)


def test_a_tie_that_yields_under_its_own_weight_lengthens_the_period(monkeypatch):
    """On its slope of unloading the tie would give 0.187 s.

    OpenSees gives 0.363 s with 5 to 200 steps of gravity. With four it ends in another state.
    """
    monkeypatch.setattr(opensees_statics, "GRAVITY_STEPS", 20)
    table = {
        "nodes": {
            "foot": {"x": 0, "y": 0, "fixed": "all"},
            "top": {"x": 0, "y": 3, "mass": 2e4},
            "anchor": {"x": 4, "y": 0, "fixed": "all"},
        },
        "floors": ["foot", "top"],
        "materials": {
            "post": {"law": "elastic", "stiffness": 2e11},
            "steel": {"law": "bilinear", "stiffness": 2e11, "strength": 6e7},
        },
        "sections": {"post": {"material": "post", "area": 5e-4, "inertia": 2e-4}},
        "elements": [
            {"type": "elastic-beam", "nodes": ["foot", "top"], "section": "post"},
            {"type": "force-beam", "nodes": ["anchor", "top"], "section": "tie", "weight": 1e4},
        ],
    }
    table["sections"]["tie"] = {"material": "steel", "depth": 0.15, "width": 0.01}
    frame = CustomFrame.parse(table).frame()
    found, expected = (s.modes(frame).periods[0] for s in (compiled_statics, opensees_statics))
    assert found == pytest.approx(expected, rel=1e-5)
    assert found == pytest.approx(0.363, abs=5e-4)


@pytest.mark.parametrize("law", ["concrete01", "concrete02"])
@pytest.mark.parametrize("keys", [{}, {"hinge_length": 0.3, "interior": "own"}])
def test_concrete_that_crushes_converges_and_agrees_with_opensees(law, keys):
    materials = {
        "cover": {"law": law, "fpc": 25e6, "epsc0": 0.002, "fpcu": 2e6, "epscu": 0.004},
        "core": {"law": law, "fpc": 28e6, "epsc0": 0.0025, "fpcu": 5e6, "epscu": 0.008},
        "bars": {"law": "bilinear", "stiffness": 2e11, "strength": 4e8, "hardening": 0.005},
    }
    section = {"material": "cover", "core": "core", "steel": "bars", "cover": 0.04}
    section |= {"width": 0.25, "depth": 0.25, "bottom": 1.2e-3, "top": 6e-4}
    frame = portal({"section": "own", **keys}, {"own": section}, materials)
    nodes = [replace(node, load=tuple(4 * x for x in node.load)) for node in frame.nodes]
    frame = replace(frame, nodes=tuple(nodes))
    motions = [shaking(3.0, 2 + 1.2 * seed, seed=seed) for seed in range(12)]
    ours = run_batch(frame, motions)
    assert {outcome.status for outcome in ours} == {"ok", "collapsed"}
    assert run_batch(frame, motions[9:10])[0].demands == ours[9].demands
    drift = analyse(frame, motions[1], Settings()).demands["peak_drift"]
    assert drift > 0.04
    assert ours[1].demands["peak_drift"] == pytest.approx(drift, rel=2e-3)
