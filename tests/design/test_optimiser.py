"""Against the best design of the closed form, found on a fine grid."""

from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest

from fastfrag.design.optimise_table import OptimiseTable
from fastfrag.design.optimiser import optimise
from fastfrag.design.risk_model import fit_risk_model
from fastfrag.design.search import Search
from fastfrag.uncertainty.estimate import Estimate
from tests.design.closed_form import OUTPUTS, VARIABLES, evidence, probability

GRID = np.array(list(product(np.linspace(1, 3, 401), np.linspace(10, 40, 401))))


def steel(designs):
    return 1000 + 200 * designs[..., 0] + 15 * designs[..., 1]


def optimised(keys, error=0.02, bias=1.0, effort=1, least=1):
    table = OptimiseTable.parse({"variables": VARIABLES, "limits": {OUTPUTS[0]: 0.01}} | keys)
    space, rng, known = table.space, np.random.default_rng(2), []

    def learn(designs):
        known.extend(evidence(designs, rng, 0.3))
        return fit_risk_model(space, known, OUTPUTS, 0)

    def verify(settings, size):
        if size < least:
            return {}
        value = bias * probability(space.read(settings)[0][0])
        return {
            OUTPUTS[0]: Estimate(
                value=value,
                low=value * (1 - error / size**0.5),
                high=value * (1 + error / size**0.5),
            )
        }

    search = Search(table, lambda settings: steel(space.read(settings)[0][0]), 0)
    trials = SimpleNamespace(effort=effort, learn=learn, verify=verify, study_error=lambda _: 0.01)
    found, _ = optimise(table, search, learn(space.spread(32, rng)), trials)
    return found, space


@pytest.mark.parametrize("listed", [False, True])
def test_it_comes_within_two_percent_of_the_best(listed):
    lists = {"a": np.linspace(1, 3, 21).tolist(), "b": list(range(10, 41))}
    found, space = optimised({"variables": lists} if listed else {})
    design = space.read(found.design)[0][0]
    assert probability(design) <= 0.01
    assert found.value.value == pytest.approx(steel(design))
    assert steel(design) < 1.02 * steel(GRID[probability(GRID) <= 0.01]).min()
    costs, risks = zip(*((x.cost, x.predicted[OUTPUTS[0]].value) for x in found.front), strict=True)
    assert (np.diff(costs) > 0).all()
    assert (np.diff(risks) < 0).all()


def test_a_design_that_fails_gives_way_to_a_safer_one():
    found, _ = optimised({}, bias=1.2)
    assert [each.passed for each in found.verifications][::-1][:2] == [True, False]
    assert found.design == found.verifications[-1].settings


def test_an_interval_across_the_limit_passes_only_if_the_study_accepts_estimates():
    strict, lenient = (
        optimised({"attempts": 1, "accept": x}, 0.9, 0.95)[0] for x in ("interval", "estimate")
    )
    assert (strict.feasible, strict.design, strict.value) == (False, None, None)
    assert lenient.verifications[0].verified[OUTPUTS[0]].high > 0.01
    assert lenient.feasible


def test_where_nothing_is_feasible_only_the_safest_is_tried():
    found, _ = optimised({"limits": {OUTPUTS[0]: 1e-5}})
    assert not found.feasible
    assert [each.settings for each in found.verifications] == [{"a": 3.0, "b": "40 mm"}]


def test_a_design_too_near_its_limit_to_tell_gets_a_larger_study():
    """The design at 2 has 0.81 of the limit."""
    keys = {"variables": {"a": [1.5, 2.0, 2.5], "b": [20, 20.01]}, "limits": {OUTPUTS[0]: 0.0155}}
    usual, larger = (optimised(keys, 0.3, effort=effort)[0] for effort in (1, 16))
    assert (usual.design["a"], larger.design["a"]) == (2.5, 2.0)
    assert [each.effort for each in larger.verifications] == [1, 16]
    assert usual.saving == pytest.approx(100 / 1800, rel=0.01)


def test_a_study_too_small_to_give_the_risk_is_made_larger_and_never_passes():
    usual, larger = (optimised({}, error=0.002, effort=effort, least=4)[0] for effort in (1, 4))
    assert [(each.effort, each.passed) for each in usual.verifications] == [(1, False)]
    assert [(each.effort, each.passed) for each in larger.verifications] == [(1, False), (4, True)]
    assert larger.design == larger.verifications[0].settings
