import numpy as np
import pytest
import pywt
from scipy import stats

from skseizure.measures import coefficient_entropy, sure_entropy, wavelet_entropy

X = np.random.default_rng(0).normal(scale=4, size=(2, 301))


def test_coefficient_entropy_is_raghus_equation_8():
    expected = -sum(s**2 * np.log10(s**2) for s in X[1])
    assert coefficient_entropy(X)[1] == pytest.approx(expected)


def test_sure_entropy_is_raghus_equation_11():
    x = X.round()  # some samples equal the threshold
    expected = 301 - sum(abs(s) <= 3 for s in x[1]) + sum(min(s**2, 9) for s in x[1])
    assert sure_entropy(x, 3)[1] == pytest.approx(expected)


def test_wavelet_entropy_equals_pywavelets_with_scipy():
    expected = stats.entropy([c @ c for c in pywt.wavedec(X[1], "sym4", level=3)])
    assert wavelet_entropy(X, "sym4", 3)[1] == pytest.approx(expected)
