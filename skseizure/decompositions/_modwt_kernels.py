"""Circular filtering for the MODWT."""

from .._checks import FloatArray
from .._jit import kernel


@kernel
def add_filtered(x: FloatArray, taps: FloatArray, lead: int, spacing: int, out: FloatArray) -> None:
    """Add ``sum(taps[k] * x[:, (t + lead - k * spacing) % n_times])`` to ``out[:, t]``."""
    n_times = x.shape[1]
    for row in range(len(x)):
        for k in range(len(taps)):
            shift = (lead - k * spacing) % n_times
            _add_scaled(x[row, shift:], taps[k], out[row, : n_times - shift])
            _add_scaled(x[row, :shift], taps[k], out[row, n_times - shift :])


@kernel
def _add_scaled(x: FloatArray, factor: float, out: FloatArray) -> None:
    for t in range(len(x)):
        out[t] += factor * x[t]
