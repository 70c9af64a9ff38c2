"""Suites as users keep them. The files were made with the steps and the peaks that are expected."""

import io
import shutil
from pathlib import Path

import pandas as pd
import pytest

FIELD = Path(__file__).parents[1] / "field"


@pytest.fixture
def measures(command):
    def run(*arguments, measure="PGA"):
        printed = command("measures", *arguments, "--units", "g", "--measure", measure)
        return pd.read_csv(io.StringIO(printed.out)), printed.err

    return run


@pytest.mark.parametrize("more", [[], ["--dt", "0.005"]])
def test_a_list_of_steps(measures, more):
    table, warnings = measures(FIELD / "list-of-steps", *more)
    assert list(table["dt_s"]) == [0.005, 0.01, 0.02]
    assert list(table["pga_g"]) == pytest.approx([0.2, 0.3, 0.4], rel=1e-4)
    assert "Read at the step in GMR_dts.txt" in warnings
    assert ("not --dt: QUAKE1_SF_1.500.txt, QUAKE2" in warnings) == bool(more)
    assert "Left out" not in warnings


@pytest.mark.parametrize("more", [[], ["--dt", "0.005"]])
def test_times_in_a_twin_folder(measures, more):
    table, warnings = measures(FIELD / "times-apart", *more)
    assert list(table["record"]) == ["acc_0", "acc_1"]
    assert list(table["dt_s"]) == [0.005, 0.01]
    assert list(table["pga_g"]) == pytest.approx([0.3, 0.3], rel=1e-4)
    assert ("not --dt: acc_1.csv" in warnings) == bool(more)


def test_the_names_of_fema_p695_pair_by_their_last_digit(measures):
    table, warnings = measures(FIELD / "p695-names", measure="geomean PGA")
    assert (table["recording"].nunique(), warnings) == (1, "")
    assert list(table["geomean_pga_g"]) == pytest.approx([0.34641] * 2, rel=1e-4)


def test_both_ways_of_pairing_that_the_warning_advises(measures, command, tmp_path):
    files = [tmp_path / "first.txt", tmp_path / "second.txt"]
    for source, file in zip(sorted((FIELD / "p695-names").iterdir()), files, strict=True):
        shutil.copy(source, file)
    table, warnings = measures(tmp_path, measure="geomean PGA")
    assert table["geomean_pga_g"].isna().all()
    assert "_H1 and _H2" in warnings
    assert "columns file and recording, as --record-table" in warnings
    spectrum = "spectrum", *files, "--units", "g", "--component", "geomean", "--periods", "0"
    assert "--record-table" in command(*spectrum, code=2).err

    (tmp_path / "pairs.csv").write_text("file,recording\nfirst.txt,one\nsecond.txt,one\n")
    option = "--record-table", tmp_path / "pairs.csv"
    assert "one,0,0.3464" in command(*spectrum, *option).out.replace("0.0,", "0,")
    by_table, warnings = measures(tmp_path, *option, measure="geomean PGA")
    assert warnings == ""
    renamed = [file.rename(tmp_path / f"one_H{n}.txt") for n, file in enumerate(files, 1)]
    for table in (by_table, measures(*renamed, measure="geomean PGA")[0]):
        assert list(table["geomean_pga_g"]) == pytest.approx([0.34641] * 2, rel=1e-4)
