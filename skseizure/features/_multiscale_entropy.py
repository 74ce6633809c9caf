"""Sample entropy over several time scales, as measures."""

from collections.abc import Sequence

import numpy as np

from .._base import ChannelFeatures, estimator, integer, number, options
from .._checks import FloatArray, check_integer, check_length
from ..measures import modified_multiscale_entropy, multiscale_entropy
from ._template_entropy import bound_undefined


@estimator
class _OverScales(ChannelFeatures):
    scales: int | Sequence[int] = 5
    m: int = 2
    r: float = 0.15

    _parameter_constraints = {
        "scales": [integer(), "array-like"],
        "m": [integer()],
        "r": [number()],
    }

    def _scales(self) -> list[int]:
        if isinstance(self.scales, int):
            return list(range(1, self.scales + 1))
        return [check_integer("Each scale", scale) for scale in self.scales]

    def _largest_scale(self) -> int:
        return self.scales if isinstance(self.scales, int) else max(self._scales(), default=1)


@estimator
class MultiscaleEntropy(_OverScales):
    """Multiscale entropy of each channel: sample entropy of the means of blocks, in nats.

    An undefined value is replaced as in ``SampleEntropy``.

    Parameters
    ----------
    scales : int or list of int, default=5
        Block lengths in samples; a number n stands for 1 to n.
    m : int, default=2
        Length of a template.
    r : float, default=0.15
        Tolerance at every scale, as a share of the original channel's standard deviation.
    {shared_parameters}

    References
    ----------
    M. Costa, A. L. Goldberger and C.-K. Peng, "Multiscale entropy analysis of complex physiologic
    time series", Physical Review Letters 89(6), 2002.

    Examples
    --------
    >>> import numpy as np
    >>> from skseizure.features import MultiscaleEntropy
    >>> X = np.random.default_rng(0).normal(size=(10, 1024))
    >>> MultiscaleEntropy(scales=[1, 4]).fit(X).get_feature_names_out().tolist()
    ['ch0_mse1', 'ch0_mse4']
    """

    def _names(self, n_times: int) -> list[str]:
        scale = self._largest_scale()
        needed_for = f"multiscale entropy at scale {scale} with m={self.m}"
        check_length(n_times, scale * (self.m + 2), needed_for)
        return [f"mse{scale}" for scale in self._scales()]

    def _measure(self, signals: FloatArray) -> FloatArray:
        n_templates = signals.shape[-1] // np.array(self._scales()) - self.m
        return bound_undefined(
            multiscale_entropy(signals, self.scales, self.m, self.r), n_templates
        )


@estimator
class MMSETransformer(_OverScales):
    """Modified multiscale entropy of each channel: sample entropy of moving averages, in nats.

    Averaging without decimation keeps the series long, so it suits short signals such as wavelet
    coefficients. An undefined value is replaced as in ``SampleEntropy``.

    Parameters
    ----------
    scales : int or list of int, default=5
        Lengths of the moving average in samples; a number n stands for 1 to n.
    m : int, default=2
        Length of a template.
    r : float, default=0.15
        Tolerance at every scale, as a share of the original channel's standard deviation.
    delay : "scale" or int, default="scale"
        Samples between the points of a template. Wu et al. use the scale. Jiang et al. (2019) name
        no delay, which can be read as 1.
    min_times : int, default=None
        As the measure of a sub-band extractor, leave out the bands shorter than this.
    {shared_parameters}

    References
    ----------
    S.-D. Wu, C.-W. Wu, K.-Y. Lee and S.-G. Lin, "Modified multiscale entropy for short-term time
    series analysis", Physica A 392(23), 2013.

    Examples
    --------
    >>> import numpy as np
    >>> from skseizure.features import MMSETransformer
    >>> X = np.random.default_rng(0).normal(size=(10, 2, 512))
    >>> MMSETransformer(scales=3).fit_transform(X).shape
    (10, 6)
    """

    delay: str | int = "scale"
    min_times: int | None = None

    _parameter_constraints = {
        "delay": [options("scale"), integer()],
        "min_times": [integer(), None],
    }

    def _lost_samples(self, scale: int) -> int:
        return scale - 1 + self.m * (scale if isinstance(self.delay, str) else self.delay)

    def _names(self, n_times: int) -> list[str]:
        if n_times < (self.min_times or 0):
            return []
        scale = self._largest_scale()
        needed_for = f"modified multiscale entropy at scale {scale} with m={self.m}"
        check_length(n_times, self._lost_samples(scale) + 2, needed_for)
        return [f"mmse{scale}" for scale in self._scales()]

    def _measure(self, signals: FloatArray) -> FloatArray:
        values = modified_multiscale_entropy(signals, self.scales, self.m, self.r, delay=self.delay)
        n_templates = [signals.shape[-1] - self._lost_samples(scale) for scale in self._scales()]
        return bound_undefined(values, n_templates)
