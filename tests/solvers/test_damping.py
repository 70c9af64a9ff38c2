"""Damping by region and by mode, and members' masses: against closed forms and between solvers."""

import tomllib
from collections import deque
from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import eigh

import fastfrag
from fastfrag import InputError
from fastfrag.solvers.analysis import Settings, excitation
from fastfrag.solvers.compiled import history as compiled
from fastfrag.solvers.compiled.statics import apply_gravity
from fastfrag.structures.damping import Damping, Rayleigh, Region
from fastfrag.structures.elements import ROTATION, ElasticBeam, Spring, Truss, X, Y
from fastfrag.structures.frame import Frame, Node, Tie
from fastfrag.structures.materials import Bilinear
from fastfrag.structures.uncertain import uncertain_structure
from tests.solvers.frames import FIXED, SLIDING, shaking
from tests.solvers.test_agreement import STEELS, assert_same_response, beam_of, both_ways, portal
from tests.solvers.test_constraints import STIFF_ARMS, jointed_portal

MASSES, STIFFNESSES = np.array([3.0, 2.0, 1.0]), np.array([900.0, 700.0, 400.0])
DRIFTS = np.eye(3) - np.eye(3, k=-1)
STIFFNESS = DRIFTS.T @ np.diag(STIFFNESSES) @ DRIFTS


def stick(damping, member_masses=()):
    """Three storeys of 1 m, whose ends cannot turn, so that each has a stiffness of 12 EI."""
    nodes = [Node(0, 0, FIXED)] + [Node(0, k, SLIDING, (m, 0, 0)) for k, m in enumerate(MASSES, 1)]
    beams = tuple(ElasticBeam((k, k + 1), 1.0, each / 12) for k, each in enumerate(STIFFNESSES))
    return Frame(tuple(nodes), beams, (0, 1, 2, 3), damping=damping, member_masses=member_masses)


def assert_follows_matrices(solver, frame, masses, damping):
    """The trapezoidal rule on the first-order form of M a + C v + K u = -M a_g."""
    motion, settings = shaking(2.0), Settings(tolerance=1e-11, free_vibration=1.0)
    ground = excitation(motion, settings, solver.modes(frame).periods[0])
    rates = np.block([[np.zeros((3, 3)), np.eye(3)], [-STIFFNESS, -damping]])
    rates[3:] /= masses[:, None]
    half, states = ground.step / 2, [np.zeros(6)]
    for both in ground.horizontal[:-1] + ground.horizontal[1:]:
        known = states[-1] + half * (rates @ states[-1] - both * np.repeat([0, 1], 3))
        states.append(np.linalg.solve(np.eye(6) - half * rates, known))
    expected = np.array(states)[:, :3]
    found = solver.analyse(frame, motion, settings, True).histories.displacement[:, 1:]
    np.testing.assert_allclose(found, expected, atol=1e-6 * abs(expected).max())


def test_factors_by_element_and_node_with_masses_on_members(solver):
    regions = (
        Region((0, 1), (1, 2), Rayleigh(0.9, current=0.004)),
        Region((1,), (), Rayleigh()),
        Region((), (2,), Rayleigh(initial=0.5)),
        Region((), (3,), Rayleigh()),
    )
    damping = Damping(factors=Rayleigh(0.5, 0.001, 0.002), regions=regions)
    frame = stick(damping, member_masses=((0, 4.0), (1, 1.0), (2, 0.6)))
    masses = MASSES + np.array([2.0 + 0.5, 0.5 + 0.3, 0.3])
    on_masses = [0.9, 0.0, 0.0] * MASSES + [0.9 * 2.0, 0.5 * 0.3, 0.5 * 0.3]
    on_storeys = DRIFTS.T @ np.diag([0.004, 0.0, 0.003] * STIFFNESSES) @ DRIFTS
    assert_follows_matrices(solver, frame, masses, np.diag(on_masses) + on_storeys)


def test_a_regions_ratio_holds_at_the_frames_two_modes(solver):
    everything = Region((0, 1, 2), (1, 2, 3), ratio=0.08, stiffness="current")
    frame = stick(Damping(0.01, modes=(1, 3), regions=(everything,)))
    low, _, high = np.sqrt(eigh(STIFFNESS, np.diag(MASSES))[0])
    matrix = 0.16 * (low * high * np.diag(MASSES) + STIFFNESS) / (low + high)
    assert_follows_matrices(solver, frame, MASSES, matrix)


@pytest.mark.parametrize("ratios", [(0.05,), (0.02, 0.1), (0.03, 0.0, 0.2)])
def test_modal_damping_gives_each_mode_its_ratio(solver, ratios):
    squares, shapes = eigh(STIFFNESS, np.diag(MASSES))
    modal = 2 * np.pad(ratios, (0, 3 - len(ratios))) * np.sqrt(squares)
    matrix = np.linalg.inv(shapes.T) @ np.diag(modal) @ np.linalg.inv(shapes)
    frame = stick(Damping(factors=Rayleigh(initial=1e-3), modal=ratios))
    assert_follows_matrices(solver, frame, MASSES, matrix + 1e-3 * STIFFNESS)


def test_more_damped_modes_than_the_frame_has_are_refused(solver):
    with pytest.raises(InputError, match="asks for 4 modes, but the model has 3"):
        solver.analyse(stick(Damping(modal=(0.02,) * 4)), shaking(), Settings())


def hinged_portal(damping):
    """Yielding hinges, a yielding brace, offsets, and masses on the members."""
    mass, load = (2e4, 1e4, 0), (0, -2e5, 0)
    nodes = [Node(0, 0, FIXED), Node(6, 0, FIXED)]
    nodes += [Node(x, 3, mass=mass, load=load) for x in (0, 6)] + [Node(0, 3), Node(6, 3)]
    hinge = Bilinear(3e8, 1.5e5, 0.01)
    elements = [ElasticBeam((k, k + 2), 2e9, 4e7, "p-delta") for k in range(2)]
    elements += [ElasticBeam((4, 5), 2e9, 4e7, offsets=((0.3, 0), (-0.3, 0)), load=-1e4)]
    elements += [Spring((2, 4), ROTATION, hinge), Spring((3, 5), ROTATION, hinge)]
    elements += [Truss((0, 3), 4e-4, Bilinear(200e9, 300e6, 0.02), "corotational")]
    ties, masses = (Tie(2, 4, (X, Y)), Tie(3, 5, (X, Y))), ((0, 200.0), (2, 900.0), (5, 50.0))
    return Frame(tuple(nodes), tuple(elements), (0, 2), ties, damping, member_masses=masses)


DAMPINGS = {
    "undamped springs": Damping(0.03, regions=(Region((3, 4, 5), ratio=0.0),)),
    "two stiffnesses": Damping(
        factors=Rayleigh(0.3, 5e-4, 1e-3),
        regions=(
            Region((2, 5), (2,), Rayleigh(1.0, committed=4e-3)),
            Region((3,), (3,), ratio=0.01, stiffness="initial"),
        ),
    ),
    "current in the beams": Damping(
        0.04, stiffness="current", regions=(Region((3, 4, 5), ratio=0),)
    ),
    "current in the hinges too": Damping(0.03, stiffness="current"),
    "modal": Damping(0.002, modal=(0.03, 0.05, 0.02)),
}


@pytest.mark.parametrize("name", DAMPINGS)
def test_the_solvers_agree_on_a_frame_that_yields(name):
    assert assert_same_response(hinged_portal(DAMPINGS[name]), both_ways())["peak_drift"] > 0.01


@pytest.mark.parametrize("kind", ["force", "displacement"])
def test_the_solvers_agree_on_fibre_beams_with_all_kinds_of_damping(kind):
    frame = portal(beam_of(kind, STEELS["menegotto-pinto"], "corotational"), "committed")
    regions = (Region((0,), factors=Rayleigh(1.0, committed=3e-3)),)
    damping = Damping(factors=Rayleigh(0.2, 2e-4, 5e-4, 5e-4), regions=regions, modal=(0.01,))
    masses = (0, 300.0), (2, 800.0)
    assert_same_response(replace(frame, damping=damping, member_masses=masses), both_ways())


def test_the_solvers_agree_on_regions_and_modes_with_rigid_links():
    regions = (Region((3, 4), (8,), ratio=0.0),)
    frame = jointed_portal(damping=Damping(0.03, regions=regions, modal=(0.02, 0.02)))
    assert_same_response(replace(frame, member_masses=((2, 500.0),)), both_ways(), STIFF_ARMS)


def test_undamped_deteriorating_hinges_need_no_halved_steps():
    """Newton's method with cut corrections alone halves dozens of these steps."""
    table = tomllib.loads(fastfrag.example("column-loss-8"))["structure"]
    frame = uncertain_structure(table).median.frame()
    springs = tuple(k for k, each in enumerate(frame.elements) if isinstance(each, Spring))
    frame = replace(frame, damping=replace(frame.damping, regions=(Region(springs, ratio=0.0),)))
    outcome = compiled.analyse(frame, shaking(8.0, 8.0), Settings(free_vibration=1.0), True)
    assert outcome.status == "ok"
    assert outcome.demands["peak_drift"] > 0.015
    assert np.diff(outcome.histories.time) == pytest.approx(0.01)


def test_a_members_mass_is_lumped_in_both_directions(solver):
    nodes = Node(0, 0, FIXED), Node(0, 4)
    frame = Frame(nodes, (ElasticBeam((0, 1), 2e9, 4e7),), (0, 1), member_masses=((0, 500.0),))
    modes = solver.modes(frame)
    assert modes.periods[0] == pytest.approx(2 * np.pi * np.sqrt(1000 * 4**3 / (3 * 4e7)), 1e-6)
    assert modes.vertical_period == pytest.approx(2 * np.pi * np.sqrt(1000 * 4 / 2e9), 1e-3)


def test_links_regions_and_modes_give_the_same_bits_alone_and_in_any_lane():
    tasks = []
    for k in range(11):
        regions = (Region((3, 4), (8,), Rayleigh(0.1 * k, 1e-4 * (k % 2), 1e-4 * (k % 3))),)
        damping = Damping(0.003 * k, regions=regions, modal=(0.002 * k, 0.02))
        frame, motion = jointed_portal(0.2 + 0.03 * k, damping), shaking(1 + k / 9, 8.0, seed=k)
        tasks.append(compiled.Task(k, frame, apply_gravity(frame), motion, Settings()))
    assert len({id(task.gravity.packed.topology) for task in tasks}) == 1
    together = dict(compiled.run_lanes(deque(tasks)))
    for task in tasks:
        assert together[task.key].status == "ok"
        assert together[task.key] == compiled.analyse(task.frame, task.motion, task.settings)
