"""Published files. Counts, steps and peaks are those that their headers or providers state."""

import re

import numpy as np
import pytest

from fastfrag import InputError, intensity_measures, read_records
from fastfrag.units import G
from tests.motions.samples import archive

GAL, IN_G, AT_50_HZ = 0.01, {"units": "g"}, {"units": "g", "dt": 0.02}
MINISEED = "mseed-sac/CE.58360..HNE__20191015T053312Z__20191015T054042Z.mseed"
# For each file: what must be given, the step, the peaks' unit, and each component's count and peak.
# A peak is text, whose last digit sets the tolerance. "^" marks a vertical.
FILES = {
    "peer-nga-west2/RSN763_LOMAP_GIL067.AT2": ({}, 0.005, G, "7999 0.3585328"),
    "peer-nga-west2/RSN1633_MANJIL_ABBAR--T.AT2": ({}, 0.02, G, "2300 0.4968679"),
    "peer-old/ARL360.at2": ({}, 0.02, G, "2000 0.3080574"),
    "peer-old/NIS090.AT2": ({}, 0.01, G, "4096 0.502749"),
    "at2-nonstandard/elCentro.at2": ({}, 0.02, G, "1559 0.31882"),
    "fused-negatives/A-CAT090.AT2.smc": ({}, 0.02, GAL, "1646 41.36"),
    "esm-itaca/HL.DLFA..HNE.D.20190728.160908.C.ACC.ASC": ({}, 0.005, GAL, "13876 0.227973"),
    "esm-itaca/16882_H1.cor.acc": ({}, 0.005, 1, "9400 0.0077132247"),
    "knet-kiknet/AOM0051801241951.EW": ({}, 0.01, GAL, "9500 29.070"),
    "knet-kiknet/NGNH311106302345.EW1": ({}, 0.01, GAL, "12000 0.192"),
    "knet-kiknet/NGNH311106302345.EW2": ({}, 0.01, GAL, "12000 0.708"),
    "csmip-v2/ce36456p_CE36456.V2": ({}, 0.02, GAL, "3251 267.957, ^3250 94.805, 3250 256.231"),
    "cosmos/Cosmos12TimeSeriesTest.v1": ({}, 0.01, GAL, "7000 161.962"),
    "cosmos/us1000hyfh_akbmrp_AKBMR--n.1000hyfh.BNZ.--.acc.V2c": ({}, 0.005, GAL, "^42000 6.852"),
    "usgs-smc/0111a.smc": ({}, 0.005, GAL, "6001 104.4"),
    "usgs-smc/0111b.smc": ({}, 0.005, GAL, "^6002 48.3"),
    "usgs-smc/0111c.smc": ({}, 0.005, GAL, "6004 70.4"),
    "geonet-v2a/20161113_110259_WTMC_20.V2A": (
        *({}, 0.02, 0.001),
        "8192 9733.1, 8192 7966.4, ^8192 18021.9",
    ),
    "afad/20170720223109_0921.txt": (
        *({}, 0.01, GAL),
        "28683 13.200332, 28683 12.163827, ^28683 9.840572",
    ),
    "afad/19991112165722_1401_mp_RawAcc_E.asc": ({}, 0.01, GAL, "5590 805.878"),
    "mseed-sac/20190706031952.CJ.T001230.HNE.sac": (IN_G, 0.02, G, "15001 0.043384"),
    "one-column/1.txt": (AT_50_HZ, 0.02, G, "2000 0.3450987"),
    "one-column/test_motion_dt0p01.txt": ({"units": "m/s2", "dt": 0.01}, 0.01, 1, "4684 1.41"),
    "two-column/elcentro_NS_full.dat": (IN_G, 0.02, G, "2688 0.3487"),
    "multi-value/ARL360.g3": (AT_50_HZ, 0.02, G, "2000 0.3080574"),
    "../records/p695-far-field/RIO360.txt": (IN_G, 0.02, G, "1801 0.5489"),
}
REFUSED = {
    "peer-nga-west2/RSN1633_MANJIL_ABBAR--T.VT2": "holds velocity, not acceleration",
    "mseed-sac/CE.58360.xml": "is not a record",
    "one-column/GMFileNames.txt": "is not a record",
    "one-column/GMNumPoints.txt": "does not state its units",
    "one-column/GMTimeSteps.txt": "does not state its units",
    "two-column/RSN1063_NORTHR_RRS228.txt": "does not state its units",
    "../spectra/esm/TK.4612..HNE.D.20230206.102449.C.SA.ASC": "holds a spectrum",
    "../spectra/itaca-laquila/16840_H1.rs": "holds a spectrum",
}


def test_no_file_is_left_untested(data):
    names = {path.relative_to(data / "formats").as_posix() for path in data.glob("formats/*/*")}
    assert names <= {*FILES, *REFUSED, MINISEED}


@pytest.mark.parametrize("name", FILES)
def test_a_file_gives_its_stated_values_whatever_its_name(data, tmp_path, name):
    given, dt, unit, stated = FILES[name]
    (tmp_path / "nameless").write_bytes((data / "formats" / name).read_bytes())
    found = read_records(tmp_path / "nameless", **given)
    assert len(found.records) == 1
    assert not [warning for warning in found.warnings if "in the header" in warning]
    for component, text in zip(found.components, stated.split(", "), strict=True):
        count, peak = text.lstrip("^").split()
        assert (component.acceleration.size, component.dt) == (int(count), dt)
        assert component.direction == ("up" if "^" in text else "horizontal")
        rounding = 0.51 * 10.0 ** -len(peak.partition(".")[2])
        assert abs(component.acceleration).max() / unit == pytest.approx(float(peak), abs=rounding)
    if given:
        with pytest.raises(InputError, match="does not state its units"):
            read_records(tmp_path / "nameless")


@pytest.mark.parametrize("name", REFUSED)
def test_what_is_no_record_is_refused_by_name(data, name):
    with pytest.raises(InputError, match=f"{re.escape(name[-20:])}: .*{REFUSED[name]}"):
        read_records(data / "formats" / name)


def test_order_and_sign(data):
    (smc,) = read_records(data / "formats/usgs-smc/0111a.smc").components
    np.testing.assert_allclose(smc.acceleration[[0, -1]], [0.015057, -0.0028745])
    (across,) = read_records(data / "formats/multi-value/ARL360.g3", **AT_50_HZ).components
    (headed,) = read_records(data / "formats/peer-old/ARL360.at2").components
    np.testing.assert_array_equal(across.acceleration, headed.acceleration)


def test_peak_velocity_and_displacement_are_those_in_geonets_header(data):
    """GeoNet integrates in the frequency domain, and the trapezoids of 0.02 s lose a little."""
    component = read_records(data / "formats/geonet-v2a").components[0]
    found = intensity_measures(component.acceleration, component.dt)
    assert found["PGV"] == pytest.approx(1.01655, rel=0.01)
    assert found["PGD"] == pytest.approx(0.234852, rel=0.05)


def test_velocity_and_lists_that_pass_for_records_are_caught(data):
    velocity = read_records(data / "formats/two-column/RSN1063_NORTHR_RRS228.txt", units="g")
    assert "not velocities" in velocity.warnings[0]
    assert velocity.components[0].acceleration.size == 1991
    folder = read_records(data / "formats/one-column", **AT_50_HZ)
    assert [c.name for c in folder.components] == ["1", "test_motion_dt0p01"]
    assert [c.dt for c in folder.components] == [0.02, 0.01]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_miniseed_counts_are_divided_by_the_stated_sensitivity(data, tmp_path):
    import obspy

    path, xml = data / "formats" / MINISEED, data / "formats/mseed-sac/CE.58360.xml"
    counts = obspy.read(path, "MSEED")[0].data
    (tmp_path / "both.zip").write_bytes(
        archive({"a": path.read_bytes(), "b.xml": xml.read_bytes()})
    )
    for place in (path, tmp_path / "both.zip"):
        (found,) = read_records(place).components
        assert (found.acceleration.size, found.dt) == (12400, 0.005)
        np.testing.assert_allclose(found.acceleration, (counts - counts.mean()) / 152378.61058)
    (tmp_path / "alone").write_bytes(path.read_bytes())
    with pytest.raises(InputError, match=r"holds counts; put a StationXML file.*CE\.58360\.\.HNE"):
        read_records(tmp_path / "alone", units="g")
