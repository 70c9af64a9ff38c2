"""Each agency's format, on made-up files.

Those of `hazard_samples` hold a power law, whose risk has a closed form. Those under ``field`` hold
the nine points of `POINTS`, over which the risk is integrated here by quadrature.
"""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from fastfrag import InputError, annual_risk, read_hazard
from fastfrag.cli.main import main
from tests.risk.hazard import hazard_samples as samples

FIELD = Path(__file__).parents[2] / "field"
POINTS = np.array(
    [
        [0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2],
        [0.12, 0.06, 0.02, 0.007, 0.002, 4.5e-4, 7e-5, 7e-6, 4e-7],
    ]
)
RIGHT_RATE = 3.807e-4


def risk_command(capsys, name, *options, code=0):
    arguments = ["--hazard", str(FIELD / name), "--median", "0.5", "--beta", "0.4", "--json"]
    with pytest.raises(SystemExit) as ended:
        main(["risk", *arguments, *options])
    printed = capsys.readouterr()
    assert ended.value.code == code, printed.err
    return printed.err if code else json.loads(printed.out)


def edited(tmp_path, name, old, new):
    text = (FIELD / name).read_text()
    assert old in text
    (tmp_path / name).write_text(text.replace(old, new))
    return tmp_path / name


def test_the_right_rate_by_quadrature():
    x = np.geomspace(0.01, 3.2, 20_001)
    rate = np.exp(np.interp(np.log(x), *np.log(POINTS)))
    found = np.trapezoid(rate * stats.lognorm.pdf(x, 0.4, scale=0.5), x)
    assert found == pytest.approx(RIGHT_RATE, rel=2e-4)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("curve_PGA_50yrs.csv", ["--investigation-time", "50"]),
        ("usgs-current-service.json", ["--imt", "Sa(1.0)"]),
        ("nz-nshm.csv", ["--imt", "Sa(1.0)"]),
        ("openquake.xml", []),
        ("crisis.gra", ["--units", "gal", "--imt", "Sa(1.0)"]),  # its g is 981 gal
    ],
)
def test_the_files_that_users_bring(capsys, name, options):
    assert risk_command(capsys, name, *options)["annual_rate"] == pytest.approx(
        RIGHT_RATE, rel=1e-3
    )


def test_probabilities_without_a_heading_are_not_taken_for_rates(capsys):
    message = risk_command(capsys, "curve_PGA_50yrs.csv", code=2)
    assert "level off just under 1, as probabilities do" in message
    assert "give --investigation-time" in message


def test_the_command_names_the_measure_that_the_median_is_taken_in(capsys):
    (warning,) = risk_command(capsys, "openquake.xml")["warnings"]
    assert "--median is taken to be in the hazard curve's Sa(1.0 s)" in warning
    assert risk_command(capsys, "openquake.xml", "--imt", "Sa(1)")["warnings"] == []
    assert "but PGA is needed" in risk_command(capsys, "openquake.xml", "--imt", "PGA", code=2)


def test_a_small_rise_is_flattened_and_a_large_one_refused(capsys, tmp_path):
    found = risk_command(capsys, "small-rise.txt")
    assert found["annual_rate"] == pytest.approx(3.857e-4, rel=1e-3)
    assert "The hazard curve is flattened where line 31 rises by 3%" in found["warnings"]
    with pytest.raises(InputError, match="line 31: the annual rate of exceedance rises"):
        read_hazard(edited(tmp_path, "small-rise.txt", "1.362797E-03", "1.562797E-03"))


@pytest.mark.parametrize(
    ("write", "site", "named"),
    [
        (samples.usgs_csv, "north", "Northtown"),
        (samples.usgs_static_json, "-100 40", "-100.0, 40.0"),
        (samples.usgs_dynamic_json, None, "-100.0, 40.0"),
        (samples.openquake_csv, "-100.25, 40.05", "-100.25, 40.05"),
    ],
)
def test_each_format_gives_the_closed_form_in_its_own_measure_only(tmp_path, write, site, named):
    path = write(tmp_path / "hazard")
    curve = read_hazard(path, site=site, imt="SA(1.0)")
    assert (curve.site, str(curve.measure), curve.warnings) == (named, "Sa(1.0 s)", [])
    rate = annual_risk(curve, 0.5, 0.4).annual_rate
    assert rate == pytest.approx(samples.exact_rate(0.5, 0.4), rel=1e-6)
    with pytest.raises(InputError, match=r"but Sa\(0.7 s\) is needed|no curves in Sa\(0.7 s\)"):
        read_hazard(path, site=site, imt="Sa(0.7)")


def test_a_plain_table_gives_the_closed_form(tmp_path):
    curve = read_hazard(samples.plain_table(tmp_path / "hazard.csv"))
    assert annual_risk(curve, 0.5, 0.4).annual_rate == pytest.approx(samples.exact_rate(0.5, 0.4))


def test_a_site_or_a_measure_among_several_must_be_named(tmp_path):
    with pytest.raises(InputError, match="name one with site; the choices are Northtown, South"):
        read_hazard(samples.usgs_csv(tmp_path))
    with pytest.raises(InputError, match=r"with imt; the choices are PGA, Sa\(0.2 s\), Sa\(1.0"):
        read_hazard(samples.usgs_static_json(tmp_path / "hazard.json"))


@pytest.mark.parametrize("name", ["usgs-current-service.json", "nz-nshm.csv"])
def test_the_total_and_the_mean_are_taken(name):
    curve = read_hazard(FIELD / name, imt="Sa(1.0)")
    np.testing.assert_allclose([curve.intensity, curve.rate], POINTS, rtol=1e-5)
    np.testing.assert_allclose(read_hazard(FIELD / name, imt="PGA").rate, 2 * POINTS[1], rtol=1e-5)
    assert curve.warnings == []


def test_the_usgs_services_maximum_direction(tmp_path):
    path = edited(tmp_path, "usgs-current-service.json", '"vs30": 760', '"maxdir": true')
    assert str(read_hazard(path, imt="Sa(1.0)").measure) == "RotD100 Sa(1.0 s)"


def test_new_zealands_soils_and_short_rows(tmp_path):
    soft = "-40.000,170.000,250,SA(1.0),mean,0.2,0.1,0.000001,0.000001,0.000000\n"
    (tmp_path / "both.csv").write_text((FIELD / "nz-nshm.csv").read_text() + soft)
    with pytest.raises(InputError, match=r'"vs30 400 \(170.000, -40.000\)", "vs30 250'):
        read_hazard(tmp_path / "both.csv", imt="Sa(1.0)")
    curve = read_hazard(tmp_path / "both.csv", site="vs30 250")
    assert (curve.rate[0], curve.ceiling) == (pytest.approx(-np.log(0.8)), 0.2)


def test_a_fractile_is_not_passed_off_as_the_mean(tmp_path):
    csv = samples.openquake_csv(tmp_path / "quantile.csv")
    csv.write_text(csv.read_text().replace("kind='mean'", "kind='quantile-0.85'"))
    xml = edited(tmp_path, "openquake.xml", "IMT=", 'quantileValue="0.85" IMT=')
    for curve in (read_hazard(csv, site="-101.5, 38.75"), read_hazard(xml)):
        assert "0.85', and not the mean hazard" in curve.warnings[0]


def test_crisis_with_two_sites(tmp_path):
    second = (
        "\n -101.5 20.0\nINTENSITY 1 T=0.0\n10 0.3\n100 0.03\nINTENSITY 2 T=1.0\n10 0.2\n100 x\n"
    )
    (tmp_path / "two.gra").write_text((FIELD / "crisis.gra").read_text() + second)
    given = {"units": "gal", "columns": ["intensity", "rate"]}
    first = read_hazard(tmp_path / "two.gra", site="-100, 20", imt="Sa(1.0)", **given)
    assert (first.rate.tolist(), first.warnings) == (POINTS[1].tolist(), [])
    assert read_hazard(tmp_path / "two.gra", site="-101.5, 20", imt="PGA", **given).rate[0] == 0.3
    with pytest.raises(InputError, match="line 35: 'x' is not a finite number"):
        read_hazard(tmp_path / "two.gra", site="-101.5, 20", imt="Sa(1.0)", **given)


ENTITIES = '<!DOCTYPE nrml [<!ENTITY level "0.01">]>\n<nrml'


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("openquake.xml", "<nrml", ENTITIES, "declares a document type"),
        ("openquake.xml", "</nrml>", "", "is not valid XML: no element found: line 11"),
        ("openquake.xml", "hazardCurves", "hazardMap", "is XML that holds hazardMap"),
        ("openquake.xml", 'saDamping="5.0"', 'saDamping="2"', r"in Sa\(1.0 s, damping=0.02\), but"),
        ("openquake.xml", 'saPeriod="1.0"', 'saPeriod="0.3"', r"in Sa\(0.3 s\), but"),
        ("openquake.xml", 'saPeriod="1.0"', "", "saPeriod is missing"),
        ("openquake.xml", 'investigationTime="50.0"', "", "give investigation_time"),
        ("openquake.xml", '"50.0"', '"0"', "investigationTime cannot be '0'"),
        ("openquake.xml", " 3.2<", "<", "has 8 intensities but 9 values"),
        ("openquake.xml", "0.9502129", "NaN", "'NaN' among the poEs is not a finite number"),
        ("usgs-current-service.json", '"success"', '"error"', "response of status 'error'"),
        ("usgs-current-service.json", '"ys"', '"zs"', "the key 'ys' is missing"),
        ("nz-nshm.csv", "0.02 g", "0.02 gal", "headings differ in unit"),
        ("nz-nshm.csv", "0.0582355", "", "line 4: a value is missing"),
    ],
)
def test_damaged_files_and_other_measures_are_refused(tmp_path, name, old, new, message):
    with pytest.raises(InputError, match=message):
        read_hazard(edited(tmp_path, name, old, new), imt="Sa(1.0)")
