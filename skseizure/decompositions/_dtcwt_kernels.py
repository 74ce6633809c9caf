"""One stage of the dual tree and its inverse, on rows of signals.

The trees' low-pass samples travel interleaved in one array, tree b's at the even places. Mirroring
that array at its ends then feeds each tree from the other, as their time-reversed filters need.
"""

import numpy as np

from .._checks import FloatArray
from .._jit import kernel

# Kingsbury's (5, 7)-tap near-symmetric pair, near_sym_a; the shorter is padded to the same centre.
_FIRST_LOW = tuple(tap / 20 for tap in (0, -1, 5, 12, 5, -1, 0))
_FIRST_HIGH = tuple(tap / 280 for tap in (3, -15, -73, 170, -73, -15, 3))
_FIRST_LOW_INVERSE = tuple(tap * (-1) ** (k + 1) for k, tap in enumerate(_FIRST_HIGH))
_FIRST_HIGH_INVERSE = tuple(tap * (-1) ** (k + 1) for k, tap in enumerate(_FIRST_LOW))

# Kingsbury's 10-tap Q-shift filter, qshift_a, for tree a. Tree b's filters are these reversed.
_LOW = (
    0.051130405283831656,
    -0.013975370246888838,
    -0.10983605166597087,
    0.26383956105893763,
    0.7666284677930372,
    0.5636557101270515,
    0.0008736226952170968,
    -0.1002312195074762,
    -0.0016896812725281543,
    -0.006181881892116438,
)
_HIGH = tuple(tap * (-1) ** k for k, tap in enumerate(reversed(_LOW)))


@kernel
def _mirror(padded: FloatArray, margin: int) -> None:
    """Fill both margins by reflection, repeating the end samples; a short middle reflects again."""
    stop = len(padded) - margin
    for i in range(margin):
        padded[margin - 1 - i] = padded[margin + i]
        padded[stop + i] = padded[stop - 1 - i]


@kernel
def _copy(source: FloatArray, target: FloatArray) -> None:
    # Several times faster than numba's slice assignment.
    for t in range(len(source)):
        target[t] = source[t]


@kernel
def _interleave(even: FloatArray, odd: FloatArray, target: FloatArray) -> None:
    for t in range(len(even)):
        target[2 * t] = even[t]
        target[2 * t + 1] = odd[t]


@kernel
def split_first(x: FloatArray, low: FloatArray, a: FloatArray, b: FloatArray) -> None:
    """Level 1, where the trees are the two phases of one undecimated filter pair."""
    n_times, n_even = x.shape[1], low.shape[1]
    padded, high = np.empty(n_even + 6), np.empty(n_even)
    for row in range(len(x)):
        _copy(x[row], padded[3:])
        padded[n_even + 2] = x[row, n_times - 1]
        _mirror(padded, 3)
        for t in range(n_even):
            smooth = detail = 0.0
            for k in range(7):
                smooth += _FIRST_LOW[k] * padded[t + k]
                detail += _FIRST_HIGH[k] * padded[t + k]
            low[row, t], high[t] = smooth, detail
        for t in range(n_even // 2):
            a[row, t], b[row, t] = high[2 * t], high[2 * t + 1]


@kernel
def merge_first(low: FloatArray, a: FloatArray, b: FloatArray, x: FloatArray) -> None:
    """Invert ``split_first``."""
    smooth, detail = np.empty(low.shape[1] + 6), np.empty(low.shape[1] + 6)
    for row in range(len(x)):
        _copy(low[row], smooth[3:])
        _interleave(a[row], b[row], detail[3:])
        _mirror(smooth, 3)
        _mirror(detail, 3)
        for t in range(x.shape[1]):
            total = 0.0
            for k in range(7):
                total += _FIRST_LOW_INVERSE[k] * smooth[t + k]
                total += _FIRST_HIGH_INVERSE[k] * detail[t + k]
            x[row, t] = total


@kernel
def split(x: FloatArray, low: FloatArray, a: FloatArray, b: FloatArray) -> None:
    """A Q-shift level. Each end sample is repeated if the length is no multiple of four."""
    n_out = a.shape[1]
    extra = (4 * n_out - x.shape[1]) // 2
    padded = np.empty(4 * n_out + 16)
    # One contiguous row for each phase lets the filters vectorise.
    phases = np.empty((4, n_out + 4))
    low_a, low_b = np.empty(n_out), np.empty(n_out)
    for row in range(len(x)):
        _copy(x[row], padded[8 + extra :])
        padded[8], padded[-9] = x[row, 0], x[row, -1]
        _mirror(padded, 8)
        for t in range(n_out + 4):
            for phase in range(4):
                phases[phase, t] = padded[4 * t + phase]
        _decimate(phases[1], phases[3], _LOW[::-1], _HIGH[::-1], low_a, a[row])
        _decimate(phases[0], phases[2], _LOW, _HIGH, low_b, b[row])
        _interleave(low_b, low_a, low[row])


@kernel
def _decimate(
    even: FloatArray,
    odd: FloatArray,
    low_taps: tuple[float, ...],
    high_taps: tuple[float, ...],
    low: FloatArray,
    high: FloatArray,
) -> None:
    """Correlate one tree's samples with both filters, at every second place."""
    for t in range(len(low)):
        smooth = detail = 0.0
        for k in range(5):
            smooth += low_taps[2 * k] * even[t + k] + low_taps[2 * k + 1] * odd[t + k]
            detail += high_taps[2 * k] * even[t + k] + high_taps[2 * k + 1] * odd[t + k]
        low[t], high[t] = smooth, detail


@kernel
def merge(low: FloatArray, a: FloatArray, b: FloatArray, x: FloatArray) -> None:
    """Invert ``split``. Its filter bank is orthogonal, so this is its transpose."""
    n_in = a.shape[1]
    extra = (4 * n_in - x.shape[1]) // 2
    smooth, detail = np.empty(2 * n_in + 8), np.empty(2 * n_in + 8)
    merged = np.empty(4 * n_in)
    for row in range(len(x)):
        _copy(low[row], smooth[4:])
        _interleave(b[row], a[row], detail[4:])
        _mirror(smooth, 4)
        _mirror(detail, 4)
        for t in range(n_in):
            even_b = even_a = odd_b = odd_a = 0.0
            for k in range(5):
                i = 2 * (t + k)
                even_b += _LOW[8 - 2 * k] * smooth[i] + _HIGH[8 - 2 * k] * detail[i]
                odd_b += _LOW[9 - 2 * k] * smooth[i] + _HIGH[9 - 2 * k] * detail[i]
                even_a += _LOW[2 * k + 1] * smooth[i + 1] + _HIGH[2 * k + 1] * detail[i + 1]
                odd_a += _LOW[2 * k] * smooth[i + 1] + _HIGH[2 * k] * detail[i + 1]
            merged[4 * t], merged[4 * t + 1] = even_b, even_a
            merged[4 * t + 2], merged[4 * t + 3] = odd_b, odd_a
        _copy(merged[extra : 4 * n_in - extra], x[row])
