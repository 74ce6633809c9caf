import numpy as np
import pytest
from scipy import signal, stats

from skseizure.measures import band_power, spectral_entropy


@pytest.mark.parametrize("n_times", [256, 347])
@pytest.mark.parametrize("taper", ["boxcar", "hann", "hamming"])
def test_spectral_measures_equal_scipys_periodogram(n_times, taper):
    x = np.random.default_rng(0).normal(5, 20, size=(3, n_times))
    frequencies, density = signal.periodogram(x, 128, taper)
    bands = [(0, 4), (4, 13), (13, 100)]
    masks = np.array([(low <= frequencies) & (frequencies < high) for low, high in bands])
    expected = density @ masks.T * 128 / n_times
    np.testing.assert_allclose(band_power(x, 128, bands, taper=taper), expected)
    np.testing.assert_allclose(
        band_power(x, 128, bands, relative=True, taper=taper), expected / expected.sum(1)[:, None]
    )
    np.testing.assert_allclose(
        spectral_entropy(x, taper=taper), stats.entropy(density, base=2, axis=1)
    )


def test_overlapping_bands_count_once_in_relative_power():
    x = np.sin(2 * np.pi * 10 * np.arange(256) / 256)
    np.testing.assert_allclose(band_power(x, 256, [(1, 30), (8, 13)], relative=True), 1)


@pytest.mark.parametrize(
    ("bands", "message"), [([(8, 4)], "low < high"), ([(70, 90)], "64 Hz"), ([4, 8], "A band is")]
)
def test_impossible_bands_are_refused(bands, message):
    with pytest.raises(ValueError, match=message):
        band_power(np.ones(64), 128, bands)
