"""Made-up tables in the layouts that users bring.

The stripes are counts out of 1,000 under a lognormal of median 0.5 and dispersion 0.4. The IDA's
curves are straight, so their capacities at a drift of 2% are known exactly.
"""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, stats

FIELD = Path(__file__).parents[1] / "field"
COUNTS = [(0.2, 11), (0.35, 186), (0.5, 500), (0.7, 800), (1.1, 976)]
CAPACITIES = np.array([0.5, 0.62, 0.7, 0.81, 0.9, 1.05, 1.2, 1.5])
IDA = np.exp(np.log(CAPACITIES).mean()), np.log(CAPACITIES).std(ddof=1)
#: That of the stripes' curve under the hazard 1e-4 s^-2, in closed form.
RATE = 1e-4 / 0.5**2 * np.exp(2 * 0.4**2)


@pytest.fixture
def fit(command, tmp_path):
    def run(kind, table, *options, hazard=None, code=0):
        if isinstance(table, str):
            (tmp_path / "results.csv").write_text(table)
            table = tmp_path / "results.csv"
        if hazard:
            heading, size = hazard
            points = f"{0.01 * size},1\n{3 * size},{1e-4 / 9}\n"
            (tmp_path / "curve.csv").write_text(f"{heading},annual rate\n{points}")
            options += "--hazard", tmp_path / "curve.csv"
        printed = command("fit", kind, table, "--json", *options, code=code)
        return printed.err if code else json.loads(printed.out)

    return run


def stripes(header, size=1):
    return "\n".join([header, *(f"{size * x:g},1000,{failures}" for x, failures in COUNTS)])


def curves(headings, cell=lambda drift: f"{drift:.9f}", more=""):
    levels = np.arange(1, 21) / 10
    rows = [",".join([f"{x:g}", *(cell(0.02 * x / c) for c in CAPACITIES)]) + more for x in levels]
    return "\n".join([",".join(headings), *rows])


def curve_of(found):
    return pytest.approx((found["median"], found["beta"]), rel=2e-3)


def test_stripes_under_headings_in_words(fit):
    assert curve_of(fit("stripes", FIELD / "stripes-in-words.csv")) == (0.5, 0.4)


@pytest.mark.parametrize(
    "header",
    [
        "Intensity measure,No. of ground motions,No. of collapses",
        "Spectral acceleration (g),# records,# collapsed",
        "im_level,total_runs,failure_count",
        "SaT1,numAnalyses,nFailed",
        "Stripe IM [g],Sample size,Records causing collapse",
    ],
)
def test_other_words(fit, header):
    found = fit("stripes", stripes(header))
    assert (curve_of(found), found["warnings"]) == ((0.5, 0.4), [])


@pytest.mark.parametrize(
    "header",
    [
        "IM level,Number of analyses,Number of non-collapses",
        "IM level,Number of analyses,No collapse",
        "IM level,Number of analyses,Probability of collapse",
        "im,n,Collapsed records %",
        "Intensidad,Registros,Colapsos",
        "sa,pga,z",
        "im,n",
    ],
)
def test_other_headings_are_refused_and_the_advice_reads_them(fit, header):
    assert "--table-columns" in fit("stripes", stripes(header), code=2)
    found = fit("stripes", stripes(header), "--table-columns", "im,records,failures")
    assert curve_of(found) == (0.5, 0.4)


def test_named_columns_keep_the_units_of_their_headings_and_may_be_partly_named(fit):
    rows = "\n".join(f"{z},7,{980.665 * x},1000" for x, z in COUNTS)
    for header, names in [
        ("Fälle,total,Stufe [cm/s2],n\n", "failures,-,im"),
        ("A title\nFälle,Nr,Stufe,Läufe\n-,-,cm/s2,-\n", "failures,-,im,records"),
        ("z,Nr,Sa,n\n", ",-,Sa(1.0, damping=5%) [gal]"),
        ("", "failures,-,im (gal),records"),
    ]:
        assert curve_of(fit("stripes", header + rows, "--table-columns", names)) == (0.5, 0.4)


@pytest.mark.parametrize(
    ("table", "names", "message"),
    [
        (stripes("a,b,c"), "im,recods,failures", "did you mean 'records'"),
        (stripes("a,b,c"), "im,im,failures", "names two columns as im"),
        (stripes("a,b,c"), "im,records,failures,record", "has 3 columns"),
        ("a,b,c\nlow,1000,0" + stripes(""), "im,records,failures", "line 2: 'low' is not"),
        ("a\nn/a\n0.5\n0.7", "im", "line 2: 'n/a' is not"),
        ("a,b,c\n0.1x,1000,0" + stripes(""), "im,records,failures", "line 2: '0.1x' is not"),
    ],
)
def test_names_that_do_not_fit(fit, table, names, message):
    assert message in fit("stripes", table, "--table-columns", names, code=2)


def test_an_ida_with_a_column_for_each_record(fit):
    table = FIELD / "ida-column-for-each-record.csv"
    found = fit("ida", table, "--threshold", 0.02)
    assert (found["median"], found["beta"]) == pytest.approx((0.8599, 0.3605), abs=1e-4)
    assert (curve_of(found), found["records"]) == (IDA, 8)
    assert "give a positive --threshold" in fit("ida", table, code=2)


@pytest.mark.parametrize(
    "table",
    [
        curves(["Sa (g)", *map(str, range(1, 9))]),
        curves(["im", *(f"drift (RSN{n})" for n in range(8))]),
        curves(["im", *(f"GM{n} (%)" for n in range(8))], lambda drift: f"{100 * drift:.7f}"),
        curves(["im", *"abcdefgh"], lambda drift: "" if drift > 0.03 else f"{drift:.9f}"),
        curves(["im", *"abcdefgh"], lambda drift: "inf" if drift > 0.03 else f"{drift:.9f}"),
        curves(["im", *"abcdefgh", "Median", "84th percentile", "Remark"], more=",0.01,0.02,ok"),
    ],
    ids=["numbers", "drifts", "percent", "ended", "collapsed", "summaries"],
)
def test_other_columns_of_records(fit, table):
    assert curve_of(fit("ida", table, "--threshold", "2%")) == IDA


def test_columns_that_are_no_records_and_curves_that_end_early_are_refused(fit):
    storeys = curves(["im", *(f"storey {n}" for n in range(8))])
    assert "--demand" in fit("ida", storeys, "--threshold", 0.02, code=2)
    ended = curves(["im", *"abcdefgh"], lambda drift: "" if drift > 0.018 else str(drift))
    assert "line 6: 'a' has no demand here" in fit("ida", ended, "--threshold", 0.02, code=2)
    period = curves(["im", *"abcdefgh", "T"], more=",1.2")
    assert "'T' does not rise" in fit("ida", period, "--threshold", 0.02, code=2)
    found = fit("ida", period, "--threshold", 0.02, "--table-columns", ",,,,,,,,,-")
    assert curve_of(found) == IDA


@pytest.mark.parametrize(
    "levels",
    [
        np.arange(1, 21) / 10,
        np.geomspace(3, 0.1, 9).round(3),
        np.tile(np.arange(1, 7) / 4, 5),
        np.repeat(np.arange(1, 7) / 4, 5),
    ],
)
def test_evenly_spaced_levels_are_capacities_only_if_they_are_named_so(fit, levels):
    table = "im,x\n" + "\n".join(f"{level},{level / 50}" for level in levels)
    assert "evenly spaced" in fit("ida", table, code=2)
    found = fit("ida", table, "--table-columns", "capacity")
    assert found["median"] == pytest.approx(stats.gmean(levels))


def test_capacities_on_a_grid_beside_other_columns_stay_capacities(fit):
    values = [0.4, 0.5, 0.5, 0.6, 0.7, 0.7, 0.8, 1.1]
    rows = [f"{x},{6 + n % 3},{20 - n},{n},{300 + n % 2}" for n, x in enumerate(values)]
    found = fit("ida", "\n".join(["im,M,R,No,Vs30", *rows]))
    assert found["median"] == pytest.approx(stats.gmean(values))


def test_an_earthquake_is_no_record_and_a_drift_at_collapse_no_curve(fit):
    rows = [f"{x},{'AB'[n % 2]},{int(n < 7)},0.0{n + 1}" for n, x in enumerate(CAPACITIES)]
    found = fit("ida", "\n".join(["Collapse IM,Earthquake,collapsed,Roof drift", *rows]))
    assert (found["records"], found["reached"]) == (8, 7)


def test_pgv_without_a_unit_beside_openquakes_curve(fit):
    """The rate is SciPy's integral over the file's rates, joined by power laws."""
    found = fit("stripes", FIELD / "pgv-stripes.csv", "--hazard", FIELD / "pgv-openquake.csv")
    levels = np.log([1, 2, 5, 10, 20, 40, 80, 160, 320])
    rates = np.log([0.12, 0.06, 0.02, 7e-3, 2e-3, 4.5e-4, 7e-5, 7e-6, 4e-7])
    x = np.linspace(levels[0], levels[-1], 5000)
    density = stats.norm.pdf(x, np.log(50), 0.4)
    rate = integrate.trapezoid(np.exp(np.interp(x, levels, rates)) * density, x)
    assert curve_of(found) == (50, 0.4)
    assert found["annual_rate"] == pytest.approx(rate, rel=1e-3)
    assert found["annual_rate"] == pytest.approx(0.0003807, rel=1e-3)
    assert "taken to be in cm/s" in found["warnings"][0]


@pytest.mark.parametrize(
    ("heading", "size", "hazard", "warning"),
    [
        ("PGV", 1, ("PGV (cm/s)", 100), "taken to be in m/s"),
        ("PGV", 39.37, ("PGV (in/s)", 39.37), "taken to be in in/s"),
        ("PGV (cm/s)", 100, ("PGV (in/s)", 39.37), "results are in m/s"),
        ("PGV (cm/s)", 100, ("im", 1), "is no acceleration"),
        ("im", 100, ("PGD (cm)", 100), "taken to be in cm"),
        ("Sa(1.0)", 980.665, ("Sa(1.0) (gal)", 980.665), "taken to be in gal"),
        ("Sa(1.0)", 980.665, ("im (gal)", 980.665), "taken to be in gal"),
        ("Sa(1.0)", 1, ("Sa(1.0) (m/s2)", 9.80665), "taken to be in g"),
        ("Sa(T1)", 1, ("Sa(1.0) (g)", 1), "does not give its period"),
        ("Sa(T2)", 1, ("Sa(2.0) (g)", 1), "does not give its period"),
        ("im", 1, ("Sa(1.0) (g)", 1), "does not give its measure"),
        ("Sa_0p3", 1, ("Sa(0.3) (g)", 1), None),
        ("IM (PGA)", 1, ("PGA (g)", 1), None),
    ],
)
def test_what_is_assumed_of_the_measure_and_its_unit_is_said(fit, heading, size, hazard, warning):
    found = fit("stripes", stripes(f"{heading},n,z", size), hazard=hazard)
    assert found["annual_rate"] == pytest.approx(RATE, rel=3e-3)
    assert warning in " ".join(found["warnings"]) if warning else not found["warnings"]


@pytest.mark.parametrize(
    ("heading", "curve"),
    [
        ("Sd(1.0)", "Sa(1.0) (g)"),
        ("AvgSa", "Sa(1.0) (g)"),
        ("Sa_avg(T1)", "Sa(1.0) (g)"),
        ("FIV3", "PGV (m/s)"),
        ("Sa_0p3", "PGA (g)"),
        ("Spectral acceleration", "PGA (g)"),
        ("PGV", "im (m/s2)"),
    ],
)
def test_a_curve_in_another_measure_is_refused(fit, heading, curve):
    message = fit("stripes", stripes(f"{heading},n,z"), hazard=(curve, 1), code=2)
    assert "but the hazard curve is in" in message


@pytest.mark.parametrize(
    ("measure", "unit", "size", "hazard"),
    [("PGV", "cm/s", 100, ("PGV (m/s)", 1)), ("Sa(1.0 s)", "gal", 980.665, ("Sa(1.0) (g)", 1))],
)
def test_impossible_levels_are_refused_until_their_unit_is_given(fit, measure, unit, size, hazard):
    table = stripes(f"{measure},n,z", size)
    assert f"'{measure} [UNIT]'" in fit("stripes", table, hazard=hazard, code=2)
    found = fit("stripes", table, "--table-columns", f"{measure} [{unit}]", hazard=hazard)
    assert found["annual_rate"] == pytest.approx(RATE, rel=3e-3)


def test_a_cloud_that_was_stopped_at_4_percent(fit):
    """The figures are those of the censored likelihood with the file's bound of 0.04.

    The fit corrects its dispersion for the line's two parameters, as least squares does.
    """
    table, options = FIELD / "cloud-stopped-at-4-percent.csv", ("--collapse", "censored")
    found = fit("cloud", table, "--threshold", 0.01, *options)
    ended = table.read_text().count(",0\n")
    beta = 0.4236 * np.sqrt(ended / (ended - 2))
    figures = [found[key] for key in ("median", "beta", "b", "collapses")]
    assert figures == pytest.approx([0.4033, beta, 1.1784, 48], abs=1e-4)
    assert not found["warnings"]
    unmarked = fit("cloud", table.read_text().replace(",1\n", ",0\n"), "--threshold", 0.01)
    assert "48 analyses have the largest demand, 0.04" in unmarked["warnings"][0]
    unknown = table.read_text().replace("0.040000,1", ",1")
    found = fit("cloud", unknown, "--threshold", 0.01, *options)
    assert (found["median"], found["beta"]) == pytest.approx((0.4033, beta), rel=0.005)
    assert "For 48 of 48 collapses the demand is missing" in found["warnings"][0]


def test_stripes_of_shared_records_without_a_curve_offer_their_capacities(fit, command, tmp_path):
    rows = [f"{n},{x},{0.02 * x / c}" for x in (0.2, 0.85, 2) for n, c in enumerate(CAPACITIES)]
    table = "\n".join(["record,im,drift", *rows])
    assert "interpolated" not in fit("stripes", table.rpartition("\n")[0], "--threshold", 0.02)
    found = fit("stripes", table, "--threshold", 0.02, hazard=("im (g)", 1))
    assert (found["median"], curve_of(found["interpolated"])) == (None, IDA)
    rate = 1e-4 / IDA[0] ** 2 * np.exp(2 * IDA[1] ** 2)
    assert found["interpolated"]["annual_rate"] == pytest.approx(rate)
    printed = command("fit", "stripes", tmp_path / "results.csv", "--threshold", 0.02)
    assert "Add stripes at 0.6, 0.71, 1 and 1.2" in printed.err
    assert "interpolated between the stripes:\nmedian  0.8599" in printed.out


def straight_curves(heading, size):
    rows = [
        f"r{number},{im},{size * 0.02 * im / capacity}"
        for number, capacity in enumerate(CAPACITIES)
        for im in (0.2, 0.85, 2)
    ]
    return "\n".join([f"record,im,{heading}", *rows])


@pytest.mark.parametrize(
    ("heading", "size", "threshold"),
    [
        ("drift (percent)", 100, "2%"),
        ("drift (percent)", 100, "2"),
        ("drift [pct]", 100, "0.02"),
        ("drift (5% damping)", 1, "0.02"),
        ("drift (mrad)", 1000, "20"),
    ],
)
def test_the_unit_of_the_demands(fit, heading, size, threshold):
    assert curve_of(fit("ida", straight_curves(heading, size), "--threshold", threshold)) == IDA


def test_a_percentage_is_no_threshold_of_demands_in_another_unit(fit):
    refusal = fit("ida", straight_curves("drift (mrad)", 1000), "--threshold", "2%", code=2)
    assert "no plain ratios" in " ".join(refusal.split())


def test_an_open_end_of_an_interval_is_not_printed_as_a_figure(command, tmp_path):
    results, hazard = tmp_path / "results.csv", tmp_path / "curve.csv"
    results.write_text("im,n,z\n0.3,5,0\n0.5,5,2\n1,5,2\n2,5,4\n")
    hazard.write_text("PGA (g),rate\n0.01,1\n10,1e-6\n")
    printed = command("fit", "stripes", results, "--hazard", hazard)
    assert "to no bound)" in printed.out
    assert "e+" not in printed.out
    assert "too few to bound the annual rate" in " ".join(printed.err.split())


def test_drifts_in_percent_under_a_bare_heading_are_refused_with_advice_that_works(fit):
    """The points scatter evenly about the line drift = 2% x im, so the median is 1."""
    rows = "".join(f"{x},{2 * x * f}\n" for x in (0.2, 0.5, 1, 2) for f in (0.8, 1.25))
    assert "add (%)" in fit("cloud", f"im,drift\n{rows}", "--threshold", "2%", code=2)
    found = fit("cloud", f"im,drift (%)\n{rows}", "--threshold", "2%")
    assert found["median"] == pytest.approx(1)
