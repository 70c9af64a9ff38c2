"""The reference is OpenSees."""

from fastfrag.structures.materials import ElasticPP, OpenSeesMaterial
from tests.solvers.laws.histories import assert_follows_opensees


def test_random_histories():
    def draw(random):
        stiffness, strain = 10 ** random.uniform(2, 11), 10 ** random.uniform(-3, -1)
        others = strain * random.uniform([-2, -0.5], [-0.3, 0.5])
        return ElasticPP(stiffness, strain, *others.tolist()), strain, stiffness * strain

    assert_follows_opensees(draw)


def test_opensees_own_command_is_compiled_only_if_all_of_it_is_understood():
    def draw(random):
        return OpenSeesMaterial("ElasticPP", (100.0, 0.01)), 0.01, 1.0

    assert_follows_opensees(draw, 5)
    assert OpenSeesMaterial("ElasticPP", (100.0, 0.01, -0.01, 0.0, 1.0)).compiled() is None
    assert OpenSeesMaterial("Steel4", (1.0, 100.0)).compiled() is None
