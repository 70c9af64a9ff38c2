"""Every ground-motion model against another program.

``openquake_spectra.csv`` holds what OpenQuake 3.26.2 computed for these scenarios: a measured vs30,
the site on the footwall, and an interface earthquake for AGA16.
"""

from pathlib import Path

import pandas as pd
import pytest

import fastfrag
from fastfrag.motions.targets.models import _MODELS

OPENQUAKE = pd.read_csv(Path(__file__).parent / "openquake_spectra.csv")
#: pygmm's coefficients of these two are rounded to three digits, or are at slightly other periods.
MEDIAN_TOLERANCE = {"TP05": 0.06, "AB06": 0.035}


@pytest.mark.parametrize("model", _MODELS)
def test_medians_and_dispersions(model):
    rows = OPENQUAKE[OPENQUAKE.model == model]
    assert len(rows) >= 15
    scenario = ["magnitude", "distance_km", "vs30", "mechanism"]
    for values, expected in rows.groupby(scenario):
        first = expected.iloc[0]
        more = {
            "ASK14": {"depth_tor": first.depth_tor},
            "CY14": {"depth_tor": first.depth_tor},
            "DBC14": {"depth_hyp": first.depth_hyp},
            "AGA16": {"event_type": "interface"},
        }.get(model, {})
        keys = dict(zip(scenario, values, strict=True))
        found = fastfrag.Target.from_scenario(expected.period_s, models=model, more=more, **keys)
        tolerance = MEDIAN_TOLERANCE.get(model, 0.01)
        assert found.median == pytest.approx(expected.median_g.to_numpy(), rel=tolerance), values
        assert found.beta == pytest.approx(expected.beta.to_numpy(), abs=0.006), values


def test_the_two_models_that_pygmm_gives_in_base_ten():
    scenario = {"magnitude": 7, "distance_km": 20}
    found = fastfrag.scenario_intensity("Sa(1.0)", models="AB06", **scenario)
    assert found == pytest.approx((0.174 / 1.42, 0.691), rel=0.005)
    with pytest.warns(fastfrag.FastfragWarning, match="does not use vs30"):
        found = fastfrag.scenario_intensity("Sa(1.0)", models="PZT11", **scenario)
    assert found.beta == pytest.approx(0.638, abs=5e-4)


def test_a_key_that_no_model_uses_and_a_magnitude_beyond_the_data_are_told():
    found = fastfrag.Target.from_scenario(
        [1.0], magnitude=8.5, distance_km=20, models="AB06", more={"dip": 40}
    )
    assert found.warnings == [
        "None of the models uses more.dip",
        "AB06 was not fitted to a mag of 8.5",
    ]
