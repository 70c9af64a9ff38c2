"""The elastic laws, the gap, linear hardening and the flag. The reference is OpenSees."""

import numpy as np
import pytest

from fastfrag.structures.materials import (
    ENT,
    Bimodular,
    ElasticMultiLinear,
    ElasticPPGap,
    Hardening,
    OpenSeesMaterial,
    SelfCentering,
)
from tests.solvers.laws.histories import assert_follows_opensees
from tests.solvers.laws.tangents import (
    assert_tangent_follows_opensees,
    compiled_response,
    opensees_response,
)


def either(random, special, low, high):
    return special if random.random() < 0.3 else random.uniform(low, high)


def bimodular(random, stiffness, strain):
    return Bimodular(stiffness, 0.0, stiffness * either(random, 0.0, -0.5, 3))


def no_tension(random, stiffness, strain):
    return ENT(stiffness)


def multilinear(random, stiffness, strain):
    count = random.integers(2, 12)
    strains = strain * (np.cumsum(random.uniform(0.2, 3, count)) - random.uniform(0, 2 * count))
    stresses = stiffness * strain * random.standard_normal(count)
    return ElasticMultiLinear(tuple(strains.tolist()), tuple(stresses.tolist()))


def gap(random, stiffness, strain):
    strain *= random.choice([-1, 1]).item()
    width, hardening = strain * either(random, 0.0, 0, 4), either(random, 0.0, 0, 0.6)
    return ElasticPPGap(stiffness, stiffness * strain, width, hardening, random.random() < 0.5)


def hardening(random, stiffness, strain):
    moduli = stiffness * either(random, 0.0, 0, 0.1), stiffness * either(random, 0.0, -0.05, 0.3)
    return Hardening(stiffness, stiffness * strain, *moduli)


def flag(random, stiffness, strain):
    second, height = stiffness * either(random, 0.0, 0, 0.3), either(random, 1.0, 0, 1)
    fuse = [strain * either(random, 0.0, 1.1, 20) for _ in range(2)]
    return SelfCentering(stiffness, second, stiffness * strain, height, *fuse, random.random())


@pytest.mark.parametrize("law", [bimodular, no_tension, multilinear, gap, hardening, flag])
def test_random_histories(law):
    def draw(random):
        stiffness, strain = 10 ** random.uniform(2, 11), 10 ** random.uniform(-3, -1)
        return law(random, stiffness, strain), strain, stiffness * strain

    assert_follows_opensees(draw)
    assert_tangent_follows_opensees(draw)


@pytest.mark.parametrize(
    "material",
    [
        ENT(3.0),
        Bimodular(3.0, 0.0, 1.0),
        Bimodular(1.0, 0.0, 3.0),
        ElasticMultiLinear((-1.0, 0.0, 1.0), (-3.0, 0.0, 1.0)),
        ElasticPPGap(3.0, 1.0, 0.0),
        ElasticPPGap(3.0, -1.0, 0.0),
        ElasticPPGap(3.0, -1.0, -0.1),
    ],
    ids=repr,
)
def test_the_tangent_at_a_corner_at_rest(material):
    """It gives the periods, and damping on the initial stiffness."""
    expected = opensees_response(material, np.zeros(1))[1, 0]
    assert compiled_response(material, np.zeros(1))[1, 0] == expected
    assert material.initial_stiffness() == expected


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("Elastic", (100.0,)),
        ("Elastic", (-100.0, 0.0)),
        ("Elastic", (100.0, 0.0, 30.0)),
        ("ENT", (100.0,)),
        ("ElasticPPGap", (100.0, -1.0, -0.01)),
        ("ElasticPPGap", (100.0, 1.0, 0.01, 0.1)),
        ("Hardening", (100.0, 1.0, 1.0, 2.0, 0.0)),
        ("SelfCentering", (100.0, 5.0, 1.0, 0.7)),
        ("SelfCentering", (100.0, 5.0, 1.0, 0.7, 0.04)),
        ("SelfCentering", (100.0, 5.0, 1.0, 0.7, 0.04, 0.07)),
    ],
)
def test_opensees_own_commands(name, arguments):
    assert_follows_opensees(lambda _: (OpenSeesMaterial(name, arguments), 0.01, 1.0), 5)


@pytest.mark.parametrize("kind", [ElasticPPGap, ElasticMultiLinear])
def test_a_command_with_words_is_read_back(kind):
    for material in kind.samples():
        [(_, _, _, *arguments)] = material.opensees(1)
        assert kind.from_arguments(arguments) == material
        assert kind.from_arguments([*arguments, "-more"]) is None


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("Elastic", ()),
        ("Elastic", (100.0, -0.5)),
        ("ENT", (100.0, 0.1, 1.0)),
        ("ElasticMultiLinear", (0.0, 1.0, 0.0, 1.0)),
        ("ElasticPPGap", (100.0, 1.0, -0.01)),
        ("ElasticPPGap", (100.0, 1.0, 0.01, 0.1, 1.0)),
        ("Hardening", (100.0, 1.0, 1.0, 2.0, 0.3)),
        ("SelfCentering", (100.0, 5.0, 1.0, 1.5)),
    ],
)
def test_other_forms_are_left_to_opensees(name, arguments):
    assert OpenSeesMaterial(name, arguments).compiled() is None
