"""Nothing about a curve is assumed in silence. Expected rates are those of the Poisson formula."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fastfrag import HazardCurve, InputError, annual_risk, fit_ida, read_hazard
from tests.risk.hazard import hazard_samples as samples

LEVELS = np.array(samples.LEVELS[3:])
RATES = samples.rate(LEVELS)
# The first of these is 0.86, and the first of those from the lower levels is all but 1.
CHANCES = -np.expm1(-50 * RATES)
LOW_LEVELS = np.array([0.02, 0.03, *LEVELS])
LOW_CHANCES = -np.expm1(-50 * samples.rate(LOW_LEVELS))


def table(path, levels=LEVELS, values=RATES, above="", sign=""):
    rows = "".join(f"{x}\t{y}{sign}\n" for x, y in zip(levels, values, strict=True))
    path.write_text(f"{above}\n{rows}")
    return path


@pytest.mark.parametrize(
    ("name", "written", "cause", "advice"),
    [
        ("a.txt", (LOW_LEVELS, LOW_CHANCES), "just under 1, as probabilities", {}),
        ("a.txt", (LOW_LEVELS, LOW_CHANCES, "PGA\tMean"), "just under 1", {}),
        ("a.txt", (LOW_LEVELS, LOW_CHANCES, "Oscillator frequency 1 Hz"), "just under 1", {}),
        ("site_PoE.txt", (LEVELS, CHANCES), "its name speaks of probabilities", {}),
        ("a.txt", (LEVELS, 100 * CHANCES, "", "%"), "in how many years", {}),
        (
            "a.txt",
            (LOW_LEVELS, 100 * LOW_CHANCES),
            r'just under 100, as percentages.*columns "intensity,probability \(%\)"',
            {"columns": "intensity,probability (%)"},
        ),
    ],
)
def test_probabilities_are_refused_as_rates_and_the_advice_reads_them(
    tmp_path, name, written, cause, advice
):
    path = table(tmp_path / name, *written)
    with pytest.raises(InputError, match=cause) as refusal:
        read_hazard(path)
    assert "give investigation_time" in str(refusal.value)
    curve = read_hazard(path, investigation_time=50, **advice)
    np.testing.assert_allclose(curve.rate_at(LEVELS), RATES, rtol=1e-6)


@given(st.floats(1e-6, 1e-2), st.sampled_from([1, 30, 50, 100]), st.sampled_from([1, 100]))
def test_bare_probabilities_never_pass_without_a_word(tmp_path_factory, scale, years, certainty):
    values = certainty * -np.expm1(-years * samples.rate(LEVELS, scale))
    path = table(tmp_path_factory.getbasetemp() / "bare.txt", LEVELS, values)
    try:
        said = read_hazard(path, imt="PGA", units="g").warnings[0]
    except InputError as error:
        said = str(error)
    assert "if they are probabilities, give investigation_time" in said


@pytest.mark.parametrize(
    ("name", "above", "place"),
    [("site_50yrs.txt", "", "name"), ("a.txt", "Hazard for the next 50 years", "title")],
)
def test_years_in_a_name_or_a_title_are_pointed_out(tmp_path, name, above, place):
    path, known = table(tmp_path / name, above=above), {"imt": "PGA", "units": "g"}
    (warning,) = read_hazard(path, **known).warnings
    assert f"taken as annual rates, though its {place} speaks of 50 years" in warning
    (warning,) = read_hazard(path, investigation_time=1, **known).warnings
    assert "speaks of 50 years, but investigation_time is 1" in warning
    confirmed = read_hazard(path, columns="intensity,rate", **known)
    assert (confirmed.rate.tolist(), confirmed.warnings) == (RATES.tolist(), [])


@pytest.mark.parametrize(
    ("above", "given", "warning"),
    [
        ("Sa(1.0)\trate", {}, "does not state the unit of its intensity"),
        ("IM (g)\trate", {"imt": None}, "does not state its measure"),
        ("Sa (g)\trate", {"imt": "PGA"}, "heading suggests a spectral acceleration"),
        ("T = 0.2 s\nSa (g)\trate", {}, "title suggests a period of 0.2 s"),
        ("Period: 0.2\nIM (g)\trate", {"imt": "PGA"}, "title suggests a period of 0.2 s"),
        ("Sa, 2% damping (g)\trate", {}, "heading suggests 2% damping"),
        ("Average Sa(1.0) (g)\trate", {}, "heading suggests an average over periods"),
        ("PoE in 50 years\nSa(1.0) (g)\tfrequency", {}, "title speaks of probabilities"),
        ("Vertical Sa(1.0) (g)\trate", {}, "heading suggests vertical motion"),
        ("Maximum direction\nSa(1.0) (g)\trate", {}, "title suggests the component RotD100"),
        ("RotD50\nSa(1.0) (g)\trate", {"imt": "RotD100 Sa(1)"}, "suggests the component RotD50"),
        ("PGA (g)\trate", {"columns": ["Sa(1.0)", "rate"]}, "'PGA (g)' is overruled by columns"),
        ("IM (g)\tPoE", {"columns": "im,rate"}, "'PoE' is overruled by columns"),
    ],
)
def test_what_a_table_leaves_open_is_warned_of(tmp_path, above, given, warning):
    curve = read_hazard(table(tmp_path / "a.txt", above=above), **{"imt": "Sa(1.0)"} | given)
    assert len(curve.warnings) == 1
    assert warning in curve.warnings[0]


@pytest.mark.parametrize(
    ("name", "suggested"),
    [
        ("curve_PGA.txt", "name suggests PGA"),
        ("hazard-SA(0.5)_4.txt", "name suggests Sa(0.5 s)"),
        ("sa_0p2.txt", "name suggests Sa(0.2 s)"),
        ("site_T0.3.txt", "name suggests a period of 0.3 s"),
        ("SA2P0/a.txt", "folder suggests Sa(2.0 s)"),
    ],
)
def test_a_name_of_another_measure_is_warned_of(tmp_path, name, suggested):
    path = samples.plain_table(tmp_path / name, ("IM (g)", "rate"))
    assert read_hazard(path, imt="Sa(1.0)").warnings == [
        f"The hazard file's {suggested}, but its curve is taken to be in Sa(1.0 s)"
    ]


@pytest.mark.parametrize(
    ("above", "measure", "mistaken"),
    [
        ("Sa(1,5) [g]\trate", "Sa(1.5)", "Sa(1.0)"),
        ("Sa(0,2 s) [g]\trate", "Sa(0.2)", "PGA"),
        ("Sa_0p2 [g]\trate", "Sa(0.2)", "PGA"),
        ("Sa_0_2 [g]\trate", "Sa(0.2)", "PGA"),
        ("PSA03 [g]\trate", "Sa(0.3)", "Sa(3.0)"),
        ("5 Hz spectral acceleration [g]\trate", "Sa(0.2)", "Sa(1.0)"),
        ("Sa(5 Hz) [g]\trate", "Sa(0.2)", "Sa(5.0)"),
        ("Sa(1.0, 0.02) [g]\trate", "Sa(1.0, damping=2%)", "Sa(1.0)"),
        ("2%-damped Sa(1.0) [g]\trate", "Sa(1.0, damping=2%)", "Sa(1.0)"),
        ("Damping ratio = 0.1\nSa(1.0) [g]\trate", "Sa(1.0, damping=10%)", "Sa(1.0)"),
        ("5% damped\nSa(1,5% damping) [g]\trate", "Sa(1.0)", "Sa(1.5)"),
    ],
)
def test_a_stated_period_or_damping_is_read_in_any_spelling(tmp_path, above, measure, mistaken):
    path = table(tmp_path / "a.txt", above=above)
    assert read_hazard(path, imt=measure).warnings == []
    with pytest.raises(InputError, match="is a curve in Sa"):
        read_hazard(path, imt=mistaken)


def test_shakemaps_psa10_is_not_taken_for_ten_seconds(tmp_path):
    path = table(tmp_path / "a.txt", above="PSA10 [g]\trate")
    assert read_hazard(path).measure is None
    assert not read_hazard(path, imt="Sa(1.0)").stated


@pytest.mark.parametrize("name", ["problem1.txt", "lima_pe.txt", "annual_poe.txt", "475yr.txt"])
def test_other_names_do_not_stop_rates_from_being_read(tmp_path, name):
    assert read_hazard(table(tmp_path / name)).rate.tolist() == RATES.tolist()


def test_a_title_over_the_usgs_layout_is_read(tmp_path):
    title = "PGA in gal: probability in 50 years\n"
    (tmp_path / "a.csv").write_text(title + "name,lon,lat,98.0665,980.665\nA,1,2,0.1,0.02\n")
    assert "title speaks of probabilities" in read_hazard(tmp_path / "a.csv").warnings[0]
    curve = read_hazard(tmp_path / "a.csv", investigation_time=50)
    assert (str(curve.measure), curve.warnings) == ("PGA", [])
    np.testing.assert_allclose(curve.rate_at([0.1, 1]), -np.log([0.9, 0.98]) / 50)


def test_naming_the_columns_keeps_the_measure_that_heads_the_rates(tmp_path):
    path = table(tmp_path / "a.txt", above="level\tPGA")
    with pytest.raises(InputError, match="is a curve in PGA"):
        read_hazard(path, imt="Sa(1.0)", columns="intensity,rate")


def test_an_active_sites_metres_per_second_squared_that_are_headed_as_g(tmp_path):
    path = table(tmp_path / "a.txt", 9.81 * LEVELS[:-2], 10 * RATES[:-2], "PGA (g)\trate")
    assert "7.85 g exceeded every 640 years" in read_hazard(path).warnings[0]


def test_a_median_beside_a_converted_curve_is_given_its_unit(tmp_path):
    path, site = samples.openquake_csv(tmp_path / "a.csv", "PGV"), "-100.25, 40.05"
    risk = annual_risk(read_hazard(path, site=site), 0.005, 0.4)
    assert risk.annual_rate == pytest.approx(samples.exact_rate(0.5, 0.4), rel=1e-6)
    assert "from cm/s to m/s, and the fragility's median is taken as 0.005 m/s" in risk.warnings[0]
    fit = fit_ida([0.4, 0.45, 0.5, 0.55, 0.6, 0.7])
    assert "converted from cm/s" in annual_risk(read_hazard(path, site=site), fit).warnings[0]
    (warning,) = read_hazard(path, site=site, units="m/s").warnings
    assert "are in cm/s, but this one is read in m/s" in warning


@given(st.lists(st.floats(0.9, 1.1), min_size=30, max_size=30))
def test_a_noisy_curve_becomes_its_running_minimum(noise):
    levels = np.geomspace(0.1, 1, 30)
    rates = samples.rate(levels) * noise
    curve = HazardCurve.from_points(levels, rates)
    assert curve.rate.tolist() == [min(rates[: n + 1]) for n in range(30)]
    assert bool(curve.warnings) == (np.diff(rates) > 0).any()


def test_small_rises_do_not_add_up_to_a_large_one():
    with pytest.raises(InputError, match="point 4: the annual rate of exceedance rises"):
        HazardCurve.from_points([1, 2, 3, 4, 5], [1.0, 1.04, 1.08, 1.12, 0.1])
