import numpy as np
import pytest
import pywt
from numpy.testing import assert_allclose, assert_array_equal

from skseizure.decompositions import dwt, dwt_mra, idwt


@pytest.mark.parametrize("mode", pywt.Modes.modes)
@pytest.mark.parametrize("wavelet", ["haar", "db4", "bior2.2"])
def test_equals_pywavelets(wavelet, mode):
    x = np.random.default_rng(0).normal(size=(2, 173))
    bands = dwt(x, wavelet, 3, mode)
    for ours, theirs in zip(bands.values(), pywt.wavedec(x, wavelet, mode, 3)[::-1], strict=True):
        assert_array_equal(ours, theirs)
    assert_allclose(idwt(bands, wavelet, mode)[:, :-1], x, atol=1e-9)
    expected = pywt.mra(x, wavelet, 3, transform="dwt", mode=mode)[::-1]
    assert_allclose(list(dwt_mra(x, wavelet, 3, mode).values()), expected, atol=1e-12)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("mode", pywt.Modes.modes)
def test_the_deepest_level_gives_no_warning(mode):
    x = np.random.default_rng(0).normal(size=16)
    assert_allclose(sum(dwt_mra(x, "db4", 4, mode).values()), x, atol=1e-8)
