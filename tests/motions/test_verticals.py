import numpy as np
import pytest

from fastfrag import response_spectrum
from fastfrag.motions.library import SyntheticLibrary
from fastfrag.motions.synthesis.model import PARAMETERS, NearFaultModel
from fastfrag.motions.synthesis.series import synthesise
from fastfrag.motions.synthesis.vertical import median_ratio
from fastfrag.uncertainty.vectors import standard_normals
from fastfrag.units import G

VECTORS = standard_normals(0, "sample", range(16), len(PARAMETERS))


@pytest.mark.parametrize(("site", "vs30", "distance"), [("D", 255, 5.0), ("rock", 620, 30.0)])
def test_verticals_have_the_published_ratio(site, vs30, distance):
    """pygmm evaluates Gülerce and Abrahamson's model."""
    model = NearFaultModel(magnitude=6.8, distance_km=distance, site_class=site)
    library, periods = SyntheticLibrary(model, VECTORS, 1.0), np.array([0.05, 0.1, 0.3, 1.0, 3.0])
    errors = []
    for row, pair in enumerate(zip(*(synthesise(model, VECTORS, k) for k in (0, 1)), strict=True)):
        vertical, peak = (
            library.vertical_of(row).acceleration,
            np.abs(pair).max(axis=1).prod() ** 0.5,
        )
        spectra = response_spectrum(np.array([*pair, vertical]), 0.01, periods).psa
        ratio = spectra[2] / np.sqrt(spectra[0] * spectra[1])
        errors.append(np.log(ratio / median_ratio(periods, 6.8, distance, vs30, peak / G)))
        assert abs(np.corrcoef(pair[0], vertical)[0, 1]) < 0.3
        assert abs(vertical.sum()) < 0.02 * abs(np.cumsum(vertical)).max()
    print(np.mean(errors, axis=0))
    assert abs(np.mean(errors, axis=0)).max() < 0.08


def test_a_vertical_leaves_its_horizontal_as_it_is():
    model = NearFaultModel(magnitude=6.0)
    flat, both = (
        SyntheticLibrary(model, VECTORS, 2.0, vertical=v).subset(np.array([3]))
        for v in (False, True)
    )
    np.testing.assert_array_equal(flat.motion(0).horizontal, both.motion(0).horizontal)
    assert flat.motion(0).vertical is None
    assert both.motion(0).vertical.size == both.motion(0).horizontal.size
    assert abs(both.motion(0).vertical).max() == abs(flat.vertical_of(0).acceleration).max()
