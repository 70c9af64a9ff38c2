"""The reference is OpenSees."""

import pytest

from fastfrag.structures.materials import OpenSeesMaterial, Steel01, Steel02
from tests.solvers.laws.histories import assert_follows_opensees
from tests.solvers.laws.tangents import assert_tangent_follows_opensees


def constants(random):
    """The strength, the stiffness and the slope after yield, and then the isotropic hardening."""
    strength, strain = 10 ** random.uniform(0, 9), 10 ** random.uniform(-3, -1)
    slope = random.choice([0.0, random.uniform(-0.01, 0.2)], p=[0.2, 0.8]).item()
    growth = random.uniform([0, 0.5, 0, 0.5], [0.1, 10, 0.1, 10]).tolist()
    return [strength, strength / strain, slope], growth


def corners(random):
    return random.uniform([5, 0.5, 0.05], [30, 0.97, 0.5]).tolist()


def drawn(material):
    return material, material.yield_strain(), material.fy


def steel01(random):
    main, growth = constants(random)
    return drawn(Steel01(*main, *growth))


def steel02(random):
    main, growth = constants(random)
    initial = main[0] * random.choice([0.0, random.uniform(-0.95, 0.95)]).item()
    if initial and random.random() < 0.3:
        growth = [0.0, 1.0, 0.0, 1.0]
    return drawn(Steel02(*main, *corners(random), *growth, initial))


@pytest.mark.parametrize("draw", [steel01, steel02])
def test_random_histories(draw):
    assert_follows_opensees(draw)
    assert_tangent_follows_opensees(draw)


@pytest.mark.parametrize(
    ("name", "rounded", "more", "kernel"),
    [
        ("Steel01", False, [], "bilinear"),
        ("Steel01", False, [0.0, 5.0, 0.0, 5.0], "bilinear"),
        ("Steel02", False, [], "menegotto_pinto"),
        ("Steel02", True, [], "menegotto_pinto"),
        ("Steel02", True, [0.0, 1.0, 0.0, 1.0], "menegotto_pinto"),
    ],
)
def test_without_their_options_they_take_the_faster_kernels(name, rounded, more, kernel):
    def draw(random):
        main, _ = constants(random)
        material = OpenSeesMaterial(name, (*main, *(corners(random) if rounded else []), *more))
        assert material.compiled().kernel == kernel
        return material, main[0] / main[1], main[0]

    assert_follows_opensees(draw, 70)


def test_a_count_of_arguments_that_opensees_refuses_has_no_compiled_form():
    assert OpenSeesMaterial("Steel01", (1.0, 100.0, 0.01, 0.1)).compiled() is None
    assert OpenSeesMaterial("Steel02", (1.0, 100.0, 0.01, 18.0)).compiled() is None
