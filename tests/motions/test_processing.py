"""Expected values are closed forms for polynomials and sines."""

import numpy as np
import pytest

from fastfrag import InputError, read_records

TIME = 0.01 * np.arange(6001)


@pytest.fixture
def processed(tmp_path):
    def read(values, **steps):
        np.savetxt(tmp_path / "record.txt", values)
        # Without the heading, a ramp would be refused as a column of times.
        given = {"dt": 0.01, "units": "m/s2", "columns": "acc"}
        (found,) = read_records(tmp_path / "record.txt", **given, **steps).components
        return found

    return read


def test_nothing_is_changed_unasked(processed):
    values = 0.1 + np.sin(TIME)
    np.testing.assert_array_equal(processed(values).acceleration, values)
    np.testing.assert_array_equal(processed(values, scale=2).acceleration, 2 * values)


@pytest.mark.parametrize(
    ("degree", "name"), list(enumerate(["mean", "linear", "quadratic", "cubic"]))
)
def test_a_baseline_removes_its_own_degree_and_not_the_next(processed, degree, name):
    assert abs(processed((TIME / 60) ** degree, baseline=name).acceleration).max() < 1e-12
    assert abs(processed((TIME / 60) ** (degree + 1), baseline=name).acceleration).max() > 0.01


@pytest.mark.parametrize("frequency", [0.4, 0.5, 2.0, 10.0, 14.0])
def test_the_band_pass_has_butterworths_gain_squared_and_no_phase(processed, frequency):
    wave = np.sin(2 * np.pi * frequency * TIME)
    filtered = processed(wave, band_pass=(0.5, 10)).acceleration
    low, at, high = np.tan(np.pi * 0.01 * np.array([0.5, frequency, 10]))
    gain = 1 / (1 + (low / at) ** 8) / (1 + (at / high) ** 8)
    pad = (filtered.size - wave.size) // 2
    np.testing.assert_allclose(filtered[pad + 2000 : pad + 4000], gain * wave[2000:4000], atol=1e-6)
    assert abs(filtered.sum() * 0.01) < 1e-4  # the velocity comes back to rest


@pytest.mark.parametrize("dt", [0.004, 0.025])
def test_resampling_keeps_what_the_step_can_hold_and_folds_nothing(processed, dt):
    found = processed(np.sin(2 * np.pi * 3 * TIME) + np.sin(2 * np.pi * 33 * TIME), resample=dt)
    time = dt * np.arange(found.acceleration.size)
    expected = np.sin(2 * np.pi * 3 * time) + np.sin(2 * np.pi * 33 * time) * (dt < 0.01)
    assert (found.dt, time[-1]) == (dt, 60)
    np.testing.assert_allclose(found.acceleration[100:-100], expected[100:-100], atol=1e-3)


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ({"band_pass": (10, 1)}, "lower and then the upper corner"),
        ({"band_pass": (1, 50)}, "not below its Nyquist frequency, 50 Hz"),
        ({"resample": 1e-6}, "would have 60,000,001 samples"),
        ({"baseline": "quartic"}, "baseline: must be"),
    ],
)
def test_impossible_steps(processed, steps, message):
    with pytest.raises(InputError, match=message):
        processed(np.sin(TIME), **steps)
