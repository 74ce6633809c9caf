"""Features of the discrete wavelet transform's bands."""

from .._base import estimator, integer
from .._checks import FloatArray
from ..decompositions import dwt, dwt_mra
from ._subbands import SubbandFeatures


@estimator
class DWTFeatures(SubbandFeatures):
    """Any measure of each band of the discrete wavelet transform: D1 to DL, and AL.

    Parameters
    ----------
    wavelet : str, default="db4"
        A discrete wavelet of PyWavelets.
    level : int, default=4
        Levels L; the epochs need at least ``2**level`` samples.
    mode : str, default="symmetric"
        How PyWavelets extends the signal at its ends.
    {shared_parameters}

    See Also
    --------
    skseizure.decompositions.dwt : The transform and its reference.

    Examples
    --------
    >>> import numpy as np
    >>> from skseizure.features import DWTFeatures
    >>> X = np.random.default_rng(0).normal(size=(10, 512))
    >>> DWTFeatures(level=2, measure="rms").fit(X).get_feature_names_out().tolist()
    ['ch0_D1_rms', 'ch0_D2_rms', 'ch0_A2_rms']
    """

    wavelet: str = "db4"
    level: int = 4
    mode: str = "symmetric"

    _parameter_constraints = {"wavelet": [str], "level": [integer()], "mode": [str]}

    def _decompose(self, signals: FloatArray, reconstruct: bool) -> dict[str, FloatArray]:
        return (dwt_mra if reconstruct else dwt)(signals, self.wavelet, self.level, self.mode)
