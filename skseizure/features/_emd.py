"""Features of the intrinsic mode functions."""

from .._base import estimator, integer, options
from .._checks import FloatArray
from ..decompositions import emd
from ._subbands import SubbandFeatures


@estimator
class EMDFeatures(SubbandFeatures):
    """Any measure of each intrinsic mode function: IMF1 to IMFn.

    A signal with fewer modes gets zeros for the rest, so the width is fixed. The residue is no
    mode; name ``"residue"`` in ``bands`` to have it. Modes have full length in any case, so
    ``reconstruct`` changes nothing.

    Parameters
    ----------
    n_imfs : int, default=8
        Number of modes.
    backend : {"compiled", "pyemd"}, default="compiled"
        Our sifter, or PyEMD's much slower one.
    {shared_parameters}

    See Also
    --------
    skseizure.decompositions.emd : The decomposition and its reference.

    Examples
    --------
    >>> import numpy as np
    >>> from skseizure.features import EMDFeatures
    >>> X = np.random.default_rng(0).normal(size=(10, 512))
    >>> EMDFeatures(n_imfs=2, measure=np.ptp).fit(X).get_feature_names_out().tolist()
    ['ch0_IMF1_ptp', 'ch0_IMF2_ptp']
    """

    n_imfs: int = 8
    backend: str = "compiled"

    _parameter_constraints = {"n_imfs": [integer()], "backend": [options("compiled", "pyemd")]}

    def _decompose(self, signals: FloatArray, reconstruct: bool) -> dict[str, FloatArray]:
        return emd(signals, self.n_imfs, self.backend)

    def _chosen_bands(self, available: list[str]) -> list[str]:
        if self.bands is None:
            return [name for name in available if name != "residue"]
        return super()._chosen_bands(available)
