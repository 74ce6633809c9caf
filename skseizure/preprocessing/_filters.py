"""Zero-phase frequency filters. SciPy's signal module is slow to import, so it loads on use."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base import Denoiser, estimator, integer, number
from .._checks import FloatArray, check_length

# Mirrored padding, in periods of the lowest edge: the start-up transient falls below 1%.
_PADDING_PERIODS = 2
# As a share of the rate. Far below it, a filter's poles round onto the unit circle.
_LOWEST_FREQUENCY = 1e-7


@estimator
class BandPassFilter(Denoiser):
    """Keep the frequencies between two edges, without shifting anything in time.

    A Butterworth filter runs forwards and backwards over the mirrored epoch, so the amplitude is
    halved at each edge. Each epoch is filtered alone: components slower than about two cycles an
    epoch cannot be told apart. A flat channel stays exactly flat.

    Parameters
    ----------
    sfreq : float
        Sampling rate in Hz.
    l_freq : float or None, default=0.5
        Lower edge in Hz; None for a low-pass filter.
    h_freq : float or None, default=40.0
        Upper edge in Hz, below ``sfreq / 2``; None for a high-pass filter.
    order : int, default=4
        Order of each edge in one pass, at most 16.
    {shared_parameters}

    Examples
    --------
    >>> import numpy as np
    >>> from skseizure.preprocessing import BandPassFilter
    >>> t = np.arange(1024) / 256
    >>> X = [100 + np.sin(2 * np.pi * 10 * t) + np.sin(2 * np.pi * 90 * t)]
    >>> print(BandPassFilter(256).fit_transform(X).var().round(1))  # one sine is left
    0.5
    """

    sfreq: float
    l_freq: float | None = 0.5
    h_freq: float | None = 40.0
    order: int = 4

    _parameter_constraints = {
        "sfreq": [number(strict=True)],
        "l_freq": [number(strict=True), None],
        "h_freq": [number(strict=True), None],
        "order": [integer()],
    }

    def _fit(self, data: NDArray[Any], y: ArrayLike | None) -> None:
        from scipy.signal import butter

        if self.l_freq is None and self.h_freq is None:
            raise ValueError("l_freq and h_freq are both None; give one, or leave the step out.")
        _check_frequency("l_freq", self.l_freq, self.sfreq)
        _check_frequency("h_freq", self.h_freq, self.sfreq)
        if self.order > 16:
            raise ValueError(f"order must be at most 16, or the filter rings; got {self.order}.")
        check_length(data.shape[-1], 2, "a filter")
        if self.l_freq is None:
            self.sos_ = butter(self.order, self.h_freq, "lowpass", fs=self.sfreq, output="sos")
        elif self.h_freq is None:
            self.sos_ = butter(self.order, self.l_freq, "highpass", fs=self.sfreq, output="sos")
        elif self.l_freq < self.h_freq:
            edges = [self.l_freq, self.h_freq]
            self.sos_ = butter(self.order, edges, "bandpass", fs=self.sfreq, output="sos")
        else:
            raise ValueError(f"l_freq={self.l_freq} must be below h_freq={self.h_freq}.")

    def _compute(self, batch: FloatArray) -> FloatArray:
        lowest = min(edge for edge in (self.l_freq, self.h_freq) if edge is not None)
        offset = batch[..., :1]
        filtered = _filter_twice(self.sos_, batch - offset, _PADDING_PERIODS * self.sfreq / lowest)
        return filtered + offset if self.l_freq is None else filtered


@estimator
class NotchFilter(Denoiser):
    """Remove mains interference, without shifting anything in time.

    A narrow filter takes long to settle, which would leave the hum at both ends of a short epoch.
    So the best-fitting sine at ``freq``, with a steady drift, is subtracted first, and a
    second-order notch run forwards and backwards removes the rest. A flat channel stays flat.

    Parameters
    ----------
    sfreq : float
        Sampling rate in Hz.
    freq : float, default=50.0
        The frequency to remove in Hz, below ``sfreq / 2``. Mains is 60 Hz in CHB-MIT.
    quality : float, default=30.0
        ``freq`` over the width of the notch; at least 1.
    {shared_parameters}

    Examples
    --------
    >>> import numpy as np
    >>> from skseizure.preprocessing import NotchFilter
    >>> hum = 20 * np.sin(2 * np.pi * 60 * np.arange(256) / 256)[np.newaxis]
    >>> np.allclose(NotchFilter(256, freq=60).fit_transform(hum), 0)
    True
    """

    sfreq: float
    freq: float = 50.0
    quality: float = 30.0

    _parameter_constraints = {
        "sfreq": [number(strict=True)],
        "freq": [number(strict=True)],
        "quality": [number(1)],
    }

    def _fit(self, data: NDArray[Any], y: ArrayLike | None) -> None:
        from scipy.signal import iirnotch

        _check_frequency("freq", self.freq, self.sfreq)
        two_periods = int(np.ceil(2 * self.sfreq / self.freq))
        check_length(data.shape[-1], two_periods, f"a notch at {self.freq} Hz")
        self.sos_ = np.concatenate(iirnotch(self.freq, self.quality, fs=self.sfreq))[np.newaxis]

    def _compute(self, batch: FloatArray) -> FloatArray:
        n_times = batch.shape[-1]
        phase = 2 * np.pi * self.freq / self.sfreq * np.arange(n_times)
        sine, cosine, ramp = np.sin(phase), np.cos(phase), np.linspace(-1, 1, n_times)
        waves = [sine, cosine, ramp * sine, ramp * cosine]
        fits = np.linalg.pinv(np.column_stack([*waves, np.ones(n_times)]))[:-1]
        offset = batch[..., :1]
        signals = batch - offset
        # Sums along each signal, since a matrix product rounds differently in another batch.
        signals -= sum(
            (signals * fit).sum(axis=-1, keepdims=True) * wave
            for fit, wave in zip(fits, waves, strict=True)
        )
        width = self.freq / self.quality
        return _filter_twice(self.sos_, signals, _PADDING_PERIODS * self.sfreq / width) + offset


def _filter_twice(sos: FloatArray, signals: FloatArray, n_padding: float) -> FloatArray:
    from scipy.signal import sosfiltfilt

    # Mirroring keeps the level; the usual odd extension adds a step for a high-pass to ring on.
    padlen = int(min(np.ceil(n_padding), signals.shape[-1] - 1))
    return sosfiltfilt(np.array(sos), signals, padtype="even", padlen=padlen)


def _check_frequency(name: str, freq: float | None, sfreq: float) -> None:
    if freq is not None and freq >= sfreq / 2:
        raise ValueError(
            f"{name}={freq} Hz must be below half the sampling rate, {sfreq / 2:g} Hz. "
            "Lower it, or check sfreq."
        )
    if freq is not None and freq < _LOWEST_FREQUENCY * sfreq:
        raise ValueError(
            f"{name}={freq} Hz must be at least {_LOWEST_FREQUENCY * sfreq:g} Hz at this sampling "
            "rate. Raise it, or check sfreq."
        )
