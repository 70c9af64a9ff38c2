"""Stripes that are too far apart for their counts to determine a curve."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import fastfrag
from fastfrag.cli.summary import print_summary
from fastfrag.units import G


def advised_levels(results):
    (advice,) = [warning for warning in results.warnings if "stripes.levels" in warning]
    return json.loads(re.search(r"\[.*\]", advice)[0])


def test_the_capacities_are_offered_and_the_advised_levels_give_a_curve(tmp_path, capsys):
    """An elastic oscillator's drift is s g / (omega^2 height) at Sa(T1) = s, under any motion."""
    height = {"distribution": "lognormal", "median": 10, "beta": 0.15}
    study = {
        "structure": {"type": "oscillator", "period": 0.5, "strength": 90, "height": height},
        "motions": {"magnitude": 5.5, "distance_km": 10, "count": 20},
        "analysis": {"method": "stripes", "time_step": 0.005},
        "limit_states": {"cracking": "peak_drift > 0.005"},
        "hazard": {"coefficients": [1e-4, 2.5, 0.2], "imt": "Sa(T1)"},
        "stripes": {"levels": [0.4, 0.8, 1.6]},
    }
    results = fastfrag.run(study, tmp_path)
    state, table = results.limit_states["cracking"], results.analyses_frame()
    heights = table[table.stripe == 1].filter(like="height").squeeze()
    capacities = 0.005 * heights * (2 * np.pi / 0.5) ** 2 / G
    median, beta = stats.gmean(capacities), np.log(capacities).std(ddof=1)
    rate = fastfrag.annual_risk(fastfrag.HazardCurve.second_order(1e-4, 2.5, 0.2), median, beta)
    fit = fastfrag.Results.load(tmp_path).limit_states["cracking"].interpolated
    assert (state.median, state.annual_rate) == (None, None)
    assert (fit.median.value, fit.beta.value, fit.annual_rate.value) == pytest.approx(
        (median, beta, rate.annual_rate), rel=0.03
    )
    print_summary(results)
    assert re.search(
        rf"interpolated capacity(?s:.*){fit.median.value:.3g}", capsys.readouterr().out
    )
    assert "from interpolated capacities" in (tmp_path / "report.html").read_text()

    again = fastfrag.run(study, tmp_path, settings={"stripes.levels": advised_levels(results)})
    state = again.limit_states["cracking"]
    assert state.median.value == pytest.approx(median, rel=0.03)
    assert (state.interpolated, again.analyses.reused) == (None, 60)


@pytest.mark.verify
def test_the_tutorial_on_the_far_field_records(data, tmp_path):
    """The 43 horizontals of FEMA P695 that state their unit; the counts of more stripes agree."""
    tutorial = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text()
    for name, language in (("hazard.csv", "csv"), ("study.toml", "toml")):
        (tmp_path / name).write_text(re.search(rf"```{language}\n(.*?)```", tutorial, re.DOTALL)[1])
    settings = {"motions.records": str(data / "records" / "p695-far-field")}
    results = fastfrag.run(tmp_path / "study.toml", settings=settings)
    fit = results.limit_states["repair"].interpolated
    assert [stripe.exceeded["repair"] for stripe in results.stripes] == [0, 0, 23, 43, 43]
    assert (fit.median.value, fit.beta.value) == pytest.approx((0.757, 0.235), abs=1e-3)
    settings["stripes.levels"] = advised_levels(results)
    state = fastfrag.run(tmp_path / "study.toml", settings=settings).limit_states["repair"]
    assert state.median.low < fit.median.value < state.median.high
    assert state.beta.low < fit.beta.value < state.beta.high
