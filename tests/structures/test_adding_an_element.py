"""An element is one file and one entry in the registry. OpenSees is the reference."""

import math

import pytest

from fastfrag.structures.elements import ELEMENTS
from tests.solvers.test_agreement import assert_same_response, both_ways
from tests.solvers.test_registries import frame_with
from tests.toy_element import Rod


def test_a_registered_element_has_its_own_keys_and_runs_on_both_solvers(request):
    ELEMENTS.append(Rod)
    request.addfinalizer(lambda: ELEMENTS.remove(Rod))
    frame = frame_with(Rod, Rod.samples[0])
    assert frame.elements[1].area == pytest.approx(math.pi * 1e-4)
    assert_same_response(frame, both_ways(8.0), 1e-4)
