"""The dual-tree complex wavelet transform."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from .._checks import FloatArray, as_signals, check_integer
from ._bands import Bands, as_rows, band_names, check_band_lengths, check_level, read_bands

_TREES = ("a", "b")


def dtcwt(x: ArrayLike, level: int = 6) -> Bands:
    """Dual-tree complex wavelet transform.

    Two wavelet transforms whose wavelets are nearly a Hilbert pair, so that the magnitude of
    ``Dja + 1j * Djb`` hardly changes when the signal shifts. Level 1 uses Kingsbury's (5, 7)-tap
    near-symmetric filters and the others his 10-tap Q-shift filters, with mirrored ends.

    Parameters
    ----------
    x : array-like of shape (..., n_times)
        Signals of any length from ``2**level`` samples. At an odd length the last sample is
        repeated.
    level : int, default=6
        Number of detail bands in each tree.

    Returns
    -------
    bands : dict of str to ndarray of shape (..., n_coefficients)
        ``D1a``, ``D1b`` to ``D<level>a``, ``D<level>b``, then ``A<level>a`` and ``A<level>b``, in
        the unit of ``x``. Level ``j`` has ``ceil(n_times / 2**j)`` coefficients in each tree.

    Notes
    -----
    In the ``dtcwt`` package, with ``near_sym_a`` and ``qshift_a``, ``highpasses[j - 1]`` is
    ``Dja + 1j * Djb``; ``lowpass[1::2]`` is tree a's approximation and ``lowpass[::2]`` tree b's.

    References
    ----------
    Kingsbury (2001). Complex wavelets for shift invariant analysis and filtering of signals.
    Applied and Computational Harmonic Analysis 10(3).

    Examples
    --------
    >>> import numpy as np
    >>> {name: band.size for name, band in dtcwt(np.ones(256), level=2).items()}
    {'D1a': 128, 'D1b': 128, 'D2a': 64, 'D2b': 64, 'A2a': 64, 'A2b': 64}
    """
    signals = as_signals(x)
    level = check_level(level, signals.shape[-1], "the DTCWT")
    from ._dtcwt_kernels import split, split_first

    low = as_rows(signals)
    arrays = []
    for j, length in enumerate(_lengths(signals.shape[-1], level)):
        rows = low
        low, a, b = (np.empty((len(rows), n)) for n in (2 * length, length, length))
        (split if j else split_first)(rows, low, a, b)
        arrays += [a, b]
    arrays += [low[:, 1::2].copy(), low[:, ::2].copy()]
    return {
        name: array.reshape(*signals.shape[:-1], -1)
        for name, array in zip(band_names(level, _TREES), arrays, strict=True)
    }


def idtcwt(bands: Mapping[str, ArrayLike], *, n_times: int | None = None) -> FloatArray:
    """Invert :func:`dtcwt`.

    Parameters
    ----------
    bands : dict of str to array-like of shape (..., n_coefficients)
        The result of :func:`dtcwt`, perhaps with changed values.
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
    >>> np.allclose(idtcwt(dtcwt(x), n_times=101), x)
    True
    """
    arrays = read_bands(bands, _TREES)
    if n_times is None:
        n_times = 2 * arrays["D1a"].shape[-1]
    n_times = check_integer("n_times", n_times)
    lengths = _lengths(n_times, len(arrays) // 2 - 1)
    check_band_lengths(arrays, [n for n in [*lengths, lengths[-1]] for _ in _TREES], n_times)
    return _invert(list(arrays.values()), n_times)


def dtcwt_mra(x: ArrayLike, level: int = 6) -> Bands:
    """Split signals into the full-length bands of :func:`dtcwt`.

    Parameters
    ----------
    x : array-like of shape (..., n_times)
        Signals of any length from ``2**level`` samples.
    level : int, default=6
        Number of detail bands in each tree.

    Returns
    -------
    bands : dict of str to ndarray of shape (..., n_times)
        The inverse transform of each band of each tree alone. They sum to ``x``. In the sum of a
        level's two trees, their aliasing nearly cancels.

    Examples
    --------
    >>> import numpy as np
    >>> x = np.sin(np.arange(101))
    >>> np.allclose(sum(dtcwt_mra(x).values()), x)
    True
    """
    signals = as_signals(x)
    bands = dtcwt(signals, level)
    zeros = [np.zeros(band.shape) for band in bands.values()]
    return {
        name: _invert([*zeros[:i], band, *zeros[i + 1 :]], signals.shape[-1])
        for i, (name, band) in enumerate(bands.items())
    }


def _lengths(n_times: int, level: int) -> list[int]:
    return [-(-n_times // 2**j) for j in range(1, level + 1)]


def _invert(arrays: list[FloatArray], n_times: int) -> FloatArray:
    from ._dtcwt_kernels import merge, merge_first

    *details, low_a, low_b = map(as_rows, arrays)
    low = np.stack([low_b, low_a], axis=-1).reshape(len(low_a), -1)
    while details:
        *details, a, b = details
        out = np.empty((len(low), 2 * details[-1].shape[1] if details else n_times))
        (merge if details else merge_first)(low, a, b, out)
        low = out
    return low.reshape(*arrays[0].shape[:-1], n_times)
