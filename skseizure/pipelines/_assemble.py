"""The shape that all pipelines share."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import numpy as np
from imblearn.pipeline import Pipeline
from sklearn.base import clone
from sklearn.preprocessing import StandardScaler

from .._checks import check_number
from ..preprocessing import EpochSampler, OverlapSampler

_Maker = TypeVar("_Maker", bound=Callable[..., Pipeline])

_SHARED_DOCS = """sampler : imbalanced-learn sampler, default=None
    Resamples the training data only. It follows the features, except that ``EpochSampler`` and
    ``OverlapSampler``, which act on epochs, come first. To search among those two, pass one here.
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


def choose(name: str, value: object, steps: Mapping[Any, Any]) -> Any:
    """Return the step that an optional argument names; None and False both mean no step."""
    if value is None or isinstance(value, str | bool | np.bool_):
        if value in (None, False):
            return None
        if value in steps:
            return steps[value]
    raise ValueError(
        f"{name} must be {', '.join(map(repr, steps))}, False or None, got {value!r}. To use a "
        "step of your own, pass it to the pipeline's set_params."
    )


def assemble(
    sfreq: float | None,
    *,
    denoise: Any = None,
    features: Any,
    sampler: Any,
    select: Any = None,
    classifier: Any,
    n_jobs: int | None,
) -> Pipeline:
    """Put the steps in order. They are copies, so two pipelines never share a fitted step."""
    if sfreq is not None:  # also where it is unused, as it may be a misplaced argument
        check_number("sfreq", sfreq, strict=True)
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
