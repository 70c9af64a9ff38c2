"""Fragility from tests, against Elkady, Ghimire and Lignos (2018) and refits of their Table 1."""

import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtr

from fastfrag import InputError, column_damage, fit_ordinal, fit_tests
from fastfrag.cli.main import main
from fastfrag.fragility.ordinal import observation_points

STATES = [f"DS{n}" for n in range(1, 6)]


def fitted(capsys, *arguments):
    with pytest.raises(SystemExit) as end:
        main(["fit", "tests", *map(str, arguments), "--json"])
    out, err = capsys.readouterr()
    return err if end.value.code else json.loads(out)


def test_the_refits_of_table_1(data, capsys):
    path = data / "tables/column-tests-symmetric.csv"
    found = fitted(capsys, path, "--predictors", "all", "--confidence", "0.9")
    assert list(found["median"].values()) == pytest.approx(
        [0.511, 1.389, 2.286, 3.502, 4.336], abs=6e-4
    )
    assert list(found["beta"].values()) == pytest.approx(
        [0.429, 0.552, 0.498, 0.320, 0.327], abs=6e-4
    )
    # Its Table 3 has the same eleven specimens for the last state.
    assert found["states"]["DS5"]["beta_interval"] == pytest.approx([0.242, 0.521], abs=1e-3)
    # The paper finds that both fit every state, but half of the fourth's drifts are exactly 4%.
    for name, state in found["states"].items():
        assert len(state["families"]) == 5
        assert (min(state["families"][k]["p_value"] for k in ("lognormal", "gamma")) > 0.045) == (
            name != "DS4"
        )
    ordinal = found["ordinal"]
    assert ordinal["points"] == 665
    assert ordinal["slopes"] == pytest.approx(
        {"h_tw": 0.152, "P_Py": 11.24, "ln demand": 6.06}, rel=0.005
    )
    assert ordinal["thresholds"] == pytest.approx([5.47, 11.11, 15.20, 17.53], rel=0.005)
    # As in its Table 5, the flange goes first and then the member's slenderness.
    assert [max(fit["covs"], key=fit["covs"].get) for fit in ordinal["earlier"]] == [
        "bf_2tf",
        "Lb_ry",
    ]
    assert list(ordinal["covs"].values()) == pytest.approx([0.101, 0.074, 0.054], abs=0.006)
    assert ordinal["pseudo_r_squared"] == pytest.approx(0.851, abs=0.03)  # it has one more specimen
    assert 1 < max(ordinal["earlier"][0]["inflation"].values()) < 10
    assert ordinal["specimen_covs"]["P_Py"] > 1.3 * ordinal["covs"]["P_Py"]


def test_inflation_factors_and_lilliefors_are_those_of_statsmodels(data):
    from statsmodels.stats.diagnostic import lilliefors
    from statsmodels.stats.outliers_influence import variance_inflation_factor

    table = pd.read_csv(data / "tables/column-tests-symmetric.csv")
    fit = fit_ordinal(table[STATES], table[["h_tw", "Lb_ry"]], eliminate=False)
    points = observation_points(table[STATES].to_numpy(), 5, 0.005)
    x = np.c_[
        table[["h_tw", "Lb_ry"]].to_numpy()[points.specimen], np.log(points.demand), np.ones(665)
    ]
    assert list(fit.inflation.values()) == pytest.approx(
        [variance_inflation_factor(x, k) for k in range(3)]
    )
    assert fit.probability([1, 3], {"h_tw": 30, "Lb_ry": 50}).shape == (2, 4)
    assert fit.to_frame().set_index("predictor").slope.to_dict() == fit.slopes
    assert fit_tests(table.DS2).lilliefors_p == pytest.approx(
        lilliefors(np.log(table.DS2))[1], abs=0.03
    )


def test_the_observation_points_of_table_4():
    points = observation_points(np.array([[0.54, 1.4, 3.0, 4.0, np.nan]]), 5, 0.005)
    expected = [1.405, 1.8, 2.2, 2.6, 2.995, 3.005, 3.25, 3.5, 3.75, 3.995]
    assert points.demand[points.state >= 2] == pytest.approx(expected)


def test_the_bounds_cover_the_truth():
    """Equation (4) has a normal quantile in place of Student's, and so covers a little less."""
    rng = np.random.default_rng(0)
    fits = [
        fit_tests(2 * np.exp(0.4 * rng.standard_normal(25)), confidence=0.9) for _ in range(120)
    ]
    assert 0.82 < np.mean([fit.median.low < 2 < fit.median.high for fit in fits]) < 0.96
    assert 0.83 < np.mean([fit.beta.low < 0.4 < fit.beta.high for fit in fits]) < 0.97
    best, (low, high) = fits[0].probability([1.0, 2.0, 4.0]), fits[0].band([1.0, 2.0, 4.0])
    assert ((low < best) & (best < high)).all()


def test_equation_7_and_the_papers_examples():
    y = 14.664 - 0.150 * 40 - 11.081 * 0.25 - 5.708 * np.log(3.0)
    found = column_damage(0.03, web_slenderness=40, axial_ratio=0.25)
    assert found[3:].sum() == pytest.approx(1 - np.exp(y) / (1 + np.exp(y)))
    light, heavy = column_damage(0.02, web_slenderness=40, axial_ratio=[0.05, 0.55])[:, 2:].sum(
        axis=1
    )
    assert (light, heavy) == pytest.approx((0.44, 1.0), abs=0.01)
    assert column_damage(0.02, "symmetric")[2:].sum() == pytest.approx(0.75, abs=0.01)
    assert column_damage(0.03, "collapse-consistent")[3:].sum() == pytest.approx(
        ndtr(np.log(3 / 5.745) / 0.238)
    )
    with pytest.raises(InputError, match=r"2% is 0\.02"):
        column_damage(2.0, "symmetric")


@given(st.floats(0, 0.3), st.sampled_from(["symmetric", "collapse-consistent", "multivariate"]))
def test_no_state_has_a_negative_probability(rotation, model):
    """The collapse-consistent curves of the first two states cross at 0.52%."""
    found = column_damage([rotation, rotation / 30], model, web_slenderness=30, axial_ratio=0.2)
    assert found.min() >= 0
    assert found.sum(axis=1) == pytest.approx(1)


@pytest.mark.parametrize(
    "text",
    [
        "1.0\n2.0\n4.0\n",
        "drift\n1,0\n2,0\n4,0\n",
        "Tests of 2019\nspecimen;capacity\nA;1,0\nB;2\nC;-\nD;4,00\n",
        "specimen DS1\n1 1.0\n2 2.0\n3 4.0\n",
        "id\tDS1\n1\t100%\n2\t200%\n3\t400 %\n",
    ],
)
def test_one_state_in_the_usual_forms(tmp_path, capsys, text):
    (tmp_path / "t.csv").write_text(text)
    found = fitted(capsys, tmp_path / "t.csv")
    assert (found["median"], found["beta"]) == pytest.approx((2.0, np.log(2)))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("DS1\n1\n2\n", [], "needs 3 or more specimens"),
        ("DS1,a\n1,1\n-2,1\n3,1\n", [], "line 3: DS1 must be positive"),
        ("DS1,a\n1,1\nx,1\n3,1\n", [], "line 3"),
        ("a,b\n1,1\n2,1\n3,1\n", [], "needs columns headed DS1"),
        ("DS1,DS2,a\n1,2,1\n2,3,1\n3,5,1\n", ["--predictors", "a"], "a is the same for all"),
        ("DS1,DS2,a\n1,2,1\n2,3,1\n3,5,1\n", ["--predictors", "b"], "has no column 'b'"),
    ],
)
def test_bad_tables_are_named(tmp_path, capsys, text, options, message):
    (tmp_path / "t.csv").write_text(text)
    assert message in fitted(capsys, tmp_path / "t.csv", *options)


def test_a_row_of_means_is_no_specimen(tmp_path, capsys):
    (tmp_path / "tests.csv").write_text("specimen,DS1\nA,1\nB,2\nC,4\nMean,2.33\n")
    with pytest.raises(SystemExit):
        main(["fit", "tests", str(tmp_path / "tests.csv"), "--json"])
    found = json.loads(capsys.readouterr().out)
    assert (found["median"], found["warnings"]) == (
        pytest.approx(2),
        ["The row 'Mean' is left out"],
    )


def test_a_fit_of_specimens_gives_its_curve_and_a_band_around_it():
    """The logarithms of 1, 2 and 4 have the mean and the deviation ln 2."""
    fit = fit_tests([1.0, 2.0, 4.0])
    curve, (low, high) = fit.probability([2, 4]), fit.band([2, 4])
    assert curve == pytest.approx([0.5, 0.841345])
    assert ((low < curve) & (curve < high)).all()
    assert fit.to_frame().value.tolist() == pytest.approx([2, np.log(2)])
