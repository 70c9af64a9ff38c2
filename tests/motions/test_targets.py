from dataclasses import replace

import numpy as np
import pytest

import fastfrag
from fastfrag import (
    Component,
    InputError,
    Target,
    artificial_motions,
    response_spectrum,
    scenario_intensity,
    select_records,
)
from fastfrag.motions.library import RecordedLibrary
from fastfrag.motions.metadata import read_metadata
from fastfrag.motions.strongest import strongest
from fastfrag.motions.targets.correlation import baker_jayaram
from fastfrag.units import G
from tests.motions.samples import SHAKING
from tests.motions.suites import made_up_pairs

PERIODS = np.unique([*np.geomspace(0.1, 3, 18).round(3), 1.0])
SCENARIO = {"magnitude": 7.0, "distance_km": 10.0, "vs30": 400.0}
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def spectra(motions, periods=PERIODS):
    return np.log([response_spectrum(m.acceleration, m.dt, periods).psa / G for m in motions])


@pytest.mark.parametrize(
    ("short", "long", "rho"),
    [
        *[(0.01, 0.05, 0.9476), (0.05, 0.1, 0.9421), (0.05, 0.15, 0.9153), (0.1, 0.15, 0.8844)],
        *[(0.01, 1, 0.5191), (0.1, 1, 0.2791), (0.2, 1, 0.4444), (0.5, 1, 0.7490), (1, 2, 0.7490)],
        *[(1, 5, 0.4444), (0.2, 10, 0.0096)],
    ],
)
def test_the_correlation_against_values_computed_from_the_published_formula(short, long, rho):
    np.testing.assert_allclose(
        baker_jayaram(np.array([short, long])), [[1, rho], [rho, 1]], atol=5e-5
    )


def test_the_conditional_spectrum_is_pygmms():
    import pygmm.baker_jayaram_2008

    model = pygmm.BooreStewartSeyhanAtkinson2014(
        pygmm.Scenario(mag=7, dist_jb=10, v_s30=400, mechanism="SS")
    )
    logs, stds = model.interp_ln_spec_accels(PERIODS), model.interp_ln_stds(PERIODS)
    mean, std = pygmm.baker_jayaram_2008.calc_cond_mean_spectrum(
        PERIODS, logs, stds, 1.0, np.log(0.8)
    )
    target = Target.from_scenario(PERIODS, **SCENARIO).given("Sa(1.0)", 0.8)
    np.testing.assert_allclose([np.log(target.median), target.beta], [mean, std], atol=1e-7)


@pytest.mark.parametrize(("name", "alpha"), [("AvgSa(1, 0.5, 2)", 1), ("INp(1, 0.5, 2)", 0.4)])
def test_averages_of_a_scenario_against_sampled_spectra(name, alpha):
    target, rng = Target.from_scenario([0.5, 1, 2], **SCENARIO), np.random.default_rng(0)
    logs = rng.multivariate_normal(np.log(target.median), target.covariance, 400_000)
    values = (1 - alpha) * logs[:, 1] + alpha * logs.mean(axis=1)
    assert scenario_intensity(name, **SCENARIO)._asdict() == pytest.approx(
        {"median": np.exp(values.mean()), "beta": values.std()}, rel=4e-3
    )
    near, given = logs[abs(values - np.log(0.6)) < 0.02], target.given(name, 0.6)
    np.testing.assert_allclose(
        [near.mean(axis=0), near.std(axis=0)], [np.log(given.median), given.beta], atol=0.012
    )


def test_code_spectra_at_points_worked_by_hand():
    periods = [0.1, 0.4, 1.2, 3.0]
    eurocode = Target.eurocode_8(periods, ag=0.2, ground_type="C").median / (0.2 * 1.15)
    np.testing.assert_allclose(eurocode, [1.75, 2.5, 1.25, 2.5 * 0.6 * 2 / 9])
    asce = Target.asce_7(periods, sds=1.0, sd1=1.0, long_period=2.0).median
    np.testing.assert_allclose(asce, [0.7, 1.0, 1 / 1.2, 2 / 9])


def test_artificial_motions_have_the_targets_median_dispersion_and_correlation():
    """Within 5%: at the shortest period, no spectrum can be lower than the longer ones force."""
    target = Target.from_scenario(PERIODS, **SCENARIO)
    motions = artificial_motions(target, 50)
    logs = spectra(motions)
    np.testing.assert_allclose(
        [logs.mean(axis=0), logs.std(axis=0, ddof=1)],
        [np.log(target.median), target.beta],
        atol=0.05,
    )
    # A random set of 50 would miss by about 0.1 at a typical pair of periods.
    error = abs(np.corrcoef(logs.T) - baker_jayaram(PERIODS))
    assert np.sqrt(np.mean(error**2)) < 0.035
    assert error.max() < 0.12
    velocity = np.cumsum(motions[0].acceleration)
    assert abs(velocity[-1]) < 1e-9 * abs(velocity).max()
    assert abs(velocity.sum()) < 1e-6 * abs(np.cumsum(velocity)).max()


def test_artificial_motions_meet_eurocode_8s_rule_also_between_the_matched_periods():
    """The mean spectrum may nowhere fall under 90% of the code's."""
    motions = artificial_motions(Target.eurocode_8(np.geomspace(0.04, 4, 80), ag=0.25), 7)
    between = np.geomspace(0.05, 3.9, 300)
    ratio = (
        np.exp(spectra(motions, between)).mean(axis=0) / Target.eurocode_8(between, ag=0.25).median
    )
    assert 0.9 < ratio.min() < ratio.max() < 1.1


@pytest.fixture(scope="module")
def other_earthquake():
    """Motions of a smaller and more distant earthquake than `SCENARIO`, with their scatter."""
    target = Target.from_scenario(PERIODS, magnitude=6.8, distance_km=15, vs30=400)
    return artificial_motions(target, 80, duration=10, dt=0.02)


@pytest.mark.parametrize("conditional", [True, False])
def test_a_selection_has_the_targets_median_and_dispersion(other_earthquake, conditional):
    records, target = other_earthquake, Target.from_scenario(PERIODS, **SCENARIO)
    target = target.given("Sa(1.0)", 0.7) if conditional else target
    chosen = select_records(target, records, 20, max_scale=3)
    named = {component.name: component for component in records}
    logs = spectra([named[name] for name in chosen.names]) + np.log(chosen.scales)[:, None]
    assert len(set(chosen.names)) == 20
    assert abs(np.log(chosen.scales)).max() <= np.log(3) + 1e-9
    assert all(named[name].direction == "horizontal" for name in chosen.names)
    # Baker and Lee accept errors of 10%.
    assert np.sqrt(np.mean((logs.mean(axis=0) - np.log(target.median)) ** 2)) < 0.1
    assert np.sqrt(np.mean((logs.std(axis=0, ddof=1) - target.beta) ** 2)) < 0.1
    assert np.allclose(logs[:, PERIODS == 1], np.log(0.7)) == conditional


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "target", [Target.asce_7(PERIODS, sds=1, sd1=0.6), Target.eurocode_8(PERIODS, ag=0.3)]
)
def test_a_code_target_takes_each_motion_from_another_recording(target, seed):
    """The two horizontals of each recording are alike here, so the best match takes both."""
    firsts = made_up_pairs(14, seed)[::3]
    records = [replace(c, name=f"{c.recording}-{side}") for c in firsts for side in "ab"]

    def recordings(target, count=11, **more):
        chosen = select_records(target, records, count, max_scale=100, seed=seed, **more)
        return {name.rpartition("-")[0] for name in chosen.names}

    assert len(recordings(target)) == len(recordings(target.given("Sa(1.0)", 0.5))) == 11
    assert len(recordings(target, distinct_recordings=False)) < 11
    table = Target.from_table(PERIODS, target.median)
    assert len(recordings(table)) < len(recordings(table, distinct_recordings=True)) == 11
    with pytest.raises(InputError, match=r"but 14 can be used.*distinct_recordings=False"):
        recordings(target, 28)
    assert len(recordings(target, 28, distinct_recordings=False)) == 14


def test_the_strongest_recordings_of_one_history_at_several_sizes():
    """Spectra are in proportion to the factors, so the ranks follow from those."""
    factors = {"a": (1, 9, 1), "b": (5, 4, 2), "c": (2, 1, 7), "d": (3, 4, None)}
    components = [
        Component(name + label, 0.02, factor * SHAKING, direction, name)
        for name, each in factors.items()
        for label, direction, factor in zip("12v", ("horizontal",) * 2 + ("up",), each, strict=True)
        if factor
    ]
    library = RecordedLibrary(components, vertical=False)
    assert strongest(library, 2, 1.0, None).names == ["b1", "d2"]
    assert strongest(library, 2, 1.0, 0.1).names == ["b1", "c1"]


def test_metadata_are_found_by_file_or_by_recording(tmp_path):
    (tmp_path / "known.csv").write_text("record,Magnitude,Rrup (km)\na1.AT2,6.5,15.8\nb,7.1,3\n")
    known = read_metadata(tmp_path / "known.csv", ["a1", "b1", "c1"], ["a", "b", "c"])
    np.testing.assert_array_equal(known["magnitude"], [6.5, 7.1, np.nan])
    np.testing.assert_array_equal(known["distance_km"], [15.8, 3, np.nan])


def test_the_strongest_recordings_by_peers_own_spectra_and_metadata(data):
    import pandas as pd

    library = RecordedLibrary(
        fastfrag.read_records(data / "records/p695-far-field/RSN*").components, vertical=False
    )
    table = pd.read_csv(data / "tables/peer-psa-5pct.csv", index_col=0)
    table.columns, table.index = (
        table.columns.astype(float),
        [n.split("/")[-1][:-4] for n in table.index],
    )
    flat = np.log(table.loc[library.names, 1.0]).groupby(library.recordings)
    assert set(strongest(library, 6, 1.0, None).names) == set(
        flat.idxmax()[flat.mean().nlargest(6).index]
    )
    uprights = {library.recordings[r]: c.name for r in range(42) if (c := library.vertical_of(r))}
    by_vertical = sorted(uprights, key=lambda recording: -table.loc[uprights[recording], 0.1])[:6]
    assert set(strongest(library, 6, 1.0, 0.1).names) == set(flat.idxmax()[by_vertical])
    known = read_metadata(
        data / "spectra/peer-p695-far-field/_SearchResults.csv", library.names, library.recordings
    )
    friuli = library.recordings.index("RSN125")
    assert (known["magnitude"][friuli], known["distance_km"][friuli]) == (6.5, 15.82)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"models": "BSA14"}, "did you mean 'BSSA14'"),
        ({"models": "ASB14", "periods": [1, 5]}, "ASB14 holds from 0.01 to 4 s"),
        ({"models": "I14", "mechanism": "normal"}, "I14 takes mechanism from"),
        ({"models": "AGA16"}, "AGA16 cannot use this scenario"),
        ({"more": {"dipp": 40}}, "did you mean 'dip'"),
    ],
)
def test_bad_scenarios(more, message):
    with pytest.raises(InputError, match=message):
        Target.from_scenario(**{"periods": PERIODS, **SCENARIO, **more})


def test_a_model_for_hard_rock_says_that_it_ignores_the_site():
    target = Target.from_scenario([1.0], models="PZT11", **SCENARIO)
    assert any("does not use vs30" in warning for warning in target.warnings)


def test_any_components_can_be_selected_from():
    suite, target = fastfrag.simulate(30, magnitude=7), Target.from_scenario(PERIODS, **SCENARIO)
    chosen = select_records(target, suite, 4)
    own = {motion.name: motion for motion in suite}
    np.testing.assert_allclose(
        chosen.spectra, chosen.scales[:, None] * np.exp(spectra(map(own.get, chosen.names))), 1e-6
    )
