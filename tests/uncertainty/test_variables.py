import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from fastfrag import InputError, latin_hypercube
from fastfrag.study.plan.models import Models
from fastfrag.study.run.loading import load_study

NORMAL = {"distribution": "normal", "mean": 0, "std": 1}
MATRIX = [[1, 0.7, -0.4], [0.7, 1, 0], [-0.4, 0, 1]]
STEEL = {"distribution": "lognormal", "median": "50 ksi", "beta": 0.1}


@given(st.integers(40, 200), st.integers(0, 100))
def test_a_hypercube_fills_every_stratum_and_keeps_the_correlation(count, seed):
    table = latin_hypercube(dict.fromkeys("abc", NORMAL), count, correlation=MATRIX, seed=seed)
    strata = np.sort(np.floor(count * stats.norm.cdf(table)), axis=0)
    assert (strata == np.arange(count)[:, None]).all()
    np.testing.assert_allclose(table.corr(), MATRIX, atol=0.05)


def test_each_distribution_against_scipy():
    observed = [3.0, 1.0, 2.0, 7.0]
    table = latin_hypercube(
        {
            "lognormal": {"distribution": "lognormal", "mean": 2, "cov": "30%"},
            "truncated": {"distribution": "normal", "mean": 1, "cov": 0.5, "lower": 0.5},
            "empirical": {"distribution": "empirical", "values": observed},
        },
        4000,
    )
    assert (table.lognormal.mean(), table.lognormal.std()) == pytest.approx((2, 0.6), rel=5e-3)
    assert stats.kstest(table.truncated, stats.truncnorm(-1, np.inf, 1, 0.5).cdf).statistic < 3e-4
    shares = [0.05, 0.3, 0.5, 0.8]
    np.testing.assert_allclose(
        table.empirical.quantile(shares), np.quantile(observed, shares, method="hazen"), rtol=2e-3
    )


def models_of(**settings):
    return Models(
        load_study("braced-cloud", {k.replace("__", "."): v for k, v in settings.items()}).study
    )


@pytest.mark.parametrize(("per", "different"), [(None, 1), ("storey", 3), ("member", 17)])
def test_a_value_is_shared_or_drawn_for_each_storey_or_member(per, different):
    models = models_of(structure__yield_stress=STEEL | ({"per": per} if per else {}))
    (drawn,) = models.hypercubes(1, 1, 0, models.names)
    beams = [element for element in drawn.model.elements if hasattr(element, "stations")]
    strengths = {beam.stations[0].section.material.strength for beam in beams}
    assert strengths == set(drawn.values.values())
    assert len(strengths) == different


def test_correlations_between_variables_and_among_storeys():
    mass = NORMAL | {"mean": 1, "std": 0.1, "per": "storey", "times": ["400 t", "400 t", "500 t"]}
    models = models_of(
        structure__floor_mass=mass | {"name": "m", "correlation": 0.5},
        structure__yield_stress=STEEL | {"name": "fy", "per": "storey"},
        uncertainty={
            "correlations": {"site": {"variables": ["m", "fy"], "matrix": [[1, 0.4], [0.4, 1]]}}
        },
    )
    z = models.variables.hypercube(400, 0)
    expected = np.block([[0.5 + 0.5 * np.eye(3), 0.4 * np.eye(3)], [0.4 * np.eye(3), np.eye(3)]])
    np.testing.assert_allclose(np.corrcoef(z.T), expected, atol=0.01)
    drawn = models.realise(z[0], ["m"])
    masses = [2 * drawn.model.nodes[floor].mass[0] for floor in drawn.model.floors[1:]]
    np.testing.assert_allclose(masses, (1 + 0.1 * z[0, :3]) * [4e5, 4e5, 5e5])
    assert drawn.values["fy_2"] == pytest.approx(344.7379e6)


def test_a_drawn_frame_keeps_the_members_sized_for_the_median_one():
    table = {"type": "braced-frame", "floor_mass": STEEL | {"median": 4e5, "beta": 0.3}}
    structure = load_study("braced-cloud", {"structure": table}).study.structure
    heavy = structure.realised({"floor_mass": np.array([8e5])})
    assert [m.section for m in heavy.schedule()] == [m.section for m in structure.median.schedule()]


def test_a_distribution_is_cut_at_its_keys_range_and_that_is_said():
    settings = {"structure.damping": NORMAL | {"mean": 0.02, "std": 0.02}}
    structure = load_study("braced-cloud", settings).study.structure
    assert "15.9% of the distribution of damping" in structure.warnings[0]
    values = structure.variables[0].values(stats.norm.ppf([1e-9, 0.5, 0.9]))
    np.testing.assert_allclose(
        values, stats.truncnorm.ppf([0, 0.5, 0.9], -1, np.inf, 0.02, 0.02), atol=1e-6
    )


def test_a_matrix_that_is_not_positive_definite_is_refused_by_name():
    names = ["yield_stress", "damping", "camber"]
    table = {"variables": names, "matrix": [[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]]}
    with pytest.raises(
        InputError, match=r"correlations\.steel: the matrix is not positive definite.*camber"
    ):
        models_of(
            structure__yield_stress=STEEL,
            structure__damping=STEEL | {"median": 0.03},
            structure__camber=STEEL | {"median": 0.001},
            uncertainty={"correlations": {"steel": table}},
        )


@pytest.mark.parametrize(
    ("key", "table", "message"),
    [
        ("bay_width", STEEL, "bay_width: median: '50 ksi' is not a length"),
        ("bay_width", STEEL | {"median": 9, "per": "storey"}, "bay_width: is one number"),
        ("floor_mass", STEEL | {"median": 4e5, "per": "member"}, "floor_mass: has 17 entries"),
        (
            "storeys",
            STEEL | {"median": 3},
            "storeys: must be a valid integer; it is a distribution",
        ),
        ("yield_stress", STEEL | {"bta": 0.1}, "did you mean 'beta'"),
        ("yield_stress", STEEL | {"per": "floor"}, "per: must be 'storey', 'member' or 'wall'"),
    ],
)
def test_bad_distributions(key, table, message):
    with pytest.raises(InputError, match=message):
        models_of(**{f"structure__{key}": table})
