"""Features of the maximal overlap wavelet transform's bands."""

from .._base import estimator, integer
from .._checks import FloatArray
from ..decompositions import modwt, modwt_mra
from ._subbands import SubbandFeatures


@estimator
class MODWTFeatures(SubbandFeatures):
    """Any measure of each band of the maximal overlap wavelet transform: D1 to DL, and AL.

    Parameters
    ----------
    wavelet : str, default="haar"
        A discrete wavelet of PyWavelets.
    level : int, default=7
        Levels L; the epochs need at least ``2**(level - 3)`` samples, as the filters wrap around.
    {shared_parameters}

    See Also
    --------
    skseizure.decompositions.modwt : The transform and its reference.

    Examples
    --------
    >>> import numpy as np
    >>> from skseizure.features import MODWTFeatures, RenyiEntropy
    >>> X = np.random.default_rng(0).normal(scale=30, size=(10, 2, 500))
    >>> step = MODWTFeatures(bands=["D5"], measure=RenyiEntropy(alpha=2), ch_names=["C3", "C4"])
    >>> step.fit(X).get_feature_names_out().tolist()
    ['C3_D5_renyi', 'C4_D5_renyi']
    """

    wavelet: str = "haar"
    level: int = 7

    _parameter_constraints = {"wavelet": [str], "level": [integer()]}

    def _decompose(self, signals: FloatArray, reconstruct: bool) -> dict[str, FloatArray]:
        return (modwt_mra if reconstruct else modwt)(signals, self.wavelet, self.level)
