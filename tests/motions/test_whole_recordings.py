"""Libraries of two horizontals. The expected values are closed forms of rotation and of scaling."""

import numpy as np
import pytest
from scipy import stats

import fastfrag
from fastfrag.motions.intensity import Measure
from fastfrag.motions.library import PairedLibrary, RecordedLibrary, SyntheticLibrary
from fastfrag.motions.record import Component
from fastfrag.motions.scaling import factors_to
from fastfrag.motions.strongest import strongest
from fastfrag.motions.synthesis.model import PARAMETERS, NearFaultModel
from fastfrag.motions.synthesis.series import synthesise
from fastfrag.motions.targets.artificial import matched_recordings
from fastfrag.motions.targets.selection import library_spectra
from fastfrag.motions.targets.target import Target
from fastfrag.motions.trimming import strong_samples
from fastfrag.motions.turning import angles_of_recordings, angles_of_vectors, on_axes
from fastfrag.uncertainty.distributions import Uniform
from fastfrag.uncertainty.vectors import standard_normals
from fastfrag.units import G
from tests.motions.samples import SHAKING

ANY_ANGLE = Uniform(lower=0.0, upper=360.0)
WAVE = G * SHAKING / abs(SHAKING).max()


def along_one_line(name, first=3.0, second=4.0):
    """Two horizontals in phase, in the reverse of their names' order, and a downward vertical."""
    return [
        Component(f"{name}_H2", 0.01, second * WAVE, recording=name),
        Component(f"{name}_H1", 0.01, first * WAVE, recording=name),
        Component(f"{name}_DWN", 0.01, WAVE[:300], "down", name),
    ]


def paired(components, angle=0.0):
    return RecordedLibrary(components, vertical=True).paired(angle, 0)


@pytest.mark.parametrize(
    ("angle", "first", "second"), [(0, 3, 4), (90, -4, 3), (-np.degrees(np.arctan2(4, 3)), 5, 0)]
)
def test_a_recording_is_turned_from_the_first_axis_towards_the_second(angle, first, second):
    motion = paired(along_one_line("a"), float(angle)).motion(0)
    np.testing.assert_allclose(motion.horizontal, first * WAVE, atol=1e-6)
    np.testing.assert_allclose(motion.second, second * WAVE, atol=1e-6)
    np.testing.assert_array_equal(motion.vertical, np.pad(-WAVE[:300], (0, 100)))


@pytest.mark.parametrize("angle", [0.0, -53.13, ANY_ANGLE])
def test_no_intensity_depends_on_the_angle_or_is_that_of_one_component(angle):
    """Along a line, the peak at an angle to it is 5 |cos|, whose median is 5 cos 45."""
    library = paired(along_one_line("a"), angle)
    measures = [Measure.named(name) for name in ("PGA", "RotD100 PGA", "geomean PGA")]
    np.testing.assert_allclose(library.measure(measures)[0], [5 / 2**0.5, 5, 12**0.5], rtol=1e-3)
    with pytest.raises(fastfrag.InputError, match="single PGA is of one horizontal"):
        library.measure([Measure.named("single PGA")])


def test_a_component_after_the_brackets_is_told_where_it_goes():
    with pytest.raises(fastfrag.InputError, match=r"follow its brackets, as in RotD50 Sa\(1"):
        Measure.named("Sa(1.0) RotD100")


def test_both_horizontals_take_one_factor():
    library, measure = paired(along_one_line("a"), 20.0), Measure.named("RotD100 PGA")
    (factor,) = factors_to(library, measure, library.measure([measure])[:, 0], np.array([0.5]))
    motion = library.motion(0).scaled(factor)
    assert np.hypot(motion.horizontal, motion.second).max() == pytest.approx(0.5 * G, rel=1e-4)


@pytest.mark.parametrize(
    ("component", "size"), [("geomean", 12**0.5), ("RotD50", 5 / 2**0.5), ("rotd100", 5)]
)
def test_a_selection_by_recording_scales_the_spectrum_of_both_horizontals(component, size):
    periods = [0.2, 0.5, 1.0]
    unit = fastfrag.response_spectrum(WAVE, 0.01, periods).psa / G
    target = Target.from_table(periods, 2 * size * unit)
    records = [*along_one_line("a"), *along_one_line("b", 1.5, 2), Component("lone", 0.01, WAVE)]
    for each in (target, target.given("Sa(0.5)", 2 * size * unit[1])):
        with pytest.warns(fastfrag.FastfragWarning, match="only one horizontal was found: lone"):
            chosen = fastfrag.select_records(each, records, 2, component=component)
        scales = dict(zip(chosen.names, chosen.scales, strict=True))
        assert scales == pytest.approx({"a": 2, "b": 4}, rel=1e-3)
    with pytest.raises(fastfrag.InputError, match="but the target is given single Sa"):
        fastfrag.select_records(target.given("single Sa(0.5)", 1), records, 2, component=component)
    with pytest.raises(fastfrag.InputError, match="needs both horizontals"):
        fastfrag.select_records(target, records[-1:], 1, component=component)


def test_rows_are_recordings_with_their_own_values():
    lone = Component("lone", 0.01, 9 * WAVE)
    components = [
        lone,
        *along_one_line("a", 1, 8),
        *along_one_line("b"),
        *along_one_line("c", 1, 1),
    ]
    single = RecordedLibrary(components, vertical=False)
    single.columns = {"magnitude": np.array([5, np.nan, 6, 7, np.nan, np.nan, np.nan])}
    library = single.paired(ANY_ANGLE, 1)
    np.testing.assert_array_equal(library.columns["magnitude"], [6, 7, np.nan])
    best = strongest(library, 1, 0.5, None)
    assert (library.names, best.names, best.vertical_of(0).name) == ([*"abc"], ["b"], "b_DWN")
    assert best.columns["angle_deg"] == angles_of_recordings(ANY_ANGLE, 1, ["b"])
    assert best.motion(0).vertical is None


def test_drawn_angles_have_their_distribution_whatever_the_batch():
    vectors = standard_normals(2, "sample", range(500), len(PARAMETERS))
    of_vectors = angles_of_vectors(ANY_ANGLE, vectors)
    of_names = angles_of_recordings(ANY_ANGLE, 2, [f"RSN{n}" for n in range(500)])
    for angles in (of_vectors, of_names):
        assert stats.kstest(angles / 360, "uniform").pvalue > 0.01
    np.testing.assert_array_equal(angles_of_vectors(ANY_ANGLE, vectors[7:9]), of_vectors[7:9])


def test_a_synthetic_motion_is_its_fault_normal_and_fault_parallel_components():
    model = NearFaultModel(magnitude=6.0, pulse="always")
    vectors = standard_normals(0, "sample", range(2), len(PARAMETERS))
    normal, parallel = (2 * next(synthesise(model, vectors[1:], n)) for n in (0, 1))
    strong = strong_samples(np.hypot(normal, parallel))
    motion = SyntheticLibrary(model, vectors, 2.0, angle=90.0, vertical=True).motion(1)
    np.testing.assert_array_equal(motion.horizontal, -parallel[strong])
    np.testing.assert_array_equal(motion.second, normal[strong])
    assert motion.vertical.size == motion.second.size

    drawn = SyntheticLibrary(model, vectors, 2.0, angle=ANY_ANGLE).motion(1)
    axes = np.array(on_axes([normal[None], parallel[None]], ANY_ANGLE, vectors[1:]))
    np.testing.assert_array_equal([drawn.horizontal, drawn.second], axes[:, 0, strong])


@pytest.mark.parametrize("component", ["geomean", "RotD100"])
def test_artificial_pairs_match_a_code_spectrum_together(component):
    target = Target.eurocode_8(np.geomspace(0.1, 1.5, 12).round(3), ag=0.25, ground_type="B")
    made = matched_recordings(target, component, 2, 12.0, 0.01, 0, 0, 1)
    library = PairedLibrary(made, 0.0, 0, vertical=False)
    errors = np.log(library_spectra(library, target.periods, component) / target.median)
    np.testing.assert_allclose(errors.mean(axis=1), 0, atol=1e-6)
    assert errors.std() < 0.1
    motion = library.motion(0)
    assert abs(np.corrcoef(motion.horizontal, motion.second)[0, 1]) < 0.3
