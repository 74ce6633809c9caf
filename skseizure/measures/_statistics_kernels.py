"""Moments in one pass, without NumPy's temporary arrays."""

import numpy as np

from .._checks import FloatArray
from .._jit import summing_kernel


@summing_kernel
def moments(signals: FloatArray, centres: FloatArray) -> FloatArray:
    """Return the means of |d|, d**2, d**3 and d**4, shape (4, n), for d = signal - centre."""
    n_signals, n_times = signals.shape
    result = np.empty((4, n_signals))
    for row in range(n_signals):
        signal, centre = signals[row], centres[row]
        first = second = third = fourth = 0.0
        for i in range(n_times):
            d = signal[i] - centre
            square = d * d
            first += abs(d)
            second += square
            third += square * d
            fourth += square * square
        result[0, row] = first / n_times
        result[1, row] = second / n_times
        result[2, row] = third / n_times
        result[3, row] = fourth / n_times
    return result
