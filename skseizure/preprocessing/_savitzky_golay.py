"""Smoothing by local polynomials."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.ndimage import correlate1d

from .._base import Denoiser, estimator, integer
from .._checks import FloatArray, check_length


@estimator
class SavitzkyGolayDenoiser(Denoiser):
    """Replace each sample by the value of a polynomial fitted to the samples around it.

    It removes noise of high frequency and keeps the height of peaks better than a moving average.
    The first and last half windows come from the polynomials of the first and last whole windows,
    as in ``scipy.signal.savgol_filter``.

    Parameters
    ----------
    window_length : int, default=17
        Samples in each fit; odd.
    polyorder : int, default=2
        Degree of the polynomial; below ``window_length``.
    {shared_parameters}

    References
    ----------
    Savitzky and Golay (1964), Analytical Chemistry 36(8), 1627-1639.

    Examples
    --------
    >>> import numpy as np
    >>> from skseizure.preprocessing import SavitzkyGolayDenoiser
    >>> parabola = np.arange(50.0)[np.newaxis] ** 2
    >>> np.allclose(SavitzkyGolayDenoiser().fit_transform(parabola), parabola)
    True
    """

    window_length: int = 17
    polyorder: int = 2

    _parameter_constraints = {"window_length": [integer(3)], "polyorder": [integer(0)]}

    def _fit(self, data: NDArray[Any], y: ArrayLike | None) -> None:
        if self.window_length % 2 == 0 or self.polyorder >= self.window_length:
            raise ValueError(
                "window_length must be odd and above polyorder, got "
                f"window_length={self.window_length} and polyorder={self.polyorder}."
            )
        check_length(data.shape[-1], self.window_length, f"window_length={self.window_length}")

    def _compute(self, batch: FloatArray) -> FloatArray:
        length, half = self.window_length, self.window_length // 2
        positions = np.linspace(-1, 1, length)
        basis = np.linalg.qr(np.polynomial.legendre.legvander(positions, self.polyorder)).Q
        weights = basis @ basis.T  # row i gives the fitted value at a window's i-th sample

        # SciPy fits the edges of all signals in one call, whose rounding depends on the batch.
        offset = batch[..., :1]
        signals = batch - offset
        smooth = correlate1d(signals, weights[half], axis=-1)
        for i in range(half):
            smooth[..., i] = (signals[..., :length] * weights[i]).sum(axis=-1)
            smooth[..., -1 - i] = (signals[..., -length:] * weights[-1 - i]).sum(axis=-1)
        return smooth + offset
