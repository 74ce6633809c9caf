"""The maximal overlap discrete wavelet transform."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._checks import FloatArray, as_signals
from ._bands import (
    Bands,
    as_rows,
    as_wavelet,
    band_names,
    check_band_lengths,
    check_level,
    read_bands,
)

# Wrapped filters define every level. Raghu et al. (2019) go two beyond log2(n_times).
_SPARE_LEVELS = 3


def modwt(x: ArrayLike, wavelet: str = "haar", level: int = 7) -> Bands:
    """Maximal overlap discrete wavelet transform.

    The undecimated wavelet transform of a periodic signal, for any length. It commutes with
    circular shifts and, with an orthogonal wavelet, keeps energy (``"dmey"`` is only nearly
    orthogonal). Where ``pywt.swt(x, wavelet, level, trim_approx=True, norm=True)`` accepts the
    length, the two are equal.

    Parameters
    ----------
    x : array-like of shape (..., n_times)
        Signals.
    wavelet : str, default="haar"
        A discrete wavelet of PyWavelets.
    level : int, default=7
        Number of detail bands, at most ``log2(n_times) + 3``. Filters longer than the signal wrap
        around it, and bands beyond ``log2(n_times)`` hold next to nothing. A detail band does not
        depend on ``level``, so ask for no more than you need.

    Returns
    -------
    bands : dict of str to ndarray of shape (..., n_times)
        ``D1`` to ``D<level>`` and ``A<level>``, in the unit of ``x``.

    References
    ----------
    Percival and Walden (2000). Wavelet Methods for Time Series Analysis, chapter 5. Cambridge
    University Press. Their coefficients are ours up to a circular shift, and a sign, for each band.

    Examples
    --------
    >>> modwt([1, 3, 7], level=1)
    {'D1': array([-1., -2.,  3.]), 'A1': array([2., 5., 4.])}
    """
    approximation = as_signals(x)
    bank = as_wavelet(wavelet)
    level = check_level(level, approximation.shape[-1], "the MODWT", _SPARE_LEVELS)
    details = []
    for j in range(level):
        details.append(_filter(approximation, bank.dec_hi, j))
        approximation = _filter(approximation, bank.dec_lo, j)
    return dict(zip(band_names(level), [*details, approximation], strict=True))


def imodwt(bands: Mapping[str, ArrayLike], wavelet: str = "haar") -> FloatArray:
    """Invert :func:`modwt`.

    Parameters
    ----------
    bands : dict of str to array-like of shape (..., n_times)
        The result of :func:`modwt`, perhaps with changed values.
    wavelet : str, default="haar"
        As given to :func:`modwt`. ``"dmey"`` reconstructs only to about 1%.

    Returns
    -------
    x : ndarray of shape (..., n_times)
        The signals.

    Examples
    --------
    >>> imodwt(modwt([1, 3, 7], level=2))
    array([1., 3., 7.])
    """
    arrays = read_bands(bands)
    bank = as_wavelet(wavelet)
    *details, approximation = arrays.values()
    n_times = approximation.shape[-1]
    check_band_lengths(arrays, [n_times] * len(arrays), n_times)
    for j in reversed(range(len(details))):
        approximation = _filter(approximation, bank.rec_lo, j, inverse=True)
        approximation += _filter(details[j], bank.rec_hi, j, inverse=True)
    return approximation


def modwt_mra(x: ArrayLike, wavelet: str = "haar", level: int = 7) -> Bands:
    """Multiresolution analysis by :func:`modwt`.

    Parameters
    ----------
    x : array-like of shape (..., n_times)
        Signals.
    wavelet : str, default="haar"
        A discrete wavelet of PyWavelets.
    level : int, default=7
        Number of detail bands, at most ``log2(n_times) + 3``.

    Returns
    -------
    bands : dict of str to ndarray of shape (..., n_times)
        The inverse transform of each band alone. They have zero phase, so that events line up
        across bands, and they sum to ``x``.

    Examples
    --------
    >>> modwt_mra([0, 0, 4, 0, 0], level=1)
    {'D1': array([ 0., -1.,  2., -1.,  0.]), 'A1': array([0., 1., 2., 1., 0.])}
    """
    bands = modwt(x, wavelet, level)
    bank = as_wavelet(wavelet)
    for name in bands:
        taps = bank.rec_hi if name.startswith("D") else bank.rec_lo
        for j in reversed(range(int(name[1:]))):
            bands[name] = _filter(bands[name], taps, j, inverse=True)
            taps = bank.rec_lo
    return bands


def _filter(x: FloatArray, taps: Sequence[float], stage: int, inverse: bool = False) -> FloatArray:
    """Filter circularly with taps ``2**stage`` samples apart, centred as PyWavelets does."""
    from ._modwt_kernels import add_filtered

    rows = as_rows(x)
    spacing = pow(2, stage, rows.shape[1])
    lead = (len(taps) // 2 - inverse) * spacing
    out = np.zeros(rows.shape)
    add_filtered(rows, np.divide(taps, np.sqrt(2)), lead, spacing, out)
    return out.reshape(x.shape)
