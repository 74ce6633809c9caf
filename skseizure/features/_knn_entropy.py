"""Nearest-neighbour entropy as a measure."""

from .._base import ChannelFeatures, estimator, integer, options
from .._checks import FloatArray, check_length
from ..measures import knn_entropy


@estimator
class KNNEntropy(ChannelFeatures):
    """Differential entropy of each channel's amplitudes, from nearest neighbours, in nats.

    Equal samples would give ``log(0)``. They are spread out by the rule ``ties="spread"`` of
    :func:`~skseizure.measures.knn_entropy`, so integer data and flat channels give finite values.

    Parameters
    ----------
    k : int, default=4
        Number of neighbours.
    distance : {"kth", "sum"}, default="kth"
        Use the log distance to the k-th neighbour, or the sum of those to all k.
    {shared_parameters}

    References
    ----------
    A. Kraskov, H. Stoegbauer and P. Grassberger, "Estimating mutual information", Physical Review
    E 69, 2004.

    Examples
    --------
    >>> import numpy as np
    >>> from skseizure.features import KNNEntropy
    >>> X = np.random.default_rng(0).normal(size=(1, 20000))
    >>> KNNEntropy().fit_transform(X).round(1)  # log(2 pi e) / 2
    array([[1.4]])
    """

    k: int = 4
    distance: str = "kth"

    _parameter_constraints = {"k": [integer()], "distance": [options("kth", "sum")]}

    def _names(self, n_times: int) -> list[str]:
        check_length(n_times, self.k + 1, f"kNN entropy with k={self.k}")
        return ["knnen"]

    def _measure(self, signals: FloatArray) -> FloatArray:
        return knn_entropy(signals, self.k, self.distance, ties="spread")
