"""Holding a compiled law to OpenSees's ``testUniaxialMaterial`` on seeded random histories."""

from itertools import pairwise

import numpy as np

from fastfrag.solvers.instruments import stresses
from tests.solvers.test_registries import in_opensees

HISTORIES = 200


def random_history(random):
    """Strains over the yield strain, in steps of any size.

    A history has small cycles, reversals in mid-branch and repeated strains. One in four also grows
    to 200 yield strains, where a law that deteriorates has lost all its strength.
    """
    sizes = random.choice([0.05, 0.3, 1.0, 4.0], 40) * np.geomspace(0.5, 2, 40)
    peaks = np.cumsum(random.standard_normal(40) * sizes)
    if random.random() < 0.25:
        peaks = np.append(
            peaks, np.geomspace(5, 200, 12) * (-1) ** np.arange(12) * random.random(12)
        )
    legs = [np.linspace(a, b, random.integers(2, 14))[1:] for a, b in pairwise([0, *peaks])]
    strains = np.concatenate(legs)
    return np.repeat(strains, 1 + (random.random(strains.size) < 0.02))


def assert_follows_opensees(draw, histories=HISTORIES):
    """``draw(random)`` gives a material with random parameters, its yield strain and its strength.

    Each history is also run beside others, which must not change a bit of it.
    """
    for seed in range(histories):
        random = np.random.default_rng(seed)
        material, yield_strain, strength = draw(random)
        strains = yield_strain * random_history(random)
        found = stresses(material, strains[:, None])[:, 0]
        beside = stresses(material, np.outer(strains, [-0.5, 0.01, 1.0, 3.0]))[:, 2]
        np.testing.assert_array_equal(found, beside)
        error = np.abs(found - in_opensees(material, strains)) / strength
        step = np.argmin(error <= 1e-6)
        assert (error <= 1e-6).all(), f"seed {seed}, step {step}: {error[step]:.2g}, {material}"
