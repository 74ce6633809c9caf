import numpy as np
import pytest
import pywt
from scipy import signal, stats
from sklearn.base import clone
from sklearn.decomposition import PCA

from skseizure.preprocessing import (
    BandPassFilter,
    DenoiserChain,
    EpochScaler,
    ICADenoiser,
    MSPCADenoiser,
    NotchFilter,
    SavitzkyGolayDenoiser,
    WaveletThresholdDenoiser,
)

SFREQ = 256
TIME = np.arange(1025) / SFREQ
DENOISERS = [
    EpochScaler(),
    SavitzkyGolayDenoiser(),
    MSPCADenoiser(cache=False),
    WaveletThresholdDenoiser(),
    WaveletThresholdDenoiser(mode="soft"),
    BandPassFilter(SFREQ),
    BandPassFilter(SFREQ, l_freq=None),
    BandPassFilter(SFREQ, h_freq=None),
    NotchFilter(SFREQ),
    ICADenoiser(max_samples=3000),
    DenoiserChain([("notch", NotchFilter(SFREQ)), ("ica", ICADenoiser(max_samples=3000))]),
]
every_denoiser = pytest.mark.parametrize("denoiser", DENOISERS, ids=repr)


def sine(freq, phase=1.0):
    return np.sin(2 * np.pi * freq * TIME + phase)


def noise(*shape, seed=0):
    return np.random.default_rng(seed).normal(size=(*shape, len(TIME)))


def rms(x):
    return np.sqrt(np.mean(np.square(x)))


@every_denoiser
@pytest.mark.parametrize("shape", [(7, 777), (7, 1, 300), (7, 5, 511)])
def test_an_epoch_alone_equals_the_epoch_in_a_batch(denoiser, shape):
    X = 30 * np.random.default_rng(0).standard_t(3, size=shape) + 11
    X.flags.writeable = False
    fitted = clone(denoiser).fit(X)
    batch = fitted.transform(X)
    assert batch.shape == shape
    for index in range(len(X)):
        np.testing.assert_array_equal(fitted.transform(X[[index]])[0], batch[index])
    np.testing.assert_array_equal(fitted.set_params(n_jobs=2).transform(X[::-1])[::-1], batch)


@every_denoiser
def test_a_flat_channel_stays_exactly_flat(denoiser):
    X = 30 * np.random.default_rng(0).standard_t(3, size=(3, 5, 333))
    X[:, 0] = 0.1
    X[1, 2] = -1234.567
    X[2] = 0
    cleaned = clone(denoiser).fit_transform(X)
    np.testing.assert_array_equal(np.ptp(cleaned, axis=-1) == 0, np.ptp(X, axis=-1) == 0)


@every_denoiser
@pytest.mark.parametrize("n_channels", [1, 3])
def test_degenerate_epochs_give_finite_results(denoiser, n_channels):
    for epoch in (np.full_like(TIME, 3), TIME, sine(10), 1.0 * (TIME == 1)):
        X = np.tile(epoch, (2, n_channels, 1))
        assert np.isfinite(clone(denoiser).fit_transform(X)).all()


@every_denoiser
def test_the_unit_does_not_matter(denoiser):
    X = np.random.default_rng(0).standard_t(3, size=(2, 3, 400))
    factor = 1 if isinstance(denoiser, EpochScaler) else 2.0**-20
    np.testing.assert_allclose(
        clone(denoiser).fit_transform(X * 2.0**-20) / factor,
        clone(denoiser).fit_transform(X),
        atol=1e-8,
    )


@pytest.mark.parametrize("n_channels", [1, 8])
@pytest.mark.parametrize(
    ("denoiser", "make_noise", "share_left"),
    [
        (SavitzkyGolayDenoiser(), noise, 0.45),
        (MSPCADenoiser(), noise, 0.45),
        (WaveletThresholdDenoiser(), noise, 0.45),
        (WaveletThresholdDenoiser(mode="soft"), noise, 0.45),
        (BandPassFilter(SFREQ), lambda *shape: 5 + 3 * sine(0.05) + 2 * sine(80), 0.05),
        (NotchFilter(SFREQ), lambda *shape: 3 * sine(50), 0.01),
        (NotchFilter(SFREQ, freq=60), lambda *shape: 3 * sine(60.05), 0.05),
    ],
    ids=lambda value: repr(value) if hasattr(value, "fit") else "",
)
def test_it_removes_the_noise_that_it_is_for(denoiser, make_noise, share_left, n_channels):
    clean = np.broadcast_to(2 * sine(3) + sine(5), (3, n_channels, len(TIME)))
    added = make_noise(3, n_channels)
    assert rms(clone(denoiser).fit_transform(clean + added) - clean) < share_left * rms(added)


def test_epoch_scaler_is_the_z_score():
    X = 40 * noise(3, 4) + 1e4
    np.testing.assert_allclose(EpochScaler().fit_transform(X), stats.zscore(X, -1), atol=1e-10)


@pytest.mark.parametrize(("length", "order"), [(17, 2), (5, 4), (3, 0), (31, 5), (1025, 3)])
def test_savitzky_golay_equals_scipy(length, order):
    X = noise(2, 3)
    expected = signal.savgol_filter(X, length, order)
    np.testing.assert_allclose(
        SavitzkyGolayDenoiser(length, order).fit_transform(X), expected, atol=1e-8
    )


@pytest.mark.parametrize("mode", ["hard", "soft"])
def test_wavelet_threshold_is_the_universal_threshold(mode):
    x = 6 * sine(12) + noise()
    approximation, *details = pywt.wavedec(x, "db4", level=4)
    limit = np.median(np.abs(details[-1])) / stats.norm.ppf(0.75) * np.sqrt(2 * np.log(len(x)))
    kept = [pywt.threshold(detail, limit, mode) for detail in details]
    expected = pywt.waverec([approximation, *kept], "db4")[: len(x)]
    cleaned = WaveletThresholdDenoiser(mode=mode).fit_transform([x])[0]
    np.testing.assert_allclose(cleaned, expected, atol=1e-9)


def test_mspca_equals_pca_band_by_band():
    def reduce(columns):
        variances = PCA().fit(columns).explained_variance_
        pca = PCA(int(np.sum(variances > variances.mean())))
        return pca.inverse_transform(pca.fit_transform(columns))

    epoch = np.random.default_rng(1).normal(size=(6, 2)) @ [sine(4), sine(21)] + noise(6)
    bands = [reduce(band) for band in pywt.wavedec(epoch.T, "sym4", level=5, axis=0)]
    expected = reduce(pywt.waverec(bands, "sym4", axis=0)[: len(TIME)]).T
    np.testing.assert_allclose(MSPCADenoiser().fit_transform([epoch])[0], expected, atol=1e-8)


@pytest.mark.parametrize("n_live", [1, 4])
def test_flat_channels_do_not_change_what_mspca_does_to_the_others(n_live):
    X = noise(1, n_live) + sine(6)
    padded = np.concatenate([X, np.zeros_like(noise(1, 9))], axis=1)
    np.testing.assert_array_equal(
        MSPCADenoiser().fit_transform(padded)[:, :n_live], MSPCADenoiser().fit_transform(X)
    )


@pytest.mark.parametrize(
    ("step", "gains"),
    [
        (BandPassFilter(SFREQ, 4, 30), {1: 0, 4: 0.5, 12: 1, 30: 0.5, 80: 0}),
        (BandPassFilter(SFREQ, None, 30), {1: 1, 30: 0.5, 80: 0}),
        (BandPassFilter(SFREQ, 4, None), {1: 0, 4: 0.5, 80: 1}),
        (NotchFilter(SFREQ), {10: 1, 40: 1, 50: 0, 60: 1}),
    ],
)
def test_filters_have_their_gains_and_shift_nothing(step, gains):
    X = np.array([sine(freq) for freq in gains])
    expected = X * np.array(list(gains.values()))[:, np.newaxis]
    middle = np.s_[:, SFREQ:-SFREQ]
    np.testing.assert_allclose(step.fit_transform(X)[middle], expected[middle], atol=0.02)


@pytest.mark.parametrize(
    ("denoiser", "n_times", "message"),
    [
        (SavitzkyGolayDenoiser(), 16, "at least 17 samples"),
        (SavitzkyGolayDenoiser(16), 99, "must be odd"),
        (SavitzkyGolayDenoiser(5, 5), 99, "above polyorder"),
        (WaveletThresholdDenoiser(), 111, "at least 112 samples"),
        (WaveletThresholdDenoiser("morl"), 999, "must be a discrete wavelet"),
        (MSPCADenoiser(), 238, "at least 239 samples"),
        (BandPassFilter(64), 99, "below half the sampling rate, 32 Hz"),
        (BandPassFilter(SFREQ, 30, 10), 99, "must be below h_freq"),
        (BandPassFilter(SFREQ, None, None), 99, "both None"),
        (BandPassFilter(SFREQ, order=99), 99, "at most 16"),
        (NotchFilter(100), 99, "below half the sampling rate, 50 Hz"),
        (NotchFilter(SFREQ), 10, "at least 11 samples"),
    ],
)
def test_fit_states_the_limit(denoiser, n_times, message):
    with pytest.raises(ValueError, match=message):
        denoiser.fit(np.ones((2, n_times)))


def test_absurd_settings_are_refused_with_the_limit():
    X = np.random.default_rng(0).normal(size=(1, 512))
    with pytest.raises(ValueError, match="too short: level=100000"):
        WaveletThresholdDenoiser(level=100_000).fit(X)
    with pytest.raises(ValueError, match=r"at least 0\.0001 Hz"):
        BandPassFilter(1000, 1e-7).fit(X)
    assert np.abs(BandPassFilter(1000, 1e-4).fit_transform(X)).max() < 10
