"""Chained ties, ties to supports and rigid links: against closed forms, and between the solvers."""

from dataclasses import replace

import numpy as np
import pytest

from fastfrag.solvers.analysis import Settings
from fastfrag.solvers.compiled import history as compiled
from fastfrag.solvers.opensees import history as opensees
from fastfrag.solvers.opensees import stepping
from fastfrag.solvers.opensees.loading import opensees as load_opensees
from fastfrag.structures.elements import ROTATION, ElasticBeam, Spring, X, Y
from fastfrag.structures.frame import Damping, Frame, Node, RigidLink, Tie
from fastfrag.structures.materials import Bilinear
from tests.solvers.frames import FIXED, shaking
from tests.solvers.test_agreement import SETTINGS, assert_same_response, both_ways

EA, EI, HEIGHT, MASS = 2e9, 4e7, 3.0, 2e4
ALL = X, Y, ROTATION
#: The tolerance where OpenSees has stiff elements for the arms that the compiled solver has rigid.
STIFF_ARMS = 1e-4


def cantilevers(count, ties=(), links=()):
    """Columns side by side; node 2 k is a foot and node 2 k + 1 its top."""
    nodes = []
    for k in range(count):
        nodes += [Node(k, 0, FIXED), Node(k, HEIGHT, mass=((k + 1) * MASS, 0, 0))]
    columns = [ElasticBeam((2 * k, 2 * k + 1), EA, EI) for k in range(count)]
    return Frame(tuple(nodes), tuple(columns), (0, 2 * count - 1), tuple(ties), links=tuple(links))


def period(mass, stiffness):
    return pytest.approx(2 * np.pi * np.sqrt(mass / stiffness), rel=1e-6)


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0), (1, 2, 0)])
def test_a_chain_of_ties_in_any_order_moves_as_one(solver, order):
    chain = [Tie(2 * k + 1, 2 * k + 3, (X,)) for k in order]
    assert solver.modes(cantilevers(4, chain)).periods[0] == period(10 * MASS, 12 * EI / HEIGHT**3)


def test_a_bar_link_ties_both_translations_and_leaves_the_rotation(solver):
    frame = cantilevers(2, links=[RigidLink(1, 3, "bar")])
    assert solver.modes(frame).periods[0] == period(3 * MASS, 6 * EI / HEIGHT**3)


@pytest.mark.parametrize("fixed", [(False, False, False), (True, False, False)])
@pytest.mark.parametrize("arm", [0.0, 1.0])
def test_a_column_whose_foot_follows_a_support_is_a_cantilever(solver, fixed, arm):
    nodes = Node(0, 0, FIXED), Node(0, 0), Node(0, 0, fixed), Node(0, HEIGHT)
    nodes += (Node(0, HEIGHT + arm, mass=(MASS, 0, 0)),)
    ties, links = (Tie(1, 2, ALL), Tie(0, 1, ALL)), (RigidLink(3, 4),)
    frame = Frame(nodes, (ElasticBeam((2, 3), EA, EI),), (0, 4), ties, links=links)
    # The tip's deflection under a force at the end of the arm, by virtual work.
    stiffness = EI / (HEIGHT**3 / 3 + arm * HEIGHT**2 + arm**2 * HEIGHT)
    modes, pushover = solver.modes(frame), solver.pushover(frame, steps=3)
    assert modes.periods[0] == period(MASS, stiffness)
    assert modes.effective_mass == pytest.approx(MASS)
    assert pushover.base_shear[-1] == pytest.approx(stiffness * 0.03 * (HEIGHT + arm))


def test_a_rigid_body_on_a_rotational_spring_has_one_mode(solver):
    """Its inertia is the sum of m r^2, although five of its freedoms have mass."""
    nodes = Node(0, 0, FIXED), Node(0, 0, mass=(0, 0, 7.0))
    nodes += Node(1, 2, mass=(3.0, 3.0, 0)), Node(-2, 4, mass=(5.0, 5.0, 0))
    spring = Spring((0, 1), ROTATION, Bilinear(9e3, 1e9, 0.1))
    links = RigidLink(2, 3), RigidLink(1, 2)
    frame = Frame(nodes, (spring,), (0, 2, 3), (Tie(0, 1, (X, Y)),), links=links)
    assert solver.modes(frame).periods.tolist() == [period(7 + 3 * 5 + 5 * 20, 9e3)]


def jointed_portal(reach=0.4, damping=None):
    """Rigid joints, a beam between hinges at their faces, and a mass on an arm above one joint."""
    mass, load = (MASS, MASS / 2, 0), (0, -1e5, 0)
    nodes = [Node(0, 0, FIXED), Node(6, 0, FIXED), Node(0, 3, mass=mass), Node(6, 3, mass=mass)]
    nodes += [Node(reach, 3), Node(6 - reach, 3), Node(reach, 3), Node(6 - reach, 3, load=load)]
    nodes += [Node(1, 4.5, mass=(MASS, MASS, 900.0), load=load)]
    hinge = Bilinear(3e8, 1.5e5, 0.01)
    elements = [ElasticBeam((k, k + 2), EA, EI, "p-delta") for k in range(2)]
    elements += [ElasticBeam((6, 7), EA, EI, load=-1e4)]
    elements += [Spring((4, 6), ROTATION, hinge), Spring((5, 7), ROTATION, hinge)]
    ties = Tie(4, 6, (X, Y)), Tie(5, 7, (X, Y))
    links = RigidLink(4, 8), RigidLink(2, 4), RigidLink(3, 5)
    damping = damping or Damping()
    return Frame(tuple(nodes), tuple(elements), (0, 2, 8), ties, damping, links=links)


def test_the_solvers_agree_on_hinges_that_are_tied_to_rigid_links():
    assert assert_same_response(jointed_portal(), both_ways(), STIFF_ARMS)["peak_drift"] > 0.01


@pytest.mark.parametrize("kind", ["beam", "bar"])
def test_a_link_and_a_members_mass_mean_what_opensees_own_commands_do(solver, kind):
    """With one link and no chain, OpenSees's Transformation handler is right."""
    frame = cantilevers(2, links=[RigidLink(1, 3, kind)])
    ops = load_opensees()
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1)
    for tag, node in enumerate(frame.nodes, 1):
        ops.node(tag, float(node.x), float(node.y), "-mass", *map(float, node.mass))
    for foot in (1, 3):
        ops.fix(foot, 1, 1, 1)
        ops.element("elasticBeamColumn", foot, foot, foot + 1, EA, 1.0, EI, 1, "-mass", 4e3)
    ops.rigidLink(kind, 2, 4)
    ops.constraints("Transformation")
    expected = period(1.0, ops.eigen("-fullGenLapack", 1)[0])
    assert solver.modes(replace(frame, member_masses=((0, 4e3), (1, 4e3)))).periods[0] == expected


def test_opensees_keeps_its_links_through_failed_steps(monkeypatch):
    """A step that fails first, and is then taken again, must leave the result as it was."""
    frame, motion = jointed_portal(), shaking(1.0, 20.0)
    expected = opensees.analyse(frame, motion, SETTINGS).demands

    def fail_first(ops, attempt, size, halvings):
        ops.test("NormDispIncr", 1e-300, 1)
        if 0.1 < ops.getTime() < 0.9:
            assert attempt(size) != 0
        ops.test("NormDispIncr", SETTINGS.tolerance, SETTINGS.max_iterations)
        return stepping.advance(ops, attempt, size, halvings)

    monkeypatch.setattr(opensees, "advance", fail_first)
    assert opensees.analyse(frame, motion, SETTINGS).demands == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_random_chains_of_links_act_as_offsets(seed):
    """A beam's rigid offsets are the same arms, in code that shares nothing with the links'."""
    rng = np.random.default_rng(seed)
    arms = rng.uniform(-0.4, 0.4, (2, 3, 2))
    nodes = [Node(0, 0, FIXED), Node(6, 0, FIXED)]
    nodes += [Node(x, 3, mass=(MASS, MASS, 500.0)) for x in (0, 6)]
    columns = [ElasticBeam((k, k + 2), EA, EI, "p-delta") for k in range(2)]
    beam = ElasticBeam((2, 3), EA, EI, offsets=tuple(map(tuple, arms[:, -1])), load=-2e4)
    with_offsets = Frame(tuple(nodes), (*columns, beam), (0, 2))
    links = []
    for joint in (2, 3):
        for k, (x, y) in enumerate(arms[joint - 2]):
            links.append(RigidLink(len(nodes) - 1 if k else joint, len(nodes)))
            nodes.append(Node(nodes[joint].x + x, 3 + y))
    beam = replace(beam, nodes=(6, 9), offsets=((0, 0), (0, 0)))
    shuffled = tuple(links[k] for k in rng.permutation(6))
    with_links = Frame(tuple(nodes), (*columns, beam), (0, 2), links=shuffled)
    ours, expected = (
        compiled.analyse(f, both_ways(), Settings()) for f in (with_links, with_offsets)
    )
    assert ours.demands == pytest.approx(expected.demands, rel=1e-6, abs=1e-9)
