"""A code's spectrum at one intensity: distinct recordings, and demands without a fragility."""

import numpy as np
import pytest

import fastfrag
from fastfrag import InputError
from fastfrag.cli.summary import print_summary
from fastfrag.units import G
from tests.motions.suites import made_up_pairs

HAZARD = {"intensity": [0.01, 0.1, 1.0, 5.0], "annual_rate": [0.3, 0.02, 2e-4, 1e-6]}
WALL = {"id": "wall", "quantity": 1, "demand": "drift", "medians": [0.01], "betas": 0.3}
LOSS = {"replacement_cost": 1e6, "components": [WALL | {"costs": [500]}]}


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("records")
    for component in made_up_pairs(12):
        np.savetxt(folder / f"{component.name}.txt", component.acceleration)
    return {
        "structure": {"type": "oscillator", "period": 1.0, "strength": 5, "height": 10},
        "motions": {"records": str(folder), "units": "m/s2", "dt": 0.02},
        "analysis": {"method": "stripes", "intensity": "Sa(1.0)"},
        "stripes": {"levels": [0.9], "count": 11},
        "target": {"spectrum": "asce-7", "sds": 1.0, "sd1": 0.6, "max_scale": 100},
        "limit_states": {"limit": "peak_drift > 0.02", "floor": "floor_acceleration_g > 2"},
    }


def test_one_level_gives_the_demands_of_eleven_recordings(study, tmp_path, capsys):
    """The oscillator stays elastic, so every motion moves it by Sa / omega^2."""
    results = fastfrag.run(study, tmp_path)
    (stripe,), table = results.stripes, results.analyses_frame()
    assert len({name.partition("_")[0] for name in table["motion"]}) == stripe.recordings == 11
    drift = stripe.demands["peak_drift"]
    assert drift.mean == pytest.approx(0.9 * G / (2 * np.pi) ** 2 / 10, rel=0.01)
    assert (drift.mean, drift.largest) == pytest.approx(table["peak_drift"].agg(["mean", "max"]))
    assert stripe.exceeded == {"limit": 11, "floor": 0}
    assert results.to_frame().empty
    assert not any("fragility" in warning for warning in results.warnings)
    assert "ASCE 7 spectrum times 1.5." in results.motions.description
    assert fastfrag.Results.load(tmp_path).stripes == results.stripes
    print_summary(results)
    assert f"peak_drift            {drift.mean:.4f}" in capsys.readouterr().out
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "under 11 recordings" in page
    assert "do not determine" not in page


def test_collapses_hide_the_mean_and_one_return_period_gives_no_rate(study, tmp_path):
    settings = {"stripes": {"return_periods": [5000], "count": 6}, "hazard": HAZARD}
    results = fastfrag.run(study, tmp_path, settings=settings | {"analysis.stop_drift": 0.021})
    (stripe,) = results.stripes
    assert (stripe.level, stripe.collapses) == (1.0, 6)
    assert stripe.demands["peak_drift"].mean is stripe.demands["peak_drift"].largest is None
    assert results.limit_states["limit"].annual_rate is None
    assert any("no fragility or annual rate" in warning for warning in results.warnings)


def test_too_few_recordings_are_warned_of_and_both_horizontals_can_be_allowed(study):
    settings = {"stripes.count": 20, "target.spectrum": "eurocode-8"}
    checked = fastfrag.check(study, settings=settings)
    assert checked.analyses == 12
    assert any("only 12 recordings" in warning for warning in checked.warnings)
    settings["target.distinct_recordings"] = False
    assert fastfrag.check(study, settings=settings).analyses == 20


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"uncertainty.dispersions": {"model": 0.2}}, "one level gives no fragility"),
        ({"hazard": HAZARD, "loss": LOSS}, "one level gives no annual loss"),
        ({"stripes.count": 5}, "stripes: count: must be at least 6"),
        ({"target.max_scale": 1}, "fewer than 4 motions reach the stripe"),
    ],
)
def test_what_one_level_cannot_give_is_refused(study, settings, message):
    with pytest.raises(InputError, match=message):
        fastfrag.check(study, settings=settings)
