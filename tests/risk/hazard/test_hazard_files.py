"""Plain tables of hazard, whose expected values are the points written into them."""

import numpy as np
import pytest

from fastfrag import InputError, annual_risk, read_hazard
from tests.motions.samples import workbook


def read(tmp_path, text, **given):
    (tmp_path / "hazard").write_bytes(text.encode() if isinstance(text, str) else text)
    return read_hazard(tmp_path / "hazard", **given)


def test_columns_are_found_by_their_headings(tmp_path):
    (tmp_path / "hazard.csv").write_text("Annual rate;note;Sa (g)\n0,01;a;0,1\n0,001;b;0,5")
    curve = read_hazard(tmp_path / "hazard.csv")
    assert (curve.intensity.tolist(), curve.rate.tolist()) == ([0.1, 0.5], [0.01, 0.001])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0.1,0.01\n0.2,0.02\n", "line 2: the annual rate of exceedance rises"),
        ("0.1,0.01\n0.1,0.002\n", "line 2: this intensity is given twice"),
        ("0.1,0.01\n0.2,n/a\n0.3,0.001", "line 2: 'n/a' is not a finite number"),
        ("im,rate\nNaN,0.1\n0.1,0.01\n0.2,0.001", "line 2: 'NaN' is not"),
        ("0.1,475\n0.2,2475\n", "return periods need a heading"),
        ("Sa,PoE\n0.1,0.1\n0.2,0.02\n", "in how many years.*give investigation_time"),
        ("Sa,PoE in 50 years\n0.1,10\n0.2,2\n", "line 2: a probability must be from 0 to 1"),
        ("Sa (cm/s),rate\n0.1,0.1\n0.2,0.02\n", "'cm/s' is not a unit of acceleration"),
        ('{"response": [{"data": []}]}', "the key 'metadata' is missing"),
        ("Los Angeles, Sa(1.0)\n0.1,0.01\n0.2,0.001", "name them with columns"),
        ("Sa,Annual rate (x10^-3)\n0.1,10\n0.2,1", "are not plain intensities"),
        ("Sa 0.2s (g),rate\n0.1,0.01\n0.2,0.001", r"is a curve in Sa\(0.2 s\)"),
        ("Peak ground acceleration,rate\n0.1,0.01\n0.2,0.001", "is a curve in PGA"),
        ("98,0.01\n196,0.001", "has 98 g exceeded every 100 years"),
        ("0.1,0.01\n", "at least two"),
        ("PGA,rate\n0.1,0.01\n0.2,0.001\n", "is a curve in PGA, but"),
    ],
)
def test_bad_curves(tmp_path, text, message):
    (tmp_path / "hazard.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_hazard(tmp_path / "hazard.csv", imt="Sa(1)")


def test_a_curve_from_certainty_at_zero_to_zeros(tmp_path):
    """Between its ends it is a power law, whose risk has a closed form."""
    levels = np.array([0, 0.001, 0.05, 0.2, 1, 30, 60, 100])
    chances = [1, 1, *(1 - np.exp(-50 * 1e-4 * levels[2:6] ** -2)), 0, 0]
    text = "#,\"investigation_time=50.0, imt='PGV'\"\nlon,lat,depth,"
    text += ",".join(f"poe-{100 * level}" for level in levels)
    text += "".join(f"\n{lon},45.0,0," + ",".join(map(str, chances)) for lon in (9.5, 10.5))
    curve = read(tmp_path, text, site="10.5, 45")
    assert annual_risk(curve, 0.8, 0.4).annual_rate == pytest.approx(1e-4 / 0.64 * np.exp(0.32))
    with pytest.raises(InputError, match=r'the choices are "9.5, 45.0", "10.5, 45.0"'):
        read(tmp_path, text)


TEN, TWO = -50 / np.log(0.9), -50 / np.log(0.98)  # the return periods of 10% and 2% in 50 years
ROWS = [["Sa(1.0)", "P(exceedance) in 50 yr, probability"], [0.3, 0.1], [0.6, 0.02]]


@pytest.mark.parametrize(
    ("text", "given"),
    [
        (f"Return period (years),Sa (g)\n{TWO},0.6\n{TEN},0.3", {}),
        (f"{TEN} 0.3\n{TWO} 0.6", {"columns": ["return-period", "intensity"]}),
        ("Sa;PoE in 50 years (%)\n0,3;10\n0,6;2", {}),
        ("SA\tPOE 50YR [%]\n0.3\t10%\n0.6\t2%", {}),
        ("Probability of exceedance in 50 years\n\n0.3,0.1\n0.6,0.02", {}),
        ("iml,poe\n0.3,0.1\n0.6,0.02", {"investigation_time": 50}),
        (f"Sa,annual probability\n0.3,{1 - 0.9**0.02}\n0.6,{1 - 0.98**0.02}", {}),
        (f"Sa (cm/s2)  Rate (1/yr)\n294.1995 {1 / TEN}\n588.399 {1 / TWO}", {}),
        (f"2.941995,{1 / TEN}\n5.88399,{1 / TWO}", {"units": "m/s2"}),
        (f"Tr,PGA,Sa(1.0),Sa(2.0)\n{TEN},0.4,0.3,0.1\n{TWO},0.7,0.6,0.2", {}),
        (f"Sa,Oslo rate,Rome rate\n0.3,0.1,{1 / TEN}\n0.6,0.01,{1 / TWO}", {"site": "rome"}),
        (
            f"site,imt,iml,rate\nA,SA(1.0),0.3,0.1\nA,SA(1.0),0.6,0.01\nB,PGA,0.3,0.2\n"
            f"B,PGA,0.6,0.02\nB,SA(1.0),0.3,{1 / TEN}\nB,SA(1.0),0.6,{1 / TWO}",
            {"site": "B"},
        ),
        (workbook(Oslo=[["Sa", "rate"], [0.1, 0.1], [0.2, 0.01]], Rome=ROWS), {"site": "Rome"}),
        ("Sa (g),PoE in 50 years (5% damping)\n0.3,0.1\n0.6,0.02", {}),
        ("Design level 475 years\nSa,PoE\n0.3,0.1\n0.6,0.02", {"investigation_time": 50}),
        ("Sa,Exceedance in 50 years\ngal,%\n294.1995,10\n588.399,2", {}),
        (f"Return period  Sa at 1 s (g)\n{TEN}  0.3\n{TWO}  0.6", {}),
        (
            "site,period,Sa,P50\nLos Angeles,1,0.3,0.1\nLos Angeles,1,0.6,0.02\nLos Angeles,2,1,.1",
            {},
        ),
    ],
    ids=range(18),
)
def test_one_curve_in_many_tables(tmp_path, text, given):
    curve = read(tmp_path, text, imt="Sa(1.0)", **given)
    np.testing.assert_allclose([curve.intensity, 1 / curve.rate], [[0.3, 0.6], [TEN, TWO]])


def test_a_velocity_needs_its_unit(tmp_path):
    assert read(tmp_path, "PGV (cm/s),rate\n10,0.01\n50,0.001").intensity.tolist() == [0.1, 0.5]
    with pytest.raises(InputError, match="does not state the unit of PGV; give units"):
        read(tmp_path, "PGV,rate\n10,0.01\n50,0.001")


def test_a_unit_that_the_file_overrules_is_mentioned(tmp_path):
    curve = read(tmp_path, "Sa(1.0) (g),rate\n0.1,0.01\n1,0.0001\n", units="m/s2")
    assert curve.intensity[0] == 0.1
    assert curve.warnings == ["The hazard is read in its own g, so units is not used"]
