"""The reference is OpenSees, but for one life that Coffin and Manson's law gives."""

from dataclasses import replace

import numpy as np
import pytest

from fastfrag.solvers.compiled import history as compiled
from fastfrag.solvers.compiled.packing import pack, unsupported
from fastfrag.solvers.instruments import stresses
from fastfrag.structures.materials import (
    Bilinear,
    Concrete02,
    Elastic,
    ElasticPP,
    Fatigue,
    MenegottoPinto,
    MinMax,
    Multilinear,
    OpenSeesMaterial,
    Parallel,
)
from tests.solvers.frames import on_spring, shaking
from tests.solvers.laws.histories import HISTORIES, assert_follows_opensees, random_history
from tests.solvers.laws.tangents import (
    assert_tangent_follows_opensees,
    compiled_response,
    opensees_response,
)
from tests.solvers.test_agreement import SETTINGS, assert_same_response
from tests.solvers.test_registries import COMPILED, SAMPLES

YIELD = 0.002


def plain(random):
    """An inlined, a staged, a scalar or a vector law, of about unit strength.

    OpenSees's MultiLinear is no reference here, since a repeated strain takes it off its backbone.
    """
    stiffness, hardening = random.uniform(0.5, 2) / YIELD, random.uniform(0, 0.05)
    laws = [
        Bilinear(stiffness, 1.0, hardening),
        MenegottoPinto(stiffness, 1.0, hardening),
        ElasticPP(stiffness, YIELD, -0.7 * YIELD),
        Concrete02(-1.0, -2 / stiffness, -0.2, -8 / stiffness, 0.1, 0.1, 0.05 * stiffness),
    ]
    return laws[random.integers(len(laws))]


def limits(random):
    sides = zip(("min", "max"), (-1, 1), strict=True)
    drawn = {key: sign * YIELD * 10 ** random.uniform(0.3, 2) for key, sign in sides}
    return {key: limit for key, limit in drawn.items() if random.random() < 0.6}


def min_max(random, inner=plain):
    return MinMax(inner(random), **limits(random))


def fatigue(random, inner=plain):
    life = {"e0": YIELD * 10 ** random.uniform(0.7, 2.3), "m": -random.uniform(0.25, 1.2)}
    return Fatigue(inner(random), **life, **(limits(random) if random.random() < 0.3 else {}))


def parallel(random, inner=plain):
    factors = random.uniform(-0.2, 2, random.integers(1, 5)).tolist()
    return Parallel(tuple(inner(random) for _ in factors), tuple(factors))


def nested(random):
    def inner(random):
        return nested(random) if random.random() < 0.5 else plain(random)

    wrapper = [min_max, fatigue, parallel][random.integers(3)]
    return wrapper(random, inner)


def fatigue_failures(material, strains):
    """The steps in which OpenSees finds that a law among these has failed by fatigue."""
    steps = [step for part in material.parts() for step in fatigue_failures(part, strains)]
    if isinstance(material, Fatigue):
        wrapped, bare = (opensees_response(x, strains) for x in (material, material.material))
        steps += np.flatnonzero((wrapped != bare).any(axis=0))[:1].tolist()
    return steps


@pytest.mark.parametrize("wrapper", [min_max, parallel])
def test_random_histories(wrapper):
    assert_follows_opensees(lambda random: (wrapper(random), YIELD, 1.0))
    assert_tangent_follows_opensees(lambda random: (wrapper(random), YIELD, 1.0))


@pytest.mark.parametrize("wrapper", [fatigue, nested])
def test_random_histories_with_fatigue(wrapper):
    """OpenSees's tester reads the stress after a step is judged, and its elements read it before.

    So the step of a failure is left out here, and the frames below hold that one.
    """
    failing = 0
    for seed in range(HISTORIES):
        random = np.random.default_rng(seed)
        material, strains = wrapper(random), YIELD * random_history(random)
        found = stresses(material, strains[:, None])[:, 0]
        beside = stresses(material, np.outer(strains, [-0.5, 0.01, 1.0, 3.0]))[:, 2]
        np.testing.assert_array_equal(found, beside)
        error = found - opensees_response(material, strains)[0]
        steps = fatigue_failures(material, strains)
        failing += bool(steps)
        assert abs(np.delete(error, steps)).max() < 1e-6, f"seed {seed}, {material}"
    assert HISTORIES / 4 < failing < HISTORIES


def test_cycles_of_one_range_last_as_coffin_and_manson_say():
    """A range of e0 / 10 lasts 10^(-1 / m) cycles, which is 100."""
    strains = 0.01 * (-1.0) ** np.arange(240)
    stress, tangent = compiled_response(Fatigue(Elastic(100.0), e0=0.2, m=-0.5), strains)
    intact = abs(stress) > 0.5
    assert intact.sum() / 2 == pytest.approx(100, abs=1.01)
    assert tangent[~intact] == pytest.approx(1e-8 * 100)


@pytest.mark.parametrize("name", COMPILED)
def test_a_wrapper_that_does_nothing_leaves_any_law_as_it_is(name):
    material, yield_strain = SAMPLES[name]
    strains = yield_strain * random_history(np.random.default_rng(0))[:, None]
    wrapped = MinMax(Fatigue(Parallel((material, material), (0.25, 0.75)), e0=1e9))
    bare = stresses(material, strains)
    np.testing.assert_allclose(stresses(wrapped, strains), bare, atol=1e-12 * abs(bare).max())


STEEL, SPARE = MenegottoPinto(160.0, 0.6, 0.03), Elastic(30.0)


@pytest.mark.parametrize("brittle", [MinMax(STEEL, -0.02, 0.015), Fatigue(STEEL, e0=0.02)])
def test_a_spring_that_breaks_on_both_solvers(brittle):
    broken, whole = (
        assert_same_response(on_spring(Parallel((law, SPARE), (1.0, 0.8))), shaking(peak=4.0))
        for law in (brittle, STEEL)
    )
    assert broken["peak_drift"] > 1.2 * whole["peak_drift"]


def test_frames_whose_wrappers_hold_different_laws_never_share_lanes():
    """Each pair has as many parameters and states, so that only the laws' names set them apart."""
    steel, three = Bilinear(160.0, 0.6, 0.03), Multilinear(((0.004, 0.6), (1.0, 5.0)))
    laws = [
        MinMax(steel),
        MinMax(three),
        Parallel((steel, three), (1.0, 1.0)),
        Parallel((three, steel), (1.0, 1.0)),
        Fatigue(MinMax(steel)),
        Fatigue(MinMax(three)),
    ]
    packed = [pack(on_spring(law)) for law in laws]
    assert len({id(each.topology) for each in packed}) == len(laws)
    stronger = MinMax(replace(steel, strength=0.9), max=0.5)
    assert pack(on_spring(stronger)).topology is packed[0].topology
    drifts = [
        compiled.analyse(on_spring(law), shaking(), SETTINGS).demands["peak_drift"]
        for law in (laws[1], three)
    ]
    assert drifts[0] == pytest.approx(drifts[1], rel=1e-9)


def test_the_law_without_a_compiled_form_is_named():
    foreign = OpenSeesMaterial("Steel4", (0.6, 160.0))
    frame = on_spring(MinMax(Parallel((SPARE, Fatigue(foreign)), (1.0, 1.0))))
    assert unsupported(frame) == "the Steel4 material of element 0"


def test_a_wrapper_has_the_revisions_of_its_parts(monkeypatch):
    before = on_spring(MinMax(Parallel((STEEL, SPARE), (1.0, 1.0))))
    digest = before.digest
    monkeypatch.setattr(Elastic, "revision", lambda self: "another way")
    assert replace(before).digest != digest
