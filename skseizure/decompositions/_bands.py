"""What the wavelet transforms share: band names and checks of their arguments."""

from collections.abc import Mapping, Sequence

import numpy as np
import pywt
from numpy.typing import ArrayLike

from .._checks import FloatArray, as_signals, check_integer, check_length

Bands = dict[str, FloatArray]

# No signal in memory has 2**64 samples, and 2**level must stay printable.
_DEEPEST_LEVEL = 64


def band_names(level: int, trees: Sequence[str] = ("",)) -> list[str]:
    """Return D1..DL and AL, once for each tree."""
    stems = [*(f"D{j}" for j in range(1, level + 1)), f"A{level}"]
    return [stem + tree for stem in stems for tree in trees]


def check_level(level: object, n_times: int, transform: str, spare_levels: int = 0) -> int:
    """Return ``level`` if it is at most ``spare_levels`` beyond log2(n_times)."""
    level = check_integer("level", level)
    if level > _DEEPEST_LEVEL:
        raise ValueError(
            f"The signal is too short for level={level}: {transform} of {n_times} samples has "
            f"at most {n_times.bit_length() - 1 + spare_levels} levels."
        )
    check_length(n_times, 2 ** max(1, level - spare_levels), f"{transform} with level={level}")
    return level


def as_wavelet(wavelet: str | pywt.Wavelet) -> pywt.Wavelet:
    """Look up one of PyWavelets' discrete wavelets."""
    if isinstance(wavelet, pywt.Wavelet):
        return wavelet
    if not isinstance(wavelet, str) or wavelet.lower() not in _WAVELETS:
        raise ValueError(
            "wavelet must be a discrete wavelet such as 'haar', 'db4', 'sym4' or 'coif4' (see "
            f"pywt.wavelist(kind='discrete')), got {wavelet!r}."
        )
    return pywt.Wavelet(wavelet)


_WAVELETS = frozenset(pywt.wavelist(kind="discrete"))


def read_bands(bands: Mapping[str, ArrayLike], trees: Sequence[str] = ("",)) -> Bands:
    """Return an inverse transform's input as finite arrays, finest first."""
    if not isinstance(bands, Mapping):
        raise ValueError(
            "bands must be the dictionary that the forward transform returned, got a "
            f"{type(bands).__name__}."
        )
    levels = [int(name[1:].rstrip("ab")) for name in bands if _is_approximation(name)]
    level = min(max(levels, default=len(bands) // len(trees)), len(bands) + 1)
    names = band_names(max(level, 1), trees)
    if set(bands) != set(names):
        raise ValueError(
            f"Expected the bands {names}, got {list(bands)}. To leave a band out, set it to zero."
        )
    arrays = {name: as_signals(bands[name]) for name in names}
    if len({array.shape[:-1] for array in arrays.values()}) > 1:
        shapes = {name: array.shape for name, array in arrays.items()}
        raise ValueError(f"The bands may differ in their last axis only, got shapes {shapes}.")
    return arrays


def _is_approximation(name: object) -> bool:
    return isinstance(name, str) and name[:1] == "A" and name[1:].rstrip("ab").isdecimal()


def check_band_lengths(bands: Bands, expected: Sequence[int], n_times: int) -> None:
    """Refuse bands that the transform of ``n_times`` samples cannot have given."""
    lengths = [band.shape[-1] for band in bands.values()]
    if lengths != list(expected):
        raise ValueError(
            f"The bands have lengths {lengths}, but n_times={n_times} gives {list(expected)}. "
            "Pass the signal's length and the settings of the forward transform."
        )


def as_rows(x: FloatArray) -> FloatArray:
    """View signals as read-only rows, so that each kernel is compiled for one type only."""
    rows = np.ascontiguousarray(x).reshape(-1, x.shape[-1])
    rows.flags.writeable = False
    return rows
