"""Exact counts of matching templates.

Sorted by their first sample, the templates that can match a given one lie in a window around it.
The other samples are replaced by their ranks and the tolerance by a range of ranks, which is exact
and lets one vector comparison of small integers test 64 templates.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from .._checks import FloatArray
from .._jit import kernel

_LANES = 64
_ALL_LANES = np.uint64(2**_LANES - 1)
# Unsigned indices spare numba its test for negative ones.
_index = np.uintp


def _broadcast(builder: Any, value: Any, lanes: int) -> Any:
    vector = ir.Constant(ir.VectorType(value.type, lanes), None)
    first = builder.insert_element(vector, value, ir.IntType(32)(0))
    zeros = ir.Constant(ir.VectorType(ir.IntType(32), lanes), None)
    return builder.shuffle_vector(first, vector, zeros)


@intrinsic
def _in_range(_: Any, ranks: Any, start: Any, low: Any, width: Any) -> Any:
    """Set bit i where ``low <= ranks.flat[start + i] < low + width``, for 64 values of i.

    LLVM lowers these generic vectors to whatever instructions the processor has.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, args[0]).data
        vector = ir.VectorType(args[2].type, _LANES)
        address = builder.bitcast(builder.gep(data, [args[1]]), vector.as_pointer())
        # Ranks below the range wrap around, so one unsigned comparison tests both ends.
        above = builder.sub(builder.load(address, align=1), _broadcast(builder, args[2], _LANES))
        inside = builder.icmp_unsigned("<", above, _broadcast(builder, args[3], _LANES))
        return builder.bitcast(inside, ir.IntType(_LANES))

    return types.uint64(ranks, types.intp, ranks.dtype, ranks.dtype), generate


@intrinsic
def _count_bits(_: Any, bits: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.ctpop(args[0])

    return types.int64(types.uint64), generate


@kernel
def _rank_ranges(ordered: FloatArray, tolerance: float, low: NDArray, width: NDArray) -> None:
    """For each rank, find the range of ranks whose values are within the tolerance of its own."""
    n = len(ordered)
    first = stop = 0
    for rank in range(n):
        value = ordered[rank]
        while value - ordered[_index(first)] > tolerance:
            first += 1
        while stop < n and ordered[_index(stop)] - value <= tolerance:
            stop += 1
        low[rank] = first
        width[rank] = stop - first


@kernel
def count_matches(
    signals: FloatArray,
    orders: NDArray[np.intp],
    tolerances: FloatArray,
    m: int,
    delay: int,
    n_templates: int,
    later_only: bool,
    counts: NDArray[np.unsignedinteger],
) -> None:
    """Fill ``counts`` (n_signals, 2, n_templates) with each template's matches at m and m + 1.

    ``orders`` sorts each signal, and templates are reported in that order. With ``later_only`` a
    pair is counted once; otherwise for both templates, and each matches itself. A template that
    runs off the end has no match at m + 1. The type of ``counts`` must hold n_times.
    """
    n = signals.shape[1]
    stride = n_templates + _LANES  # a comparison may read past the last template
    ordered = np.empty(n, np.float64)
    ranks = np.empty(n + delay, counts.dtype)
    low = np.empty(n + 1, counts.dtype)
    width = np.empty(n + 1, counts.dtype)
    templates_below = np.empty(n + 1, counts.dtype)
    starts = np.empty(n + 1, counts.dtype)
    points = np.empty((m + 1) * stride, counts.dtype)
    for i in range(n, n + delay):
        ranks[i] = n
    low[n] = width[n] = 0

    for row in range(len(signals)):
        kept = 0
        for rank in range(n):
            time = orders[row, rank]
            ordered[rank] = signals[row, _index(time)]
            ranks[_index(time)] = rank
            templates_below[rank] = kept
            starts[_index(kept)] = time
            kept += time < n_templates
        templates_below[n] = kept
        _rank_ranges(ordered, tolerances[row], low, width)
        for point in range(m + 1):
            for i in range(n_templates):
                points[_index(point * stride + i)] = ranks[_index(starts[i] + point * delay)]

        last, extra = (m - 1) * stride, m * stride
        for i in range(n_templates):
            rank = points[i]
            start = i + 1 if later_only else np.intp(templates_below[low[rank]])
            stop = np.intp(templates_below[low[rank] + width[rank]])
            rank = points[_index(last + i)]
            last_low, last_width = low[rank], width[rank]
            rank = points[_index(extra + i)]
            extra_low, extra_width = low[rank], width[rank]
            short = long = 0
            while start < stop:
                bits = _ALL_LANES >> np.uint64(max(start + _LANES - stop, 0))
                bits &= _in_range(points, last + start, last_low, last_width)
                for point in range(1, m - 1):
                    rank = points[_index(point * stride + i)]
                    bits &= _in_range(points, point * stride + start, low[rank], width[rank])
                short += _count_bits(bits)
                long += _count_bits(bits & _in_range(points, extra + start, extra_low, extra_width))
                start += _LANES
            counts[row, 0, i] = short
            counts[row, 1, i] = long
