"""Small steps that several measures share, each safe on a flat signal."""

import numpy as np
from scipy import fft

from .._checks import FloatArray


def centre(x: FloatArray) -> FloatArray:
    """Subtract the mean, so that a constant gives exact zeros and not rounding noise."""
    centred = x - x[..., :1]
    centred -= centred.mean(axis=-1, keepdims=True)
    return centred


def squared_spectrum(x: FloatArray, n_fft: int | None = None) -> FloatArray:
    """Return the squared magnitude of the one-sided Fourier transform."""
    parts = fft.rfft(x, n_fft).view(np.float64)
    parts *= parts
    return parts[..., ::2] + parts[..., 1::2]


def ratio(numerator: FloatArray, denominator: FloatArray) -> FloatArray:
    """Divide, giving 0 where the denominator is 0."""
    return numerator / np.where(denominator == 0, np.inf, denominator)


def shares(weights: FloatArray) -> FloatArray:
    """Scale the last axis to sum to one; all zeros stay zeros."""
    return ratio(weights, weights.sum(axis=-1, keepdims=True))


def entropy_of(weights: FloatArray) -> FloatArray:
    """Shannon entropy, in nats, of the shares along the last axis."""
    p = shares(weights)
    terms = np.maximum(p, np.finfo(np.float64).tiny)
    np.log(terms, out=terms)  # vectorised, unlike scipy.special.entr
    terms *= p
    return 0.0 - terms.sum(axis=-1)
