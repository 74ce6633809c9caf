"""Amplitude and shape statistics."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .._checks import FloatArray, as_signals, check_option
from ._arithmetic import ratio


class _Signals:
    """Signals with the intermediate results that several statistics share."""

    def __init__(self, x: FloatArray) -> None:
        self.x = x

    @cached_property
    def mean(self) -> FloatArray:
        return self.x.mean(axis=-1)

    @cached_property
    def ptp(self) -> FloatArray:
        return np.ptp(self.x, axis=-1)

    @cached_property
    def raw(self) -> FloatArray:
        return self._moments(np.zeros(self.x.shape[:-1]))

    @cached_property
    def central(self) -> FloatArray:
        # The rounded mean of a constant is not that constant, which would give it a shape.
        return self._moments(np.where(self.ptp == 0, self.x[..., 0], self.mean))

    @cached_property
    def slope(self) -> "_Signals":
        return _Signals(np.diff(self.x))

    @property
    def var(self) -> FloatArray:
        return self.central[1]

    @property
    def mobility(self) -> FloatArray:
        return np.sqrt(ratio(self.slope.var, self.var))

    def _moments(self, centres: FloatArray) -> FloatArray:
        from ._statistics_kernels import moments

        signals = self.x.reshape(-1, self.x.shape[-1]).view()
        signals.flags.writeable = False  # on this view only; one compiled version then serves all
        return moments(signals, centres.ravel()).reshape(4, *centres.shape)


_STATISTICS: dict[str, Callable[[_Signals], FloatArray]] = {
    "mean": lambda s: s.mean,
    "median": lambda s: np.median(s.x, axis=-1),
    "min": lambda s: s.x.min(axis=-1),
    "max": lambda s: s.x.max(axis=-1),
    "ptp": lambda s: s.ptp,
    "mav": lambda s: s.raw[0],
    "rms": lambda s: np.sqrt(s.raw[1]),
    "var": lambda s: s.var,
    "std": lambda s: np.sqrt(s.var),
    "skewness": lambda s: ratio(s.central[2], s.var * np.sqrt(s.var)),
    "kurtosis": lambda s: ratio(s.central[3], np.square(s.var)),
    "line_length": lambda s: s.slope.raw[0],
    "total_variation": lambda s: ratio(s.slope.raw[0], s.ptp),
    "mobility": lambda s: s.mobility,
    "complexity": lambda s: ratio(s.slope.mobility, s.mobility),
}
_MIN_TIMES = {"line_length": 2, "total_variation": 2, "mobility": 2, "complexity": 3}


def check_statistics(names: str | Sequence[str]) -> tuple[list[str], int]:
    """Return the names as a list, and the fewest samples on which all are defined."""
    listed = [names] if isinstance(names, str) else list(names)
    for name in listed or [""]:
        check_option("A statistic", name, tuple(_STATISTICS))
    return listed, max(_MIN_TIMES.get(name, 1) for name in listed)


def statistics(x: ArrayLike, names: str | Sequence[str] = ("mean", "std")) -> FloatArray:
    """Compute amplitude and shape statistics along the last axis.

    Parameters
    ----------
    x : array-like of shape (..., n_times)
        Signals.
    names : str or list of str, default=("mean", "std")
        In the unit of ``x``: ``"mean"``, ``"median"``, ``"min"``, ``"max"``, ``"ptp"`` (range),
        ``"mav"`` (mean absolute value), ``"rms"``, ``"std"`` (dividing by ``n_times``) and
        ``"line_length"`` (mean absolute step). In its square: ``"var"``. Without unit:
        ``"skewness"``, ``"kurtosis"`` (3 for a Gaussian), ``"total_variation"`` (line length over
        range), and Hjorth's ``"mobility"`` (per sample) and ``"complexity"``.

    Returns
    -------
    ndarray of shape (..., n_names)
        The statistics. Those without unit are 0 for a flat signal.

    References
    ----------
    B. Hjorth, "EEG analysis based on time domain properties", Electroencephalography and Clinical
    Neurophysiology 29(3), 1970.

    Examples
    --------
    >>> from skseizure.measures import statistics
    >>> statistics([1, -1, 3, -3], ["mav", "var", "line_length"])
    array([2., 5., 4.])
    """
    listed, min_times = check_statistics(names)
    signals = _Signals(as_signals(x, min_times=min_times, needed_for=", ".join(listed)))
    return np.stack([_STATISTICS[name](signals) for name in listed], axis=-1)
