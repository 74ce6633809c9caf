"""Exact counts of matching templates.

Sorted by their first sample, the templates that can match a given one lie in a window around it.
The other samples are replaced by their ranks and the tolerance by a range of ranks, which is exact
and lets one vector comparison of small integers test 64 templates.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numpy.typing import NDArray

from .._checks import FloatArray
from .._jit import intrinsic, kernel

_GROUP = 4
_FLOAT_LANES = 16
_LANES = 64
_ALL_LANES = np.uint64(2**_LANES - 1)
# Unsigned indices spare numba its test for negative ones.
_index = np.uintp


def _broadcast(builder: Any, value: Any, lanes: int) -> Any:
    vector = ir.Constant(ir.VectorType(value.type, lanes), None)
    first = builder.insert_element(vector, value, ir.IntType(32)(0))
    zeros = ir.Constant(ir.VectorType(ir.IntType(32), lanes), None)
    return builder.shuffle_vector(first, vector, zeros)


def _operands(context: Any, builder: Any, signature: Any, args: Any, lanes: int) -> list[Any]:
    """Turn the arguments (array, start, scalar, scalar) into three vectors.

    They are generic: LLVM lowers them to whatever instructions the processor has.
    """
    array, start, *scalars = args
    data = context.make_array(signature.args[0])(context, builder, array).data
    vector = ir.VectorType(scalars[0].type, lanes)
    address = builder.bitcast(builder.gep(data, [start]), vector.as_pointer())
    return [builder.load(address, align=1), *(_broadcast(builder, s, lanes) for s in scalars)]


@intrinsic
def _in_range(_: Any, ranks: Any, start: Any, low: Any, width: Any) -> Any:
    """Set bit i where ``low <= ranks[start + i] < low + width``, for i below ``_LANES``."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        ranks, low, width = _operands(context, builder, signature, args, _LANES)
        # Ranks below the range wrap around, so one unsigned comparison tests both ends.
        inside = builder.icmp_unsigned("<", builder.sub(ranks, low), width)
        return builder.bitcast(inside, ir.IntType(_LANES))

    return types.uint64(ranks, types.intp, ranks.dtype, ranks.dtype), generate


@intrinsic
def _in_reach(_: Any, values: Any, start: Any, value: Any, tolerance: Any) -> Any:
    """Set bit i where ``values[start + i] - value <= tolerance``, for i below ``_FLOAT_LANES``."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        values, value, tolerance = _operands(context, builder, signature, args, _FLOAT_LANES)
        inside = builder.fcmp_ordered("<=", builder.fsub(values, value), tolerance)
        return builder.zext(builder.bitcast(inside, ir.IntType(_FLOAT_LANES)), ir.IntType(64))

    return types.uint64(values, types.intp, types.float64, types.float64), generate


@intrinsic
def _count_bits(_: Any, bits: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.ctpop(args[0])

    return types.int64(types.uint64), generate


@kernel
def _rank_ranges(ordered: FloatArray, tolerance: float, low: NDArray, width: NDArray) -> None:
    """For each rank, find the range of ranks whose values are within the tolerance of its own."""
    n = len(ordered) - _FLOAT_LANES
    base = 0
    # Ranks in a group search from the same base, so that none waits for the one before it.
    for rank in range(n):
        while True:
            found = _count_bits(_in_reach(ordered, base, ordered[_index(rank)], tolerance))
            if found < _FLOAT_LANES:
                break
            base += _FLOAT_LANES
        stop = base + found
        width[_index(rank)] = stop
        if rank % _GROUP == 0:
            base = stop
    # Matching is symmetric: a range starts after the ranks whose own ranges end before it.
    for rank in range(n + 1):
        low[rank] = 0
    for rank in range(n):
        low[width[rank]] = rank + 1
    start = 0
    for rank in range(n):
        start = max(start, int(low[rank]))
        low[rank] = start
        width[rank] -= start
    width[n] = 0  # the rank of a point beyond the signal's end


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

    The signals must be finite. ``orders`` sorts each, and templates are reported in that order.
    With ``later_only`` a pair is counted once; otherwise for both templates, and each matches
    itself. A template that runs off the end has no match at m + 1. The type of ``counts`` is that
    of the ranks, and must hold n_times.
    """
    n = signals.shape[1]
    stride = n_templates + _LANES  # a comparison may read past the last template
    ordered = np.empty(n + _FLOAT_LANES, np.float64)
    ranks = np.empty(n + delay, counts.dtype)
    low = np.empty(n + 1, counts.dtype)
    width = np.empty(n + 1, counts.dtype)
    templates_below = np.empty(n + 1, counts.dtype)  # how many start with a lower rank
    starts = np.empty(n + 1, counts.dtype)  # the time of each template, in sorted order
    points = np.empty((m + 1) * stride, counts.dtype)  # their ranks, one row a point
    for i in range(n, len(ordered)):
        ordered[i] = np.nan  # within no tolerance
    for i in range(n, n + delay):
        ranks[i] = n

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
            while True:
                bits = _in_range(points, last + start, last_low, last_width)
                if m > 2:  # keeps the loop's set-up off the usual path
                    for point in range(1, m - 1):
                        rank = points[_index(point * stride + i)]
                        bits &= _in_range(points, point * stride + start, low[rank], width[rank])
                extended = _in_range(points, extra + start, extra_low, extra_width)
                if stop - start < _LANES:
                    break
                short += _count_bits(bits)
                long += _count_bits(bits & extended)
                start += _LANES
            bits &= np.uint64((1 << (stop - start)) - 1)
            counts[row, 0, i] = short + _count_bits(bits)
            counts[row, 1, i] = long + _count_bits(bits & extended)
