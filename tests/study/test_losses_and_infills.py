"""Small versions of the two studies that run on OpenSees in full."""

import numpy as np
import pytest

import fastfrag
from tests.study.test_methods import MEDIAN, elastic

SHORT = {
    "motions.magnitude": 5.2,
    "motions.distance_km": {"distribution": "uniform", "lower": 0, "upper": 6},
}


def test_an_elastic_oscillators_annual_loss_is_a_cost_times_a_rate(tmp_path):
    """Its one component has the fragility of `test_methods`, whose rate has a closed form."""
    wall = {
        "id": "wall",
        "quantity": 1,
        "demand": "drift",
        "medians": 0.005,
        "betas": 0.4,
        "costs": 1000,
    }
    study = elastic(
        "stripes", loss={"replacement_cost": 1001, "components": [wall], "demolition_drift": 0.4}
    )
    study["stripes"] = {"levels": np.geomspace(0.06, 4, 12).round(3).tolist(), "count": 40}
    results = fastfrag.run(study, tmp_path)
    (case,) = results.losses
    rate = fastfrag.annual_risk(
        fastfrag.HazardCurve.second_order(1e-4, 2.5, 0.2), MEDIAN, 0.5
    ).annual_rate
    assert case.annual.low < 1000 * rate < case.annual.high
    assert case.annual.value == pytest.approx(1000 * rate, rel=0.1)
    assert sum(case.annual_by_group.values()) == pytest.approx(case.annual.value)
    assert fastfrag.Results.load(tmp_path).losses == results.losses
    again = fastfrag.building_loss({"components": [wall], "demands": tmp_path / "demands-8.csv"})
    assert again.mean.value == pytest.approx(case.stripes[7].mean.value, rel=0.03)


def test_the_four_cases_share_all_but_their_columns(tmp_path):
    fibres = {
        "structure.plasticity": "hinges",
        "structure.column_demands": True,
        "structure.panel_zones": "rigid",
    }
    small = {"motions.count": 6, "stripes.levels": [0.02, 0.35], "loss.realisations": 600}
    results = fastfrag.run("column-loss-8", tmp_path, settings=SHORT | fibres | small)
    cases = {case.columns: case.stripes for case in results.losses}
    assert list(cases) == ["multivariate", "none", "symmetric", "collapse-consistent"]
    for name, (low, high) in cases.items():
        assert high.by_group["structural"] == pytest.approx(cases["none"][1].by_group["structural"])
        assert low.by_group.get("columns", 0) == 0  # none has yielded
        assert (high.by_group.get("columns", 0) > 0) == (name != "none")
    assert "Expected annual loss" in (tmp_path / "report.html").read_text()


ONE_STOREY = SHORT | {
    "structure.storeys": 1,
    "structure.bays": 2,
    "structure.floor_mass": 3e5,
    "structure.damping_modes": [1, 1],
    "structure.columns": {"width": 0.5, "depth": 0.5, "bottom": 2e-3, "bar_diameter": 0.025},
    "structure.beams": {"width": 0.4, "depth": 0.5, "bottom": 2e-3, "bar_diameter": 0.025},
    "analysis.time_step": 0.01,
    "target": None,
}


def test_stripes_of_uncertain_struts(tmp_path):
    settings = ONE_STOREY | {"stripes": {"levels": [0.5, 1.5, 3], "count": 6}}
    results = fastfrag.run("infilled-3", tmp_path, settings=settings)
    table = results.analyses_frame()
    drawn, held = (
        table[table.set == name].filter(like="drawn_") for name in ("stripes", "median model")
    )
    assert drawn.shape == (18, 12)
    assert (held == 1).all(axis=None)
    high = (
        0.72 * drawn.filter(like="yield").to_numpy()
        > 0.95 * drawn.filter(like="cap_strength").to_numpy()
    )
    assert next(iter(results.adjustments.values())) == (high.sum(), 36)
    state = results.limit_states["cracking"]
    century = state.probability_in_other_years["100"].value
    assert century == pytest.approx(1 - (1 - state.probability_in_years.value) ** 2)


def test_the_surrogate_method_takes_the_struts_as_inputs(tmp_path):
    method = {
        "analysis.method": "surrogate",
        "analysis.budget": 40,
        "analysis.pool": 1000,
        "motions.scale": 2,
    }
    results = fastfrag.run("infilled-3", tmp_path, settings=ONE_STOREY | method)
    assert results.analyses.failed <= 1  # OpenSees 3.8 leaves one unconverged
    assert 0 < results.limit_states["cracking"].probability.value < 1
    assert results.surrogates[0].r_squared > 0.5
    assert results.analyses_frame().drawn_stiffness_2.nunique() > 30
