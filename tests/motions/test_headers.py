"""What the header of a plain table states. Each expected value stands in its own input."""

import numpy as np
import pytest

from fastfrag import InputError, read_records
from fastfrag.units import G
from tests.motions.agency_files import fields
from tests.motions.samples import SHAKING, at2, workbook
from tests.motions.test_readers import TIME, lines, read, read_all

GALS = np.round(100 * G * SHAKING, 4)
COLUMN = lines(GALS)
IN_GAL = {"units": "gal", "dt": 0.01}
# Each states gal, a step of 0.01 s, 400 samples and a vertical.
LANGUAGES = {
    "English": (
        "Sampling rate: 100 Hz\nNo. of samples: 400\nData in cm/s^2\nChannel: HNZ",
        "ascii",
    ),
    "Spanish": (
        "Frecuencia de muestreo: 100 Hz\nNúmero de datos: 400\nAceleración máxima (g): 0,3\n"
        "Unidades: cm/seg2\nComponente: Vertical",
        "cp1252",
    ),
    "Italian": (
        "Passo di campionamento (s): 0,01\nNumero di campioni: 400\nUnità di misura: cm/s²\n"
        "Componente verticale",
        "utf-8",
    ),
    "Portuguese": (
        "Taxa de amostragem = 100\nNúmero de pontos = 400\nAceleração em cm/s2\nDireção = Z",
        "cp1252",
    ),
    "French": (
        "Fréquence d'échantillonnage : 100 Hz\nNombre de points : 400\nUnité : cm.s-2\n"
        "Composante : verticale",
        "cp1252",
    ),
    "German": (
        "Zeitschritt [ms]: 10\nAnzahl der Werte: 400\nBeschleunigung in cm/s²\nRichtung: vertikal",
        "cp1252",
    ),
    "Turkish": (
        "Örnekleme Aralığı (sn): 0.01\nVeri sayısı: 400\nBirim: cm/sn2\nBileşen: Düşey",  # noqa: RUF001
        "cp1254",
    ),
    "Japanese": ("サンプリング周波数：100Hz\nデータ数：400\n単位：ガル\n成分：上下", "cp932"),  # noqa: RUF001
    "Chinese": (
        "采样间隔: 0.01秒\n采样点数: 400\n峰值加速度(g): 0.3\n单位: gal\n方向: 竖向",
        "gbk",
    ),
    "traditional Chinese": ("取樣頻率: 100 Hz\n點數: 400\n加速度(gal)\n分量: 垂直", "big5"),
}


@pytest.mark.parametrize("language", LANGUAGES)
def test_unit_step_count_and_direction_in_each_language(tmp_path, language):
    header, encoding = LANGUAGES[language]
    for order in (header, "\n".join(reversed(header.split("\n")))):
        record = read(tmp_path, f"{order}\n{COLUMN}", encoding=encoding)
        assert (record.dt, record.direction) == (0.01, "up")
        np.testing.assert_allclose(100 * record.acceleration, GALS)
    with pytest.raises(InputError, match="promises 400 points, but holds 300"):
        read(tmp_path, f"{header}\n{lines(GALS[:300])}", encoding=encoding)


@pytest.mark.parametrize(
    "header",
    [
        "dt,0.01",
        "dt = 1/100 s",
        "Δt = 10 ms",
        "DELTA = 0.01",
        "sample_rate_hz: 100",
        "fs = 100 Hz",
        "100 samples per second",
        "Sampling rate: 0.01 sec",
        "Sampling frequency: 0.1 kHz",
        "400 points at 0.01 sec intervals",
        "Original sampling rate: 200 Hz; resampled to 100 Hz",
        "Sampling: 24 bit\nFirst sample time: 0.02\n100 sps 3 channels",
        "Sampling time: 4 s\nNatural frequency: 50 Hz\nTime step 0.01",
    ],
)
def test_a_step_in_many_words(tmp_path, header):
    assert read(tmp_path, f"{header}\n{COLUMN}", units="gal").dt == 0.01


@pytest.mark.parametrize(
    "header",
    [
        "Max. horizontal ground acceleration in g is 0.3\nUnits: cm / s2",
        "Design acceleration (g): 0.3\nOrange acceleration in gal",
        "Units of the data are sec, gal",
    ],
)
def test_the_unit_of_one_value_is_not_that_of_the_samples(tmp_path, header):
    np.testing.assert_allclose(
        100 * read(tmp_path, f"{header}\n{COLUMN}", dt=0.01).acceleration, GALS
    )


def test_of_two_stated_steps_the_user_chooses(tmp_path):
    text = f"dt = 0.01\nSampling rate: 200 Hz\n{COLUMN}"
    with pytest.raises(InputError, match=r"the steps 0\.01 s and 0\.005 s; give the right one"):
        read(tmp_path, text, units="gal")
    assert read(tmp_path, text, units="gal", dt=0.005).dt == 0.005


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
def test_keys_and_values_in_the_cells_above_the_data(tmp_path, separator):
    header = lines(["Units", "NPTS", "Sampling rate"], ["gal", 400, 100], separator=separator)
    record = read(tmp_path, header + lines(range(400), GALS, separator=separator))
    assert (record.dt, record.label) == (0.01, "")
    np.testing.assert_allclose(100 * record.acceleration, GALS)


@pytest.mark.parametrize(
    ("header", "name", "direction"),
    [
        ("Kobe, Takatori, UP", "a", "up"),
        ("Vertical acceleration", "gm_001", "up"),
        ("Component: 3\nOrientation: U/D", "a", "up"),
        ("Chan 3: Down", "a", "down"),
        ("Component: 3", "a_UD", "up"),
        ("Component: NS EW UD", "a_UD", "up"),
        ("Rupture direction N30E", "a_UD", "up"),
        ("Title", "kobe_UP_100", "up"),
        ("Title", "CI.XYZ..HNZ.2030", "up"),
        ("Title", "vert_kobe", "up"),
        ("Title", "sismo_verticale", "up"),
        ("Title", "神户竖向", "up"),
        ("Garner Valley vertical array", "a", "horizontal"),
        ("SCALED UP TO 0.3", "a", "horizontal"),
        ("Horizontal; the vertical is in another file", "a", "horizontal"),
        ("Component: NS", "a_V", "horizontal"),
    ],
)
def test_a_vertical_is_known_by_its_header_or_its_name(tmp_path, header, name, direction):
    assert (
        read(tmp_path, f"{header}\n{COLUMN}", name=f"{name}.txt", **IN_GAL).direction == direction
    )


@pytest.mark.parametrize(
    ("title", "name"), [("Rotated, vertical component", "a"), ("Quake, Station, M6.9", "a-UP")]
)
def test_a_vertical_in_an_edited_at2_file(tmp_path, title, name):
    assert read(tmp_path, at2("0 .1 -.2 .1", title=title), name=f"{name}.AT2").direction == "up"


@pytest.mark.parametrize(
    "header",
    [
        "Tiempo (s),Aceleración NS (gal),Aceleración EO (gal),Aceleración vertical (gal)",
        "時間(秒),南北(gal),東西(gal),上下(gal)",
        "t,AccN (gal),AccE (gal),AccU (gal)",
        "Components: NS, EW, UD\nUnits: gal\nTitle",
        "Channels = X / Y / Z\nt,acc1 (gal),acc2 (gal),acc3 (gal)",
    ],
)
def test_columns_named_in_other_words_or_elsewhere(tmp_path, header):
    columns = GALS, GALS[::-1], np.roll(GALS, 70)
    (record,) = read_all(tmp_path, f"{header}\n{lines(TIME, *columns, separator=',')}").records
    found = [100 * c.acceleration for c in (*record.horizontals, record.vertical)]
    np.testing.assert_allclose(found, columns)


@pytest.mark.parametrize(
    ("text", "dt"),
    [
        (f"400\n0.01\n{COLUMN}", None),
        (f"0.01 400\n{COLUMN}", None),
        (f"400\n0.01\n4.0\n{COLUMN}", None),
        (f"400 0.01\n{fields(GALS, '10.4f', 7)}", None),
        (f"400,0.01\n{lines(TIME, GALS, separator=',')}", None),
        (f"0.01 400\n{lines(TIME, GALS)}", None),
        (f"0.01\n{fields(GALS, '.6e', 1)}", 0.01),
        (f"1.000000e-02\n{fields(GALS * 1.0000001, '.6e', 1)}", 0.01),
        (f"1\n{fields(GALS, '.4f', 1)}", 0.01),
        (fields(np.column_stack([TIME, GALS]).ravel(), "10.4f", 6), None),
    ],
    ids=range(10),
)
def test_bare_numbers_of_a_header_and_times_never_become_samples(tmp_path, text, dt):
    record = read(tmp_path, text, units="gal", dt=dt)
    assert record.dt == 0.01
    np.testing.assert_allclose(100 * record.acceleration, GALS, atol=1e-4)


def test_no_sample_is_taken_for_a_header(tmp_path):
    """Records that start anywhere in their shaking, at any size and in any print."""
    rng = np.random.default_rng(1)
    for _ in range(80):
        values = np.convolve(rng.normal(size=80), np.hanning(rng.integers(3, 12)), "valid")
        form = rng.choice([".6e", ".3e", ".2f", ".5f", "g", ".0f"])
        text = fields(values * 10 ** rng.uniform(0.5, 2), form, 1)
        found = read(tmp_path, text, units="m/s2", dt=0.01).acceleration
        assert found.tolist() == [float(word) for word in text.split()]


PERIODS = np.round(0.02 * np.arange(1, 101), 2)
SPECTRUM = np.round(0.4 + np.exp(-(np.log(PERIODS / 0.3) ** 2)), 4)
UNEVEN = np.round(np.geomspace(0.01, 5, 100), 4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lines(PERIODS, SPECTRUM), "spectrum"),
        (lines(UNEVEN, SPECTRUM), "spectrum"),
        (lines(UNEVEN, SPECTRUM, 0.8 * SPECTRUM), "spectrum"),
        (lines(SPECTRUM), "spectrum"),
        ("T (s),Acc (g)\n" + lines(PERIODS, SPECTRUM, separator=","), "spectrum"),
        ("T (s),Sa (g)\n" + lines(PERIODS, SPECTRUM, separator=","), "spectrum"),
        ("Periodo (s);Aceleración (g)\n" + lines(PERIODS, SPECTRUM, separator=";"), "spectrum"),
        ("周期(s),加速度(gal)\n" + lines(PERIODS, SPECTRUM, separator=","), "spectrum"),
        (lines(TIME), "only rise, as times do"),
        (lines(*TIME.reshape(-1, 5).T), "only rise, as times do"),
        (f"Registro de velocidad\n{COLUMN}", "holds velocity"),
        (f"Units: cm/s\n{COLUMN}", "holds velocity"),
    ],
    ids=range(12),
)
def test_what_is_no_motion_is_refused_alone_and_passed_over_in_a_folder(tmp_path, text, message):
    for given in ({}, IN_GAL):
        with pytest.raises(InputError, match=message):
            read(tmp_path, text, name="other.txt", **given)
    (tmp_path / "motion.txt").write_text(COLUMN)
    found = read_records(tmp_path, **IN_GAL)
    assert [component.name for component in found.components] == ["motion"]
    assert "other.txt" in found.warnings[0]


def test_pulses_and_records_with_an_offset_are_still_motions(tmp_path):
    for values in (np.round(np.sin(np.pi * TIME / TIME[-1]), 4), GALS + 981):
        found = read(tmp_path, lines(TIME, values), units="m/s2")
        np.testing.assert_array_equal(found.acceleration, values)
    vouched = read(tmp_path, lines(PERIODS, SPECTRUM), units="m/s2", columns=["time", "acc"])
    np.testing.assert_array_equal(vouched.acceleration, SPECTRUM)


def test_a_shorter_spectrum_beside_a_record_takes_none_of_its_samples(tmp_path):
    rows = [[t, a] for t, a in zip(TIME, SHAKING, strict=True)]
    for row, period, ordinate in zip(rows, PERIODS, SPECTRUM, strict=False):
        row += [period, ordinate]
    book = workbook(Layer=[["Time (s)", "Acc (g)", "Period (s)", "Acc (g)"], *rows])
    np.testing.assert_allclose(read(tmp_path, book).acceleration, G * SHAKING)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"Units: counts\n{COLUMN}", "'counts' is not a unit"),
        (f"UNITS ARE SEC AND G/10\n{COLUMN}", "'G/10' is not a unit"),
        (f"Units: 0.001 g\n{COLUMN}", "'0.001 g' is not a unit"),
        (f"9.81\n{fields(SHAKING, '.6e', 1)}", "line 1: 9.81 stands before the samples"),
        (f"500 0.01\n{lines(TIME, GALS)}", "promises 500 points, but holds 400"),
        (lines(np.delete(TIME, 99), GALS[1:]), "line 100: .* to 1; fill the gap"),
        (lines(TIME.round(1), GALS), "only their times are rounded, name the columns skip,acc"),
        (lines(GALS[::2], GALS[1::2]), "it is no time; .* or give across"),
        (lines(TIME, GALS, GALS[::-1]), "separate columns.*time,ns,ew,up$"),
    ],
    ids=range(9),
)
def test_refusals_give_the_cause_and_advice_that_fits(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text, **IN_GAL)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (f"Scale factor: 2.5\n{COLUMN}", "state a scale factor, which was not applied"),
        (f"dt = 0.02\n{lines(TIME, GALS)}", "the step of their times, which is not their headers'"),
        (f"Analysis dt = 0.005\n{COLUMN}", "their headers name another step"),
        (f"# dtGM = 0.02\n{COLUMN}", "their headers name another step"),
        (f"Kobe, 200 Hz\n{COLUMN}", "their headers name another step"),
    ],
    ids=range(5),
)
def test_a_statement_that_is_not_used_is_said(tmp_path, text, warning):
    (said,) = read_all(tmp_path, text, **IN_GAL).warnings
    assert warning in said


@pytest.mark.parametrize(
    "title",
    [
        "RECORD SCALED UP BY 2.0",
        "Vertical load ignored",
        "Vertical distance to rupture: 5 km",
        "Vertical component not included",
        "Vertical axis: Z",
        "Rupture direction: up dip",
        "Gravity acceleration in m/s2 = 9.81",
        "Multiply to obtain values in in/s2",
        "Converted from acceleration in g",
        "Originally recorded in units of g",
        "Downsampled from 200 sps",
        "Analysis time step: 0.001",
        "Increment: 0.1 g",
        "Interval: 0.2-2.0 s",
        "FFT number of points: 1024",
    ],
)
def test_what_a_title_says_of_something_else_is_not_used(tmp_path, title):
    found = read_all(tmp_path, f"# {title}\n{COLUMN}", name="gm_scaled_up.txt", **IN_GAL)
    (record,) = found.components
    assert (record.dt, record.direction) == (0.01, "horizontal")
    np.testing.assert_allclose(100 * record.acceleration, GALS)


@pytest.mark.parametrize(
    "header",
    [
        "Time step in seconds: 0.01\nUnit of measure: gal",
        "Time step of the record: 0.01 s\nAcceleration is given in gal",
        "Sampling interval in ms: 10\nValues expressed in gal",
        "0.01 sec time step\nUnits: gal\nNumber of points: 1 200",
        "fs = 100\nUnits: gal",
        "Time history analysis dt = 0.01\nSite response analysis units: gal",
    ],
)
def test_statements_in_full_sentences(tmp_path, header):
    record = read(tmp_path, f"{header}\n{lines(np.tile(GALS, 3))}")
    assert record.dt == 0.01
    np.testing.assert_allclose(100 * record.acceleration, np.tile(GALS, 3))


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("", np.exp(-4 * (TIME - 1.5) ** 2)),
        ("", np.maximum(1 - TIME, 0)),
        ("Time (s),Acc (m/s2)\n", np.minimum(TIME, 1)),
        ("Time (s),Acc (m/s2)\n", np.exp(-TIME)),
    ],
    ids=["bell", "triangle", "ramp", "decay"],
)
def test_one_sided_pulses_are_motions(tmp_path, heading, values):
    found = read(tmp_path, heading + lines(TIME, values, separator=","), units="m/s2")
    np.testing.assert_allclose(found.acceleration, values)


@pytest.mark.parametrize("separator", [";", "\t", " "])
@pytest.mark.parametrize("rows_with_commas", [0, 3, 120, 280, 398])
def test_mixed_decimal_marks_are_refused_as_such(tmp_path, separator, rows_with_commas):
    """With no whole row in commas, the times have them and the samples do not."""
    rows = [f"{t:.2f}{separator}{a:.4f}\n" for t, a in zip(TIME, GALS, strict=True)]
    text = "".join(rows[:rows_with_commas]).replace(".", ",") + "".join(rows[rows_with_commas:])
    if not rows_with_commas:
        text = "".join(row.replace(".", ",", 1) for row in rows)
    with pytest.raises(InputError, match=r"line \d+: .* write all the values with the same mark"):
        read(tmp_path, text, units="gal")
    mended = read(tmp_path, text.replace(",", "."), units="gal")
    np.testing.assert_allclose(100 * mended.acceleration, GALS)


@pytest.mark.parametrize("title", ["Scaled to the design spectrum", "Record with a velocity pulse"])
def test_a_title_may_speak_of_another_quantity(tmp_path, title):
    found = read(tmp_path, f"{title}\n{COLUMN}", **IN_GAL)
    assert found.acceleration == pytest.approx(GALS / 100)
