"""Check values were computed independently from the published formulas."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import fastfrag
from fastfrag.motions.synthesis.model import PARAMETERS, NearFaultModel, scenarios
from fastfrag.motions.synthesis.series import _grid, _sources, by_length, synthesise
from fastfrag.uncertainty.vectors import Vectors, standard_normals
from fastfrag_kernels.lanes import WIDTH
from fastfrag_kernels.motions import synthesis as kernels

SIZE = len(PARAMETERS)


def target_spectrum(drawn, site_class, frequency):
    """The Fourier amplitude (m/s) that the first scenario's motions scatter around."""
    grid = _grid(np.resize(frequency, frequency.size + -frequency.size % WIDTH), site_class)
    amplitude = np.empty(grid.shape[1])
    kernels.point_source_amplitude(grid, *_sources(drawn)[0], amplitude)
    return amplitude[: frequency.size]


def medians(count=1):
    return Vectors(0, "test", np.arange(count), np.zeros((count, SIZE)))


@pytest.mark.parametrize(
    ("magnitude", "distance", "duration", "amplitudes_cm_s"),
    [
        (6, 10, 3.731, [1.520, 20.07, 20.19]),
        (7, 10, 10.48, [14.10, 71.02, 47.99]),
        (8, 10, 31.48, [70.14, 174.8, 104.9]),
        (7, 60, 12.81, [3.784, 16.13, 6.023]),
    ],
)
def test_the_point_source_on_rock(magnitude, distance, duration, amplitudes_cm_s):
    drawn = scenarios(
        NearFaultModel(magnitude=magnitude, distance_km=distance), np.zeros((1, SIZE))
    )
    assert drawn.duration[0] == pytest.approx(duration, rel=1e-3)
    spectrum = target_spectrum(drawn, "rock", np.array([0.1, 1.0, 10.0]))
    np.testing.assert_allclose(100 * spectrum, amplitudes_cm_s, rtol=1e-3)


@pytest.mark.parametrize(
    ("as_printed", "depth", "cm_s"), [(False, 10.0, 47.2), (True, 0.631, 35.3)]
)
def test_the_misprints_are_corrected_unless_asked_for(as_printed, depth, cm_s):
    model = NearFaultModel(magnitude=7, distance_km=10, pulse="always", as_printed=as_printed)
    drawn = scenarios(model, np.zeros((1, SIZE)))
    assert drawn.travel_km[0] == pytest.approx(np.hypot(10, depth), rel=1e-4)
    assert 100 * drawn.pulse_amplitude[0] == pytest.approx(cm_s, abs=0.05)
    assert drawn.pulse_period[0] == pytest.approx(10**0.6)


def test_boores_window():
    counts, window = np.arange(1.0, 1001), np.r_[np.ones(999), 0.0]
    kernels.window_noise(window, 999, np.array([counts, np.log(counts)]), 0.2, 0.05)
    x = counts[:999] / 1000
    np.testing.assert_allclose(window[:999], 26.3118 * x**1.25315 * np.exp(-6.26575 * x), rtol=1e-4)


def test_the_pulse_and_its_permanent_displacement():
    acceleration = np.empty(40_000)
    kernels.pulse_acceleration(100.0, 2.0, 1.8, 0.7, 2.0, 1e-4, acceleration)
    velocity = 1e-4 * (np.cumsum(acceleration) - acceleration / 2)
    assert acceleration[23_000] == pytest.approx(-289.237, abs=1e-3)
    assert velocity[23_000] == pytest.approx(-6.68225, abs=1e-4)
    assert 1e-4 * velocity.sum() == pytest.approx(6.38841, abs=1e-3)


def test_the_pulse_probability_is_13_and_a_half_percent():
    drawn = scenarios(
        NearFaultModel(), standard_normals(0, "test", range(400_000), SIZE).parameters
    )
    assert drawn.pulse_probability.mean() == pytest.approx(0.135, abs=5e-4)
    assert (drawn.pulse_amplitude > 0).mean() == pytest.approx(0.135, abs=2e-3)


@pytest.mark.parametrize(("magnitude", "site"), [(6.0, "D"), (7.0, "C")])
def test_the_rms_fourier_amplitude_is_the_target(magnitude, site):
    """At every frequency from 0.05 to 45 Hz; 8,000 motions leave 0.6% of sampling error."""
    model = NearFaultModel(magnitude=magnitude, distance_km=10, pulse="never", site_class=site)
    power = sum(abs(0.01 * np.fft.rfft(a)) ** 2 for a in synthesise(model, medians(8000))) / 8000
    frequency = np.linspace(0, 50, power.size)
    target = target_spectrum(scenarios(model, np.zeros((1, SIZE))), site, frequency)
    band = (frequency >= 0.05) & (frequency <= 45)
    np.testing.assert_allclose(np.sqrt(power[band]), target[band], rtol=0.03)


@pytest.mark.parametrize("pulse", ["never", "always"])
@pytest.mark.parametrize("magnitude", [5.0, 6.0, 7.5, 9.0])
def test_motions_start_and_end_at_rest_and_hold_their_whole_window(magnitude, pulse):
    model = NearFaultModel(magnitude=magnitude, pulse=pulse)
    vectors = standard_normals(1, "test", range(30), SIZE)
    drawn = scenarios(model, vectors.parameters)
    for row, motion in enumerate(synthesise(model, vectors)):
        assert abs(np.r_[motion[:20], motion[-20:]]).max() < 1e-3 * abs(motion).max()
        assert abs(motion.sum()) < 1e-3 * abs(np.cumsum(motion)).max()
        assert 0.01 * motion.size > 2 * drawn.duration[row]


@pytest.mark.parametrize("combination", ["clipped", "absolute"])
def test_a_strong_pulse_sets_the_peak_velocity(combination):
    model = NearFaultModel(
        magnitude=6, distance_km=1, pulse="always", pulse_phase=0, pulse_combination=combination
    )
    amplitude = scenarios(model, np.zeros((1, SIZE))).pulse_amplitude[0]
    peaks = [0.01 * np.cumsum(motion).max() for motion in synthesise(model, medians(200))]
    assert np.mean(peaks) == pytest.approx(amplitude, rel=0.15)


@given(arrays(float, SIZE, elements=st.floats(-8, 8)))
def test_any_vector_gives_a_finite_motion(normals):
    """Among them a window that would peak after its end, and a pulse of under one cycle."""
    model = NearFaultModel(magnitude=6.5, pulse="always")
    drawn = scenarios(model, normals[None])
    assert max(drawn.window_peak[0], drawn.window_end[0]) < 1 < drawn.pulse_cycles[0]
    (motion,) = synthesise(model, Vectors(0, "test", np.arange(1), normals[None]))
    assert np.isfinite(motion).all()
    assert motion.any()


def test_every_entry_of_the_vector_matters():
    moved = np.vstack([np.zeros(SIZE), 2 * np.eye(SIZE)])
    moved[:, -1] = 3.0 * (1 - moved[:, -1])
    columns = np.transpose(list(scenarios(NearFaultModel(), moved).columns().values()))
    assert (columns[1:] != columns[0]).any(axis=1).all()


def test_a_motion_does_not_depend_on_its_batch():
    batch = list(synthesise(NearFaultModel(), standard_normals(5, "a", range(250, 260), SIZE)))
    (alone,) = synthesise(NearFaultModel(), standard_normals(5, "a", range(257, 258), SIZE))
    np.testing.assert_array_equal(batch[7], alone)


def test_written_files_read_back(tmp_path):
    suite = fastfrag.simulate(2, magnitude=6.5, distance_km=5, time_step=0.005)
    suite.write(tmp_path)
    for motion in suite:
        (read,) = fastfrag.read_records(tmp_path / f"{motion.name}.AT2").components
        assert (read.dt, read.direction) == (0.005, "horizontal")
        np.testing.assert_allclose(read.acceleration, motion.acceleration, rtol=1e-7)
    assert suite.to_frame().magnitude.tolist() == [6.5, 6.5]


def test_batches_hold_the_motions_that_are_made_one_by_one():
    model, vectors = NearFaultModel(), standard_normals(3, "test", range(120), SIZE)
    singly, seen = [list(synthesise(model, vectors, component)) for component in (0, 1)], []
    for rows, pair in by_length(model, vectors, 2):
        seen += rows.tolist()
        for made, batch in zip(singly, pair, strict=True):
            np.testing.assert_allclose(batch, [made[row] for row in rows], rtol=0, atol=1e-12)
    assert sorted(seen) == list(range(120))
