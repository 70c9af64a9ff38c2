"""A hinge that breaks as it unloads leaves a step with no equilibrium, which must be passed."""

import numpy as np
import pytest

from fastfrag.motions.record import Motion
from fastfrag.solvers.analysis import Settings
from fastfrag.solvers.compiled.history import analyse
from fastfrag.structures.scripts.translation import translate
from tests.solvers.tapes.taping import model_of


def column_on_a_hinge(ops, on_stiffness):
    """The hinge has little energy for unloading, and a soft spring beside it holds the column."""
    backbone = 0.05, 0.2, 0.4, 1e5, 1.1, 0.3
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1)
    ops.uniaxialMaterial("IMKBilin", 1, 1e8, *backbone, *backbone, 50.0, 50.0, 0.02, *[1.0] * 5)
    ops.uniaxialMaterial("Elastic", 2, 5e6)
    for node, height in enumerate([0.0, 0.0, 3.0], 1):
        ops.node(node, 0.0, height)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 1, 1, 0)
    ops.mass(3, 2e4, 0.0, 0.0)
    for law in (1, 2):
        ops.element("zeroLength", law, 1, 2, "-mat", law, "-dir", 3)
    ops.element("elasticBeamColumn", 3, 2, 3, 0.01, 2e11, 2e-4, 1)
    ops.rayleigh(0.5, 0.0, on_stiffness, 0.0)
    return [1, 3]


@pytest.mark.parametrize("on_stiffness", [0.0, 0.002])
def test_a_broken_hinge_leaves_the_period_of_the_spring_beside_it(on_stiffness):
    """The period is the closed form for a cantilever on a rotational spring, with a tip mass."""
    model = model_of(column_on_a_hinge, 3.0, 1.0, damping=None, on_stiffness=on_stiffness)
    motion = Motion("cycles", 0.01, 4.0 * np.sin(2 * np.pi * np.arange(300) / 60))
    outcome = analyse(translate(model).frame, motion, Settings(free_vibration=20.0), True)
    assert outcome.status == "ok"
    free = outcome.histories.time > 3.0
    time, sway = outcome.histories.time[free], outcome.histories.displacement[free, 1]
    crossings = time[1:][sway[1:] * sway[:-1] < 0]
    period = 2 * np.pi * np.sqrt(2e4 * (3.0**3 / (3 * 2e11 * 2e-4) + 3.0**2 / 5e6))
    assert 2 * np.diff(crossings).mean() == pytest.approx(period, rel=0.005)
