import numpy as np
import pytest

import fastfrag
from fastfrag.motions.features import Axis, WaveformFeatures
from fastfrag.motions.trimming import strong_samples
from fastfrag_kernels.motions.yielding import yielding_peaks


def test_a_yielding_oscillator_under_a_sudden_load_reaches_the_closed_form_ductility():
    """Equating work and energy gives 1 / (2 (1 - load / strength)) without hardening.

    It then comes to rest one yield displacement short of its peak.
    """
    strength = np.linspace(1.1, 1.9, 16)
    properties = np.array([np.full(16, 2 * np.pi), np.zeros(16), strength, np.zeros(16)])
    peaks = np.empty((3, 16))
    yielding_peaks(np.ones(1000), 0.01, 10, properties, peaks)
    np.testing.assert_allclose(peaks[1], peaks[0], rtol=1e-5)  # it never crosses back
    ductility = peaks[0] * (2 * np.pi) ** 2 / strength
    np.testing.assert_allclose(ductility, 0.5 / (1 - 1 / strength), rtol=1e-3)
    np.testing.assert_allclose(peaks[2], strength / (2 * np.pi) ** 2 - peaks[0], atol=1e-5)


def test_features_of_a_building_that_never_yields_are_its_spectrum():
    (motion,) = fastfrag.simulate(1, magnitude=7, distance_km=5)
    ground = motion.acceleration
    features = np.exp(WaveformFeatures(Axis(1.0, 1e6), 0.01)(ground[None])[0])
    periods = np.r_[np.repeat([0.8, 1.0, 1.3, 1.7], 4), np.geomspace(0.25, 6, 16)]
    np.testing.assert_allclose(
        features[:32], fastfrag.response_spectrum(ground, 0.01, periods).sd, rtol=0.01
    )
    assert features[32] == pytest.approx(abs(0.01 * np.cumsum(ground)).max(), rel=0.02)
    assert features[33] == pytest.approx(0.01 * ground @ ground, rel=1e-6)
    np.testing.assert_allclose(features[34:50], 2 * features[:16], rtol=0.2)
    assert ground[strong_samples(ground)].size < 0.7 * ground.size


def test_features_do_not_depend_on_their_batch():
    ground = np.random.default_rng(0).standard_normal((5, 700)) * np.hanning(700) ** 4
    features = WaveformFeatures(Axis(0.3, 0.5), 0.01)
    np.testing.assert_array_equal(features(ground)[3], features(ground[3:4])[0])


@pytest.mark.parametrize("period", [0.1, 1.0])
def test_the_elastic_features_are_the_spectrum_of_the_strong_part(period):
    ground = np.random.default_rng(1).standard_normal((3, 900)) * np.hanning(900) ** 8
    periods = period * np.geomspace(0.25, 6, 16)
    spectra = [fastfrag.response_spectrum(x[strong_samples(x)], 0.01, periods).sd for x in ground]
    features = WaveformFeatures(Axis(period, 0.5), 0.01)(ground)
    np.testing.assert_allclose(np.exp(features[:, 16:32]), spectra, rtol=1e-12)
