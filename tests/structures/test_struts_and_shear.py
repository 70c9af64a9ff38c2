"""Struts below yield, columns that fail at their shear strength, and their keys in a store."""

from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from fastfrag.solvers.opensees import statics
from fastfrag.solvers.opensees.loading import opensees
from fastfrag.solvers.opensees.materials import define
from fastfrag.structures.concrete.members import ConcreteMember
from fastfrag.structures.infilled.layout import PinchingTable
from fastfrag.structures.infilled.model import InfilledFrame
from fastfrag.structures.infilled.struts import Strut
from fastfrag.study.run.loading import load_study
from fastfrag.units import G
from tests.structures.test_deteriorating import PROTOTYPE, bare

AXIAL = 5e4 * G / 2  # on each column of `bare`


def drawn_walls(count, **pinching):
    factors = np.random.default_rng(1).lognormal(0.0, 0.6, (count, 6))
    struts = (Strut(*row).adjusted()[0] for row in factors * PROTOTYPE.predicted_strut(0, 0))
    return [strut.law(7.0, PinchingTable(**pinching)) for strut in struts]


def departure_from_elastic(law, peaks):
    """The largest error against a linear bar without tension. All is over the yield point's."""
    ops, (strain, stress) = opensees(), law.points[0]
    ops.wipe()
    define(ops, 1, law)
    ops.testUniaxialMaterial(1)
    errors = []
    for start, end in pairwise([0, *peaks]):
        for share in np.linspace(start, end, 12)[1:].tolist():
            ops.setStrain(share * strain)
            errors.append(abs(ops.getStress() / stress - min(share, 0)))
    return max(errors)


@pytest.mark.parametrize("first", [-0.5, 0.5, 0.95], ids=["pressed", "stretched", "nearly-yielded"])
@pytest.mark.parametrize(
    "pinching",
    [
        {},
        {"reload_displacement": 0.8},
        {"reload_force": 0.2},
        {"unload_force": 1e-8},
        {"unload_force": -1e-6},
    ],
    ids=str,
)
def test_a_strut_cycled_below_yield_is_elastic(pinching, first):
    for law in drawn_walls(100, **pinching):
        assert departure_from_elastic(law, [first, -0.8, 0.8, -0.8, 0.8, -0.8]) < 2e-4


def test_a_strut_is_elastic_in_random_cycles_of_any_size_below_yield():
    random = np.random.default_rng(2)
    for law in drawn_walls(100):
        peaks = random.uniform(-0.99, 0.99, 30) * random.choice([1, 0.1, 0.001], 30)
        assert departure_from_elastic(law, peaks) < 2e-4


def walled(**keys):
    return InfilledFrame.parse(
        PROTOTYPE.model_dump(exclude={"strut", "damping_period_ratios"}) | keys
    )


@pytest.mark.parametrize(
    ("pinching", "elastic"),
    [
        ({"unload_force": 0.05}, False),
        ({"unload_force": -0.05}, False),
        ({"reload_force": 0.3}, False),
        ({"reload_force": 0.3, "reload_displacement": 0.3, "unload_force": 0}, True),
    ],
    ids=str,
)
def test_a_pinching_that_is_not_elastic_below_yield_is_warned_of(pinching, elastic):
    (law,) = drawn_walls(1, **pinching)
    assert (departure_from_elastic(law, [-0.8, 0.8, -0.8]) < 2e-4) == elastic
    warned = any("not elastic below yield" in text for text in walled(pinching=pinching).warnings())
    assert warned != elastic


def with_column(bottom, storey_height=2.7, **keys):
    column = PROTOTYPE.columns[0].model_dump() | {"bottom": bottom}
    return bare(columns=column, storey_height=storey_height, **keys)


def column_shears(building):
    """The drifts of a pushover, and the shear in one column, without the leaning column's."""
    curve = statics.pushover(building.frame(), 0.05, 500)
    assert curve.roof_drift[-1] == pytest.approx(0.05)
    return curve.roof_drift, curve.base_shear / 2 + AXIAL * curve.roof_drift


def test_a_column_weaker_in_shear_than_in_flexure_softens_from_its_shear_strength():
    """The strength falls in a line to zero at Elwood's drift of an axial failure, which is
    0.04 (1 + tan² 65°) / (tan 65° + P s / (Ash fy dc tan 65°)), and stops at a tenth."""
    building = with_column(4.025e-3)
    section, length = building.columns[0], building.levels[1]
    moment = ConcreteMember(building, section, AXIAL, length).yield_moment(True)
    strength = ConcreteMember(building, section, AXIAL, length).shear_strength
    assert (strength, 2 * moment / length) == pytest.approx((211e3, 509e3), rel=0.002)
    drifts, shears = column_shears(building)
    failure = drifts[shears.argmax()]
    assert (shears.max(), failure) == pytest.approx((strength, 0.012), rel=0.03)
    tangent = np.tan(np.radians(65))
    ties = section.ties * building.steel_strength * (section.depth - 0.12) / section.spacing
    last = 0.04 * (1 + tangent**2) / (tangent + AXIAL / (ties * tangent))
    expected = np.interp(drifts, [0, failure, last], [0, strength, 0])
    after = drifts > failure
    assert shears[after] == pytest.approx(np.maximum(expected, 0.1 * strength)[after], abs=6e3)
    assert "fails in shear at 1.2% drift" in building.schedule()[0].section


def test_a_column_that_reaches_its_shear_strength_while_it_hardens_softens_from_there():
    building = with_column(1.47e-3, storey_height=3.3528)
    column = building, building.columns[0], AXIAL, building.levels[1]
    yielding = 2 * ConcreteMember(*column).yield_moment(True) / building.levels[1]
    assert yielding < ConcreteMember(*column).shear_strength < 1.05 * yielding
    drifts, shears = column_shears(building)
    failure = drifts[shears.argmax()]
    assert shears.max() == pytest.approx(ConcreteMember(*column).shear_strength, rel=0.01)
    assert failure == pytest.approx(ConcreteMember(*column).shear_drift, rel=0.08)
    assert np.interp(failure + 0.005, drifts, shears) < 0.85 * shears.max()


def test_under_a_flexible_beam_such_a_column_fails_at_elwoods_drift_if_that_comes_first():
    beam = {"width": 0.4, "depth": 0.45, "bottom": 0.008, "bar_diameter": 0.03}
    building = with_column(4e-3, storey_height=2.9, beams=beam)
    drifts, shears = column_shears(building)
    section, shear = building.columns[0], shears.max()
    assert (
        shear < 0.95 * ConcreteMember(building, section, AXIAL, building.levels[1]).shear_strength
    )
    concrete_mpa, area = building.concrete_strength / 1e6, section.width * section.depth
    stress_mpa = shear / (section.width * (section.depth - section.cover)) / 1e6
    elwood = (
        0.03
        + 4 * section.ties / (section.spacing * section.width)
        - stress_mpa / (41.5 * concrete_mpa**0.5)
        - AXIAL / (40 * area * building.concrete_strength)
    )
    assert drifts[shears.argmax()] == pytest.approx(elwood, abs=3e-4)


def example(name):
    return load_study(name).study.structure.median


def released_example(name):
    return example(Path(__file__).parents[1] / f"release/1/examples/{name}.toml")


@pytest.mark.parametrize(
    ("building", "stored", "reused"),
    [
        (lambda: example("braced-chevron"), "7ee1f35d21f6f532", True),
        (lambda: released_example("splice-4"), "d81a72205e5e855f", True),
        (lambda: released_example("column-loss-8"), "c04d822b54906de3", True),
        (bare, "07f1bb609b41222b", True),
        (lambda: bare(shear_failure=False), "1f794c4ad813ec6f", True),
        (lambda: walled(bare_storeys=[1, 2, 3]), "785e4314ec581ef2", True),
        (lambda: walled(pinching={"unload_force": 0.05}), "791144f116f5c1f5", True),
        (lambda: example("infilled-3"), "c410fe23f800d1f0", False),
        (lambda: with_column(4e-3, storey_height=3.0), "e031172e395f2272", False),
    ],
)
def test_stored_analyses_are_reused_unless_their_result_was_wrong(building, stored, reused):
    """The digests are those under which the first release stored each frame's analyses."""
    assert building().frame().digest.startswith(stored) == reused
