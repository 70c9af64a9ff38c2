"""The manual's comparison of the synthetic motions with empirical ground-motion models.

The references are pygmm's four NGA-West2 models and its Afshari and Stewart (2016) durations.
The expected ratios are the manual's table, which the long run prints.
"""

import re
import warnings
from pathlib import Path

import numpy as np
import pygmm
import pytest

import fastfrag

MODELS = (
    pygmm.AbrahamsonSilvaKamai2014,
    pygmm.BooreStewartSeyhanAtkinson2014,
    pygmm.CampbellBozorgnia2014,
    pygmm.ChiouYoungs2014,
)
VS30 = {"C": 520.0, "D": 255.0}
DISTANCE_KM = 12.0
MEASURES = ["PGA", "PGV", "Sa(1.0)", "Sa(3.0)", "D5-95"]


def empirical(site_class, magnitude):
    """The medians of the measures, and the dispersion of Sa(1.0), for a vertical strike-slip fault
    that breaks the surface."""
    scenario = pygmm.Scenario(
        mag=magnitude,
        dist_rup=DISTANCE_KM,
        dist_jb=DISTANCE_KM,
        dist_x=DISTANCE_KM,
        depth_tor=0.0,
        dip=90.0,
        mechanism="SS",
        v_s30=VS30[site_class],
    )
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "mag .* recommended limit")  # the durations end at 7.9
        duration = float(pygmm.AfshariStewart2016(scenario).duration.D_5t95)
    models = [model(scenario) for model in MODELS]
    medians = [[m.pga, m.pgv / 100, *m.interp_spec_accels([1.0, 3.0])] for m in models]
    dispersion = np.mean([m.interp_ln_stds([1.0]) for m in models])
    return np.array([*np.exp(np.log(medians).mean(axis=0)), duration]), dispersion


def compared(site_class, magnitude, count):
    """Our medians over the empirical ones, then our dispersion of Sa(1.0), and theirs."""
    motions = fastfrag.simulate(
        count, magnitude=magnitude, distance_km=DISTANCE_KM, site_class=site_class, pulse="never"
    )
    measured = (fastfrag.intensity_measures(m.acceleration, m.dt, MEASURES) for m in motions)
    logs = np.log([[float(each[name]) for name in MEASURES] for each in measured])
    medians, dispersion = empirical(site_class, magnitude)
    ours = logs[:, MEASURES.index("Sa(1.0)")].std(ddof=1)
    return [*np.exp(logs.mean(axis=0)) / medians, ours, dispersion]


def printed(site_class, magnitude):
    page = (Path(__file__).parents[2] / "docs/motions.md").read_text()
    row = re.search(rf"^\| {site_class} \| {magnitude:g} \|(.*)\|$", page, re.MULTILINE)
    return [float(cell) for cell in row[1].split("|")]


def test_a_small_sample_has_the_bias_that_the_manual_states():
    """With 100 motions the standard error is about 4% on a median and 7% on the dispersion."""
    assert compared("C", 7.0, 100) == pytest.approx(printed("C", 7.0), rel=0.15)


@pytest.mark.verify
@pytest.mark.parametrize("magnitude", [6.2, 7.0, 8.0])
@pytest.mark.parametrize("site_class", ["C", "D"])
def test_synthetic_motions_against_nga_west2(site_class, magnitude):
    found = compared(site_class, magnitude, 1000)
    print(f"\n| {site_class} | {magnitude:g} |", *(f"{value:.2f} |" for value in found))
    assert found == pytest.approx(printed(site_class, magnitude), abs=0.006)
