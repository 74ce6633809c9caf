"""Our own pipeline, for patients and hospitals that were not in the training data."""

from collections.abc import Sequence
from typing import Any

from imblearn.pipeline import Pipeline
from sklearn.pipeline import FeatureUnion

from .._checks import check_number
from ..classifiers import CautiousClassifier
from ..features import (
    BandPower,
    ChannelPooling,
    Rhythmicity,
    SampleEntropy,
    Statistics,
    SustainedPower,
)
from ._assemble import assemble, documented

# Below either mains frequency, and above the slowing that follows a seizure or comes with sleep.
_FAST_BANDS = ((8, 13), (13, 20), (20, 30), (30, 45))
_ALL_BANDS = ((1, 4), (4, 8), *_FAST_BANDS)
_SHAPE = ("mobility", "complexity", "kurtosis")
_IS_CORE = (True,) * (len(_FAST_BANDS) + 2) + (False,) * (len(_ALL_BANDS) + len(_SHAPE) + 1)


@documented
def make_cross_patient(
    sfreq: float,
    *,
    sampler: Any = None,
    classifier: Any = None,
    ch_names: Sequence[str] | None = None,
    n_jobs: int | None = None,
) -> Pipeline:
    """Make the pipeline for new patients: few robust features, pooled, and a cautious classifier.

    Its core is how much power each channel sustains in four bands from 8 to 45 Hz, and how
    rhythmic it is up to 4 and up to 12 Hz. Band powers, Hjorth parameters, kurtosis and sample
    entropy count only where the training data shows a large gain from them. All are pooled over
    the channels, so a trained model accepts any number of them, in any order. Epochs must last
    0.5 s or more; it was designed on 4 s. The classifier knows the core by its columns' positions:
    if you change the measures, set ``classify__core`` too.

    Parameters
    ----------
    sfreq : float
        Sampling rate in Hz, above 60, and better above 90.
    {shared_parameters}

    Examples
    --------
    >>> from skseizure.datasets import make_seizure_eeg
    >>> from skseizure.pipelines import make_cross_patient
    >>> eeg = make_seizure_eeg()
    >>> model = make_cross_patient(eeg.sfreq).fit(eeg.data, eeg.target)
    >>> model.predict_proba(eeg.data[:5, :2]).shape  # with fewer channels
    (5, 2)
    """
    check_number("sfreq", sfreq, 60, strict=True)
    measure = FeatureUnion(
        [
            ("sustained", SustainedPower(sfreq, _FAST_BANDS, log=True)),
            ("rhythm", Rhythmicity(sfreq)),
            ("slow_rhythm", Rhythmicity(sfreq, 1, 4)),
            ("power", BandPower(sfreq, _ALL_BANDS, taper="hann", log=True)),
            ("shape", Statistics(_SHAPE)),
            ("entropy", SampleEntropy()),
        ]
    )
    return assemble(
        sfreq,
        features=ChannelPooling(measure, ch_names=ch_names),
        sampler=sampler,
        classifier=CautiousClassifier(_IS_CORE) if classifier is None else classifier,
        n_jobs=n_jobs,
    )
