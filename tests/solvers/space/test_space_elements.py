"""Each element in space on the compiled solver, against OpenSees driven by a plain loop."""

from collections import deque

import numpy as np
import pytest

from fastfrag.solvers.analysis import Settings
from fastfrag.solvers.compiled import history, statics
from fastfrag.solvers.compiled.packing import unsupported
from fastfrag.solvers.opensees.loading import opensees
from fastfrag.solvers.opensees.materials import define
from fastfrag.structures.elements import gauss, lobatto
from fastfrag.structures.elements.sections import ResultantSection, ShearedSection
from fastfrag.structures.materials import Bilinear, Elastic
from fastfrag.structures.materials.concrete import Concrete02
from fastfrag.structures.materials.steel import Steel02
from fastfrag.structures.materials.viscous import Viscous
from fastfrag.structures.space.bars import SpaceLink, SpaceSpring, SpaceTruss
from fastfrag.structures.space.beams import SpaceDisplacementBeam, SpaceElasticBeam, SpaceForceBeam
from fastfrag.structures.space.sections import (
    BiaxialSection,
    Rigidities,
    UncoupledSection,
    elastic_section,
)
from tests.solvers.space.buildings import box, rectangle, reinforced, shaking, spaced

SETTINGS = Settings(free_vibration=0.5, tolerance=1e-10)
RIGIDITIES = Rigidities(3e9, 2e7, 1.2e7, 8e6)
SKEW, UP = (1.0, 0.4, 0.0), (0.0, 0.0, 1.0)
STEEL = Bilinear(200e9, 300e6, 0.03)
OF_STEEL = BiaxialSection((rectangle(STEEL, 0.12, 0.16),), 4e6)
OF_CONCRETE = reinforced(
    Concrete02(-30e6, -0.002, -15e6, -0.02, 0.1, 2e6, 5e8),
    Steel02(420e6, 200e9, 0.02, 18, 0.925, 0.15),
    0.35,
    0.45,
)
HINGED = UncoupledSection(
    ShearedSection(ResultantSection(Bilinear(2e7, 8e4, 0.05), Elastic(3e9)), Elastic(2e8)),
    ShearedSection(
        ResultantSection(Bilinear(1e7, 6e4, 0.05), Bilinear(8e6, 2e3, 0.1)), Elastic(1e8)
    ),
)
SWAYING = {"geometry": "p-delta", "load": (-900.0, 300.0, -500.0)}
ARMS = {"offsets": ((0.05, 0.0, 0.2), (0.0, -0.04, -0.25))}


def elastic(nodes, **keys):
    return [SpaceElasticBeam(nodes, SKEW, RIGIDITIES, **keys)]


def girder(nodes):
    return [SpaceElasticBeam(nodes, UP, RIGIDITIES, load=(0.0, 0.0, -1e4))]


def brace(nodes):
    """From a column's foot to the head of the next."""
    return nodes[0], nodes[1] // 5 * 5 + (nodes[1] + 1) % 5 % 4


def hinged_fibres(nodes):
    ends, inner = (spaced(lobatto(None, 4), x) for x in (OF_STEEL, elastic_section(RIGIDITIES)))
    return [SpaceForceBeam(nodes, SKEW, (ends[0], *inner[1:3], ends[3]), **SWAYING)]


COLUMNS = {
    "elastic": lambda n: elastic(n, **SWAYING, **ARMS),
    "steel-force": lambda n: [
        SpaceForceBeam(n, SKEW, spaced(lobatto(None, 4), OF_STEEL), **SWAYING, **ARMS)
    ],
    "concrete-force": lambda n: [
        SpaceForceBeam(n, SKEW, spaced(lobatto(None, 3), OF_CONCRETE), **SWAYING)
    ],
    "concrete-displacement": lambda n: [
        SpaceDisplacementBeam(n, SKEW, spaced(gauss(None, 3), OF_CONCRETE), **SWAYING)
    ],
    "hinged-fibres": hinged_fibres,
    "uncoupled-force": lambda n: [
        SpaceForceBeam(n, SKEW, spaced(lobatto(None, 4), HINGED), **SWAYING)
    ],
    "uncoupled-displacement": lambda n: [
        SpaceDisplacementBeam(n, SKEW, spaced(gauss(None, 3), HINGED), **SWAYING)
    ],
    "truss": lambda n: [*elastic(n), SpaceTruss(brace(n), 3e-4, STEEL)],
    "corotational-truss": lambda n: [
        *elastic(n),
        SpaceTruss(brace(n), 3e-4, STEEL, "corotational"),
    ],
    "dashpot": lambda n: [*elastic(n), SpaceTruss(brace(n), 1.0, Viscous(4e5, 1.0))],
    "springs": lambda n: (
        elastic(n)
        + [SpaceSpring(n, k, Bilinear(2e6 * (k + 1), 5e3, 0.05), (1, 2, 0.5), UP) for k in range(6)]
    ),
    "links": lambda n: (
        elastic(n)
        + [SpaceLink(n, k, Bilinear(2e6 * (k + 1), 5e3, 0.05), UP, SKEW, 0.3) for k in range(6)]
    ),
}


def in_opensees(frame, motion, steps):
    """The floors' displacements along both axes and their rotations, at each step."""
    ops, tags = opensees(), {}
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for tag, node in enumerate(frame.nodes, 1):
        ops.node(tag, *node.place)
        ops.fix(tag, *map(int, node.fixed))
        ops.mass(tag, *map(float, node.mass))
        ops.load(tag, *map(float, node.load))
    for body in frame.bodies:
        ops.rigidDiaphragm(3, body.leader + 1, body.follower + 1)
    for tag, element in enumerate(frame.elements, 1):
        define(ops, tag, element, tags)
        if any(load := getattr(element, "load", ())):
            ops.eleLoad("-ele", tag, "-type", "-beamUniform", load[1], load[2], load[0])

    def set_up(kind, *integrator):
        ops.wipeAnalysis()
        ops.constraints("Transformation")
        ops.numberer("RCM")
        ops.system("BandGeneral")
        ops.test("NormDispIncr", 1e-10, 200)
        ops.algorithm("KrylovNewton")
        ops.integrator(*integrator)
        ops.analysis(kind)

    set_up("Static", "LoadControl", 0.25)
    assert ops.analyze(4) == 0
    ops.loadConst("-time", 0.0)
    ops.rayleigh(frame.damping.factors.mass, 0.0, 0.0, frame.damping.factors.committed)
    for axis, values in enumerate((motion.horizontal, motion.second, motion.vertical), 1):
        ops.timeSeries("Path", 1 + axis, "-dt", motion.dt, "-values", *values, 0.0)
        ops.pattern("UniformExcitation", 1 + axis, axis, "-accel", 1 + axis)
    set_up("Transient", "Newmark", 0.5, 0.25)
    rows = []
    for _ in range(steps):
        assert ops.analyze(1, motion.dt) == 0
        rows.append([[ops.nodeDisp(floor + 1, k) for floor in frame.floors] for k in (1, 2, 6)])
    return np.transpose(rows, (1, 0, 2))


@pytest.mark.parametrize("name", COLUMNS)
def test_a_box_sways_and_twists_as_in_opensees(name):
    frame, motion = box(COLUMNS[name], girder, storeys=2), shaking(5.0)
    assert unsupported(frame) is None
    outcome = history.analyse(frame, motion, SETTINGS, histories=True)
    run, steps = outcome.histories, motion.horizontal.size
    assert outcome.status == "ok"
    assert outcome.demands["peak_drift"] > 0.004
    ours = run.displacement, run.second_displacement, run.rotation
    for found, expected in zip(ours, in_opensees(frame, motion, steps), strict=True):
        assert found[1 : steps + 1] == pytest.approx(expected, abs=1e-4 * abs(expected).max())


@pytest.mark.parametrize("name", ["concrete-force", "uncoupled-force"])
def test_an_analysis_has_the_same_bits_alone_and_in_any_lane(name):
    frame = box(COLUMNS[name], girder)
    gravity, motions = (
        statics.apply_gravity(frame),
        [shaking(1 + k, 0.5 + k / 10) for k in range(11)],
    )
    tasks = deque(history.Task(k, frame, gravity, x, SETTINGS) for k, x in enumerate(motions))
    together = dict(history.run_lanes(tasks))
    for k in (3, 10):
        assert together[k] == history.analyse(frame, motions[k], SETTINGS)
