"""Whole feature tables beside the same tables from the peers."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pywt
from numpy.lib.stride_tricks import sliding_window_view
from scipy import signal, stats
from scipy.spatial import KDTree
from sklearn.pipeline import make_union

from skseizure import features, pipelines

from . import _dtcwt_peer
from ._data import bonn, scalp, segments
from ._decompositions import pyemd_modes
from ._harness import Row, assert_equal, race, speedup

# Ours and theirs. Their Hjorth parameters put a zero before the signal, so those are left out.
_STATISTICS = {
    "mean": "mean",
    "var": "variance",
    "std": "std",
    "ptp": "ptp_amp",
    "rms": "rms",
    "skewness": "skewness",
    "kurtosis": "kurtosis",
    "line_length": "line_length",
}
# Their bands include the upper edge and ours do not, so these edges lie between the bins.
_BANDS = np.array([(0.5, 4), (4, 8), (8, 13), (13, 30), (30, 70)]) - 0.01


def shared_with_mne_features() -> Iterator[Row]:
    x = np.ascontiguousarray(scalp().data[:, :18])
    yield _beside_mne_features(x[:: len(x) // 4][:4], entropies=True)
    yield _beside_mne_features(x, entropies=False)


def _beside_mne_features(x: np.ndarray, entropies: bool) -> Row:
    from mne_features.feature_extraction import extract_features

    sfreq, (n_epochs, n_channels, n_times) = scalp().sfreq, x.shape
    unbiased = n_times / (n_times - 1)  # they divide variances by n - 1
    measures = [
        features.Statistics(list(_STATISTICS)),
        features.BandPower(sfreq, _BANDS),
        features.SpectralEntropy(),
    ]
    names = [*_STATISTICS.values(), "pow_freq_bands", "spect_entropy"]
    options = {
        "pow_freq_bands__freq_bands": _BANDS,
        "pow_freq_bands__normalize": False,
        "pow_freq_bands__psd_method": "fft",
        "spect_entropy__psd_method": "fft",
    }
    if entropies:
        r = 0.2 * np.sqrt(unbiased)
        measures += [features.SampleEntropy(r=r), features.ApproximateEntropy(r=r)]
        names += ["samp_entropy", "app_entropy"]
    union = make_union(*measures)
    times, (ours, theirs) = race(
        lambda: union.fit_transform(x),
        lambda: extract_features(x, sfreq, names, options, separator="_"),
        rounds=3,
    )
    # Their statistics are ordered by function, ours by channel.
    width = n_channels * len(_STATISTICS)
    statistics = ours[:, :width].reshape(n_epochs, n_channels, -1).transpose(0, 2, 1).copy()
    statistics[:, 1:3] *= [[unbiased], [np.sqrt(unbiased)]]
    assert_equal(np.hstack([statistics.reshape(n_epochs, -1), ours[:, width:]]), theirs)
    work = f"{len(names)} shared features, 18 channels of 8 s"
    if not entropies:
        work = f"the {len(names)} of them without sample and approximate entropy"
    ours_time, peer_time = np.divide(times, n_epochs)
    return speedup(work, ours_time, "mne-features", peer_time, 10 if entropies else None)


def rr_dtdwt() -> Iterator[Row]:
    """Antropy has no delay, so Wu's MMSE needs KD-trees. With a delay of 1 antropy does it all."""
    x = segments(15, 4096)
    # The peer's transform gets a large batch, where it is at its best.
    transform_time = _dtcwt_peer.transform(segments(500, 4096), 6)[0] / 500
    bands = _dtcwt_peer.transform(stats.zscore(x, axis=1), 6)[1]
    for delay, peer in [("scale", "dtcwt, antropy, SciPy"), (1, "dtcwt, antropy")]:
        steps = pipelines.make_rr_dtdwt()[:2].set_params(features__measure__mmse__delay=delay)
        times, (ours, theirs) = race(
            partial(steps.fit_transform, x), partial(_rr_dtdwt_table, bands, delay), rounds=3
        )
        defined = np.isfinite(theirs)  # our estimator replaces the rest
        assert_equal(ours[defined], theirs[defined])
        work = "RR-DTDWT's 78 features, 4096 samples" if delay == "scale" else "the same, `delay=1`"
        yield speedup(work, times[0] / len(x), peer, times[1] / len(x) + transform_time, 30)


def _rr_dtdwt_table(bands: list[np.ndarray], delay: str | int) -> np.ndarray:
    columns = []
    for band in bands:
        columns += [band.var(axis=1), np.abs(band).mean(axis=1)]
        tolerances = 0.15 * band.std(axis=1)
        for scale in range(1, 6) if band.shape[1] >= 100 else ():
            averages = sliding_window_view(band, scale, axis=1).mean(axis=2)
            lag = scale if delay == "scale" else delay
            pairs = zip(averages, tolerances, strict=True)
            columns.append([_sample_entropy(row, tolerance, lag) for row, tolerance in pairs])
    return np.column_stack(columns)


def _sample_entropy(x: np.ndarray, tolerance: float, delay: int) -> float:
    import antropy

    if delay == 1:
        return antropy.sample_entropy(x, tolerance=tolerance)
    templates = sliding_window_view(x, 2 * delay + 1)[:, ::delay]
    trees = KDTree(templates[:, :2]), KDTree(templates)
    short, long = (tree.count_neighbors(tree, tolerance, p=np.inf) - tree.n for tree in trees)
    return np.log(short / long) if long else np.inf


def multidomain() -> Iterator[Row]:
    x, sfreq = segments(10, 4096), bonn().sfreq
    extractor = features.MultiDomainFeatures(sfreq)
    times, (ours, theirs) = race(
        lambda: extractor.fit_transform(x), lambda: _multidomain_table(x, sfreq), rounds=2
    )
    of_modes = np.array(["IMF" in name for name in extractor.get_feature_names_out()])
    assert_equal(ours[:, ~of_modes], theirs[:, ~of_modes])
    error = np.median(np.abs(ours[:, of_modes][:, :12] / theirs[:, of_modes][:, :12] - 1))
    assert error < 0.01, f"the features of the first three IMFs differ by a median of {error:.1%}"
    work, peer = "the 83 multi-domain features, 4096 samples", "PyWavelets, PyEMD, antropy, SciPy"
    yield speedup(work, times[0] / len(x), peer, times[1] / len(x), 20)


def _multidomain_table(x: np.ndarray, sfreq: float) -> np.ndarray:
    import antropy

    coefficients = pywt.wavedec(x, "db4", level=4)[::-1]
    bands = np.stack(pywt.mra(x, "db4", 4, transform="dwt", mode="symmetric")[::-1], axis=1)
    energies = np.column_stack([np.sum(c**2, axis=1) for c in coefficients])
    frequencies, spectrum = signal.periodogram(x, sfreq)
    edges = np.searchsorted(frequencies, [0, 4, 8, 16, 32, 64])
    powers = np.add.reduceat(spectrum, edges, axis=1)[:, :-1]
    return np.column_stack(
        [
            bands.std(axis=2),
            np.abs(np.diff(bands)).mean(axis=2) / np.ptp(bands, axis=2),
            powers / powers.sum(axis=1, keepdims=True),
            *(c.std(axis=1) for c in coefficients),
            energies / energies.sum(axis=1, keepdims=True),
            _phase_space(pyemd_modes(x)).reshape(len(x), -1),
            np.apply_along_axis(antropy.app_entropy, 2, bands),
            antropy.spectral_entropy(bands, sfreq),
            stats.entropy(energies, axis=1),
            *(reduce(c, axis=1) for reduce in (np.min, np.max, np.mean) for c in coefficients),
        ]
    )


def _phase_space(modes: np.ndarray) -> np.ndarray:
    plane = sliding_window_view(modes, 2, axis=-1)
    moments = np.linalg.eigvalsh(plane.mT @ plane / plane.shape[-2])[..., ::-1]
    distances = np.sqrt(modes[..., :-2] ** 2 + modes[..., 1:-1] ** 2 + modes[..., 2:] ** 2)
    return np.dstack([2 * np.sqrt(moments.clip(0)), *np.quantile(distances, [0.25, 0.75], axis=-1)])
