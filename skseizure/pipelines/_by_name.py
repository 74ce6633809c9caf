"""The pipelines by the names that the command line uses."""

from collections.abc import Callable
from typing import Any

from imblearn.pipeline import Pipeline

from .._checks import check_option
from ._cross_patient import make_cross_patient
from ._denoised_subbands import make_denoised_subbands
from ._modwt_entropy import make_modwt_entropy
from ._multidomain import make_multidomain
from ._rr_dtdwt import make_rr_dtdwt
from ._tqwt_qen import make_tqwt_qen

_MAKERS: dict[str, Callable[..., Pipeline]] = {
    "rr-dtdwt": make_rr_dtdwt,
    "tqwt-qen": make_tqwt_qen,
    "modwt-entropy": make_modwt_entropy,
    "multidomain": make_multidomain,
    "denoised-subbands": make_denoised_subbands,
    "cross-patient": make_cross_patient,
}
PIPELINE_NAMES = tuple(_MAKERS)


def make_pipeline_by_name(name: str, sfreq: float | None, **options: Any) -> Pipeline:
    """Make one of the pipelines in ``PIPELINE_NAMES``.

    Parameters
    ----------
    name : str
        ``"rr-dtdwt"``, ``"tqwt-qen"``, ``"modwt-entropy"``, ``"multidomain"``,
        ``"denoised-subbands"`` or ``"cross-patient"``; underscores may stand for the hyphens.
    sfreq : float or None
        Sampling rate in Hz.
    **options
        Passed to the pipeline's ``make_`` function.

    Returns
    -------
    imblearn.pipeline.Pipeline
        The unfitted pipeline.

    Examples
    --------
    >>> from skseizure.pipelines import make_pipeline_by_name
    >>> make_pipeline_by_name("tqwt-qen", sfreq=256, J=8)["features"]
    QEnTransformer(distance='sum')
    """
    name = str(name).lower().replace("_", "-")
    check_option("The pipeline", name, PIPELINE_NAMES)
    return _MAKERS[name](sfreq, **options)
