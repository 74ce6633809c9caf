"""Sample and approximate entropy as measures."""

import numpy as np
from numpy.typing import ArrayLike

from .._base import ChannelFeatures, estimator, integer, number
from .._checks import FloatArray, check_length
from ..measures import approximate_entropy, sample_entropy


def bound_undefined(entropies: FloatArray, n_templates: ArrayLike) -> FloatArray:
    """Where no templates match, give the largest value there is: one match among all pairs."""
    n = np.asarray(n_templates, dtype=np.float64)
    return np.where(np.isfinite(entropies), entropies, np.log(n * (n - 1) / 2))


@estimator
class SampleEntropy(ChannelFeatures):
    """Sample entropy of each channel, in nats.

    Where no two templates match it is undefined. The feature is then the largest value that N
    templates can give, ``log(N (N - 1) / 2)``. A flat channel gives 0.

    Parameters
    ----------
    m : int, default=2
        Length of a template.
    r : float, default=0.2
        Tolerance, as a share of the channel's standard deviation.
    delay : int, default=1
        Samples between the points of a template.
    tolerance : float, default=None
        Tolerance in microvolts; it replaces ``r``.
    {shared_parameters}

    References
    ----------
    J. S. Richman and J. R. Moorman, "Physiological time-series analysis using approximate entropy
    and sample entropy", American Journal of Physiology 278(6), 2000.

    Examples
    --------
    >>> import numpy as np
    >>> from skseizure.features import SampleEntropy
    >>> X = np.random.default_rng(0).normal(size=(10, 3, 512))
    >>> SampleEntropy(r=0.25).fit_transform(X).shape
    (10, 3)
    """

    m: int = 2
    r: float = 0.2
    delay: int = 1
    tolerance: float | None = None

    _parameter_constraints = {
        "m": [integer()],
        "r": [number()],
        "delay": [integer()],
        "tolerance": [number(), None],
    }

    def _needs_microvolts(self) -> bool:
        return self.tolerance is not None

    def _names(self, n_times: int) -> list[str]:
        needed_for = f"sample entropy with m={self.m} and delay={self.delay}"
        check_length(n_times, self.m * self.delay + 2, needed_for)
        return ["sampen"]

    def _measure(self, signals: FloatArray) -> FloatArray:
        entropies = sample_entropy(signals, self.m, self.r, self.delay, self.tolerance)
        return bound_undefined(entropies, signals.shape[-1] - self.m * self.delay)


@estimator
class ApproximateEntropy(ChannelFeatures):
    """Approximate entropy of each channel, in nats. It is always finite, and 0 if flat.

    Parameters
    ----------
    m : int, default=2
        Length of a template.
    r : float, default=0.2
        Tolerance, as a share of the channel's standard deviation.
    {shared_parameters}

    References
    ----------
    S. M. Pincus, "Approximate entropy as a measure of system complexity", Proceedings of the
    National Academy of Sciences 88(6), 1991.

    Examples
    --------
    >>> import numpy as np
    >>> from skseizure.features import ApproximateEntropy
    >>> noise = np.random.default_rng(0).normal(size=512)
    >>> ApproximateEntropy().fit_transform([noise, np.sin(np.arange(512) / 8)]).argmax().item()
    0
    """

    m: int = 2
    r: float = 0.2

    _parameter_constraints = {"m": [integer()], "r": [number()]}

    def _names(self, n_times: int) -> list[str]:
        check_length(n_times, self.m + 1, f"approximate entropy with m={self.m}")
        return ["apen"]

    def _measure(self, signals: FloatArray) -> FloatArray:
        return approximate_entropy(signals, self.m, self.r)
