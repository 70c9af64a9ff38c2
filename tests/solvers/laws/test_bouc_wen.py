"""The references are OpenSees, while that keeps within the law's bound, and a closed form."""

import numpy as np
import pytest

from fastfrag.solvers.instruments import stresses
from fastfrag.structures.materials import BoucWen, OpenSeesMaterial
from tests.solvers.laws.histories import HISTORIES, assert_follows_opensees, random_history
from tests.solvers.laws.tangents import compiled_response, opensees_response
from tests.solvers.laws.test_simple_laws import either


def draw(random):
    stiffness, ultimate = 10 ** random.uniform(2, 11), 10 ** random.uniform(-3, -1)
    n, first = either(random, 1.0, 1, 10), either(random, 1.0, 0.5, 2)
    share, total = either(random, 0.5, 0.1, 1.5), first / ultimate**n
    rates = [either(random, 0.0, 0, top) / (stiffness * ultimate**2) for top in (0.003, 0.03, 0.03)]
    shape = n, (1 - share) * total, share * total, first
    return BoucWen(either(random, 0.0, 0, 0.3), stiffness, *shape, *rates), ultimate


def test_random_histories():
    """OpenSees can settle on a root beyond the ultimate z. A history is compared up to there."""
    whole = 0
    for seed in range(HISTORIES):
        random = np.random.default_rng(seed)
        law, ultimate = draw(random)
        strains, strength = ultimate * random_history(random), law.ko * ultimate
        found, expected = compiled_response(law, strains), opensees_response(law, strains)
        beside = stresses(law, np.outer(strains, [-0.5, 0.01, 1.0, 3.0]))[:, 2]
        np.testing.assert_array_equal(found[0], beside)
        ours, theirs = (
            abs(stress - law.alpha * law.ko * strains) / ((1 - law.alpha) * strength) < 1 + 1e-9
            for stress in (found[0], expected[0])
        )
        assert ours.all(), f"seed {seed}"
        sound = np.logical_and.accumulate(theirs)
        whole += sound.all()
        error = abs(found - expected)[:, sound] / [[strength], [law.ko]]
        assert error.max(initial=0) < 1e-6, f"seed {seed}, {law}"
    assert whole > 0.8 * HISTORIES


def test_first_loading_and_unloading_where_opensees_strays():
    """With n = 1, z tends to A / (gamma + beta) exponentially, and leaves it likewise."""
    gamma, beta, up = 400.0, 100.0, np.linspace(0, 0.01, 4001)
    down = np.linspace(0, 0.002, 801)
    law = BoucWen(0.0, 1.0, 1.0, gamma, beta)
    found = stresses(law, np.append(up, 0.01 - down)[:, None])[:, 0]
    loading = (1 - np.exp(-(gamma + beta) * up)) / (gamma + beta)
    limit = 1 / (gamma - beta)
    unloading = limit + (loading[-1] - limit) * np.exp((gamma - beta) * down)
    assert found == pytest.approx(np.append(loading, unloading), abs=2e-6)


def test_opensees_own_command():
    arguments = 0.05, 100.0, 2.0, 200.0, 200.0, 1.0, 0.0, 0.01, 0.01
    assert_follows_opensees(lambda _: (OpenSeesMaterial("BoucWen", arguments), 0.01, 5.0), 5)
    assert OpenSeesMaterial("BoucWen", (*arguments, 1e-3)).compiled() is None
