from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import argrelmax

from fastfrag.motions.record import Motion
from fastfrag.solvers.analysis import Settings
from fastfrag.structures.braced.model import BracedFrame
from fastfrag.structures.shapes import shape_named
from fastfrag.units import G
from tests.solvers.frames import shaking


@pytest.mark.parametrize(("bracing", "period"), [("chevron", 0.708), ("cross", 0.720)])
def test_first_periods_are_those_of_sonwani_et_al(solver, bracing, period):
    periods = solver.modes(BracedFrame(bracing=bracing).frame()).periods
    assert periods.size == 3
    assert periods[0] == pytest.approx(period, rel=0.03)


@pytest.mark.parametrize("stiffness", ["committed", "initial"])
@pytest.mark.parametrize("bracing", ["chevron", "cross"])
def test_free_decay_shows_the_damping_asked_for(solver, bracing, stiffness):
    frame = BracedFrame(bracing=bracing, damping=0.03, damping_stiffness=stiffness).frame()
    kick = Motion("kick", 0.01, 0.1 * np.hanning(40))
    roof = solver.analyse(frame, kick, Settings(), True).histories.displacement[:, -1]
    swing = roof - roof[0]
    peaks = swing[argrelmax(swing)[0]]
    decrement = np.log(peaks[-7] / peaks[-1]) / 6
    assert decrement / (2 * np.pi) == pytest.approx(0.03, rel=0.02)


def test_one_iteration_is_a_failure_to_converge_and_not_a_collapse(solver):
    outcome = solver.analyse(
        BracedFrame().frame(),
        Motion("sine", 0.01, 0.05 * G * np.sin(np.arange(200) / 10)),
        Settings(max_iterations=1),
    )
    assert outcome.status == "not_converged"
    assert outcome.demands["peak_drift"] < 0.002
    assert "residual_drift" not in outcome.demands


def test_a_brace_buckles_at_the_load_of_a_cambered_strut(solver):
    """Between first yield by Perry's formula and Euler's load, to which the beam adds a little."""
    members = {"braces": "HSS5x5x3/8", "beams": "W10x30", "columns": "W14x90"}
    building = BracedFrame(
        storeys=1, floor_mass=1e5, gravity_share=0, shear_tab_strength=1e-4, **members
    )
    tube = shape_named("HSS5x5x3/8")
    storey = building.storey_list()[0]
    euler = np.pi**2 * 200e9 * tube.inertia / storey.brace_length**2
    squash = 345e6 * tube.area
    bow = 0.001 * storey.brace_length * tube.depth / 2 * tube.area / tube.inertia
    half = (squash + (1 + bow) * euler) / 2
    perry = half - np.sqrt(half**2 - squash * euler)
    shear = solver.pushover(building.frame(), 0.01, 200).base_shear
    assert perry < shear.max() / (2 * storey.cosine) < 1.05 * euler < squash
    assert shear[-1] < 0.9 * shear.max()


def test_strong_shaking_buckles_the_lower_braces_and_leaves_the_top_ones_elastic(solver):
    frame = BracedFrame().frame()
    pulse = Motion("pulse", 0.01, 4.5 * np.sin(np.linspace(0, 3 * np.pi, 180)))
    outcome = solver.analyse(frame, pulse, Settings(), True)
    strain = outcome.histories.strain
    bending = abs(strain[..., 0] - strain[..., 1]).max(axis=0)
    assert outcome.demands["peak_drift"] > 0.03
    assert bending[:4].min() > 10 * 345e6 / 200e9
    assert abs(strain[:, 4:]).max() < 345e6 / 200e9

    # Fracture is a demand only.
    gauges = tuple(replace(g, limit=g.limit / 100) for g in frame.instruments.gauges)
    brittle = replace(frame, instruments=replace(frame.instruments, gauges=gauges))
    again = solver.analyse(brittle, pulse, Settings())
    assert again.status == outcome.status == "ok"
    assert again.demands["peak_drift"] == outcome.demands["peak_drift"]
    assert again.demands["brace_strain_ratio"] > 10


def test_the_graded_brace_gives_the_strain_of_sixteen_equal_elements(solver):
    motion = shaking(3.0, 8.0)
    coarse, fine = (
        solver.analyse(BracedFrame(storeys=1, brace_elements=n).frame(), motion, Settings()).demands
        for n in (8, 16)
    )
    assert fine["brace_strain_ratio"] > 0.3
    assert coarse["brace_strain_ratio"] == pytest.approx(fine["brace_strain_ratio"], rel=0.05)
