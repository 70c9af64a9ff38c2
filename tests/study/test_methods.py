"""Stripes, IDA and model uncertainty on an elastic oscillator, whose fragility is known exactly.

At Sa(T1) = s its drift is s g / (omega^2 height), whatever the motion. So with a lognormal capacity
and a lognormal height, the fragility is lognormal with their dispersions in quadrature.
"""

from pathlib import Path

import numpy as np
import pytest

import fastfrag
from fastfrag.study.run.loading import load_study
from fastfrag.study.run.runner import Runner
from fastfrag.units import G
from tests.studies import oscillator_study, small_study

MEDIAN = 0.005 * 10 * (2 * np.pi / 0.5) ** 2 / G


def elastic(method, **tables):
    height = {"distribution": "lognormal", "median": 10, "beta": 0.3}
    return {
        "structure": {"type": "oscillator", "period": 0.5, "strength": 90, "height": height},
        "motions": {
            "magnitude": 5.5,
            "distance_km": {"distribution": "uniform", "lower": 0, "upper": 15},
            "count": 60,
            "scale": 2,
        },
        "analysis": {"method": method, "time_step": 0.005},
        "capacities": {"drift": {"distribution": "lognormal", "median": "0.5%", "beta": 0.4}},
        "limit_states": {"cracking": "peak_drift > drift"},
        "hazard": {"coefficients": [1e-4, 2.5, 0.2], "imt": "Sa(T1)", "years": 100},
        "stripes": {"levels": [0.3, 0.5, 0.7, 1.0, 1.4, 2.0]},
        "ida": {"runs": 6, "start": 0.4},
    } | tables


def holds(interval, truth):
    return interval.low < truth < interval.high


@pytest.mark.parametrize("method", ["cloud", "stripes", "ida"])
def test_each_method_recovers_the_fragility_its_parts_and_its_rate(tmp_path, method):
    compare = {"compare": "one-at-a-time", "dispersions": {"quality": 0.2}}
    results = fastfrag.run(elastic(method, uncertainty=compare), tmp_path)
    state = results.limit_states["cracking"]
    rate = fastfrag.annual_risk(fastfrag.HazardCurve.second_order(1e-4, 2.5, 0.2), MEDIAN, 0.5)
    assert holds(state.median, MEDIAN)
    assert holds(state.beta, 0.5)
    assert holds(state.annual_rate, rate.annual_rate)
    assert state.probability_in_years.low == pytest.approx(1 - np.exp(-100 * state.annual_rate.low))
    added = {variation.name: variation.dispersion for variation in state.variations}
    assert [
        added[name] for name in ("height alone", "drift alone", "all variables")
    ] == pytest.approx([0.3, 0.4, 0.5], rel=0.2)
    assert results.analyses.total <= fastfrag.check(elastic(method, uncertainty=compare)).analyses
    assert fastfrag.Results.load(tmp_path) == results
    assert 'id="uncertainty"' in (tmp_path / "report.html").read_text()


def test_given_dispersions_and_the_median_correction(tmp_path):
    study = small_study(method="ida") | {"ida": {"runs": 6}}
    study["motions"]["count"] = 8
    study["uncertainty"] = {
        "dispersions": {"a": 0.3, "b": 0.4},
        "median_correction": {"collapse": 1.2},
    }
    state = fastfrag.run(study, tmp_path).limit_states["collapse"]
    _, srss, corrected = state.variations
    assert (srss.median, srss.beta.value) == (
        state.median,
        pytest.approx(np.hypot(state.beta.value, 0.5)),
    )
    assert (corrected.median.value, corrected.beta) == (
        pytest.approx(state.median.value / 1.2),
        state.beta,
    )


def test_srss_holds_the_models_variables_without_a_run_for_each(tmp_path):
    study = elastic("ida", uncertainty={"dispersions": {"quality": 0.2}})
    srss = fastfrag.run(study, tmp_path).limit_states["cracking"].variations[-1]
    assert (srss.name, srss.dispersion) == ("SRSS", pytest.approx(np.hypot(0.5, 0.2), rel=0.1))


def test_a_state_beyond_the_stop_and_an_unused_target_are_warned_of(tmp_path):
    """It yields at a drift of 6.6%, so it stops at a ductility of 1.5."""
    states = {"one": "ductility > 1", "six": "ductility > 6"}
    study = elastic("ida", capacities={}, limit_states=states, target={"spectrum": "eurocode-8"})
    study["structure"] = {"type": "oscillator", "period": 2, "strength": 0.2, "height": 3}
    warnings = fastfrag.run(study, tmp_path, settings={"motions.count": 8}).warnings
    assert [w.split(":")[0] for w in warnings if "raise analysis.stop_drift" in w] == ["six"]
    assert any("does not use [target]" in text for text in warnings)


def test_an_ida_finds_the_inelastic_spectrums_strengths_and_can_be_truncated(tmp_path):
    """A ductility is reached at the Sa that is the strength times the reduction for it."""
    study = elastic("ida", capacities={}, limit_states={"four": "ductility > 4"}, ida={"runs": 16})
    study["structure"] |= {"strength": 0.2, "height": 10, "hardening": 0.05}
    study["motions"] = {"magnitude": 6.0, "distance_km": 10.0}
    reductions = [
        fastfrag.inelastic_spectrum(
            m.acceleration, m.dt, 0.5, ductility=4, hardening=0.05
        ).reduction
        for m in fastfrag.simulate(20, **study["motions"])
    ]
    expected, study["motions"]["count"] = 0.2 * np.array(reductions), 20
    results = fastfrag.run(study, tmp_path)
    np.testing.assert_allclose(results.figures.reached[0].x, np.sort(expected), rtol=0.02)
    assert results.figures.ida[0].fractiles[1].y[-1] == pytest.approx(np.median(expected), rel=0.01)
    cut = fastfrag.run(study, tmp_path, settings={"ida.max_intensity": 0.8})
    assert cut.analyses_frame().intensity_g.max() == 0.8
    truncated = fastfrag.fit_ida(expected, truncate=0.8).median.value
    assert cut.limit_states["four"].median.value == pytest.approx(truncated, rel=0.02)


@pytest.mark.parametrize(
    "target",
    [
        {"spectrum": "conditional", "magnitude": [5.5, 5.8, 6], "distance_km": 8, "library": 300},
        {
            "spectrum": "unconditional",
            "magnitude": 5.8,
            "distance_km": 8,
            "library": 300,
            "max_scale": 10,
        },
        {"spectrum": "eurocode-8", "motions": "artificial", "duration": 10},
        {"spectrum": "asce-7", "sds": 1, "sd1": 0.6, "motions": "artificial", "duration": 10},
        {
            "spectrum": "table",
            "periods": [0.05, 0.3, 2],
            "median": [1, 2, 0.3],
            "beta": 0.3,
            "motions": "artificial",
        },
    ],
    ids=lambda target: target["spectrum"],
)
def test_stripes_of_motions_that_match_a_target(tmp_path, target):
    study = elastic(
        "stripes", target=target, stripes={"return_periods": [475, 5000, 50000], "count": 16}
    )
    results = fastfrag.run(study, tmp_path)
    table, hazard = results.analyses_frame(), fastfrag.HazardCurve.second_order(1e-4, 2.5, 0.2)
    drift = table.intensity_g * 0.005 * 10 / MEDIAN / table.drawn_height
    np.testing.assert_allclose(table.peak_drift, drift, rtol=0.02)
    for stripe, years, (_, rows) in zip(
        results.stripes, (475, 5000, 50000), table.groupby("stripe"), strict=True
    ):
        assert hazard.rate_at(np.array(stripe.level)) == pytest.approx(1 / years, rel=2e-3)
        assert np.exp(np.log(rows.intensity_g).mean()) == pytest.approx(stripe.level, rel=0.1)
        assert stripe.exceeded["cracking"] == (rows.peak_drift >= rows.drawn_drift).sum()
        assert stripe.match.median_error < 0.15


def test_stripes_that_determine_nothing_say_so_with_a_bound(tmp_path):
    results = fastfrag.run(
        elastic("stripes", stripes={"levels": [0.01, 0.02], "count": 10}), tmp_path
    )
    state = results.limit_states["cracking"]
    assert (state.median, state.annual_rate, state.median_above) == (None, None, 0.02)
    assert "no analysis reached it; the median lies above 0.02" in " ".join(results.warnings)


def test_a_surrogate_sees_the_models_variables(tmp_path):
    study = elastic("surrogate")
    exact = fastfrag.run(
        study, tmp_path, settings={"analysis.method": "monte-carlo", "analysis.budget": 600}
    )
    found = fastfrag.run(study, tmp_path, settings={"analysis.budget": 120, "analysis.pool": 2000})
    assert found.figures.predictions[0].r_squared > 0.9
    ours, theirs = (results.limit_states["cracking"].probability for results in (found, exact))
    assert ours.low < theirs.high
    assert theirs.low < ours.high


def test_more_models_and_other_capacities_reuse_the_analyses(tmp_path):
    study = elastic("cloud")
    fastfrag.run(study, tmp_path)
    settings = {"uncertainty.models_per_motion": 2, "capacities.drift.beta": 0.2}
    again = fastfrag.run(study, tmp_path, settings=settings, workers=1)
    assert (again.analyses.total, again.analyses.reused) == (120, 60)


def test_a_drawn_model_that_cannot_stand_is_a_failed_analysis(tmp_path):
    stiffness = {"distribution": "uniform", "lower": 1, "upper": 3e4}
    structure = {
        "type": "shear-building",
        "storeys": 1,
        "floor_mass": 1e3,
        "stiffness": stiffness,
        "strength": 1e4,
    }
    for solver in ("compiled", "opensees"):
        results = fastfrag.run(
            elastic("cloud", structure=structure, solver=solver),
            tmp_path,
            settings={"motions.count": 12},
        )
        weak = results.analyses_frame().drawn_stiffness < 1e3 * G / 3.5
        assert results.analyses.failed == weak.sum() > 0
        assert "unstable under its gravity" in results.analyses.failures[0].messages


def test_the_41_candidates_of_a_four_storey_building(tmp_path):
    structure = {
        "type": "shear-building",
        "storeys": 4,
        "floor_mass": 1e5,
        "stiffness": 1e8,
        "strength": 1e6,
    }
    results = fastfrag.run(
        elastic("cloud", structure=structure, cloud={"rank": "spectral-shape"}), tmp_path
    )
    ranks, table = results.ranking["cracking ratio"], results.analyses_frame()
    own = next(rank for rank in ranks if rank.measure == results.intensity)
    x, y = np.log(table.intensity_g), np.log(table.peak_drift)  # the capacity is held at its median
    assert len(ranks) == 41
    assert own.r_squared == pytest.approx(np.corrcoef(x, y)[0, 1] ** 2)


@pytest.mark.parametrize(
    ("method", "settings", "message"),
    [
        ("ida", {"analysis.budget": 20}, "the budget of 20 allows 3, at 6 analyses each"),
        ("ida", {"hazard.imt": "D5-95"}, "scaling a motion does not change its D5-95"),
        ("stripes", {"stripes": {"return_periods": [100, 1e12]}}, "outside the hazard curve"),
        ("stripes", {"stripes.levels": [2, 1]}, "must rise"),
        ("stripes", {"target": {"magnitude": [6, 7], "distance_km": 5}}, "one for each of the 6"),
        ("cloud", {"limit_states.cracking": "peak_drift > drft"}, "did you mean 'drift'"),
        ("cloud", {"cloud.rank": "Sa(T3)"}, r"cloud.rank: Sa\(T3\) needs a period"),
    ],
)
def test_bad_settings(method, settings, message):
    with pytest.raises(fastfrag.InputError, match=message):
        fastfrag.check(elastic(method), settings=settings)


@pytest.mark.parametrize(
    "name", ["oscillator", pytest.param("braced-frame-on-p695", marks=pytest.mark.verify)]
)
def test_stripes_and_ida_agree_on_records(request, recordings, tmp_path, name):
    if name != "oscillator":
        recordings = request.getfixturevalue("data") / "records/p695-far-field"
    settings = {"motions": {"records": recordings, "units": "g"}, "ida.runs": 12}
    settings["stripes.levels"] = [0.1, 0.15, 0.2, 0.3, 0.4, 0.6, 0.8, 1.1, 1.5]
    if name == "oscillator":
        settings["structure"] = {
            "type": "oscillator",
            "period": 0.7,
            "strength": 0.15,
            "height": 8,
            "stability": 0.03,
        }
        settings["limit_states.collapse"] = "peak_drift > 0.04"
    ida, stripes = (
        fastfrag.run(
            "braced-ida", tmp_path / method, settings=settings | {"analysis.method": method}
        )
        for method in ("ida", "stripes")
    )
    print(ida.to_frame().merge(stripes.to_frame(), on=["limit_state", "quantity"]).to_string())
    for first, second in zip(ida.limit_states.values(), stripes.limit_states.values(), strict=True):
        for quantity in ("median", "beta", "annual_rate"):
            assert holds(getattr(first, quantity), getattr(second, quantity).value)
            assert holds(getattr(second, quantity), getattr(first, quantity).value)


def test_a_stripe_takes_its_motions_from_the_strongest_of_all():
    tables = oscillator_study(method="stripes") | {"stripes": {"levels": [0.2, 0.5], "count": 6}}
    tables["motions"] |= {"count": 40, "strongest": 6}

    def method(**settings):
        with Runner(Path()) as runner:
            return runner.prepare(load_study(tables, settings)).method

    cloud = method(**{"analysis.method": "cloud"}).selections["horizontal"][0].names
    assert set(method().stripes[0].library.names) == set(cloud) != {f"sample-{n}" for n in range(6)}


def test_coefficients_say_that_they_replace_the_points():
    settings = {"hazard.coefficients": [1e-4, 2.5, 0.2]}
    found = fastfrag.check(oscillator_study(method="cloud"), settings=settings)
    assert any("its points are not used" in warning for warning in found.warnings)
