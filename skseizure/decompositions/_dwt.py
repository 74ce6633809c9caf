"""The discrete wavelet transform, on PyWavelets' filter banks."""

from collections.abc import Mapping

import pywt
from numpy.typing import ArrayLike

from .._checks import FloatArray, as_signals, check_integer, check_option
from ._bands import Bands, as_wavelet, band_names, check_band_lengths, check_level, read_bands


def dwt(x: ArrayLike, wavelet: str = "db4", level: int = 4, mode: str = "symmetric") -> Bands:
    """Discrete wavelet transform.

    Detail band ``Dj`` covers about ``sfreq / 2**(j + 1)`` to ``sfreq / 2**j`` hertz, and the
    approximation all below the last of them.

    Parameters
    ----------
    x : array-like of shape (..., n_times)
        Signals of any length from ``2**level`` samples.
    wavelet : str, default="db4"
        A discrete wavelet of PyWavelets.
    level : int, default=4
        Number of detail bands.
    mode : str, default="symmetric"
        How the signal is extended past its ends: one of ``pywt.Modes.modes``.

    Returns
    -------
    bands : dict of str to ndarray of shape (..., n_coefficients)
        ``D1`` to ``D<level>`` and ``A<level>``, in the unit of ``x``. Each level has about half
        the coefficients of the one before.

    References
    ----------
    Mallat (1989). A theory for multiresolution signal decomposition: the wavelet
    representation. IEEE Transactions on Pattern Analysis and Machine Intelligence 11(7).

    Examples
    --------
    >>> import numpy as np
    >>> {name: band.shape for name, band in dwt(np.ones((5, 256)), level=2).items()}
    {'D1': (5, 131), 'D2': (5, 69), 'A2': (5, 69)}
    """
    approximation = as_signals(x)
    bank = as_wavelet(wavelet)
    check_option("mode", mode, tuple(pywt.Modes.modes))
    level = check_level(level, approximation.shape[-1], "the DWT")
    details = []
    for _ in range(level):
        approximation, detail = pywt.dwt(approximation, bank, mode)
        details.append(detail)
    return dict(zip(band_names(level), [*details, approximation], strict=True))


def idwt(
    bands: Mapping[str, ArrayLike],
    wavelet: str = "db4",
    mode: str = "symmetric",
    *,
    n_times: int | None = None,
) -> FloatArray:
    """Invert :func:`dwt`.

    Parameters
    ----------
    bands : dict of str to array-like of shape (..., n_coefficients)
        The result of :func:`dwt`, perhaps with changed values.
    wavelet : str, default="db4"
        As given to :func:`dwt`. ``"dmey"`` reconstructs only to about 1%.
    mode : str, default="symmetric"
        As given to :func:`dwt`.
    n_times : int, optional
        Length of the signal. Without it a signal of odd length comes back one sample longer.

    Returns
    -------
    x : ndarray of shape (..., n_times)
        The signals.

    Examples
    --------
    >>> import numpy as np
    >>> x = np.sin(np.arange(101))
    >>> np.allclose(idwt(dwt(x), n_times=101), x)
    True
    """
    arrays = read_bands(bands)
    bank = as_wavelet(wavelet)
    check_option("mode", mode, tuple(pywt.Modes.modes))
    *details, approximation = arrays.values()
    if n_times is None:
        overhang = 0 if mode == "periodization" else bank.dec_len - 2
        n_times = max(2 * details[0].shape[-1] - overhang, 1)
    lengths = [check_integer("n_times", n_times)]
    for _ in details:
        lengths.append(pywt.dwt_coeff_len(lengths[-1], bank.dec_len, mode))
    check_band_lengths(arrays, [*lengths[1:], lengths[-1]], n_times)
    for detail, length in zip(details[::-1], lengths[-2::-1], strict=True):
        approximation = pywt.idwt(approximation, detail, bank, mode)[..., :length]
    return approximation


def dwt_mra(x: ArrayLike, wavelet: str = "db4", level: int = 4, mode: str = "symmetric") -> Bands:
    """Split signals into the full-length bands of :func:`dwt`.

    Parameters
    ----------
    x : array-like of shape (..., n_times)
        Signals of any length from ``2**level`` samples.
    wavelet : str, default="db4"
        A discrete wavelet of PyWavelets.
    level : int, default=4
        Number of detail bands.
    mode : str, default="symmetric"
        How the signal is extended past its ends: one of ``pywt.Modes.modes``.

    Returns
    -------
    bands : dict of str to ndarray of shape (..., n_times)
        The inverse transform of each band alone. They sum to ``x``.

    Examples
    --------
    >>> import numpy as np
    >>> x = np.sin(np.arange(101))
    >>> np.allclose(sum(dwt_mra(x).values()), x)
    True
    """
    signals = as_signals(x)
    bands = dwt(signals, wavelet, level, mode)
    bank = as_wavelet(wavelet)
    lengths = [signals.shape[-1], *(band.shape[-1] for band in bands.values())]
    for name, band in bands.items():
        pair = (None, band) if name.startswith("D") else (band, None)
        for length in lengths[int(name[1:]) - 1 :: -1]:
            bands[name] = pywt.idwt(*pair, bank, mode)[..., :length]
            pair = (bands[name], None)
    return bands
