"""Tables of Baker's (2015) examples, in the layouts that other programs leave."""

import json

import numpy as np
import pytest

import fastfrag
from tests.fragility.test_fits import CAPACITIES, COLLAPSES, LEVELS


@pytest.fixture
def fit(command, tmp_path):
    def run(kind, header, rows, *options, separator=",", code=0):
        lines = [
            separator.join(map(str, np.atleast_1d(np.array(row, dtype=object)))) for row in rows
        ]
        (tmp_path / "results.csv").write_text("\n".join([*header, *lines]))
        printed = command("fit", kind, tmp_path / "results.csv", "--json", *options, code=code)
        return printed.err if code else json.loads(printed.out)

    return run


def test_stripes_as_counts_or_as_analyses(fit):
    counts = list(zip(LEVELS, [40] * 8, COLLAPSES, strict=True))
    each = [(f"r{n}", x, 0.2 if n < z else 0.01) for x, _, z in counts for n in range(40)]
    for found in (
        fit("stripes", ["im,records,failures"], counts),
        fit("stripes", [], counts, separator=" "),
        fit(
            "stripes",
            ["A title", "Collapses;Sa (g);N"],
            [(z, x, n) for x, n, z in counts],
            separator=";",
        ),
        fit("stripes", ["record,im,drift"], each, "--threshold", 0.1),
    ):
        assert (found["median"], found["beta"]) == pytest.approx((1.07612, 0.42924), abs=1e-5)
        assert found["median_interval"][0] < 1.07612 < found["median_interval"][1]


def test_stripes_that_determine_no_curve(fit):
    found = fit("stripes", ["im,records,failures"], [(0.2, 20, 0), (0.4, 20, 0), (0.8, 20, 20)])
    assert (found["identifiable"], found["median"], found["beta"]) == (False, None, None)
    assert (found["median_above"], found["median_below"]) == (0.4, 0.8)


def test_ida_as_capacities_or_as_curves(fit):
    curves = [(n, x, 0.05 * x / c) for n, c in enumerate(CAPACITIES) for x in (0.3, 0.9, 1.3)]
    for found in (
        fit("ida", [], CAPACITIES, "--truncate", 1.3),
        fit("ida", ["im,collapsed"], [(min(c, 1.3), c < 1.3) for c in CAPACITIES]),
        fit("ida", ["record,im,edp"], curves, "--threshold", 0.05),
    ):
        assert (found["median"], found["beta"]) == pytest.approx((1.05822, 0.38214), abs=1e-5)


def test_a_cloud_in_percent_with_collapses_goes_on_to_risk(fit, tmp_path):
    rng = np.random.default_rng(0)
    im = np.exp(rng.normal(-0.5, 0.7, 80))
    drift = 0.03 * im * np.exp(rng.normal(0, 0.3, 80))
    fallen = drift > 0.04
    (tmp_path / "hazard.csv").write_text("0.01,1\n10,1e-6\n")
    rows = [(x, "inf" if out else 100 * y) for x, y, out in zip(im, drift, fallen, strict=True)]
    options = "--threshold", 0.02, "--hazard", tmp_path / "hazard.csv", "--years", 100
    found = fit("cloud", ["im,drift (%)"], rows, *options)
    expected = fastfrag.fit_cloud(im, drift, 0.02, collapsed=fallen)
    risk = fastfrag.annual_risk(fastfrag.read_hazard(tmp_path / "hazard.csv"), expected, years=100)
    assert found["collapse_slope"] == pytest.approx(expected.parameters["collapse_slope"])
    assert [found["probability_in_years"], *found["annual_rate_interval"]] == pytest.approx(
        [risk.probability_in_years, *risk.annual_rate_interval]
    )


def test_ida_curves_from_the_origin_by_component_or_with_verdicts_alone(fit):
    levels = (0, 0.3, 0.9, 1.3)
    rows = [(n // 2, n % 2, x, x / c) for n, c in enumerate(CAPACITIES) for x in levels]
    found = fit("ida", ["record,component,im,theta_max"], rows, "--threshold", 1)
    assert (found["median"], found["beta"]) == pytest.approx((1.05822, 0.38214), abs=1e-5)
    levels = np.geomspace(0.2, 5, 80)
    runs = [(n, x, x >= c) for n, c in enumerate(CAPACITIES) for x in levels]
    found = fit("ida", ["record,im,Collapse?"], runs)
    assert found["median"] == pytest.approx(np.exp(np.log(CAPACITIES).mean()), rel=0.01)


def test_the_intensitys_heading_gives_its_unit_and_its_measure(fit, tmp_path):
    (tmp_path / "hazard.csv").write_text("Sa(1.0) (g),annual rate\n0.01,1\n10,1e-6\n")
    hazard = "--hazard", tmp_path / "hazard.csv"
    rows = [(k, 9.80665 * x, 40, z) for k, (x, z) in enumerate(zip(LEVELS, COLLAPSES, strict=True))]
    for header in (["level,Sa(1.0) [m/s2],n,z"], ["level,Sa,n,z", "-,m/s2,-,-"]):
        found = fit("stripes", header, rows, *hazard)
        assert found["annual_rate"] == pytest.approx(
            1e-4 / 1.07612**2 * np.exp(2 * 0.42924**2), rel=1e-4
        )
        assert "results are in g" in found["warnings"][0]
        assert "does not use 'level'" in found["warnings"][1]
    for name in ("PGA (g)", "AvgSa(0.2 to 3)", "Sa(0.5)"):
        assert "hazard curve is in Sa(1.0" in fit(
            "stripes", [f"k,{name},n,z"], rows, *hazard, code=2
        )


def test_a_verdict_on_another_threshold_is_no_collapse(fit):
    rng = np.random.default_rng(1)
    im = np.exp(rng.normal(0, 0.7, 40))
    drift = 2 * im * np.exp(rng.normal(0, 0.3, 40))
    rows = list(zip(im, drift, drift > 1.5, strict=True))
    found = fit("cloud", ["im,drift (%),exceeded"], rows, "--threshold", "4%")
    assert found["median"] == pytest.approx(fastfrag.fit_cloud(im, drift, 4).median.value)
    assert "does not use 'exceeded'" in found["warnings"][0]
    assert "beyond the data" in fit("cloud", ["im,edp,x"], rows, "--threshold", 99)["warnings"][1]


@pytest.mark.parametrize(
    ("kind", "header", "options", "message"),
    [
        ("ida", "record,im,rotation", ["--threshold", 0.02], "name it with --demand"),
        ("ida", "record,im,drift", ["--threshold", 1, "--demand", "drit"], "did you mean 'drift'"),
        ("ida", "record,im,drift", ["--threshold", 1], "line 3: '1' has this intensity twice"),
        ("ida", "record,im,drift", ["--threshold", 1, "--truncate", -1], "--truncate"),
        ("cloud", "record,im,drift (%)", ["--threshold", 2], "write --threshold 2%"),
        ("cloud", "record,ln Sa(1.0),drift", ["--threshold", 2], "is a multiple or a logarithm"),
        ("stripes", "records,im,failures", ["--threshold", 2], "does not apply"),
    ],
)
def test_options_that_do_not_fit_the_table(fit, kind, header, options, message):
    assert message in fit(kind, [header], [(1, 0.5, 1), (1, 0.5, 0.2)], *options, code=2)


@pytest.mark.parametrize(
    ("kind", "header", "rows", "message"),
    [
        ("stripes", ["im,records,failures"], [(0.2, 20, 1), (0.4, 20, "x")], "line 3: 'x' is not"),
        (
            "stripes",
            ["im,records,failures"],
            [(0.2, 20, 21)],
            "results.csv: at im = 0.2 there are 21",
        ),
        ("stripes", ["im,failures"], [(0.2, 1)], "has no column records"),
        ("ida", ["im"], [0.5, -0.7], "line 3: im must be positive"),
        ("cloud", ["im,demand"], [(0.5, 0.01)], "give a positive --threshold"),
        ("ida", ["record,im"], [("a", 0.5), ("Total", 0.5)], "line 3: 'Total' sums up"),
        ("cloud", ["sa,pga,drift"], [(0.5, 0.3, 0.01)], "'sa' and 'pga' may both be im"),
    ],
)
def test_bad_tables(fit, kind, header, rows, message):
    assert message in fit(kind, header, rows, code=2)


@pytest.mark.parametrize(
    ("heading", "message"),
    [("Sa(1.0) [cm/s]", "cannot be converted to g"), ("IM (cm/s)", "but the hazard curve is in")],
)
def test_an_intensity_in_another_kind_of_unit_is_refused(fit, tmp_path, heading, message):
    (tmp_path / "hazard.csv").write_text("Sa(1.0) (g),annual rate\n0.1,0.01\n3,0.00001\n")
    counts = zip(LEVELS, [40] * 8, COLLAPSES, strict=True)
    options = "--hazard", tmp_path / "hazard.csv"
    assert message in fit("stripes", [f"{heading},records,failures"], counts, *options, code=2)
