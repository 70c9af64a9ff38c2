"""Truncated or garbled files give a usable result or an InputError, and nothing else."""

import random
import re

import numpy as np
import pytest

import fastfrag
from fastfrag.study.plan.inputs import read_inputs
from fastfrag.study.run.loading import load_study
from tests.motions.agency_files import NAMES, TEXTS, sample, station_xml
from tests.motions.samples import SHAKING, archive, at2, workbook
from tests.risk.hazard import hazard_samples

EXTENTS = [pytest.param(25, id="few"), pytest.param(1000, id="many", marks=pytest.mark.verify)]
WORDS = [
    b"",
    b"0",
    b"-1",
    b"1e999",
    b"1e300",
    b"1e-320",
    b"9" * 30,
    b"nan",
    b",",
    b'"',
    b"\n",
    b"\0",
    b"\xff",
]
UNCOUNTED = ("cwb", "jma", "one column", "five a line")
ONE_SITE = {"Northtown": hazard_samples.SITES["Northtown"]}
# For each format: its writer, and what chooses a curve in it.
HAZARDS = {
    "openquake": (lambda path: hazard_samples.openquake_csv(path, sites=ONE_SITE), {}),
    "two columns": (hazard_samples.plain_table, {}),
    "usgs dynamic": (hazard_samples.usgs_dynamic_json, {"imt": "PGA"}),
    "usgs csv": (hazard_samples.usgs_csv, {"site": "North"}),
    "usgs static": (hazard_samples.usgs_static_json, {"imt": "PGA"}),
}


def damaged(content, count):
    """Most faults fall in the first few thousand bytes, where the headers are."""
    rng = random.Random(len(content))
    for _ in range(count):
        data = content
        for _ in range(rng.choice([1, 1, 3])):
            at = rng.randrange(min(rng.choice([700, 4000, len(data)]), len(data)) + 1)
            word = re.compile(rb"[-+.\dEe]*\d|\Z").search(data, at)
            line = data.find(b"\n", at) + 1
            data = rng.choice(
                [
                    data[:at],
                    data[:at] + rng.randbytes(3) + data[at + 3 :],
                    data[:at] + bytes([rng.randrange(1, 128)]) + data[at + 1 :],
                    data[: word.start()] + rng.choice(WORDS) + data[word.end() :],
                    data[: word.start()] + rng.choice(WORDS) + data[word.end() :],
                    data[:line] + data[data.find(b"\n", line) + 1 :],
                ]
            )
        yield data


def outcomes(path, content, count, read):
    results, refusals = [], []
    for data in damaged(content, count):
        path.write_bytes(data)
        try:
            results.append(read(path))
        except fastfrag.InputError as error:
            refusals.append(str(error))
    assert refusals
    assert all(path.name in message for message in refusals)
    return results


def check_records(path, content, count, given):
    for found in outcomes(path, content, count, lambda path: fastfrag.read_records(path, **given)):
        for component in found.components:
            assert component.dt > 0
            assert np.isfinite(component.acceleration).all()


@pytest.mark.parametrize("count", EXTENTS)
@pytest.mark.parametrize("name", NAMES)
def test_records(tmp_path, name, count):
    if name == "miniseed":
        (tmp_path / "station.xml").write_text(station_xml())
    check_records(tmp_path / "record", sample(name).data, count, sample(name).given)


@pytest.mark.parametrize("count", EXTENTS)
def test_archives_and_workbooks(tmp_path, count):
    book = workbook(Sheet=[["t", "a (g)"], *zip(0.01 * np.arange(400), SHAKING, strict=True)])
    for content in (book, archive({"a.AT2": at2("0 .1 -.2 .1"), "b.xlsx": book})):
        check_records(tmp_path / "record", content, 4 * count, {})


@pytest.mark.parametrize("name", [name for name in TEXTS if name not in UNCOUNTED])
def test_a_cut_file_that_counts_its_samples_never_gives_other_values(tmp_path, name):
    content, given, rng = TEXTS[name].data, TEXTS[name].given, random.Random(1)
    whole = fastfrag.read_records(TEXTS[name].written(tmp_path / "whole"), **given).components
    for size in [*range(len(content) - 14, len(content)), *rng.sample(range(len(content)), 6)]:
        (tmp_path / "record").write_bytes(content[:size])
        try:
            found = fastfrag.read_records(tmp_path / "record", **given).components
        except fastfrag.InputError:
            continue
        for cut, original in zip(found, whole, strict=True):
            np.testing.assert_array_equal(cut.acceleration, original.acceleration)


@pytest.mark.parametrize("count", EXTENTS)
@pytest.mark.parametrize("name", HAZARDS)
def test_hazard_curves(tmp_path, name, count):
    write, choice = HAZARDS[name]
    content = write(tmp_path / "whole").read_bytes()

    def read(path):
        return fastfrag.read_hazard(path, **choice)

    for curve in outcomes(tmp_path / "curve", content, 8 * count, read):
        assert 0 <= fastfrag.annual_risk(curve, 1.0, 0.5).annual_rate < np.inf


@pytest.mark.parametrize("count", EXTENTS)
def test_study_files(tmp_path, count):
    content = fastfrag.example("braced-cloud").replace("storeys", 'bay_width = "30 ft"\nstoreys')
    results = outcomes(
        tmp_path / "study.toml", content.encode(), 8 * count, lambda p: read_inputs(load_study(p))
    )
    assert all(inputs.models.median.model.nodes for inputs in results)
