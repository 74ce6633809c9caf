import numpy as np
import pytest
import pywt
from numpy.testing import assert_allclose

from skseizure.decompositions import imodwt, modwt, modwt_mra


@pytest.mark.filterwarnings("ignore:norm=True")
@pytest.mark.parametrize("wavelet", ["haar", "sym4", "coif4", "dmey", "bior2.2"])
def test_equals_pywavelets_where_that_accepts_the_length(wavelet):
    x = np.random.default_rng(0).normal(size=(2, 256))
    expected = pywt.swt(x, wavelet, 7, trim_approx=True, norm=True)
    bands = modwt(x, wavelet, 7)
    assert_allclose(list(bands.values()), expected[::-1], atol=1e-12)
    assert_allclose(imodwt(bands, wavelet), pywt.iswt(expected, wavelet, norm=True), atol=1e-12)
    mra = pywt.mra(x[0], wavelet, 3, transform="swt")
    assert_allclose(list(modwt_mra(x[0], wavelet, 3).values()), mra[::-1], atol=1e-12)


@pytest.mark.parametrize("wavelet", ["haar", "sym4", "coif4"])
@pytest.mark.parametrize(("n_times", "level"), [(4097, 7), (1000, 7), (174, 10), (256, 10), (2, 4)])
def test_keeps_energy(n_times, level, wavelet):
    x = np.random.default_rng(0).normal(size=n_times)
    energy = sum(band @ band for band in modwt(x, wavelet, level).values())
    assert energy == pytest.approx(x @ x, rel=1e-10)


def test_a_wrapped_transform_is_one_period_of_the_repeated_signals():
    x = np.random.default_rng(0).normal(size=13)
    expected = pywt.swt(np.tile(x, 64), "db4", 6, trim_approx=True, norm=True)
    assert_allclose(list(modwt(x, "db4", 6).values()), np.array(expected)[::-1, :13], atol=1e-12)
