"""The hinges of Ibarra, Medina and Krawinkler. The reference is OpenSees, unless a test says so."""

from dataclasses import astuple, replace

import numpy as np
import pytest

from fastfrag.solvers.compiled import history, statics
from fastfrag.solvers.opensees import statics as opensees_statics
from fastfrag.structures.custom.model import CustomFrame
from fastfrag.structures.materials import IMKBilin, IMKPeakOriented, IMKPinching, OpenSeesMaterial
from fastfrag_kernels.laws import imk_bilinear, imk_peak_oriented
from tests.solvers.laws.histories import HISTORIES, assert_follows_opensees, random_history
from tests.solvers.laws.tangents import compiled_response, opensees_response
from tests.solvers.test_agreement import SETTINGS, assert_same_response, both_ways
from tests.solvers.test_collapse_agreement import steel_hinges

KINDS = [IMKBilin, IMKPeakOriented, IMKPinching]


def random_hinge(kind, random, exponents):
    """A hinge that may be brittle or ductile, may soften from yield, and may lack a residual."""
    strain, strength = 10 ** random.uniform(-3, -1), 10 ** random.uniform(0, 7)
    numbers = [strength / strain]
    for _ in range(2):
        numbers += list(strain * 10 ** random.uniform([-0.5, 0, 0.8], [1.3, 1.8, 2.6]))
        numbers += [strength * random.uniform(0.5, 1.5), random.uniform(0.95, 1.5)]
        numbers += [random.choice([0.0, random.uniform(0, 0.95)], p=[0.2, 0.8])]
    modes = 3 if kind is IMKBilin else 4
    used = random.random(modes) > 0.1
    numbers += list(np.where(used, strain * 10 ** random.uniform(1, 4, modes), 0))
    numbers += [
        *np.where(used, exponents(modes), 1),
        *random.choice([0.0, 1.0, 1.15, random.random()], 2),
    ]
    if kind is IMKPinching:
        numbers += list(random.uniform(0, 1, 2))
    return kind(*map(float, numbers)), strain, strength


def shaken_history(random):
    """Strains over the yield strain, in the short steps of a response history that drifts."""
    time = np.linspace(0, 1, 600)
    waves = np.sin(np.outer(time, random.uniform(20, 250, 4))) @ random.standard_normal(4)
    return 10 ** random.uniform(0, 1.2) * (np.sin(np.pi * time) * waves + random.normal() * time)


@pytest.mark.parametrize("kind", KINDS)
def test_random_histories(kind):
    assert_follows_opensees(
        lambda random: random_hinge(kind, random, lambda n: random.choice([1, 1, 2], n))
    )


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("count", [HISTORIES // 2, pytest.param(3000, marks=pytest.mark.verify)])
def test_stresses_and_tangents_with_any_exponents(kind, count):
    """The comparison ends where OpenSees takes a fractional power of a negative energy."""
    compared = total = 0
    for seed in range(count):
        random = np.random.default_rng([1, seed])
        exponents = random.uniform(0.8, 2, 4) if seed % 4 < 2 else np.ones(4)
        hinge, strain, strength = random_hinge(kind, random, lambda n, c=exponents: c[:n])
        strains = strain * (shaken_history if seed % 2 else random_history)(random)
        expected, found = opensees_response(hinge, strains), compiled_response(hinge, strains)
        steps, before = np.diff(strains, prepend=0), np.append(0, expected[0, :-1])
        sound = np.isfinite(expected[0])
        if exponents[0] != 1:
            least = min(x or np.inf for key, x in vars(hinge).items() if key.startswith("lamda"))
            energy = np.cumsum(steps * (expected[0] + before) / 2)
            sound &= np.append(0, energy[:-1]) <= least * hinge.fy_pos
        sound = np.logical_and.accumulate(sound)
        compared, total = compared + sound.sum(), total + sound.size
        np.testing.assert_allclose(
            found[0, sound], expected[0, sound], rtol=0, atol=1e-6 * strength, err_msg=seed
        )
        # OpenSees keeps an old tangent where the strain stands still, and once the hinge is broken.
        sound &= (abs(steps) > 1e-8 * strain) & ((before != 0) | (expected[0] != 0))
        np.testing.assert_allclose(
            found[1, sound], expected[1, sound], rtol=1e-6, atol=1e-6 * hinge.ke, err_msg=seed
        )
    assert compared > 0.6 * total


@pytest.mark.parametrize("kind", KINDS)
def test_a_study_gives_it_to_a_spring_on_both_solvers(kind):
    """The negative side mirrors the positive one, and an energy of zero turns its mode off."""
    hinge = {"law": kind.opensees_name, "ke": "60000 kN*m/rad", "fy_pos": "100 kN*m"}
    hinge |= {"dp_pos": 0.004, "dpc_pos": 0.2, "du_pos": 0.4, "fmaxfy_pos": 1.1, "fresfy_pos": 0.4}
    hinge |= {"lamda_s": 0.8, "lamda_c": 0.8, "lamda_k": 0, "c_k": 2, "fy_neg": "90 kN*m"}
    if kind is not IMKBilin:
        hinge |= {"lamda_a": 1.0}
    if kind is IMKPinching:
        hinge |= {"kappaf": 0.5, "kappad": 0.4}
    beam = {"type": "elastic-beam", "material": "steel", "area": 0.01, "inertia": 2e-4}
    table = {
        "nodes": {
            "ground": {"x": 0, "y": 0, "fixed": "all"},
            "foot": {"x": 0, "y": 0, "fixed": ["x", "y"]},
            "top": {"x": 0, "y": 3, "mass": 1e4},
        },
        "floors": ["ground", "top"],
        "materials": {"steel": {"law": "elastic", "stiffness": 200e9}, "hinge": hinge},
        "elements": [
            {"type": "spring", "nodes": ["ground", "foot"], "material": "hinge"},
            beam | {"nodes": ["foot", "top"]},
        ],
    }
    frame = CustomFrame.parse(table).frame()
    (built,) = frame.elements[0].materials()
    assert (built.fy_pos, built.fy_neg, built.dp_neg, built.c_k) == (1e5, 9e4, 0.004, 1.0)
    assert history.analyse(frame, both_ways(8.0), SETTINGS).demands["peak_drift"] > 0.012
    assert_same_response(frame, both_ways(8.0), 1e-4)


@pytest.mark.parametrize("kind", KINDS)
def test_a_broken_hinge_has_no_stiffness(kind):
    """OpenSees keeps the secant of the step in which it broke, which would feed the motion."""
    found = compiled_response(
        next(iter(kind.samples())), np.array([0.1, 0.3, -0.1, -0.3, -0.2, 0.0])
    )
    np.testing.assert_allclose(found[:, -2:], 0.0, atol=1e-5)


@pytest.mark.parametrize("kind", KINDS)
def test_opensees_own_command_is_compiled_only_if_it_describes_a_hinge(kind):
    hinge = next(iter(kind.samples()))

    def command(**changes):
        return OpenSeesMaterial(kind.opensees_name, astuple(replace(hinge, **changes)))

    signed = command(dp_neg=-0.03, dpc_neg=-0.1, du_neg=-0.25, fy_neg=-4e5)
    assert_follows_opensees(lambda random: (signed, 0.005, 5e5), 5)
    odd = {"dp_pos": 0.0}, {"fresfy_neg": 1.0}, {"lamda_c": -1.0}, {"lamda_k": 0.0, "c_k": 2.0}
    for changes in odd:
        assert command(**changes).compiled() is None
    assert OpenSeesMaterial(kind.opensees_name, astuple(hinge)[:-1]).compiled() is None
    kernel = imk_bilinear if kind is IMKBilin else imk_peak_oriented
    assert hinge.compiled().states == kernel.STATES


def test_undamped_hinges_converge_through_their_corners():
    """Newton's method on the secant crawls past yield, unless damping stiffens the springs."""
    frame = steel_hinges(2, 1)
    undamped = replace(frame, damping=replace(frame.damping, ratio=0.0))
    outcome = history.analyse(undamped, both_ways(12.0), replace(SETTINGS, subdivisions=2))
    assert (outcome.status, outcome.demands["peak_drift"] > 0.02) == ("ok", True)
    ours, theirs = (solver.pushover(frame, 0.08, 40) for solver in (statics, opensees_statics))
    assert ours.roof_drift[-1] == pytest.approx(0.08)
    on_ours = np.interp(theirs.roof_drift, ours.roof_drift, ours.base_shear)
    np.testing.assert_allclose(on_ours, theirs.base_shear, atol=0.01 * theirs.base_shear.max())
