"""Entropies of the amplitude histogram, as measures."""

from typing import ClassVar

from .._base import ChannelFeatures, estimator, number, options
from .._checks import FloatArray
from ..measures import renyi_entropy, shannon_entropy, sigmoid_entropy, tsallis_entropy


class _HistogramEntropy(ChannelFeatures):
    _label: ClassVar[str]
    _parameter_constraints = {"bin_width": [number(strict=True)]}

    def _needs_microvolts(self) -> bool:
        return True

    def _names(self, n_times: int) -> list[str]:
        return [self._label]


@estimator
class ShannonEntropy(_HistogramEntropy):
    """Shannon's entropy of each channel's amplitude histogram, in bits.

    Parameters
    ----------
    bin_width : float, default=0.05
        Width of a bin in microvolts.
    {shared_parameters}

    See Also
    --------
    skseizure.measures.shannon_entropy : The definition and reference.

    Examples
    --------
    >>> from skseizure.features import ShannonEntropy
    >>> ShannonEntropy(bin_width=1).fit_transform([[0, 1, 2, 3], [0, 0, 5, 5]]).ravel()
    array([2., 1.])
    """

    bin_width: float = 0.05

    _label = "shannon"

    def _measure(self, signals: FloatArray) -> FloatArray:
        return shannon_entropy(signals, self.bin_width)


@estimator
class RenyiEntropy(_HistogramEntropy):
    """Renyi's entropy of each channel's amplitude histogram, in bits.

    Parameters
    ----------
    alpha : float, default=2
        The index, at least 0; 1 gives Shannon's entropy.
    bin_width : float, default=0.05
        Width of a bin in microvolts.
    {shared_parameters}

    See Also
    --------
    skseizure.measures.renyi_entropy : The definition and reference.

    Examples
    --------
    >>> from skseizure.features import RenyiEntropy
    >>> RenyiEntropy(alpha=3).fit_transform([[0, 1, 2, 3], [0, 0, 5, 5]]).ravel()
    array([2., 1.])
    """

    alpha: float = 2
    bin_width: float = 0.05

    _label = "renyi"
    _parameter_constraints = {"alpha": [number()]}

    def _measure(self, signals: FloatArray) -> FloatArray:
        return renyi_entropy(signals, self.alpha, self.bin_width)


@estimator
class TsallisEntropy(_HistogramEntropy):
    """Tsallis' entropy of each channel's amplitude histogram.

    Parameters
    ----------
    alpha : float, default=2
        The index, at least 0; 1 gives Shannon's entropy in nats.
    bin_width : float, default=0.05
        Width of a bin in microvolts.
    {shared_parameters}

    See Also
    --------
    skseizure.measures.tsallis_entropy : The definition and reference.

    Examples
    --------
    >>> from skseizure.features import TsallisEntropy
    >>> TsallisEntropy(alpha=2).fit_transform([[0, 1, 2, 3], [0, 0, 5, 5]]).ravel()
    array([0.75, 0.5 ])
    """

    alpha: float = 2
    bin_width: float = 0.05

    _label = "tsallis"
    _parameter_constraints = {"alpha": [number()]}

    def _measure(self, signals: FloatArray) -> FloatArray:
        return tsallis_entropy(signals, self.alpha, self.bin_width)


@estimator
class SigmoidEntropy(_HistogramEntropy):
    """Sigmoid entropy of each channel's amplitude histogram, between 0 and 1.

    Parameters
    ----------
    bin_width : float, default=0.05
        Width of a bin in microvolts.
    bins : {"all", "occupied"}, default="all"
        Count every bin between minimum and maximum, or the occupied ones alone.
    {shared_parameters}

    See Also
    --------
    skseizure.measures.sigmoid_entropy : The definition and reference.

    Examples
    --------
    >>> from skseizure.features import SigmoidEntropy
    >>> SigmoidEntropy(bin_width=1).fit_transform([[0, 1, 0, 1], [0, 9, 0, 9]]).ravel().round(3)
    array([0.452, 0.098])
    """

    bin_width: float = 0.05
    bins: str = "all"

    _label = "sigmoid"
    _parameter_constraints = {"bins": [options("all", "occupied")]}

    def _measure(self, signals: FloatArray) -> FloatArray:
        return sigmoid_entropy(signals, self.bin_width, self.bins)
