"""Folders, archives and grouping. The real sets' make-up is stated with the reference data."""

import numpy as np
import pytest

from fastfrag import Component, InputError, limits, read_records
from fastfrag.motions.library import RecordedLibrary
from fastfrag.motions.record import aligned
from tests.motions.samples import archive, at2

PLAIN, GIVEN = "0.1\n-0.2\n0.1\n", {"units": "g", "dt": 0.01}


def make_up(found):
    return [
        [c.name for c in (*record.horizontals, record.vertical) if c] for record in found.records
    ]


def peer_file(component, values="0 .1 -.2 .1", station="Station"):
    return at2(values, len(values.split()), f"Quake, 1/1/2000, {station}, {component}")


def test_the_published_sets_have_the_make_up_that_their_sources_state(data):
    far = read_records(data / "records/p695-far-field", units="g").records
    assert [len(record.horizontals) for record in far] == [2] * 22
    assert sum(record.vertical is not None for record in far) == 20
    near = read_records(data / "records/near-fault")
    assert (len(near.records), len(near.components), near.warnings) == (27, 80, [])
    assert make_up(read_records(data / "formats/usgs-smc")) == [["0111a", "0111c", "0111b"]]
    assert len(read_records(data / "formats/knet-kiknet").records) == 3


def test_a_plain_file_joins_its_partner_and_a_vertical_that_points_down_is_turned(tmp_path):
    files = {f"RSN1_ARE{side}.AT2": peer_file(side) for side in ("000", "090", "DWN")}
    files |= {"RIO270.AT2": peer_file("270", station="Rio"), "RIO360.txt": "0 0\n.01 .1\n.02 -.1\n"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert "RIO360.txt: does not state its units" in read_records(tmp_path).warnings[0]
    found = read_records(tmp_path, units="g")
    assert make_up(found) == [["RIO270", "RIO360"], ["RSN1_ARE000", "RSN1_ARE090", "RSN1_AREDWN"]]
    library = RecordedLibrary(found.components, vertical=True)
    assert library.motion(0).vertical is None
    np.testing.assert_array_equal(library.motion(2).vertical, -found.components[-1].acceleration)


def test_an_archive_as_peer_delivers_it_with_components_of_other_lengths(tmp_path):
    sides = {"L": "0 .1 -.2 .1 0", "T": "0 .1 -.2", "V": "0 .1 -.2 .1"}
    files = {f"RSN1_ABBAR--{side}.AT2": peer_file(side, values) for side, values in sides.items()}
    files |= {
        "RSN1_ABBAR--T.VT2": peer_file("T").replace("ACCELERATION", "VELOCITY TIME SERIES"),
        "_SearchResults.csv": "Result ID,Earthquake Name\n1,Quake\n",
        "__MACOSX/._a.AT2": b"\0\5",
    }
    (tmp_path / "PEERNGARecords_Unscaled.zip").write_bytes(archive(files))
    found = read_records(tmp_path)
    (record,) = found.records
    assert [c.acceleration.size for c in (*record.horizontals, record.vertical)] == [5, 3, 4]
    assert found.warnings == [
        "Left out as not acceleration records: RSN1_ABBAR--T.VT2, _SearchResults.csv"
    ]
    assert [path.suffix for path in tmp_path.iterdir()] == [".zip"]


@pytest.mark.parametrize(
    ("names", "records"),
    [
        (["a_000.txt", "a_090.txt", "a-UP.txt"], [["a_000", "a_090", "a-UP"]]),
        (["gm_001.txt", "gm_002.txt"], [["gm_001"], ["gm_002"]]),
        (["eq_kobe.txt", "eq_chile.txt"], [["eq_chile"], ["eq_kobe"]]),
        (["a/x.txt", "a/z.txt", "b/x.txt", "b/y.txt"], [["a/x", "z"], ["b/x", "y"]]),
        (["a/r_N.txt", "a/r_V.txt", "b/r_N.txt"], [["a/r_N", "r_V"], ["b/r_N"]]),
        (["r.ns", "r.ew", "r.ud"], [["r.ew", "r.ns", "r.ud"]]),
    ],
)
def test_plain_files_are_grouped_by_name_only_where_it_leaves_no_doubt(tmp_path, names, records):
    (tmp_path / "set.zip").write_bytes(archive(dict.fromkeys(names, PLAIN)))
    assert make_up(read_records(tmp_path / "set.zip", **GIVEN)) == records


def test_a_recording_with_too_many_channels_is_not_paired_at_random(tmp_path):
    for name in ("r_N", "r_E", "r_L"):
        (tmp_path / f"{name}.txt").write_text(PLAIN)
    found = read_records(tmp_path, **GIVEN)
    assert len(found.records) == 3
    assert "Not grouped" in found.warnings[0]


def test_components_are_aligned_by_their_steps_and_starts():
    first = Component("a", 0.02, np.array([0.0, 2.0]), start=100.0)
    second = Component("b", 0.01, np.array([5.0, 6.0, 7.0]), start=100.02)
    dt, rows = aligned(first, second)
    assert (dt, rows.tolist()) == (0.01, [[0, 1, 2, 0, 0], [0, 0, 5, 6, 7]])


def test_one_corrupt_file_among_many_is_named_and_can_be_skipped(tmp_path):
    for index in range(43):
        (tmp_path / f"good{index}.AT2").write_text(at2("0 .1 .2 .1"))
    (tmp_path / "corrupt.AT2").write_text(at2("0 .1"))
    (tmp_path / "README").write_text("Downloaded in 2020.")
    with pytest.raises(InputError, match=r"corrupt\.AT2.*set skip_bad"):
        read_records(tmp_path)
    found = read_records(tmp_path, skip_bad=True)
    assert len(found.components) == 43
    assert "corrupt.AT2" in found.warnings[0]
    assert "README" in found.warnings[1]


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.txt").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="has 1,000,000,001 bytes; the limit is 1,000,000,000"):
        read_records(tmp_path / "huge.txt")


def test_archives_are_refused_by_what_they_declare(tmp_path):
    small = archive({"a.txt": PLAIN})
    size_at = small.index(b"PK\x01\x02") + 24
    large = small[:size_at] + (3 * 10**9).to_bytes(4, "little") + small[size_at + 4 :]
    deep = archive({"b.zip": archive({"c.zip": archive({"d.zip": small})})})
    cases = {"expands to 3,000,000,000": large, "4 archives deep": deep, "incomplete": small[:-30]}
    for message, content in cases.items():
        (tmp_path / "set.zip").write_bytes(content)
        with pytest.raises(InputError, match=message):
            read_records(tmp_path / "set.zip", **GIVEN)
