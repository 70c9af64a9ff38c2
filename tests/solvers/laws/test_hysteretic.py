"""The reference is OpenSees."""

import numpy as np
import pytest

from fastfrag.errors import InputError
from fastfrag.structures.materials import Hysteretic, OpenSeesMaterial
from tests.solvers.frames import on_spring, shaking
from tests.solvers.laws.histories import assert_follows_opensees
from tests.solvers.test_agreement import assert_same_response


def random_side(random, strain, strength, points):
    """Stress and strain in turn. A branch may stiffen, be level, soften or end without strength."""
    strains = strain * np.cumprod([random.uniform(0.5, 2), *random.uniform(1.1, 6, points - 1)])
    stresses = [strength * random.uniform(0.5, 1.5)]
    for _ in range(points - 1):
        factors = [0.0, 1.0, random.uniform(0.05, 1), random.uniform(1, 1.5), random.uniform(1, 4)]
        stresses.append(stresses[-1] * random.choice(factors, p=[0.15, 0.1, 0.3, 0.35, 0.1]))
    return np.column_stack([stresses, strains]).ravel()


def draw(random):
    strain, strength = 10 ** random.uniform(-3, -1), 10 ** random.uniform(0, 8)
    points = random.choice([2, 3, 3])
    positive, negative = (random_side(random, strain, strength, points) for _ in range(2))
    if random.random() < 0.3:
        negative = positive
    pinching = [random.choice([0.0, 1.0, random.random()], p=[0.1, 0.2, 0.7]) for _ in range(2)]
    damage = random.uniform(0, [0.05, 0.5, 1.0]) * random.integers(0, 2, 3)
    arguments = np.concatenate([positive, -negative, pinching, damage[: random.choice([2, 3, 3])]])
    return OpenSeesMaterial("Hysteretic", tuple(arguments.tolist())), strain, strength


def test_random_histories():
    assert_follows_opensees(draw)


def test_an_oscillator_whose_damping_follows_the_tangent():
    side = np.array([0.6, 0.004, 0.8, 0.012, 0.3, 0.06])
    law = Hysteretic(*side.tolist(), *(-0.9 * side).tolist(), 0.6, 0.3, 0.005, 0.02, 0.3)
    assert assert_same_response(on_spring(law), shaking(peak=4.0))["peak_drift"] > 0.012


def test_keys_mirror_the_positive_side_and_may_leave_out_the_third_point():
    given = {
        "s1p": 2.0,
        "e1p": 0.1,
        "s2p": 3.0,
        "e2p": 0.5,
        "s2n": -1.0,
        "pinchx": 0.8,
        "pinchy": 0.2,
    }
    constants = dict.fromkeys(Hysteretic.Keys.model_fields) | given
    constants |= {"damage1": 0.0, "damage2": 0.0, "beta": 0.0}
    arguments = 2.0, 0.1, 3.0, 0.5, -2.0, -0.1, -1.0, -0.5, 0.8, 0.2, 0.0, 0.0
    assert Hysteretic.from_keys(**constants) == Hysteretic.from_arguments(arguments)
    for wrong, message in [
        ({"s3p": 1.0}, "both s3p and e3p"),
        ({"e2n": -0.05}, "negative side .* beyond the one before"),
        ({"s1p": 0.0}, "first point's force"),
    ]:
        with pytest.raises(InputError, match=message):
            Hysteretic.from_keys(**constants | wrong)


def test_a_backbone_that_crosses_zero_stress_is_left_to_opensees():
    arguments = 2.0, 0.1, -1.0, 0.5, -2.0, -0.1, -1.0, -0.5, 0.8, 0.2, 0.0, 0.0
    assert OpenSeesMaterial("Hysteretic", arguments).compiled() is None
