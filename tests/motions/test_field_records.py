"""Files in layouts that users bring. The expected values are those that they were made from."""

from pathlib import Path

import pytest

from fastfrag import InputError, read_records
from fastfrag.units import G

FIELD = Path(__file__).parents[1] / "field"
IN_G, AS_STATED = {"units": "g"}, {"units": "gal", "dt": 0.005}
NORTH, EAST, UP = 0.07138, 0.050986, 0.030591
CHINESE = {"EW": 0.203943, "NS": 0.183549, "UD": 0.091774}
VERTICALS = ("U", "UD", "Up", "V")


@pytest.mark.parametrize(
    ("name", "given", "count", "dt", "peaks"),
    [
        ("factor-and-step.txt", {"units": "g", "dt": 0.01}, 240, 0.01, {"": 0.25}),
        ("csmnc", {}, 240, 0.005, CHINESE),
        ("csmnc", AS_STATED, 240, 0.005, CHINESE),
        ("cesmd-v2-and-v3", {}, 240, 0.01, {"90": 0.152957}),
        ("csmip-v1.V1", {}, 240, 0.005, {"360": 0.15}),
        ("bhrc.V1", {}, 240, 0.005, {"L": 0.18}),
        ("unam-asa.011", {}, 240, 0.005, {"V": UP, "N00E": NORTH, "N90E": EAST}),
        ("cwb.dat", {}, 240, 0.01, {"U": UP, "N": NORTH, "E": EAST}),
        ("jma.csv", {}, 240, 0.01, {"NS": NORTH, "EW": EAST, "UD": UP}),
        ("deepsoil.txt", IN_G, 240, 0.005, {"": 0.2}),
        ("deepsoil-output.csv", {}, 240, 0.01, {"": 0.2}),
        ("units-in-a-phrase.AT2", {}, 240, 0.005, {"": 0.6}),
        ("simcenter-event.json", {}, 240, 0.01, {"X": 0.3}),
        ("geonet.V1A", {}, 236, 0.005, {"N00E": 0.091774, "N90E": NORTH, "Up": 0.040789}),
        ("fine", {}, 240, 0.01, {"NS": NORTH, "EW": EAST, "UD": UP}),
    ],
)
def test_a_file_is_one_recording_with_the_values_put_into_it(name, given, count, dt, peaks):
    found = read_records(FIELD / name, **given)
    assert len(found.records) == 1
    assert [component.label for component in found.components] == list(peaks)
    for component, (label, peak) in zip(found.components, peaks.items(), strict=True):
        assert (component.acceleration.size, component.dt) == (count, dt)
        assert component.direction == ("up" if label in VERTICALS else "horizontal")
        assert abs(component.acceleration).max() / G == pytest.approx(peak, abs=1e-6)


@pytest.mark.parametrize("name", ["csmip-v1.V1", "bhrc.V1", "geonet.V1A", "csmnc"])
def test_an_uncorrected_record_is_said_to_be_so(name):
    (warning,) = read_records(FIELD / name).warnings
    assert warning.startswith("Uncorrected records")


@pytest.mark.parametrize("name", ["seismosignal-spectrum.txt", "cesmd-v2-and-v3/XX99999.V3"])
@pytest.mark.parametrize("given", [IN_G, AS_STATED | {"columns": ["skip", "acc", "skip"]}])
def test_a_spectrum_is_refused_as_one(name, given):
    with pytest.raises(InputError, match=r"holds a spectrum, not acceleration in time$"):
        read_records(FIELD / name, **given)


def test_the_spectrum_in_an_agencys_folder_is_passed_over_as_one():
    found = read_records(FIELD / "cesmd-v2-and-v3")
    assert found.warnings == ["Left out as spectra or other curves: XX99999.V3"]


def test_a_bare_step_is_pointed_out_and_never_contradicted():
    path = FIELD / "factor-and-step.txt"
    with pytest.raises(InputError, match=r"the 0\.01 on line 2 may be the step"):
        read_records(path, units="g")
    with pytest.raises(InputError, match=r"line 2: 0\.01 stands before the samples.*dt is 0\.02"):
        read_records(path, units="g", dt=0.02)
