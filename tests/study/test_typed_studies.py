"""Units and everyday slips in a study file. Conversions are the units' definitions."""

import numpy as np
import pytest

import fastfrag
from fastfrag.study.run.loading import load_study

POUND_FORCE, POUND, INCH = 4.4482216152605, 0.45359237, 0.0254


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("bay_width", "13 ft", 3.9624),
        ("bay_width", "12 ft 6 in", 150 * INCH),
        ("bay_width", "12'-6\"", 150 * INCH),
        ("bay_width", "3,5 M", 3.5),
        ("yield_stress", "50 ksi", 50e3 * POUND_FORCE / INCH**2),
        ("yield_stress", "355 N/mm2", 355e6),
        ("yield_stress", "355 mpa", 355e6),
        ("elastic_modulus", "2.1D5 N/mm²", 210e9),
        ("floor_mass", "480 t", 480e3),
        ("floor_mass", "480 Mg", 480e3),
        ("floor_mass", "1e6 lb", 1e6 * POUND),
        ("floor_mass", "2.7 kip*s^2/in", 2700 * POUND_FORCE / INCH),
        ("floor_mass", "2.7 Kip-s2/in", 2700 * POUND_FORCE / INCH),
        ("gravity_share", "1/8", 0.125),
        ("damping", "2 %", 0.02),
    ],
)
def test_quantities(key, text, value):
    structure = load_study("braced-cloud", {f"structure.{key}": text}).study.structure
    assert np.ravel(getattr(structure.median, key)) == pytest.approx(value, rel=1e-12)


def test_a_distributions_parameters_take_the_keys_unit():
    settings = {"motions.distance_km.median": "5 mi", "motions.distance_km.upper": "30000 m"}
    distance = load_study("braced-cloud", settings).study.motions.distance_km
    assert (distance.median, distance.upper) == (8.04672, 30)


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("bay_width", "50 ksi", "'50 ksi' is not a length"),
        ("bay_width", "13 fett", "the unit in '13 fett' is unknown"),
        ("bay_width", "9**9**9 m", "must be a number with or without a unit"),
        ("bay_width", "9,144 m", "may mark decimals or thousands"),
        ("floor_mass", "2110 kip", "is not a mass"),
        ("floor_mass", "500 ton", "write tonne, short_ton or long_ton"),
        ("floor_mass", "480", "is in kg"),
        ("storey_height", "4 m 3.5 m", "must be a number with or without a unit"),
        ("damping", "5 deg", "is not a plain number"),
    ],
)
def test_bad_quantities(key, text, message):
    with pytest.raises(fastfrag.InputError, match=f"structure.{key}.*{message}"):
        load_study("braced-cloud", {f"structure.{key}": text})


def loaded(tmp_path, old, new):
    text = fastfrag.example("braced-cloud")
    assert old in text
    (tmp_path / "study.toml").write_text(text.replace(old, new), "utf-8")
    return load_study(tmp_path / "study.toml")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("storeys = 3", "storeys = 3\nelastic_modulus = 2.0D+11"),
        ("storeys = 3", "storeys = 3\ndamping = 0,05  # as in 1,5"),
        ("storeys = 3", "storeys = 3\ndamping = .05"),
        ("storeys = 3", "storeys = 3\nbay_width = 30 ft"),
        ("storeys = 3", "storeys = 3\ndamping_period_ratios = [1,0; 0,2]"),
        ("lower = 6.5, upper = 8.0", "lower = 6,5, upper = 8."),
        ("count = 60", "count = 60\nvertical = False"),
        ('"chevron"', "\u201cchevron\u201d"),
        ("# Fragility of", "Fragility of"),
    ],
)
def test_a_slip_that_can_mean_one_thing_is_mended_and_said(tmp_path, old, new):
    found = loaded(tmp_path, old, new)
    assert found.study == load_study("braced-cloud").study
    assert len(found.warnings) == 1


@pytest.mark.parametrize("line", ["floor_mass = 478,550", "storey_height = [3,5, 4,2]"])
def test_an_ambiguous_comma_is_refused(tmp_path, line):
    with pytest.raises(fastfrag.InputError, match=r"line 9.*decimal point"):
        loaded(tmp_path, "storeys = 3", f"storeys = 4\n{line}")
