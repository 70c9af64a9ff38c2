"""The compiled solver against OpenSees, part by part, under cycles far into the plastic range."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from benchmarks.frames_under_test import moment_frame
from fastfrag.solvers.analysis import Settings
from fastfrag.solvers.compiled import history as compiled
from fastfrag.solvers.compiled import statics as compiled_statics
from fastfrag.solvers.opensees import history as opensees
from fastfrag.solvers.opensees import statics as opensees_statics
from fastfrag.structures import elements as parts
from fastfrag.structures.assembly import Assembly
from fastfrag.structures.braced.model import BracedFrame
from fastfrag.structures.frame import Damping, Node
from fastfrag.structures.materials import Bilinear, Elastic, MenegottoPinto, Multilinear
from fastfrag.structures.probes import StrainGauge
from fastfrag.structures.shapes import shape_named
from tests.solvers.frames import FIXED, on_spring, shaking

SETTINGS = Settings(tolerance=1e-10, stop_drift=0.5)
E, FY = 200e9, 345e6
SHAPE = shape_named("W12x65")


def laws(stiffness, strength):
    reach = strength / stiffness
    backbone = ((reach, strength), (3 * reach, 1.3 * strength), (500 * reach, 6 * strength))
    return {
        "elastic": Elastic(stiffness),
        "bilinear": Bilinear(stiffness, strength, 0.03),
        "menegotto-pinto": MenegottoPinto(stiffness, strength, 0.03),
        "multilinear": Multilinear(backbone),
    }


STEELS = laws(E, FY)


def assert_same_response(frame, motion, tolerance=1e-5):
    ours, theirs = (s.analyse(frame, motion, SETTINGS, True) for s in (compiled, opensees))
    assert ours.status == theirs.status == "ok"
    assert list(ours.demands) == list(theirs.demands)
    for name in ("time", "displacement", "acceleration", "strain"):
        a, b = getattr(ours.histories, name), getattr(theirs.histories, name)
        np.testing.assert_allclose(a, b, atol=tolerance * abs(b).max(initial=0), err_msg=name)
    return theirs.demands


@pytest.mark.parametrize("law", STEELS)
def test_each_material_in_a_spring(law):
    demands = assert_same_response(on_spring(laws(160.0, 0.6)[law]), shaking(peak=4.0))
    assert demands["peak_drift"] > 5 * 0.6 / 160


def beam_of(kind, steel, geometry):
    section = SHAPE.fibres(steel)
    if kind == "elastic":
        rigidities = E * SHAPE.area, E * SHAPE.inertia
        return lambda ends, **more: parts.ElasticBeam(ends, *rigidities, geometry, **more)
    interior = parts.elastic_section(E, SHAPE.area, SHAPE.inertia)
    element, stations = {
        "displacement": (parts.DisplacementBeam, parts.gauss(section, 3)),
        "force": (parts.ForceBeam, parts.lobatto(section, 5)),
        "hinges": (parts.ForceBeam, parts.plastic_hinges(section, interior, 0.08, 0.05)),
    }[kind]
    return lambda ends, **more: element(ends, stations, geometry, **more)


def portal(beam, stiffness="committed", offsets=False, gauge=True):
    """A lopsided, loaded portal frame, so that no term can hide behind symmetry."""
    frame = Assembly()
    corners = [Node(0, 0, FIXED)]
    corners += [
        Node(x, y, mass=(2e4, 1e4, 0), load=(1e4, -3e5, 2e4)) for x, y in ((0.3, 3.5), (6, 4))
    ]
    nodes = [frame.node(node) for node in (*corners, Node(6.2, 0, FIXED))]
    arms = {"offsets": ((0.1, 0.2), (-0.15, -0.05))} if offsets else {}
    for ends in pairwise(nodes):
        frame.element(beam(ends, load=-2e4, **arms))
    if gauge:
        frame.gauges.append(StrainGauge("base", 0, 0, SHAPE.depth / 2, FY / E))
    return frame.frame(nodes[:2], Damping(0.04, stiffness=stiffness))


def both_ways(peak=20.0):
    return replace(shaking(3.0, peak), vertical=shaking(3.0, 4.0, seed=1).horizontal)


@pytest.mark.parametrize("offsets", [False, True])
@pytest.mark.parametrize("geometry", ["linear", "p-delta", "corotational"])
@pytest.mark.parametrize("kind", ["elastic", "displacement", "force", "hinges"])
def test_each_beam_in_each_geometry(kind, geometry, offsets):
    frame = portal(
        beam_of(kind, STEELS["bilinear"], geometry), "committed", offsets, kind != "elastic"
    )
    arms = offsets and geometry == "corotational"  # stiff elements in OpenSees, so not quite rigid
    demands = assert_same_response(frame, both_ways(), 3e-3 if arms else 1e-5)
    assert demands.get("brace_strain_ratio", np.inf) > 3


@pytest.mark.parametrize("stiffness", ["committed", "initial"])
@pytest.mark.parametrize("kind", ["displacement", "force"])
@pytest.mark.parametrize("law", STEELS)
def test_each_material_in_fibres(law, kind, stiffness):
    assert_same_response(
        portal(beam_of(kind, STEELS[law], "p-delta"), stiffness), both_ways(), 1e-4
    )


@pytest.mark.parametrize("geometry", ["linear", "corotational"])
@pytest.mark.parametrize("law", STEELS)
def test_trusses_ties_and_springs_in_each_direction(law, geometry):
    frame = Assembly()
    base, far = frame.node(Node(0, 0, FIXED)), frame.node(Node(5, 0, FIXED))
    top = frame.node(Node(2, 3, (False, False, True), (2e4, 1e4, 0), (0, -5e4, 0)))
    rider = frame.node(Node(2, 3, mass=(3e3, 2e3, 500.0), load=(0, 0, 2e3)))
    for foot in (base, far):
        frame.element(parts.Truss((foot, top), 4e-4, STEELS[law], geometry))
    frame.tie(top, rider, parts.X)
    for freedom in (parts.Y, parts.ROTATION):
        frame.element(parts.Spring((top, rider), freedom, laws(1e6, 5e3)[law]))
    assert_same_response(frame.frame([base, top], Damping()), both_ways(8.0))


def test_a_moment_frame():
    demands = assert_same_response(moment_frame(2, 2), shaking(3.0, 15.0))
    assert demands["peak_drift"] > 0.02


@pytest.mark.parametrize(
    "frame",
    [BracedFrame().frame(), BracedFrame(bracing="cross").frame(), moment_frame()],
    ids=["chevron", "cross", "moment"],
)
def test_modes_and_pushover(frame):
    ours, theirs = compiled_statics.modes(frame), opensees_statics.modes(frame)
    np.testing.assert_allclose(ours.periods, theirs.periods, rtol=1e-6)
    ours, theirs = compiled_statics.pushover(frame), opensees_statics.pushover(frame)
    drifts = np.linspace(0, 0.03, 151)
    curves = [np.interp(drifts, p.roof_drift, p.base_shear) for p in (ours, theirs)]
    np.testing.assert_allclose(*curves, rtol=2e-3)
