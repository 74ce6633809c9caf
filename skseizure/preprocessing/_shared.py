"""What several denoisers need."""

import pywt

from .._checks import FloatArray, check_length


def centred(signals: FloatArray) -> FloatArray:
    """Subtract each signal's mean, so that a flat one becomes exactly zero."""
    deviations = signals - signals[..., :1]  # the mean of equal numbers can be off by rounding
    deviations -= deviations.mean(axis=-1, keepdims=True)
    return deviations


def check_wavelet_level(n_times: int, wavelet: str, level: int, n_extra: int = 0) -> None:
    """Refuse an unknown wavelet, or a level at which every coefficient would touch an edge."""
    if wavelet not in pywt.wavelist(kind="discrete"):
        raise ValueError(
            f"wavelet={wavelet!r} is not a discrete wavelet. Pass a name such as 'haar', 'db4' or "
            "'sym4'; pywt.wavelist(kind='discrete') lists them."
        )
    min_times = (pywt.Wavelet(wavelet).dec_len - 1) * 2 ** int(level) + n_extra
    check_length(n_times, min_times, f"level={level} with wavelet={wavelet!r}")
