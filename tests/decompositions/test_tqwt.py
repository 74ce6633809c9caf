import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from skseizure.decompositions import itqwt, tqwt, tqwt_gains, tqwt_mra


def filter_bank_cascade(x, Q, R, J):
    """Selesnick's two-channel filter bank on two-sided spectra, one level after another."""
    beta = 2 / (Q + 1)
    alpha, n = 1 - beta / R, len(x)
    spectrum, bands = np.fft.fft(x, norm="ortho"), []
    for j in range(J):
        n0, n1 = 2 * round(alpha ** (j + 1) * n / 2), 2 * round(beta * alpha**j * n / 2)
        size = len(spectrum)
        P, T = (size - n1) // 2, (n0 + n1 - size) // 2 - 1
        w = np.pi * np.arange(1, T + 1) / (T + 1)
        theta = (1 + np.cos(w)) * np.sqrt(2 - np.cos(w)) / 2
        low, high = np.zeros(n0, complex), np.zeros(n1, complex)
        for k in range(n0 // 2):
            gain = 1 if k <= P else theta[k - P - 1]
            low[k], low[-k] = gain * spectrum[k], gain * spectrum[-k]
        for k in range(1, n1 // 2 + 1):
            gain = 1 if k > T else theta[T - k]
            high[k], high[-k] = gain * spectrum[P + k], gain * spectrum[-P - k]
        bands.append(high)
        spectrum = low
    return [np.fft.ifft(band, norm="ortho").real for band in [*bands, spectrum]]


@pytest.mark.parametrize(("Q", "R", "J"), [(1, 3, 9), (2, 3, 8), (4.5, 2.2, 16)])
def test_equals_the_filter_bank_cascade(Q, R, J):
    x = np.random.default_rng(0).normal(size=500)
    for ours, expected in zip(
        tqwt(x, Q, R, J).values(), filter_bank_cascade(x, Q, R, J), strict=True
    ):
        assert_allclose(ours, expected, atol=1e-12)


@given(st.integers(40, 300), st.floats(1, 8), st.floats(1.01, 10), st.data())
def test_every_accepted_depth_is_a_tight_frame(n_times, Q, R, data):
    x = np.random.default_rng(n_times).normal(size=n_times)
    with pytest.raises(ValueError, match="too short") as error:
        tqwt(x, Q, R, 10**9)
    if "up to" not in str(error.value):
        return
    deepest = int(str(error.value).split()[-1].rstrip("."))
    for J in (data.draw(st.integers(1, deepest)), deepest):
        bands = tqwt(x, Q, R, J)
        assert sum(band @ band for band in bands.values()) == pytest.approx(x @ x, rel=1e-12)
        assert_allclose(itqwt(bands, Q, R, n_times=n_times), x, atol=1e-12)
    with pytest.raises(ValueError, match="too short"):
        tqwt(x, Q, R, deepest + 1)


def test_bands_peak_near_the_published_centre_frequencies():
    Q, R, n_times = 3, 3, 4097
    beta = 2 / (Q + 1)
    alpha = 1 - beta / R
    gains = tqwt_gains(n_times, Q, R, 10)
    for j in range(2, 11):
        centre = alpha**j * (2 - beta) / (4 * alpha)
        assert gains[f"D{j}"].argmax() / n_times == pytest.approx(centre, rel=0.1)


@pytest.mark.parametrize("n_times", [200, 201])
def test_gains_give_the_bands_and_cannot_be_spoiled(n_times):
    x = np.random.default_rng(0).normal(size=n_times)
    tqwt_gains(n_times).clear()
    gains, bands = tqwt_gains(n_times), tqwt_mra(x)
    assert list(gains) == list(bands)
    for name, gain in gains.items():
        assert not gain.flags.writeable
        assert_allclose(np.fft.irfft(gain * np.fft.rfft(x), n_times), bands[name], atol=1e-12)


def test_the_papers_grid_fits_a_bonn_segment():
    assert len(tqwt_gains(4097, Q=1, R=3, J=16)) == 17


def test_the_stated_length_is_the_shortest_that_works():
    with pytest.raises(ValueError, match=r"at least 35 samples, got n_times=34.*J up to 7"):
        tqwt_gains(34, Q=2, R=3, J=8)
    assert len(tqwt_gains(35, Q=2, R=3, J=8)) == 9


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"Q": 0.5}, "Q must be a finite number of at least 1"),
        ({"Q": np.inf}, "Q must be a finite number"),
        ({"R": 1}, "R must be a finite number above 1"),
        ({"R": 1e308}, "cannot tell apart"),
        ({"Q": 1e3}, "too short"),
        ({"J": 0}, "J must be an integer of at least 1"),
        ({"J": 2.5}, "J must be an integer"),
    ],
)
def test_impossible_settings_are_refused(settings, message):
    with pytest.raises(ValueError, match=message):
        tqwt(np.ones(256), **settings)
