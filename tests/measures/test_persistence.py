import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from skseizure.measures import rhythmicity, sustained_power

T = np.arange(1024) / 256
NOISE = np.random.default_rng(0).normal(size=(20, 1024))


def test_sustained_power_is_a_quantile_of_scipys_spectrogram():
    f, _, density = signal.spectrogram(NOISE, 256, "hann", nperseg=128, noverlap=64)
    expected = np.quantile(density[:, (f >= 8) & (f < 13)].sum(axis=1) * 2, 0.2, axis=-1)
    assert_allclose(sustained_power(NOISE, 256, [(8, 13)], quantile=0.2)[:, 0], expected)


@pytest.mark.parametrize("frequency", [3, 6, 10])
def test_a_sine_loses_only_the_period_by_which_it_is_shifted(frequency):
    expected = 1 - 1 / (4 * frequency)
    assert rhythmicity(np.sin(2 * np.pi * frequency * T), 256) == pytest.approx(expected, abs=0.02)


def test_rhythmicity_ignores_size_offset_and_rate_and_is_low_for_drift():
    spikes = signal.sawtooth(2 * np.pi * 3 * T) + NOISE
    values = rhythmicity(spikes, 256)
    assert_allclose(rhythmicity(1e-6 * spikes + 3, 256), values, rtol=1e-6)
    assert_allclose(rhythmicity(signal.resample(spikes, 2000, axis=-1), 500), values, atol=0.01)
    assert rhythmicity(NOISE.cumsum(axis=-1), 256).max() < values.min()


def test_impossible_settings_state_the_limit():
    with pytest.raises(ValueError, match="10 Hz"):
        rhythmicity(NOISE, sfreq=20)
    with pytest.raises(ValueError, match="at least 128 samples"):
        sustained_power(NOISE[:, :100], 256)
