"""The EMD sifter.

Maxima and minima alternate, so the knots of both envelopes share one array: knot ``k`` is followed
by ``k + 2`` in its own spline. One loop then solves both splines, each hiding the latency of the
other's divisions, and their mean is a single cubic between neighbouring knots. The first and last
``_EDGE`` places hold the knots that are mirrored past the ends.

Hot loops read shifted views, not ``x[t + 1]``: numba tests such an index for being negative, which
makes the loop several times slower.
"""

import numpy as np
from numpy.typing import NDArray

from .._checks import FloatArray
from .._jit import kernel

Flags = NDArray[np.uint8]

_EDGE = 4
_MAX_STEPS = 999
_ENERGY_RATIO = 0.2
# From this many samples a knot, a vector loop for each piece beats one scalar loop over all.
_LONG_PIECE = 24


@kernel
def decompose(rows: FloatArray, imfs: FloatArray, noise: float) -> None:
    """Write each row's modes into zeroed ``imfs`` of shape (n_imfs, n_rows, n_times)."""
    n_times = rows.shape[1]
    if n_times < 5:  # no room for three extrema
        return
    rest, mode, mean = np.empty(n_times), np.empty(n_times), np.empty(n_times)
    turns = np.zeros(n_times, np.uint8)
    work = np.zeros((10, n_times + 2 * _EDGE))
    for row in range(len(rows)):
        # Dividing by a power of two is exact, so ties stay ties, and squares cannot overflow.
        peak = 1e-300
        for value in rows[row]:
            peak = max(peak, abs(value))
        scale = 2.0 ** np.floor(np.log2(peak) - 1)
        for t in range(n_times):
            rest[t] = rows[row, t] / scale
        for i in range(len(imfs)):
            lowest = highest = rest[0]
            for t in range(n_times):
                mode[t] = rest[t]
                lowest, highest = min(lowest, rest[t]), max(highest, rest[t])
            if (highest - lowest) * scale <= noise * peak or not _sift(mode, mean, turns, work):
                break
            for t in range(n_times):
                rest[t] -= mode[t]
                imfs[i, row, t] = mode[t] * scale


@kernel
def _sift(mode: FloatArray, mean: FloatArray, turns: Flags, work: FloatArray) -> bool:
    """Turn ``mode`` into an IMF in place; return False if it proves to be a trend."""
    times, values, curvatures = work[0], work[1], work[2]
    n_extrema = _find_extrema(mode, turns, times, values)
    for _ in range(_MAX_STEPS):
        if n_extrema < 3:
            return False
        n_knots = n_extrema + 2 * _EDGE
        left = _mirror(mode, times, values, n_extrema, _EDGE, 1)
        right = _mirror(mode, times, values, n_extrema, n_knots - _EDGE - 1, -1)
        balanced = _straddles_zero(values[:n_knots])
        _fit_splines(times[:n_knots], values, left, right, curvatures, work[3:])
        _subtract_mean(times[:n_knots], values, curvatures, work[3:], turns, mode, mean)
        n_extrema = _find_extrema(mode, turns, times, values)
        if balanced and abs(n_extrema - _count_crossings(mode)) < 2 and _is_small(mean, mode):
            break
    return True


@kernel
def _find_extrema(x: FloatArray, turns: Flags, times: FloatArray, values: FloatArray) -> int:
    """Flag the inner extrema in ``turns``, list them as knots, and return their number."""
    before, inner, after, inner_turns = x[:-2], x[1:-1], x[2:], turns[1:]
    tied = x[0] == x[1]
    for t in range(len(inner)):
        inner_turns[t] = (inner[t] > before[t]) != (after[t] > inner[t])
        tied |= after[t] == inner[t]
    if tied:
        _flag_plateaus(x, turns)
    # No branch, since turns are unpredictable. Unsigned indices skip numba's wrap-around test.
    k = np.uint64(_EDGE)
    for t in range(len(inner)):
        times[k] = t + 1
        k += np.uint64(inner_turns[t])
    for i in range(np.uint64(_EDGE), k):
        values[i] = x[np.uint64(np.int64(times[i]))]
    return int(np.int64(k)) - _EDGE


@kernel
def _flag_plateaus(x: FloatArray, turns: Flags) -> None:
    """Flag extrema again, placing a flat one at its middle."""
    turns[:] = 0
    start, direction = 0, 0
    for t in range(len(x) - 1):
        if x[t + 1] != x[t]:
            step = 1 if x[t + 1] > x[t] else -1
            turns[round((start + t) / 2)] = step == -direction
            start, direction = t + 1, step


@kernel
def _mirror(
    x: FloatArray, times: FloatArray, values: FloatArray, n_extrema: int, first: int, inward: int
) -> tuple[int, int]:
    """Add knots beyond extremum ``first``; return the outermost of the even and odd spline."""
    end = 0 if inward == 1 else len(x) - 1
    second = first + inward
    if (x[end] - values[second]) * (values[first] - values[second]) <= 0:
        # The end sample lies beyond its envelope, so it becomes an extremum itself.
        axis, sources = float(end), (-1, 0, 1, 2)
    else:
        axis, sources = times[first], (1, 2, 3, 4)
        nearer_reach = times[first + inward * (min(n_extrema, 5) - 2)]
        if (2 * axis - nearer_reach - end) * inward > 0:
            # Mirrored about the first extremum, a spline would stop short of the end.
            axis, sources = float(end), (1, 0, 3, 2)
    even = odd = first
    for i in range(_EDGE):
        k, source = first - inward * (i + 1), first + inward * sources[i]
        if sources[i] >= n_extrema:  # unused, and harmless to the other loops
            times[k], values[k] = times[k + 2 * inward] - inward, values[k + 2 * inward]
            continue
        if sources[i] < 0:
            times[k], values[k] = end, x[end]
        else:
            times[k], values[k] = 2 * axis - times[source], values[source]
        even, odd = (even, k) if k % 2 else (k, odd)
    return even, odd


@kernel
def _straddles_zero(values: FloatArray) -> bool:
    """Tell whether no maximum is negative and no minimum positive."""
    sign = 1.0 if values[_EDGE] > values[_EDGE + 1] else -1.0
    for value in values:
        if sign * value < 0:
            return False
        sign = -sign
    return True


@kernel
def _fit_splines(
    times: FloatArray,
    values: FloatArray,
    firsts: tuple[int, int],
    lasts: tuple[int, int],
    curvatures: FloatArray,
    work: FloatArray,
) -> None:
    """Find a sixth of the second derivatives of both not-a-knot splines, and the chords' slopes."""
    n = len(times)
    slopes, below, diagonal, above = work[0], work[1], work[2], work[3]
    next_times, next_values = times[2:], values[2:]
    for k in range(len(next_times)):
        above[k] = next_times[k] - times[k]
        slopes[k] = (next_values[k] - values[k]) / above[k]
    _fill_rows(above[: n - 2], slopes, below[2:], diagonal[2:], curvatures[2:])

    for parity in range(2):
        first, last = firsts[parity], lasts[parity]
        if last - first > 4:  # three knots get a natural spline instead
            _tie_end(first + 2, below, diagonal, above)
            _tie_end(last - 2, above, diagonal, below)
        for k in (parity, first, last, last + 2 * (last + 2 < n)):
            below[k], diagonal[k], above[k], curvatures[k] = 0, 1, 0, 0

    # Thomas' algorithm. The pairs rotate so that each spline's last row stays in registers.
    ratio = other_ratio = solution = other_solution = 0.0
    for k in range(n):
        inverse = 1 / (diagonal[k] - below[k] * ratio)
        above[k] = newest_ratio = above[k] * inverse
        curvatures[k] = newest = (curvatures[k] - below[k] * solution) * inverse
        ratio, other_ratio = other_ratio, newest_ratio
        solution, other_solution = other_solution, newest
    solution = other_solution = 0.0
    for i in range(n):
        back = np.uint64(n - 1 - i)
        curvatures[back] = newest = curvatures[back] - above[back] * solution
        solution, other_solution = other_solution, newest

    for parity in range(2):
        if lasts[parity] - firsts[parity] > 4:
            for k, step in ((firsts[parity], 2), (lasts[parity], -2)):
                reach = (times[k + step] - times[k]) / (times[k + 2 * step] - times[k + step])
                change = curvatures[k + step] - curvatures[k + 2 * step]
                curvatures[k] = curvatures[k + step] + reach * change


@kernel
def _fill_rows(
    widths: FloatArray, slopes: FloatArray, below: FloatArray, diagonal: FloatArray, rhs: FloatArray
) -> None:
    """Write the equations that make the slope continuous at each inner knot."""
    next_widths, next_slopes = widths[2:], slopes[2:]
    for k in range(len(next_widths)):
        below[k] = widths[k]
        diagonal[k] = 2 * (widths[k] + next_widths[k])
        rhs[k] = next_slopes[k] - slopes[k]


@kernel
def _tie_end(k: int, outer: FloatArray, diagonal: FloatArray, inner: FloatArray) -> None:
    """Eliminate an end knot from row ``k``: the two outer pieces are one cubic."""
    excess = outer[k] * outer[k] / inner[k]
    diagonal[k] += outer[k] + excess
    inner[k] -= excess
    outer[k] = 0


@kernel
def _subtract_mean(
    times: FloatArray,
    values: FloatArray,
    curvatures: FloatArray,
    work: FloatArray,
    turns: Flags,
    x: FloatArray,
    mean: FloatArray,
) -> None:
    """Evaluate the envelopes' mean and subtract it from ``x``."""
    n, n_times = len(times), len(x)
    slopes, jerks, c0, c1, c2, c3 = work[0], work[1], work[2], work[3], work[4], work[5]
    ends, end_curvatures = times[2:], curvatures[2:]
    for k in range(len(ends)):
        width = ends[k] - times[k]
        jerks[k] = (end_curvatures[k] - curvatures[k]) / width
        slopes[k] -= width * (2 * curvatures[k] + end_curvatures[k])
    # Piece k starts at knot k + 1, part of the way along the other spline's piece from knot k.
    starts = times[1:]
    own0, own1, own2, own3 = values[1:], slopes[1:], curvatures[1:], jerks[1:]
    for k in range(n - 3):
        u = starts[k] - times[k]
        bend = 3 * curvatures[k]
        c0[k] = 0.5 * (own0[k] + values[k] + u * (slopes[k] + u * (bend + u * jerks[k])))
        c1[k] = 0.5 * (own1[k] + slopes[k] + u * (2 * bend + 3 * u * jerks[k]))
        c2[k] = 1.5 * (own2[k] + curvatures[k] + u * jerks[k])
        c3[k] = 0.5 * (own3[k] + jerks[k])

    first = _EDGE - 1
    while starts[first] > 0:
        first -= 1
    if n * _LONG_PIECE < n_times:
        k, start = first, 0
        while start < n_times:
            stop = int(starts[k + 1]) if starts[k + 1] < n_times - 1 else n_times
            piece, offset = mean[start:stop], start - starts[k]
            a0, a1, a2, a3 = c0[k], c1[k], c2[k], c3[k]
            for t in range(len(piece)):
                u = offset + np.int32(t)
                piece[t] = a0 + u * (a1 + u * (a2 + u * a3))
            k, start = k + 1, stop
    else:
        for i in range(_EDGE):
            for time in (times[i], times[n - 1 - i]):
                if 0 < time < n_times - 1:
                    turns[int(time)] = 1
        j = np.uint64(first)
        for t in range(n_times):
            j += np.uint64(turns[t])
            u = t - starts[j]
            mean[t] = c0[j] + u * (c1[j] + u * (c2[j] + u * c3[j]))
    for t in range(n_times):
        x[t] -= mean[t]


@kernel
def _count_crossings(x: FloatArray) -> int:
    """Count changes of sign, and each run of zeros once."""
    count = int(x[0] == 0)
    after = x[1:]
    for t in range(len(after)):
        count += (x[t] * after[t] < 0) | ((after[t] == 0) & (x[t] != 0))
    return count


@kernel
def _is_small(mean: FloatArray, mode: FloatArray) -> bool:
    """Tell whether subtracting ``mean`` to get ``mode`` was a small step."""
    removed = before = 0.0
    for t in range(len(mode)):
        removed += mean[t] ** 2
        before += (mode[t] + mean[t]) ** 2
    return removed < _ENERGY_RATIO * before
