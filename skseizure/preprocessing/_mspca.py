"""Multiscale principal component analysis."""

from dataclasses import field
from typing import Any

import numpy as np
import pywt
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray

from .._base import Denoiser, estimator, integer
from .._checks import FloatArray
from ._shared import check_wavelet_level, magnitude


@estimator
class MSPCADenoiser(Denoiser):
    """Keep what an epoch's channels have in common at each wavelet scale.

    The channels are decomposed, each band is reduced to its principal components by Kaiser's rule
    (variance of at least the mean), and the reconstruction is reduced once more. This removes
    noise that is independent between channels, and with it any weak activity of a single channel.

    Each epoch is treated alone. Taking several epochs of one class as the variables instead would
    write the label into the signal. Flat channels are left out and stay as they are. If only one
    channel varies, the variables are its delayed copies, which are averaged back afterwards.

    Parameters
    ----------
    wavelet : str, default="sym4"
        A discrete wavelet of PyWavelets.
    level : int, default=5
        Levels of the decomposition.
    n_lags : int, default=16
        Copies of a single channel, each one sample later than the last.
    {shared_parameters}

    References
    ----------
    Bakshi (1998), AIChE Journal 44(7), 1596-1610. Aminghafari, Cheze and Poggi (2006),
    Computational Statistics & Data Analysis 50(9), 2381-2398.

    Examples
    --------
    >>> import numpy as np
    >>> from skseizure.preprocessing import MSPCADenoiser
    >>> rhythm = 3 * np.sin(np.arange(1024) / 8)
    >>> X = rhythm + np.random.default_rng(0).normal(size=(1, 12, 1024))
    >>> bool((MSPCADenoiser().fit_transform(X) - rhythm).std() < 0.4)
    True
    """

    wavelet: str = "sym4"
    level: int = 5
    n_lags: int = 16
    cache: bool = field(default=True, kw_only=True)

    _parameter_constraints = {
        "wavelet": [str],
        "level": [integer()],
        "n_lags": [integer(2)],
        "cache": ["boolean"],
    }

    def _fit(self, data: NDArray[Any], y: ArrayLike | None) -> None:
        # Any epoch may turn out to have one live channel, and embedding shortens it.
        check_wavelet_level(data.shape[-1], self.wavelet, self.level, n_extra=self.n_lags - 1)

    def _compute(self, batch: FloatArray) -> FloatArray:
        cleaned = batch.copy()
        for epoch in cleaned:
            live = np.flatnonzero(np.ptp(epoch, axis=-1))
            if len(live) == 1:
                epoch[live] = self._clean_one_channel(epoch[live[0]])
            elif len(live) > 1:
                epoch[live] = self._clean(epoch[live])
        return cleaned

    def _clean(self, variables: FloatArray) -> FloatArray:
        scale = magnitude(variables)
        bands = pywt.wavedec(variables / scale, self.wavelet, level=self.level)
        rebuilt = pywt.waverec([_principal_part(band) for band in bands], self.wavelet)
        return _principal_part(rebuilt[:, : variables.shape[-1]]) * scale

    def _clean_one_channel(self, signal: FloatArray) -> FloatArray:
        length = len(signal) - self.n_lags + 1
        total, count = np.zeros_like(signal), np.zeros_like(signal)
        for lag, copy in enumerate(self._clean(sliding_window_view(signal, length).copy())):
            total[lag : lag + length] += copy
            count[lag : lag + length] += 1
        return total / count


def _principal_part(variables: FloatArray) -> FloatArray:
    """Project the rows on the principal components that pass Kaiser's rule."""
    mean = variables.mean(axis=-1, keepdims=True)
    deviations = variables - mean
    variances, axes = np.linalg.eigh(deviations @ deviations.T)
    kept = axes[:, variances >= variances.mean() * (1 - 1e-9)]  # rounding must not split a tie
    return kept @ (kept.T @ deviations) + mean
