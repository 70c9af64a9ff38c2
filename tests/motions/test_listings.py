"""Lists beside records, and the user's table. Each suite is written here with known steps."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fastfrag
from fastfrag import InputError, read_records
from fastfrag.units import G
from tests.motions.samples import SHAKING, archive, at2, workbook

VALUES = SHAKING[::5]
RECORD = "".join(f"{value}\n" for value in VALUES)
RECORDS = {"a.txt": RECORD, "b.txt": RECORD}
NAMES, STEPS = "b.txt\na.txt\n", "0.02\n0.005\n"
SUITE = RECORDS | {"names.txt": NAMES, "dts.txt": STEPS}
RIGHT = {"a": 0.005, "b": 0.02}


def times(dt):
    return "".join(f"{dt * index:.4f}\n" for index in range(VALUES.size))


def inside(folder, files):
    return {f"{folder}/{name}": content for name, content in files.items()}


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def steps(found):
    return {component.name: component.dt for component in found.components}


def said(found, text):
    return any(text in warning for warning in found.warnings)


LAYOUTS = {
    "plain": SUITE,
    "with lengths": RECORDS
    | {"GMFileNames.txt": NAMES, "GMTimeSteps.txt": STEPS, "GMNumPoints.txt": "80\n80\n"},
    "with durations": RECORDS
    | {"GMR_names.txt": "B\nA\n", "GMR_dts.txt": STEPS, "GMR_durs.txt": "1.6\n0.4\n"},
    "a list a direction": RECORDS
    | {"GMR_H1_names.txt": "a.txt\n", "GMR_H2_names.txt": "b.txt\n"}
    | {"GMR_H1_dts.txt": "0.005\n", "GMR_H2_dts.txt": "0.02\n"},
    "on one line": RECORDS | {"gmlist.txt": "b a\n", "gmdt.txt": "0.02 0.005\n"},
    "from a spreadsheet": RECORDS
    | {"names.csv": '\ufeffFile name\r\n"b.txt"\r\n"a.txt"\r\n', "dt.csv": "dt\r\n0,02\r\n0,005"},
    "numbered rows": SUITE | {"dts.txt": ",dt\n0,0.02\n1,0.005\n"},
    "another machine's paths": SUITE | {"names.txt": "C:\\gm\\b.txt\nC:\\gm\\a.txt\n"},
    "lists above": inside("records", RECORDS) | {"names.txt": NAMES, "dts.txt": STEPS},
    "lists apart": inside("Histories", RECORDS)
    | inside("GroundMotionInfo", {"GMFileNames.txt": NAMES, "GMTimeSteps.txt": STEPS}),
    "twin folder": inside("acc", RECORDS) | {"time/a.txt": times(0.005), "time/b.txt": times(0.02)},
    "twin files": RECORDS | {"a_time.txt": times(0.005), "dt_b.txt": "0.02\n"},
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_listed_steps_are_found_however_the_files_are_named(tmp_path, layout):
    folder = write(tmp_path / "suite", LAYOUTS[layout])
    (tmp_path / "suite.zip").write_bytes(archive(inside("top", LAYOUTS[layout])))
    every = [path for path in folder.rglob("*") if path.is_file()]
    for places in (folder, tmp_path / "suite.zip", folder / "**/*.*", every):
        for dt in (None, 0.01):
            found = read_records(places, units="g", dt=dt)
            assert steps(found) == RIGHT
            assert all(warning.startswith("Read at the step in") for warning in found.warnings)
            assert said(found, "not dt") == (dt is not None)
    (one,) = (path for path in every if path.name == "b.txt" and path.parent.name != "time")
    assert steps(read_records(one, units="g", dt=0.01)) == {"b": 0.02}


@settings(max_examples=15)
@given(st.permutations(range(1, 12)), st.lists(st.integers(1, 50), min_size=11, max_size=11))
def test_each_file_gets_the_step_of_its_own_line(tmp_path_factory, order, milliseconds):
    files = {f"{number}.txt": RECORD for number in order}
    files |= {"names.txt": "\n".join(files), "dts.txt": "".join(f"{x}e-3\n" for x in milliseconds)}
    found = read_records(write(tmp_path_factory.mktemp("suite"), files), units="g")
    assert steps(found) == {str(n): x / 1000 for n, x in zip(order, milliseconds, strict=True)}


def test_lists_are_found_from_the_working_folder_and_beside_an_archive(tmp_path, monkeypatch):
    write(tmp_path, LAYOUTS["lists above"] | {"packed.zip": archive(RECORDS)})
    monkeypatch.chdir(tmp_path / "records")
    assert steps(read_records(["a.txt", "b.txt"], units="g")) == RIGHT
    assert steps(read_records("../packed.zip", units="g")) == RIGHT


def test_the_three_files_of_each_fema_p695_component(tmp_path):
    for number, dt in ((120111, 0.01), (120112, 0.01), (120121, 0.005), (120123, 0.005)):
        files = {"SortedEQFile": RECORD, "DtFile": f"  {dt:.7e}\n", "NumPointsFile": "8.0e+01\n"}
        write(tmp_path, {f"{kind}_({number}).txt": text for kind, text in files.items()})
    found = read_records(tmp_path, units="g")
    assert [[c.dt for c in r.horizontals] for r in found.records] == [[0.01] * 2, [0.005], [0.005]]
    assert said(found, "neither 1 nor 2: SortedEQFile_(120123).txt")


def test_the_lists_of_one_suite_do_not_reach_another(tmp_path):
    write(tmp_path, SUITE | inside("other", RECORDS) | {"other/gm1.txt": RECORD})
    write(tmp_path, {"other/dt_eq1.txt": "0.02\n"})
    found = read_records(tmp_path / "other", units="g", dt=0.01)
    assert steps(found) == {"a": 0.01, "b": 0.01, "gm1": 0.01}


FAULTS = {
    "names.txt has 2 names, but dts.txt has 3 values": SUITE | {"dts.txt": STEPS + "0.01\n"},
    "entry 2 of dts.txt is no time step": SUITE | {"dts.txt": "0.02\nn/a\n"},
    "entry 2 of dts.txt is no time step in s": SUITE | {"dts.txt": "20\n5\n"},
    "dts.txt must hold one step a line": SUITE | {"dts.txt": "set dts {0.02 0.005}\n"},
    "holds 80 points, but npts.txt has 2,000": SUITE | {"npts.txt": "80\n2000\n"},
    "steps of 0.005 and 0.02 s": SUITE | {"names.txt": "a.txt\na.txt\n"},
    "a_time.txt holds neither": RECORDS | {"a_time.txt": times(0.005) + "9\n"},
    "holds 80 points, but a_time.txt has 3": RECORDS | {"a_time.txt": "0\n0.02\n0.04\n"},
}


@pytest.mark.parametrize("message", FAULTS)
def test_faulty_lists_are_refused_and_the_table_is_their_remedy(tmp_path, message):
    folder = write(tmp_path / "suite", FAULTS[message])
    with pytest.raises(InputError, match=f"{message}.*step in record_table"):
        read_records(folder, units="g", dt=0.01)
    write(tmp_path, {"mine.csv": "file,step\na.txt,0.005\nb.txt,0.02\n"})
    assert steps(read_records(folder, units="g", record_table=tmp_path / "mine.csv")) == RIGHT


def test_lists_do_not_stop_or_change_files_that_do_not_need_them(tmp_path):
    write(tmp_path, SUITE | {"a.txt": at2("0 .1 -.2 .1"), "b.txt": at2("0 .1 -.2 .1")})
    found = read_records(tmp_path)
    assert steps(found) == {"a": 0.01, "b": 0.01}
    assert said(found, "Read at the step that they state, not the step in dts.txt")
    found = read_records(write(tmp_path, {"dts.txt": "0.02\n"}))
    assert steps(found) == {"a": 0.01, "b": 0.01}
    assert said(found, "Read without the lists of steps")
    assert steps(read_records(write(tmp_path, RECORDS), units="g", dt=0.02))["a"] == 0.02


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"dts.txt": STEPS}, "The steps in dts.txt are not matched"),
        ({"dts.txt": STEPS, "names.txt": "c.txt\nd.txt\n"}, "The steps in dts.txt are not matched"),
        ({"dts.txt": "[0.02, 0.005]"}, "The steps in dts.txt are not matched"),
        ({"about.csv": "name,dt\na,0.005\nb,0.02\n"}, "seem to list other steps"),
        ({"gm_list.txt": "a.txt 80 0.005\nb.txt 80 0.02\n"}, "seem to list other steps"),
    ],
)
def test_steps_that_cannot_be_matched_are_not_overridden_in_silence(tmp_path, files, message):
    found = read_records(write(tmp_path, RECORDS | files), units="g", dt=0.01)
    assert steps(found) == {"a": 0.01, "b": 0.01}
    assert said(found, message)


def test_missing_files_and_other_durations_are_warned_of(tmp_path):
    lists = {"names.txt": NAMES + "c.txt\n", "dts.txt": STEPS + "0.01\n", "durs.txt": "9\n0.4\n9\n"}
    found = read_records(write(tmp_path, RECORDS | lists), units="g")
    assert steps(found) == RIGHT
    assert said(found, "Named in names.txt, but not in its folder: c.txt")
    assert said(found, "in one order: b.txt")


def test_listed_factors_are_applied_only_through_the_table(tmp_path):
    write(tmp_path, SUITE | {"scale_factors.txt": "2\n3\n"})
    found = read_records(tmp_path, units="g")
    assert said(found, "Not scaled by the factors in scale_factors.txt")
    np.testing.assert_array_equal(found.components[0].acceleration, G * VALUES)
    write(tmp_path, {"mine.csv": "file,scale\nb,2\na,3\n"})
    found = read_records(tmp_path, units="g", scale=0.5, record_table=tmp_path / "mine.csv")
    assert steps(found) == RIGHT
    assert said(found, "Scaled by their factors")
    assert not said(found, "Not scaled")
    np.testing.assert_allclose(found.components[0].acceleration, 1.5 * G * VALUES)


ROWS = [
    ["File name", "Time step (s)", "Units", "Scale factor", "Recording", "Direction", "Magnitude"],
    ["a.txt", 0.005, "cm/s2", 2, "one", "horizontal", 7],
    ["B.TXT", 0.02, "", "", "ONE", "", 7],
    ["more\\c", 0.01, "m/s2", 1, "one", "down", 7],
    ["gone.txt", 0.01, "g", 1, "two", "NS", 6],
]


@pytest.mark.parametrize(
    "content",
    [
        "\n".join(",".join(map(str, row)) for row in ROWS),
        "\r\n".join(";".join(map(str, row)).replace("0.0", "0,0") for row in ROWS),
        workbook(suite=ROWS),
    ],
    ids=["commas", "semicolons", "workbook"],
)
def test_a_table_gives_the_step_unit_scale_recording_and_direction(tmp_path, content):
    write(tmp_path, RECORDS | {"more/c.txt": RECORD, "d.txt": RECORD, "mine": content})
    found = read_records(tmp_path, units="g", dt=0.01, record_table=tmp_path / "mine")
    one, other = found.records
    components = *one.horizontals, one.vertical
    assert [(c.name, c.dt) for c in components] == [("a", 0.005), ("b", 0.02), ("c", 0.01)]
    assert (one.name, one.vertical.direction, other.name) == ("one", "down", "d")
    for component, size in zip(components, (0.02, G, 1), strict=True):
        np.testing.assert_allclose(component.acceleration, size * VALUES)
    for text in ("not dt: a.txt, b.txt", "without it: d.txt", "records: gone.txt", ": Magnitude"):
        assert said(found, text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("file,scael\na,2\n", "the heading 'scael' is unknown"),
        ("file,dt (ms)\na,5\n", r"the heading 'dt \(ms\)' is unknown"),
        ("file,dt,step\na,0.01,0.02\n", "'dt' and 'step' both give the step"),
        ("a.txt,0.01\nb.txt,0.02\n", "needs a row of headings"),
        ("file,step\na,5\n", "line 2: the step must be from"),
        ("file,scale\na,-1\n", "line 2: the scale must be above 0"),
        ("file,unit\na,cm\n", "line 2: .*cm"),
        ("file,direction\na,3\n", "line 2: the direction '3' is unknown"),
        ("file,step\na,0.01\na,0.02\n", "line 3: names a.txt a second time"),
        ("file,step\nx,0.01\n", "names none of the records"),
        ("file,step\nb,0.01\n", "line 2: b fits both"),
        ("file,recording\na,r\nmore/b,r\nsuite/b,r\n", "'r' is given to .* only two horizontals"),
        ("file,step\nnotes.txt,0.01\n", "notes.txt: is not a record"),
    ],
)
def test_bad_tables(tmp_path, text, message):
    folder = write(tmp_path / "suite", RECORDS | {"more/b.txt": RECORD, "notes.txt": "Hello"})
    write(tmp_path, {"mine.csv": text})
    with pytest.raises(InputError, match=message):
        read_records(folder, units="g", dt=0.01, record_table=tmp_path / "mine.csv")


def test_a_study_finds_its_table_beside_its_own_file(tmp_path):
    rows = "".join(f"{name}.txt,0.01,g,{name[0]}\n" for name in ("p", "pp", "q", "qq", "r", "rr"))
    files = {f"records/{row.partition(',')[0]}": RECORD for row in rows.split()}
    study = """
        structure = { type = "oscillator", period = 0.5, strength = 0.15 }
        motions = { records = "records", record_table = "mine.csv" }
        analysis = { method = "cloud", intensity = "geomean Sa(0.5)" }
        limit_states = { slight = "ductility > 1" }
    """
    write(tmp_path, files | {"mine.csv": "file,step,unit,recording\n" + rows, "study.toml": study})
    assert fastfrag.check(tmp_path / "study.toml").analyses == 6
    with pytest.raises(InputError, match=r"motions\.record_table: applies to records"):
        fastfrag.check(tmp_path / "study.toml", settings={"motions": {"record_table": "mine.csv"}})


UNRELATED = {
    "another suite": inside("list-of-steps", SUITE),
    "another suite's lists": inside("pulses_info", {"names.txt": NAMES, "dts.txt": STEPS}),
    "another suite's twins": {"pulses_dts/a.txt": "0.02\n"},
    "twins of the records above": RECORDS | {"a_dt.txt": "0.02\n"},
    "steps of analyses": {"analysis_steps/a.txt": "0.001\n"},
    "a list of steps of analyses": {"names.txt": NAMES, "dt_analysis.txt": STEPS},
    "run times": {"run_times/a.txt": "0.25\n3\n1\n"},
}


@pytest.mark.parametrize("layout", UNRELATED)
def test_unrelated_files_neither_supply_nor_block_a_step(tmp_path, layout):
    write(tmp_path, inside("far_field", RECORDS) | UNRELATED[layout])
    found = read_records(tmp_path / "far_field", units="g", dt=0.01)
    assert steps(found) == {"a": 0.01, "b": 0.01}
    assert not found.warnings or layout == "twins of the records above"


def test_a_folder_of_steps_may_be_named_for_its_records(tmp_path):
    twins = {"a.txt": "0.005\n", "b.txt": "0.02\n"}
    write(tmp_path, inside("far_field_acc", RECORDS) | inside("far_field_dts", twins))
    assert steps(read_records(tmp_path / "far_field_acc", units="g")) == RIGHT


def test_numbers_of_steps_and_total_times_are_no_time_steps(tmp_path):
    files = SUITE | {"a.txt": 2 * RECORD, "b.txt": 2 * RECORD}
    write(tmp_path, files | {"steps.txt": "160\n160\n", "times.txt": "3.2\n0.8\n"})
    found = read_records(tmp_path, units="g")
    assert steps(found) == RIGHT
    assert len(found.warnings) == 1
