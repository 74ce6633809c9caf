"""The shape that all pipelines share."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

from imblearn.pipeline import Pipeline
from sklearn.base import clone
from sklearn.preprocessing import StandardScaler

from ..preprocessing import EpochSampler, OverlapSampler

_Maker = TypeVar("_Maker", bound=Callable[..., Pipeline])

_SHARED_DOCS = """sampler : imbalanced-learn sampler, default=None
    Resamples the training data only. It follows the features, except that ``EpochSampler`` and
    ``OverlapSampler``, which act on epochs, come first.
classifier : scikit-learn classifier, default=None
    Replaces the method's own.
ch_names : list of str, default=None
    Channel names, for the names of the features.
n_jobs : int, default=None
    Threads for the steps on epochs: None is one, -1 all cores.

Returns
-------
imblearn.pipeline.Pipeline
    Steps ``denoise``, ``features``, ``sample``, ``scale``, ``select`` and ``classify``. An unused
    one is ``"passthrough"``, so a search can fill it."""


def documented(maker: _Maker) -> _Maker:
    """Fill ``{shared_parameters}`` in a docstring with what every pipeline takes and returns."""
    doc = inspect.cleandoc(maker.__doc__ or "")
    maker.__doc__ = doc.replace("{shared_parameters}", _SHARED_DOCS)
    return maker


def assemble(
    *,
    denoise: Any = None,
    features: Any,
    sampler: Any,
    select: Any = None,
    classifier: Any,
    n_jobs: int | None,
) -> Pipeline:
    """Put the steps in order. They are copies, so two pipelines never share a fitted step."""
    for step in (denoise, features):
        if step is not None:
            step.set_params(n_jobs=n_jobs)
    steps = {
        "denoise": denoise,
        "features": features,
        "sample": sampler,
        "scale": StandardScaler(),
        "select": select,
        "classify": classifier,
    }
    if isinstance(sampler, EpochSampler | OverlapSampler):
        steps = {"sample": sampler} | steps
    return Pipeline([(n, "passthrough" if s is None else clone(s)) for n, s in steps.items()])
