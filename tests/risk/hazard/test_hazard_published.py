"""Published curves, whose values are stated with the reference data or read off the files."""

import numpy as np
import pytest
from scipy import stats

from fastfrag import InputError, annual_risk, read_hazard

LOS_ANGELES = "hazard/usgs-nshmp-haz-los-angeles/SA1P0/total.csv"


def test_the_los_angeles_curve_which_ends_in_a_zero(data):
    curve = read_hazard(data / LOS_ANGELES, site="los angeles", imt="SA(1.0)")
    assert (curve.site, str(curve.measure), curve.ceiling) == ("Los Angeles CA", "Sa(1.0 s)", 7.38)
    assert annual_risk(curve, 0.432, 1e-6).annual_rate == pytest.approx(1.21121937e-3, rel=1e-5)
    x = np.geomspace(0.0025, 4.92, 100_001)
    rate = np.exp(np.interp(np.log(x), np.log(curve.intensity), np.log(curve.rate)))
    expected = -np.trapezoid(stats.lognorm.cdf(x, 0.5, scale=1.0), rate)
    assert annual_risk(curve, 1.0, 0.5).annual_rate == pytest.approx(expected, rel=1e-4)


def test_two_columns_whose_name_misleads(data):
    curve = read_hazard(data / "hazard/two-column/sa_1.csv")
    assert (curve.intensity.size, curve.rate[0], curve.measure) == (20, 0.90029395, None)
    assert "its name suggests Sa(1.0 s)" in curve.warnings[-1]


def test_the_dynamic_usgs_response_gives_its_total(data):
    path = data / "hazard/usgs-dynamic-berkeley/dwight_7th.json"
    curve = read_hazard(path, imt="Sa(1.0)")
    assert (curve.site, curve.intensity.size) == ("-122.294, 37.86", 20)
    assert curve.rate[curve.intensity == 0.432] == [0.0030647804]
    copied = read_hazard(data / "hazard/two-column/sa_1.csv")
    np.testing.assert_allclose(
        read_hazard(path, imt="SA0P1").rate, copied.rate, rtol=5e-3
    )  # three digits
    with pytest.raises(InputError, match=r"no curves in Sa\(0.7 s\); the choices are PGA, Sa\(0.1"):
        read_hazard(path, imt="Sa(0.7)")


def test_the_static_usgs_response(data):
    path = data / "hazard/usgs-static-los-angeles/data.json"
    with pytest.raises(InputError, match=r"choices are PGA, Sa\(0.2 s\), Sa\(1.0 s\)$"):
        read_hazard(path)
    curve = read_hazard(path, imt="sa(1)", site="-118.0 34.0")
    assert (curve.intensity[0], curve.rate[0], curve.warnings) == (0.0025, 0.60661, [])


@pytest.mark.parametrize("imt", ["PGA", "SA(0.5)", "SA(1.0)"])
def test_openquake_probabilities_in_fifty_years(data, imt):
    path = data / f"hazard/openquake/hazard_curve-mean-{imt}_4.csv"
    curve, written = read_hazard(path, imt=imt), np.loadtxt(path, delimiter=",", skiprows=2)[3:]
    assert (curve.site, curve.intensity[0], written.size) == ("14.06665, 41.87008", 0.001, 80)
    np.testing.assert_allclose(1 - np.exp(-50 * curve.rate), written[written > 0], rtol=1e-9)
