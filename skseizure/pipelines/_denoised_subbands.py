"""Ben Slimen et al. 2020."""

from collections.abc import Sequence
from typing import Any

from imblearn.pipeline import Pipeline
from sklearn.svm import SVC

from .._checks import check_option
from ..features import DTCWTFeatures, DWTFeatures, EMDFeatures
from ..preprocessing import MSPCADenoiser, SavitzkyGolayDenoiser
from ._assemble import assemble, choose, documented


@documented
def make_denoised_subbands(
    sfreq: float | None = None,
    *,
    denoise: str | None = "mspca",
    decomposition: str = "dtcwt",
    measure: Any = ("mean", "rms", "std"),
    sampler: Any = None,
    classifier: Any = None,
    ch_names: Sequence[str] | None = None,
    n_jobs: int | None = None,
) -> Pipeline:
    """Make the denoised sub-band method: mean, RMS and SD of three levels, and a linear SVM.

    Parameters
    ----------
    sfreq : float, default=None
        Not needed here; all pipelines accept it.
    denoise : {"mspca", "savgol", None}, default="mspca"
        Multiscale PCA within each epoch, a Savitzky-Golay filter, or nothing.
    decomposition : {"dtcwt", "dwt", "emd"}, default="dtcwt"
        These give 24, 12 and 9 features a channel.
    measure : measure, default=("mean", "rms", "std")
        The paper also scores each statistic alone, and does best with ``"std"``.
    {shared_parameters}

    References
    ----------
    I. Ben Slimen, L. Boubchir, Z. Mbarki and H. Seddik, "EEG epileptic seizure detection and
    classification based on dual-tree complex wavelet transform and machine learning algorithms",
    Journal of Biomedical Research 34(3), 2020.

    Examples
    --------
    >>> import numpy as np
    >>> from skseizure.pipelines import make_denoised_subbands
    >>> X = np.random.default_rng(0).normal(size=(4, 2, 2048))
    >>> make_denoised_subbands(denoise="savgol", decomposition="dwt")[:2].fit_transform(X).shape
    (4, 24)
    """
    denoisers = {"mspca": MSPCADenoiser(level=5), "savgol": SavitzkyGolayDenoiser(17, 2)}
    extractors = {"dtcwt": DTCWTFeatures(3), "dwt": DWTFeatures("db4", 3), "emd": EMDFeatures(3)}
    check_option("decomposition", decomposition, tuple(extractors))
    features = extractors[decomposition]
    return assemble(
        sfreq,
        denoise=choose("denoise", denoise, denoisers),
        features=features.set_params(measure=measure, ch_names=ch_names),
        sampler=sampler,
        classifier=SVC(kernel="linear") if classifier is None else classifier,
        n_jobs=n_jobs,
    )
