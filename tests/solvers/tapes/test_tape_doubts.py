"""Warnings on a cantilever, whose stiffness 3 E I / L^3 is 1000, and whose mass is 10.

A spring of 3000 in series takes a quarter of its sway, and a dashpot of 10 adds c / 2 m w = 5%.
"""

from dataclasses import replace

import pytest

from fastfrag.solvers.tapes import tasks
from tests.solvers.tapes.taping import model_of


def cantilever(ops, spring=1e12, dashpot=("Elastic", 0.0), holder="twoNodeLink"):
    """It stands on a horizontal spring, and has a dashpot from its head to a wall."""
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for node, at in enumerate([(0.0, 0.0), (0.0, 0.0), (0.0, 3.0), (-1.0, 3.0)], 1):
        ops.node(node, *at)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 0, 1, 1)
    ops.fix(4, 1, 1, 1)
    ops.mass(3, 10.0, 0.0, 0.0)
    ops.geomTransf("Linear", 1)
    ops.element("elasticBeamColumn", 1, 2, 3, 1.0, 9000.0, 1.0, 1)
    ops.uniaxialMaterial("Elastic", 1, spring)
    ops.uniaxialMaterial(dashpot[0], 2, *dashpot[1:])
    ops.element("zeroLength", 2, 1, 2, "-mat", 1, "-dir", 1, "-doRayleigh", 1)
    ops.element(holder, 3, 4, 3, "-mat", 2, "-dir", 1, "-doRayleigh")
    return [1, 3]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({}, None),
        ({"spring": 3000.0}, "Node 2 slides over the base, which makes 25%"),
        ({"spring": 1.0}, None),  # a storey's shear spring, under a rigid column
        ({"dashpot": ("Elastic", 0.0, 10.0)}, "10% in its first mode, at 0.628 s, and not 5%"),
        ({"dashpot": ("Viscous", 10.0, 1.0), "holder": "zeroLength"}, "leave out the model's damp"),
        ({"dashpot": ("ViscousDamper", 1e5, 10.0, 1.0)}, "leave out the model's dampers"),
    ],
)
def test_a_sliding_base_and_damping_beyond_the_studys(given, words):
    warnings = tasks.survey(model_of(cantilever, **given)).warnings
    assert [words in each for each in warnings] == ([True] if words else [])


def isolated(ops):
    """A column on a bearing that is 0.3 m high, whose foot is the first of its floors."""
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for node, height in enumerate([0.0, 0.3, 3.3], 1):
        ops.node(node, 0.0, height)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 0, 1, 1)
    ops.mass(3, 10.0, 0.0, 0.0)
    ops.mass(2, 10.0, 0.0, 0.0)
    ops.geomTransf("Linear", 1)
    ops.element("elasticBeamColumn", 1, 1, 2, 1.0, 1.0, 1.0, 1)
    ops.element("elasticBeamColumn", 2, 2, 3, 1.0, 9000.0, 1.0, 1)
    return [1, 2, 3]


def test_an_isolator_that_is_given_as_a_storey_gets_advice_that_ends_the_warning():
    model = replace(model_of(isolated), storey_heights=(0.3, 3.0))
    (warning,) = tasks.survey(model).warnings
    assert "only 0.3 m high" in warning
    assert "begin structure.floors with node 2" in warning
    assert not tasks.survey(replace(model, floors=(2, 3), storey_heights=(3.0,))).warnings
