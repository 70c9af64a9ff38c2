"""Every format, on made-up files. The expected values are those that each file was written from."""

import builtins
import re
import sys

import numpy as np
import pytest

from fastfrag import InputError, read_records
from tests.motions import agency_files as files
from tests.motions.agency_files import NAMES, STEP, TEXTS, UP, Sample, sample
from tests.motions.samples import archive


def check(found, expected):
    assert len(found.records) == 1
    assert not [warning for warning in found.warnings if "in the header" in warning]
    assert any("Uncorrected" in warning for warning in found.warnings) == expected.uncorrected
    for component, motion in zip(found.components, expected.motions, strict=True):
        assert component.dt == STEP
        assert component.direction == ("up" if motion is UP else "horizontal")
        np.testing.assert_allclose(100 * component.acceleration, motion, atol=expected.rounding)


@pytest.mark.parametrize("name", NAMES)
def test_a_file_gives_its_values_whatever_its_name(tmp_path, name):
    (tmp_path / "station.xml").write_text(files.station_xml())
    expected = sample(name)
    path = expected.written(tmp_path / "nameless")
    check(read_records(path, **expected.given), expected)
    if expected.given:
        with pytest.raises(InputError, match="does not state its units"):
            read_records(path)


@pytest.mark.parametrize("name", TEXTS)
def test_a_file_saved_again_on_windows_with_trimmed_lines(tmp_path, name):
    text = "\r\n".join(line.rstrip() for line in TEXTS[name].content.split("\n"))
    (tmp_path / "again").write_bytes(f"\r\n{text}\r\n\r\n".encode("utf-16"))
    check(read_records(tmp_path / "again", **TEXTS[name].given), TEXTS[name])


@pytest.mark.parametrize("name", [name for name in TEXTS if not TEXTS[name].given])
def test_what_a_file_states_outweighs_what_the_user_gives(tmp_path, name):
    found = read_records(TEXTS[name].written(tmp_path / "file"), units="ft/s2", dt=0.02)
    check(found, TEXTS[name])
    assert sum("that they state" in warning for warning in found.warnings) == 2


UNEVEN = files.TIMES + 0.004 * (np.arange(files.COUNT) % 3 == 1)
VOLUME_3 = "Response and Fourier amplitude spectra for\n" + files.csmip_corrected()
REFUSED = {
    "VT2": (files.peer(kind="VELOCITY"), "holds velocity, not acceleration"),
    "ESM spectrum": (files.esm("ACCELERATION RESPONSE SPECTRUM"), "holds a spectrum"),
    "ESM displacement": (files.esm("DISPLACEMENT"), "holds displacement"),
    "ITACA velocity": (files.itaca("Velocity"), "holds velocity"),
    "COSMOS velocity": (files.cosmos("Velocity data"), "holds velocity"),
    "COSMOS counts": (files.cosmos("Raw acceleration counts", "counts"), "holds raw counts"),
    "SMC spectra": (files.smc("5 RESPONSE SPECTRA"), "holds a spectrum"),
    "uneven SMC": (files.smc(rate=1.7e38), "SMC record with unevenly spaced samples"),
    "uneven V1": (files.timed_uncorrected(UNEVEN), "Volume 1 record with unevenly spaced"),
    "cut V1": (files.bhrc()[:-3], "no end mark"),
    "V3": (VOLUME_3, "holds a spectrum"),
    "USC V2": ("CORRECTED ACCELEROGRAM\n" + files.timed_uncorrected(), "Volume 2 layout of Calt"),
    "StationXML": (files.station_xml(), "is not a record"),
    "other JSON": ('{"data": [\n0.1,\n-0.2,\n0.1\n]}', "is not a record"),
    "event in no units": (files.simcenter(units={}), "does not state its units"),
    "short event": (files.simcenter(numSteps=500), "promises 500 points, but holds 123"),
    "event of no series": (files.simcenter(timeSeries=[]), "the event does not hold it"),
    "rotation": (files.simcenter().replace('"dof": 3', '"dof": 6'), r"pattern\.2\.dof"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_what_is_not_read_is_refused_by_name(tmp_path, name):
    text, cause = REFUSED[name]
    (tmp_path / "file").write_text(text)
    with pytest.raises(InputError, match=f"file.*: .*{cause}"):
        read_records(tmp_path / "file")


def test_an_agencys_download_gives_each_motion_once(tmp_path):
    download = {
        "CE/a.V1": files.timed_uncorrected(UNEVEN),
        "CE/a.V2": files.csmip_corrected(),
        "CE/a.V3": VOLUME_3,
        "Vol1/b.V1A": files.geonet(corrected=False),
        "Vol2/b.V2A": files.geonet(),
        "other/a.V1": files.bhrc(),
    }
    (tmp_path / "all.zip").write_bytes(archive(download))
    found = read_records(tmp_path / "all.zip")
    assert [len(record.horizontals) for record in found.records] == [2, 2, 2]
    assert [warning.split(": ")[1] for warning in found.warnings] == ["a.V3", "a.V1, b.V1A", "a.V1"]
    assert "the corrected files of the same recordings are read" in found.warnings[1]
    named = [tmp_path / "b.V1A", tmp_path / "b.V2A"]
    for path, name in zip(named, ("geonet v1a", "geonet v2a"), strict=True):
        TEXTS[name].written(path)
    assert len(read_records(named).components) == 6


def test_a_fourth_channel_without_a_direction_is_passed_over(tmp_path):
    channels = zip(range(1, 5), ("NS", "EW", "V", "INTC"), (*files.GALS, UP), strict=True)
    expected = Sample(files.timed_uncorrected(channels=channels), files.GALS, 0.05, {}, True)
    found = read_records(expected.written(tmp_path / "file"))
    check(found, expected)
    assert "Passed over a channel that has no direction: file" in found.warnings


def test_miniseed_counts_are_divided_by_the_stated_sensitivity(tmp_path):
    expected = sample("miniseed")
    both = archive({"a": expected.data, "b.xml": files.station_xml()})
    (tmp_path / "both.zip").write_bytes(both)
    (found,) = read_records(tmp_path / "both.zip").components
    np.testing.assert_allclose(100 * found.acceleration, UP - UP.mean(), atol=1e-9)
    with pytest.raises(InputError, match=r"holds counts; put a StationXML file.*XX\.XYZ\.\.HNZ"):
        read_records(expected.written(tmp_path / "alone"), units="g")
    (tmp_path / "station.xml").write_text(files.station_xml("M/S"))
    with pytest.raises(InputError, match="measures M/S, not acceleration"):
        read_records(tmp_path / "alone")


def test_without_obspy_one_line_names_the_extra(tmp_path, monkeypatch):
    path = sample("miniseed").written(tmp_path / "file")
    monkeypatch.setitem(sys.modules, "obspy", None)
    with pytest.raises(InputError, match=re.escape('pip install "fastfrag[seismo]"')):
        read_records(path)


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (
            ModuleNotFoundError("No module named 'pkg_resources'", name="pkg_resources"),
            "No module named 'pkg_resources'.*setuptools has dropped",
        ),
        (AttributeError("np.float_ was removed"), "AttributeError: np.float_ was removed"),
    ],
)
def test_an_obspy_that_does_not_load_gives_the_real_cause(tmp_path, monkeypatch, fault, cause):
    path, usual = sample("sac").written(tmp_path / "file"), builtins.__import__

    def failing(name, *arguments, **options):
        if name == "obspy":
            raise fault
        return usual(name, *arguments, **options)

    monkeypatch.setattr(builtins, "__import__", failing)
    with pytest.raises(InputError, match=f"is installed but does not load.*{cause}") as refusal:
        read_records(path, units="g")
    assert "fastfrag[seismo]" not in str(refusal.value)
