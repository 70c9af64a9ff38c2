"""Every solver against textbook solutions."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from fastfrag import SolverError, response_spectrum
from fastfrag.motions.record import Motion
from fastfrag.solvers.analysis import Settings
from fastfrag.structures.elements import (
    DisplacementBeam,
    ElasticBeam,
    ForceBeam,
    Truss,
    gauss,
    lobatto,
)
from fastfrag.structures.frame import Damping, Frame, Node
from fastfrag.structures.materials import Bilinear, Elastic
from fastfrag.structures.probes import Instruments, StrainGauge
from fastfrag.structures.shapes import shape_named
from fastfrag.units import G
from tests.solvers.frames import FIXED, oscillator, shaking

E, FY, HEIGHT, MASS = 200e9, 345e6, 4.0, 20e3
SHAPE = shape_named("W14x90")
EI, EA = E * SHAPE.inertia, E * SHAPE.area
SECTION = SHAPE.fibres(Bilinear(E, FY, 1e-5))
BEAMS = {
    "elastic": lambda ends, geometry: ElasticBeam(ends, EA, EI, geometry),
    "displacement": lambda ends, geometry: DisplacementBeam(ends, gauss(SECTION, 2), geometry),
    "force": lambda ends, geometry: ForceBeam(ends, lobatto(SECTION, 5), geometry),
}


def cantilever(kind, geometry="linear", parts=1, load=0.0):
    nodes = [Node(0, 0, FIXED)] + [Node(0, HEIGHT * k / parts) for k in range(1, parts + 1)]
    nodes[-1] = replace(nodes[-1], mass=(MASS, MASS, 0), load=(0, -load, 0))
    elements = [BEAMS[kind](ends, geometry) for ends in pairwise(range(parts + 1))]
    return Frame(tuple(nodes), tuple(elements), (0, parts))


@pytest.mark.parametrize("kind", BEAMS)
def test_a_cantilevers_period(solver, kind):
    modes = solver.modes(cantilever(kind))
    assert modes.periods == pytest.approx([2 * np.pi * np.sqrt(MASS * HEIGHT**3 / (3 * EI))], 1e-5)
    assert modes.effective_mass == pytest.approx(MASS)


@pytest.mark.parametrize("geometry", ["p-delta", "corotational"])
def test_a_cantilever_buckles_at_eulers_load(solver, geometry):
    euler = np.pi**2 * EI / (2 * HEIGHT) ** 2
    k = np.sqrt(0.5 * euler / EI)
    stiffness = 0.5 * euler * k / (np.tan(k * HEIGHT) - k * HEIGHT)
    half = solver.modes(cantilever("elastic", geometry, 16, 0.5 * euler)).periods[0]
    assert half == pytest.approx(2 * np.pi * np.sqrt(MASS / stiffness), rel=4e-3)
    assert solver.modes(cantilever("elastic", geometry, 16, 0.99 * euler)).periods[0] > 5 * half
    with pytest.raises(SolverError, match="unstable under its gravity load"):
        solver.modes(cantilever("elastic", geometry, 16, 1.01 * euler))


def test_a_pushed_cantilever_reaches_its_plastic_moment(solver):
    pushover = solver.pushover(cantilever("force"))
    assert pushover.base_shear[1] == pytest.approx(
        3 * EI / HEIGHT**2 * pushover.roof_drift[1], 1e-4
    )
    assert pushover.base_shear[-1] == pytest.approx(FY * SHAPE.plastic_modulus / HEIGHT, rel=1e-3)
    assert pushover.roof_drift[-1] == pytest.approx(0.03)


@pytest.mark.parametrize("stiffness", ["committed", "initial"])
def test_an_elastic_oscillator_follows_the_exact_solution(solver, stiffness):
    motion = shaking()
    frame = replace(oscillator(0.8), damping=Damping(0.05, stiffness=stiffness))
    outcome = solver.analyse(frame, motion, Settings(time_step=0.002, stop_drift=0.5), True)
    exact = response_spectrum(motion.horizontal, 0.01, 0.8, histories=True, true_spectra=True)
    ours = outcome.histories.displacement[:2500:5, 1]
    np.testing.assert_allclose(ours, exact.displacement, atol=1e-3 * exact.sd)
    assert outcome.demands["peak_drift"] == pytest.approx(exact.sd, rel=2e-3)
    assert outcome.demands["floor_acceleration_1_g"] == pytest.approx(exact.sa / G, rel=2e-3)
    assert outcome.demands["residual_drift"] < 8e-3 * exact.sd


def test_a_kicked_elastoplastic_oscillator_peaks_in_the_free_vibration(solver):
    """Its kinetic energy goes into the spring, and it then swings about its plastic offset."""
    kick, strength, stiffness = Motion("kick", 0.001, np.array([0, 200.0, 0])), 0.5, 4 * np.pi**2
    outcome = solver.analyse(oscillator(1.0, 0.0, strength), kick, Settings(), True)
    peak = 0.5 * 0.2**2 / strength + 0.5 * strength / stiffness
    assert outcome.demands["peak_drift"] == pytest.approx(peak, rel=1e-3)
    assert outcome.demands["residual_drift"] == pytest.approx(peak - strength / stiffness, rel=1e-3)
    assert outcome.histories.time[-1] >= 10.0


def test_energy_is_balanced(solver):
    """The ground's work on an undamped oscillator is its kinetic, strain and plastic energy."""
    motion, strength, stiffness = shaking(dt=0.002), 0.6, 4 * np.pi**2
    run = solver.analyse(oscillator(1.0, 0.0, strength), motion, Settings(stop_drift=0.5), True)
    u, force = run.histories.displacement[:, 1], -run.histories.acceleration[:, 1]
    ground = run.histories.acceleration[:, 0]
    assert abs(force).max() == pytest.approx(strength, rel=1e-5)
    velocity = np.trapezoid(-force - ground, run.histories.time)
    plastic = strength * abs(np.diff(u - force / stiffness)).sum()
    stored = 0.5 * velocity**2 + 0.5 * force[-1] ** 2 / stiffness
    assert plastic > 3 * stored
    assert -np.trapezoid(ground, u) == pytest.approx(plastic + stored, rel=1e-3)


def test_a_peak_in_the_last_step_is_found_and_an_early_stop_leaves_no_residual(solver):
    push = Motion("push", 0.01, np.full(300, 5.0))
    outcome = solver.analyse(oscillator(1.0, 0.05, 1.0), push, Settings(), True)
    assert outcome.status == "collapsed"
    last, before = abs(outcome.histories.displacement[[-1, -2], 1])
    assert before < 0.1 <= last == outcome.demands["peak_drift"]
    assert "residual_drift" not in outcome.demands


def test_a_rigid_frames_floor_acceleration_is_the_pga(solver):
    nodes = Node(0, 0, FIXED), Node(0, 1, mass=(1.0, 0, 0))
    frame = Frame(nodes, (ElasticBeam((0, 1), 1e8, 1e8),), (0, 1))
    demands = solver.analyse(frame, shaking(2.0), Settings(tolerance=1e-12)).demands
    assert demands["floor_acceleration_0_g"] == pytest.approx(3.0 / G, rel=1e-12)
    assert demands["floor_acceleration_1_g"] == pytest.approx(3.0 / G, rel=1e-4)


def test_vertical_motion_strains_a_column_as_the_oscillator_says(solver):
    frame = cantilever("displacement", load=MASS * G)
    frame = replace(frame, instruments=Instruments((StrainGauge("base", 0, 0, 0.1, 1e-4),)))
    period = 2 * np.pi * np.sqrt(MASS * HEIGHT / EA)
    first = solver.modes(frame).periods[0]
    frame = replace(frame, damping=Damping(0.05, (1.0, period / first)))
    up = shaking(1.0, dt=0.001).horizontal
    outcome = solver.analyse(
        frame, Motion("up", 0.001, 0 * up, up), Settings(tolerance=1e-12), True
    )
    exact = response_spectrum(up, 0.001, period, histories=True).displacement / HEIGHT
    strain = outcome.histories.strain[:1000, 0, 0]
    np.testing.assert_allclose(strain + MASS * G / EA, exact, atol=2e-3 * abs(exact).max())
    assert outcome.demands["brace_strain_ratio"] == pytest.approx(np.ptp(exact) / 1e-4, rel=2e-3)


@pytest.mark.parametrize("geometry", ["linear", "corotational"])
def test_a_truss_takes_the_damping_asked_for(solver, geometry):
    nodes = Node(0, 0, FIXED), Node(1, 1, (False, True, True), mass=(1.0, 0, 0))
    bar = Truss((0, 1), 1.0, Elastic(2**1.5 * 4 * np.pi**2), geometry)
    frame = Frame(nodes, (bar,), (0, 1), damping=Damping(0.05, (1.0, 2.0)))
    motion = shaking(peak=0.01)
    exact = response_spectrum(motion.horizontal, 0.01, 1.0).sd
    peak = solver.analyse(frame, motion, Settings(tolerance=1e-10)).demands["peak_drift"]
    assert peak == pytest.approx(exact, rel=5e-3)
