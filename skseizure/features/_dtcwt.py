"""Features of the dual-tree complex wavelet transform's bands."""

from .._base import estimator, integer
from .._checks import FloatArray
from ..decompositions import dtcwt, dtcwt_mra
from ._subbands import SubbandFeatures


@estimator
class DTCWTFeatures(SubbandFeatures):
    """Any measure of each band of both trees of the dual-tree transform: D1a, D1b, ..., ALa, ALb.

    Parameters
    ----------
    level : int, default=6
        Levels L.
    {shared_parameters}

    See Also
    --------
    skseizure.decompositions.dtcwt : The transform, its filters and its reference.

    Examples
    --------
    >>> import numpy as np
    >>> from skseizure.features import DTCWTFeatures
    >>> X = np.random.default_rng(0).normal(size=(10, 512))
    >>> DTCWTFeatures(level=3, measure=["mean", "rms", "std"]).fit_transform(X).shape
    (10, 24)
    """

    level: int = 6

    _parameter_constraints = {"level": [integer()]}

    def _decompose(self, signals: FloatArray, reconstruct: bool) -> dict[str, FloatArray]:
        return (dtcwt_mra if reconstruct else dtcwt)(signals, self.level)
