"""An RBF SVM with C = 1, for cross-validating hundreds of small subsets of columns.

The method is LIBSVM's (Fan, Chen and Lin, JMLR 6, 2005), one class against one. The folds share a
kernel matrix, and every loop runs over all its rows, masking the others out: such loops vectorise,
and leave the decision values of the held-out rows as a by-product.
"""

import numpy as np
from numpy.typing import NDArray

from .._checks import FloatArray
from .._jit import kernel

Singles = NDArray[np.float32]

_TOLERANCE = 1e-3
_MAX_STEPS_PER_ROW = 1000
_MASK = np.float32(1e15)
_FLATTEST = np.float32(1e-7)
_LOWEST_EXPONENT = np.float32(-40)  # subnormal numbers would be slow
_INDEX_BITS = 2**32 - 1


@kernel
def add_distances(column: FloatArray, squares: Singles, out: Singles) -> None:
    """Add one column's squared differences between each two rows to those of other columns."""
    for i in range(len(column)):
        value = column[i]
        for j in range(len(column)):
            out[i, j] = squares[i, j] + np.float32((column[j] - value) ** 2)


@kernel
def to_exponents(squares: Singles, n_columns: int) -> None:
    """Turn squared distances into the kernel's exponents, in place."""
    scale, flat = np.float32(-1 / n_columns), squares.reshape(-1)
    for index in range(len(flat)):
        flat[index] = max(scale * flat[index], _LOWEST_EXPONENT)


@kernel
def vote(gram: Singles, codes: NDArray[np.intp], train: NDArray[np.intp]) -> FloatArray:
    """Fit on the rows ``train``; return every row's votes, (n_rows, n_classes)."""
    n_classes = codes.max() + 1
    votes = np.zeros((len(codes), n_classes))
    for first in range(n_classes):
        for second in range(first + 1, n_classes):
            signs = np.zeros(len(codes))
            for row in train:
                signs[row] = int(codes[row] == first) - int(codes[row] == second)
            if signs.min() < 0 < signs.max():
                decision = _decide(gram, signs)
                for row in range(len(codes)):
                    votes[row, first if decision[row] > 0 else second] += 1
    return votes


@kernel
def _ranked(value: float, index: int) -> int:
    """Pack a number and its index into an integer that sorts alike, so that argmax vectorises."""
    bits = np.int64(np.float32(value).view(np.int32))
    return ((bits ^ ((bits >> 31) & 0x7FFFFFFF)) << 32) | index  # type: ignore[return-value]


@kernel
def _decide(gram: Singles, signs: FloatArray) -> FloatArray:
    """Solve the dual by sequential minimal optimisation; sign 0 leaves a row out of training."""
    n_rows = len(signs)
    weights = np.zeros(n_rows)  # between 0 and the row's sign
    slope = np.empty(n_rows, np.float32)  # of the objective: sign minus output
    at_top, at_bottom = np.empty(n_rows, np.float32), np.empty(n_rows, np.float32)
    for t in range(n_rows):
        slope[t], at_top[t], at_bottom[t] = (
            signs[t],
            _MASK * (signs[t] <= 0),
            _MASK * (signs[t] >= 0),
        )
    i = j = 0
    change = highest = lowest = np.float32(0)
    for _ in range(_MAX_STEPS_PER_ROW * n_rows):
        near_i, near_j = gram[i], gram[j]
        steepest = flattest = best = -(2**63) + 1
        for t in range(n_rows):
            slope[t] -= change * (near_i[t] - near_j[t])
            steepest = max(steepest, _ranked(slope[t] - at_top[t], t))
            flattest = max(flattest, _ranked(-slope[t] - at_bottom[t], t))
        i, j = steepest & _INDEX_BITS, flattest & _INDEX_BITS
        highest, lowest = slope[i] - at_top[i], slope[j] + at_bottom[j]
        if highest - lowest < _TOLERANCE:
            break
        near_i = gram[i]
        for t in range(n_rows):
            gap = highest - slope[t] - at_bottom[t]
            gain = gap * abs(gap) / max(np.float32(1) - near_i[t], _FLATTEST)
            best = max(best, _ranked(gain, t))
        j = best & _INDEX_BITS
        step = (highest - slope[j]) / (2 * max(1.0 - near_i[j], _FLATTEST))
        step = min(step, max(signs[i], 0.0) - weights[i], weights[j] - min(signs[j], 0.0))
        weights[i] += step
        weights[j] -= step
        change = np.float32(step)
        for t in (i, j):
            at_top[t] = _MASK * (weights[t] > max(signs[t], 0.0) - 1e-12)
            at_bottom[t] = _MASK * (weights[t] < min(signs[t], 0.0) + 1e-12)
    total, n_free = 0.0, 0
    for t in range(n_rows):
        if at_top[t] + at_bottom[t] == 0:
            total += slope[t]
            n_free += 1
    intercept = total / n_free if n_free else (highest + lowest) / 2
    for t in range(n_rows):
        weights[t] = signs[t] - slope[t] + intercept
    return weights
