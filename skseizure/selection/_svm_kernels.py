"""A cross-validated RBF SVM with C = 1, for scoring hundreds of small subsets of columns.

The folds share one kernel matrix, and the solver's gradient already holds the decision values of
the held-out rows. The method is LIBSVM's: Fan, Chen and Lin, JMLR 6, 2005, one against one.
"""

import numpy as np
from numpy.typing import NDArray

from skseizure._checks import FloatArray
from skseizure._jit import kernel

_TOLERANCE = 1e-3
_MAX_STEPS_PER_ROW = 1000


@kernel
def fill_exponents(columns: FloatArray, out: NDArray[np.float32]) -> None:
    """Write minus the mean squared difference between each two rows; columns is (k, n_rows)."""
    n_columns, n_rows = columns.shape
    total = np.empty(n_rows)
    scale = -1 / n_columns
    for i in range(n_rows):
        total[:] = 0
        for c in range(n_columns):
            value = columns[c, i]
            for j in range(n_rows):
                total[j] += (columns[c, j] - value) ** 2
        for j in range(n_rows):
            out[i, j] = max(scale * total[j], -60.0)  # subnormal numbers would be slow


@kernel
def vote(gram: NDArray[np.float32], codes: NDArray[np.intp], train: NDArray[np.intp]) -> NDArray:
    """Fit on the rows ``train``, and return every row's votes, (n_rows, n_classes)."""
    n_classes = codes.max() + 1
    votes = np.zeros((len(codes), n_classes))
    members = np.empty(len(train), np.uint32)  # unsigned indices need no test for wrapping
    signs = np.empty(len(train))
    for first in range(n_classes):
        for second in range(first + 1, n_classes):
            count = n_first = 0
            for row in train:
                if codes[row] == first or codes[row] == second:
                    members[count] = row
                    signs[count] = 1 if codes[row] == first else -1
                    n_first += codes[row] == first
                    count += 1
            if 0 < n_first < count:
                decision = _decide(gram, members[:count], signs[:count])
                for row in range(len(codes)):
                    votes[row, first if decision[row] > 0 else second] += 1
    return votes


@kernel
def _decide(gram: NDArray[np.float32], rows: NDArray[np.uint32], signs: FloatArray) -> FloatArray:
    """Solve the dual by sequential minimal optimisation; return all rows' decision values."""
    output = np.zeros(len(gram))  # without the intercept
    weights = np.zeros(len(rows))  # signed: in [0, 1] or [-1, 0]
    # A row's slope is sign - output. These hold its sign if the weight can rise (or fall), and
    # otherwise an infinity that keeps it from being chosen.
    rising, falling = np.empty(len(rows)), np.empty(len(rows))
    for t in range(len(rows)):
        rising[t], falling[t] = (1.0, np.inf) if signs[t] > 0 else (-np.inf, -1.0)
    highest = lowest = 0.0
    for _ in range(_MAX_STEPS_PER_ROW * len(rows)):
        highest, lowest, best, step, i, j = -np.inf, np.inf, 0.0, 0.0, 0, 0
        for t in range(len(rows)):
            if rising[t] - output[rows[t]] >= highest:
                highest, i = rising[t] - output[rows[t]], t
        near_i = gram[rows[i]]
        for t in range(len(rows)):
            slope = falling[t] - output[rows[t]]
            lowest = min(lowest, slope)
            gap, curvature = highest - slope, max(2.0 - 2.0 * near_i[rows[t]], 1e-12)
            if gap * abs(gap) > best * curvature:
                best, step, j = gap * gap / curvature, gap / curvature, t
        if highest - lowest < _TOLERANCE:
            break
        step = min(step, max(signs[i], 0.0) - weights[i], weights[j] - min(signs[j], 0.0))
        weights[i] += step
        weights[j] -= step
        for t in (i, j):
            rising[t] = signs[t] if weights[t] < max(signs[t], 0.0) - 1e-12 else -np.inf
            falling[t] = signs[t] if weights[t] > min(signs[t], 0.0) + 1e-12 else np.inf
        near_j = gram[rows[j]]
        for row in range(len(output)):
            output[row] += step * (near_i[row] - near_j[row])
    total, n_free = 0.0, 0
    for t in range(len(rows)):
        if rising[t] == falling[t]:
            total += signs[t] - output[rows[t]]
            n_free += 1
    intercept = total / n_free if n_free else (highest + lowest) / 2
    for row in range(len(output)):
        output[row] += intercept
    return output
