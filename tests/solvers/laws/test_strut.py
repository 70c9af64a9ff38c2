"""The masonry strut. The reference is OpenSees."""

from dataclasses import replace

import numpy as np
import pytest

from fastfrag.solvers.compiled import statics as compiled_statics
from fastfrag.solvers.opensees import statics as opensees_statics
from fastfrag.structures.elements import Spring
from fastfrag.structures.materials import Elastic, Pinching
from tests.solvers.frames import shaking
from tests.solvers.laws.test_pinching4 import (
    assert_follows_where_opensees_is_sure,
    random_damage,
    random_ratios,
)
from tests.solvers.test_agreement import assert_same_response
from tests.structures.test_struts_and_shear import walled


def test_a_strut_in_random_histories():
    def draw(random, scale):
        strain, strength = scale * 10 ** random.uniform(-4, -2), scale * 10 ** random.uniform(4, 7)
        strains = strain * np.cumprod([1, *random.uniform(1.05, 4, 3)])
        forces = strength * np.cumprod([1, *random.uniform([1, 1, 0.05], [1.5, 1.3, 0.95])])
        ratios, damage = (0.2, 0.1, 0.0), [*[0.0] * 15, 10.0]
        if random.random() < 0.6:
            ratios, damage = tuple(random_ratios(random).tolist()), random_damage(random)
        points = tuple(zip(strains.tolist(), forces.tolist(), strict=True))
        return Pinching(points, ratios, tuple(damage)), strain, strength

    assert_follows_where_opensees_is_sure(draw)


def with_elastic_hinges(frame):
    elements = [
        replace(each, material=Elastic(each.material.stiffness))
        if isinstance(each, Spring)
        else each
        for each in frame.elements
    ]
    return replace(frame, elements=tuple(elements))


@pytest.mark.parametrize("stiffness", ["committed", "initial"])
def test_a_frame_with_walls_has_the_same_periods_and_response_on_both_solvers(stiffness):
    building = walled(bare_bays=[2, 3], shear_failure=False, damping_stiffness=stiffness)
    frame = with_elastic_hinges(building.frame())
    periods = compiled_statics.modes(frame).periods
    assert periods == pytest.approx(opensees_statics.modes(frame).periods, rel=1e-6)
    assert assert_same_response(frame, shaking(seconds=1.5, peak=12.0))["peak_drift"] > 0.005
