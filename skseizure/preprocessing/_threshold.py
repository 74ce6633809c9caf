"""Wavelet shrinkage."""

from typing import Any

import numpy as np
import pywt
from numpy.typing import ArrayLike, NDArray

from .._base import Denoiser, estimator, integer, options
from .._checks import FloatArray
from ._shared import check_wavelet_level

# The median of |x| for x standard normal.
_NORMAL_MAD = 0.6744897501960817


@estimator
class WaveletThresholdDenoiser(Denoiser):
    """Remove the wavelet details that white noise alone could explain.

    Each channel of each epoch has its own universal threshold, ``sigma * sqrt(2 ln n_times)``,
    where ``sigma`` is the median absolute finest detail over 0.6745. The approximation is kept.

    Parameters
    ----------
    wavelet : str, default="db4"
        A discrete wavelet of PyWavelets.
    level : int, default=4
        Levels of details to threshold.
    mode : {"hard", "soft"}, default="hard"
        Details above the threshold are kept as they are, or shrunk by it.
    {shared_parameters}

    References
    ----------
    Donoho and Johnstone (1994), Biometrika 81(3), 425-455.

    Examples
    --------
    >>> import numpy as np
    >>> from skseizure.preprocessing import WaveletThresholdDenoiser
    >>> noise = np.random.default_rng(0).normal(size=(1, 1024))
    >>> bool(WaveletThresholdDenoiser().fit_transform(noise).std() < 0.4)
    True
    """

    wavelet: str = "db4"
    level: int = 4
    mode: str = "hard"

    _parameter_constraints = {
        "wavelet": [str],
        "level": [integer()],
        "mode": [options("hard", "soft")],
    }

    def _fit(self, data: NDArray[Any], y: ArrayLike | None) -> None:
        check_wavelet_level(data.shape[-1], self.wavelet, self.level)

    def _compute(self, batch: FloatArray) -> FloatArray:
        n_times = batch.shape[-1]
        offset = batch[..., :1]  # without it a flat channel would come back with rounding noise
        approximation, *details = pywt.wavedec(batch - offset, self.wavelet, level=self.level)
        sigma = np.median(np.abs(details[-1]), axis=-1, keepdims=True) / _NORMAL_MAD
        threshold = sigma * np.sqrt(2 * np.log(n_times))
        for detail in details:
            if self.mode == "soft":
                detail -= np.clip(detail, -threshold, threshold)
            else:
                detail[np.abs(detail) < threshold] = 0
        return pywt.waverec([approximation, *details], self.wavelet)[..., :n_times] + offset
