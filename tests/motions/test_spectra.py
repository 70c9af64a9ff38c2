import csv
import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from fastfrag import InputError, read_records, response_spectrum
from fastfrag.units import G


def noise(*shape, seed=0):
    return np.random.default_rng(seed).standard_normal(shape)


def test_spectra_match_those_that_peer_publishes(data):
    """Verticals are published to three digits. Two entries disagree with their own record."""
    header, *rows = csv.reader((data / "tables/peer-psa-5pct.csv").read_text().splitlines())
    periods = np.array(header[1:], dtype=float)
    wrong = {"ICC-UP.AT2": periods >= 2.4, "ABBAR--L.AT2": periods == 7.5}
    assert len(rows) == 62
    for name, *published in rows:
        (record,) = read_records(data / "records" / name).components
        ours = response_spectrum(record.acceleration, record.dt, periods).psa / G
        kept = ~next((bad for end, bad in wrong.items() if name.endswith(end)), periods < 0)
        tolerance = 1e-4 if record.direction == "horizontal" else 6e-3
        np.testing.assert_allclose(ours[kept], np.array(published, float)[kept], rtol=tolerance)


@pytest.mark.parametrize("damping", [0.0, 0.05, 0.3])
def test_a_sudden_constant_acceleration_overshoots_as_the_closed_form_says(damping):
    """The first sample is not zero, and the oscillators must still start at rest."""
    spectrum = response_spectrum(np.ones(20_000), 0.001, [0.2, 1.0, 8.0], damping)
    overshoot = np.exp(-np.pi * damping / np.sqrt(1 - damping**2))
    np.testing.assert_allclose(spectrum.psa, 1 + overshoot, rtol=1e-4)


@pytest.mark.parametrize(
    ("period", "damping", "dt"),
    [(0.1, 0.02, 0.01), (1, 1, 0.01), (500, 0.05, 0.01), (1e3, 0, 1e-5)],
)
def test_histories_and_true_spectra_match_scipy(period, damping, dt):
    ground, omega = noise(600), 2 * np.pi / period
    restoring = [-(omega**2), -2 * damping * omega]
    system = [[0, 1], restoring], [[0], [-1]], [[1, 0], [0, 1], restoring], np.zeros((3, 1))
    expected = signal.lsim(system, ground, dt * np.arange(600))[1].T
    full = response_spectrum(ground, dt, period, damping, true_spectra=True, histories=True)
    histories = [full.displacement, full.velocity, full.acceleration]
    for history, peak, reference in zip(
        histories, [full.sd, full.sv, full.sa], expected, strict=True
    ):
        np.testing.assert_allclose(history, reference, atol=1e-9 * abs(reference).max())
        assert peak == pytest.approx(abs(reference).max(), rel=1e-9)
    assert response_spectrum(ground, dt, period, damping).sd == pytest.approx(full.sd, rel=1e-7)


def test_newmark_is_the_bilinear_transform_of_the_oscillator():
    ground, omega = np.append(0.0, noise(999)), 2 * np.pi / 0.15
    b, a = signal.bilinear([1.0], [1.0, 0.1 * omega, omega**2], fs=100)
    expected = abs(signal.lfilter(b, a, ground)).max()
    assert response_spectrum(ground, 0.01, 0.15, method="newmark").sd == pytest.approx(expected)


def test_short_periods_of_a_coarse_record_are_computed():
    """At 50 Hz, Sa(0) is the PGA; the rest equal those of the record interpolated beforehand."""
    ground = np.append(0.0, noise(500))
    spectrum = response_spectrum(ground, 0.02, [0.0, 0.01, 0.02, 0.05, 0.5], true_spectra=True)
    assert spectrum.psa[0] == spectrum.sa[0] == abs(ground).max()
    assert spectrum.sd[0] == spectrum.psv[0] == 0
    for psa, period, parts in zip(spectrum.psa[1:], [0.01, 0.02, 0.05], [20, 10, 4], strict=False):
        fine = np.interp(np.arange(500 * parts + 1) / parts, np.arange(501), ground)
        assert psa == pytest.approx(response_spectrum(fine, 0.02 / parts, period).psa, rel=1e-9)
        assert psa != spectrum.psa[0]


@given(st.integers(2, 700), st.integers(1, 70), st.floats(0, 1), st.integers(0, 1000))
def test_the_tuned_kernel_finds_the_peak_that_full_stepping_finds(samples, count, damping, seed):
    ground = noise(samples, seed=seed) * np.exp(3 * np.sin(np.arange(samples) / 50 + seed))
    periods = np.geomspace(0.1, 30, count)
    tuned = response_spectrum(ground, 0.01, periods, damping).sd
    full = response_spectrum(ground, 0.01, periods, damping, true_spectra=True).sd
    np.testing.assert_allclose(tuned, full, rtol=1e-7)


def test_a_result_does_not_depend_on_its_batch_or_the_threads():
    batch, periods = noise(70, 8000), np.geomspace(0.02, 10, 40)
    together = response_spectrum(batch, 0.01, periods, [0.02, 0.05], workers=3)
    assert together.psa.shape == (70, 2, 40)
    alone = response_spectrum(batch[69], 0.01, periods[::-1], 0.05, workers=1)
    np.testing.assert_array_equal(together.psa[69, 1], alone.psa[::-1])
    last = together.to_frame().iloc[-1]
    assert (last.record, last.damping, last.period_s, last.psa) == (69, 0.05, 10, alone.psa[0])


def test_memory_does_not_grow_with_periods_times_samples():
    ground, periods = noise(50_000), np.geomspace(0.1, 10, 1000)
    response_spectrum(ground[:100], 0.01, periods)
    tracemalloc.start()
    response_spectrum(ground, 0.01, periods)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 0.01 * ground.nbytes * periods.size


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([0, np.nan, 1], 0.01, [1]), r"acceleration\[1\] is nan"),
        (([0, 1], 0, [1]), "dt must be one positive number"),
        (([0, 1], 0.01, [-1]), "periods cannot be negative"),
        (([0, 1], 0.01, [1e-9]), "use period 0"),
        (([0, 1], 0.01, [1], 5), "0.05 for 5%"),
        (([[0, 1], [0]], 0.01, [1]), "array of real numbers"),
        (([1], 0.01, [1]), "at least two samples"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        response_spectrum(*arguments)


@pytest.mark.parametrize("damping", [0.0, 0.05, 0.3])
def test_no_peak_hides_between_the_steps_that_the_tuned_kernel_looks_at(damping):
    """Lone spikes and sines between those steps are the worst for its bound."""
    rng, periods = np.random.default_rng(1), np.geomspace(0.1, 20, 96)
    spikes = rng.standard_normal((40, 900)) * (rng.random((40, 900)) < 0.01)
    sines = np.sin(np.outer(np.geomspace(0.01, np.pi, 40), np.arange(900)))
    ground = np.vstack([spikes, sines])
    full = response_spectrum(ground, 0.01, periods, damping, true_spectra=True).sd
    np.testing.assert_allclose(response_spectrum(ground, 0.01, periods, damping).sd, full, 1e-7)
