"""AT2 files and plain tables as people write them. Each expected value stands in its own input."""

import numpy as np
import pytest

from fastfrag import InputError, read_records
from fastfrag.units import G
from tests.motions.samples import SHAKING, at2, workbook


def read_all(tmp_path, text, name="record.txt", encoding="utf-8", **given):
    (tmp_path / name).write_bytes(text.encode(encoding) if isinstance(text, str) else text)
    return read_records(tmp_path / name, **given)


def read(tmp_path, text, **given):
    (component,) = read_all(tmp_path, text, **given).components
    return component


def lines(*columns, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


def test_numbers_that_touch_are_two(tmp_path):
    record = read(tmp_path, at2("-.1234E-02-.5678E-02 1.0D-03-2.0"))
    np.testing.assert_allclose(record.acceleration / G, [-1.234e-3, -5.678e-3, 1e-3, -2])


@pytest.mark.parametrize(("units", "size"), [("g", 1.0), ("m/s2", G), ("cm/s^2", 100 * G)])
def test_one_record_in_any_unit(tmp_path, units, size):
    text = "\n".join(str(size * value) for value in (0.0, 0.1, -0.3, 0.2))
    for record in (
        read(tmp_path, text, dt=0.01, units=units),
        read(tmp_path, at2(text, units=units)),
    ):
        np.testing.assert_allclose(record.acceleration, [0, 0.1 * G, -0.3 * G, 0.2 * G])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "0 0.5\n0.01 -0.25\n0.02 0.125",
        "Düzce\r\ntime,acceleration\r\n0,0.5\r\n\r\n0.01,-0.25\r\n0.02,1.25D-1\r\n,\r\n",
        "t;a\r0;0,5\r0,01;-0,25\r0,02;0,125\r",
        "0,00\t0,5\n0,01\t-0,25\n0,02\t0,125\n",
        '"0","0,5"\n"0,01","-0,25"\n"0,02","0,125"\n',
        "acc,vel,time\n0.5,9,0\n-0.25,9,0.01\n0.125,9,0.02",
        "# note\n0,00 0,5\n0,01 -0,25\n0,02 0,125\n",
    ],
)
def test_two_columns_as_people_save_them(tmp_path, text, encoding):
    record = read(tmp_path, text, encoding=encoding, units="m/s2")
    assert (record.dt, record.acceleration.tolist()) == (0.01, [0.5, -0.25, 0.125])


@pytest.mark.parametrize(
    ("text", "given", "message"),
    [
        (at2("1 2\n3 NaN"), {}, "line 6: 'NaN' is not a finite number"),
        (at2("1 " * 3998, 4000), {}, "promises 4,000 points, but the file holds 3,998"),
        (at2("1 2 3 4 5"), {}, "promises 4 points, but the file holds 5"),
        ("0.1\n0.2\n", {"dt": 0.01}, "does not state its units"),
        ("0.1\n0.2\n", {"units": "g"}, "does not state its time step"),
        ("nan\n0.1\n0.2\n", {"units": "g", "dt": 0.01}, "line 1: 'nan'"),
        ("0 1\n0.01 2\n0.02 3\n0.05 4\n", {"units": "g"}, "line 4: the first column must be time"),
        ("0,1.5\n0.01,\n0.02,3.5\n0.03,1.5", {"units": "g"}, "line 2: a value is missing"),
        ("t,a\nabout 0,1.5\n0.01,2.5\n0.02,3.5", {"units": "g"}, "line 2: 'about 0' is not"),
        ("time,acc\n0.5,\n1.5,\n2.5,", {"units": "g", "dt": 1}, "line 2: a value is missing"),
        ("0.1\n0.2\n", {"units": "furlong"}, "not a unit of acceleration"),
        (at2(".1000E-01 .2000E-01 .3000E-01 .4000E-0").rstrip(), {}, "ends inside the number"),
        ("Period (s),PSA (g)\n0.1,0.5\n0.2,0.7\n", {"units": "g"}, "holds a spectrum"),
        ("time,velocity\n0,0.5\n0.1,0.7\n", {"units": "g"}, "'velocity', not acceleration"),
        ("time,acc (counts)\n0,5\n0.1,-7\n", {"units": "g"}, "'counts' is not a unit of acc"),
        ("1 0.5\n2 -0.5\n3 0.1\n", {"units": "g"}, "does not state its time step"),
        ("0 0.5\n10 -0.5\n20 0.1\n", {"units": "g"}, "step of 10 s is outside the limits"),
        (".1 .2 .3\n.1 .2\n-.1 .2 .3\n", {"units": "g", "dt": 0.1}, "line 2: has 2 values"),
        (at2("1 2 3 4", 10**9), {}, "promises 1,000,000,000 points; the limit is 20,000,000"),
        ("t,Acc (10^-3 g)\n0,5\n0.1,-7\n", {"units": "g"}, "is not a unit of acceleration"),
        ("t,v (m/s)\n0,5\n0.1,-7\n", {"units": "g"}, "not acceleration"),
        ("NPTS: 900\n0.5\n-0.5\n", {"units": "g", "dt": 0.01}, "promises 900 points"),
        ("", {}, "not a record in any known format"),
    ],
)
def test_bad_files_are_refused_with_the_place_and_the_cause(tmp_path, text, given, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text, **given)


TIME = np.round(0.01 * np.arange(SHAKING.size), 2)


@pytest.mark.parametrize(
    ("text", "given"),
    [
        (lines(TIME, SHAKING), {"units": "g"}),
        ("Time (s)  Acc (g)\n" + lines(TIME, SHAKING), {}),
        ("time_ms,acc_cm_s2\n" + lines(1000 * TIME, 100 * G * SHAKING, separator=","), {}),
        ("X,Y\n" + lines(TIME, SHAKING, separator=","), {"units": "g"}),
        ("dt = 0.01 s\nUnits: g\n" + lines(SHAKING), {}),
        (f"{SHAKING.size}\n" + lines(SHAKING), {"units": "g", "dt": 0.01}),
        (lines(range(1, 401), SHAKING), {"units": "g", "dt": 0.01}),
        (lines(TIME.round(1), SHAKING), {"units": "g", "dt": 0.01, "columns": ["skip", "acc"]}),
        (lines(TIME, SHAKING, TIME), {"units": "g", "columns": ["time", "acc", "vel"]}),
        (lines(*SHAKING.reshape(-1, 5).T), {"units": "g", "dt": 0.01}),
        (lines(*SHAKING[:399].reshape(-1, 7).T) + str(SHAKING[399]), {"units": "g", "dt": 0.01}),
        (lines(*SHAKING.reshape(-1, 2).T), {"units": "g", "dt": 0.01, "columns": ["across"]}),
        (workbook(Data=[["Title"], [], ["t", "a (g)"], *zip(TIME, SHAKING, strict=True)]), {}),
        (workbook(Notes=[["From a colleague"]], A=SHAKING[:, None]), {"units": "g", "dt": 0.01}),
        ("Time,Acc\n(ms),(g)\n" + lines(1000 * TIME, SHAKING, separator=","), {}),
        ("Time (s)  Acc NS (m s-2)\n-----  -----\n" + lines(TIME, G * SHAKING), {"units": "g"}),
        (
            "t,a (m/s2)\n" + lines(TIME, G * SHAKING, separator=","),
            {"units": "g", "columns": ["t", "a"]},
        ),
        ("dt = 0,01\nPeak acceleration (gal): 294\nUnits: g\n" + lines(SHAKING), {}),
        ("0.01\n400\n" + lines(100 * G * SHAKING), {"units": "gal", "dt": 0.01}),
    ],
    ids=range(19),
)
def test_one_record_in_many_layouts(tmp_path, text, given):
    record = read(tmp_path, text, **given)
    assert record.dt == pytest.approx(0.01)
    np.testing.assert_allclose(record.acceleration, G * SHAKING, atol=1e-12)


def test_components_side_by_side_need_headings(tmp_path):
    columns = SHAKING, SHAKING[::-1], np.roll(SHAKING, 70)
    for text in (lines(*columns), lines(TIME, *columns)):
        with pytest.raises(InputError, match=r"separate columns.*name the columns"):
            read_all(tmp_path, text, units="g", dt=0.01)
    headed = read_all(tmp_path, "t,NS,EW,UD\n" + lines(TIME, *columns, separator=","), units="g")
    named = read_all(tmp_path, lines(*columns), units="g", dt=0.01, columns=["x", "y", "z"])
    for found in (headed, named):
        (record,) = found.records
        read_back = [c.acceleration / G for c in (*record.horizontals, record.vertical)]
        np.testing.assert_allclose(read_back, columns)


@pytest.mark.parametrize(
    "names", ["N,E,U", "L,T,V", "000,090,UP", "AccelX,AccelY,AccelZ", "N/S,E/W,Up-Down", "H1,H2,V"]
)
def test_directions_in_headings_and_columns_that_end_early(tmp_path, names):
    text = lines(TIME, SHAKING, [*SHAKING[:350], *[""] * 50], -SHAKING, separator=",")
    (record,) = read_all(tmp_path, f"Time,{names}\n{text}", units="g").records
    assert [c.acceleration.size for c in (*record.horizontals, record.vertical)] == [400, 350, 400]


@pytest.mark.parametrize(
    ("name", "direction"),
    [
        ("Vancouver", "horizontal"),
        ("backup", "horizontal"),
        ("kobeUD", "up"),
        ("K_UP_scaled", "up"),
    ],
)
def test_directions_in_names(tmp_path, name, direction):
    assert (
        read(tmp_path, lines(TIME, SHAKING), name=f"{name}.txt", units="g").direction == direction
    )


def test_a_formula_without_a_saved_value_is_not_taken_for_zero(tmp_path):
    rows = [[0.0, 0.1], [0.01, "=B1*2"], [0.02, -0.1], [0.03, 0.1]]
    with pytest.raises(InputError, match="line 2: a value is missing"):
        read(tmp_path, workbook(Sheet=rows), units="g")


@pytest.mark.parametrize(
    ("factor", "given", "warning"),
    [
        (981, {"units": "g"}, "above 5 g"),
        (1, {"units": "cm/s2"}, "Implausibly small"),
        (1, {"units": "g", "dt": 0.02}, "Read at the step that they state, not dt"),
    ],
)
def test_what_looks_wrong_is_said(tmp_path, factor, given, warning):
    (said,) = read_all(tmp_path, lines(TIME, factor * SHAKING), **given).warnings
    assert warning in said
