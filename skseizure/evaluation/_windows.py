"""Scores of single windows, as a function and as scikit-learn scorers."""

import math
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from sklearn.metrics import roc_auc_score
from sklearn.utils import check_consistent_length, column_or_1d
from sklearn.utils.multiclass import unique_labels

from .._checks import FloatArray

WINDOW_METRICS = ("sensitivity", "specificity", "precision", "accuracy", "f1", "auroc")


def score_windows(
    y_true: ArrayLike,
    y_pred: ArrayLike,
    y_score: ArrayLike | None = None,
    *,
    pos_label: Any = None,
) -> dict[str, float]:
    """Score predicted labels against true ones.

    Accuracy counts every class. The other scores take seizure against all other classes together.

    Parameters
    ----------
    y_true, y_pred : array-like of shape (n_epochs,)
        True and predicted labels.
    y_score : array-like of shape (n_epochs,), default=None
        Any number that grows with the evidence for a seizure. AUROC needs it.
    pos_label : int or str, default=None
        The label of seizures. By default the highest that occurs, and 1 if all labels are 0.

    Returns
    -------
    dict
        ``sensitivity``, ``specificity``, ``precision``, ``accuracy``, ``f1`` and ``auroc``, from
        0 to 1. One that is undefined, such as sensitivity without a seizure, is NaN.

    Examples
    --------
    >>> from skseizure.evaluation import score_windows
    >>> score_windows([0, 0, 1, 1], [0, 0, 0, 1], [0.1, 0.4, 0.3, 0.9])
    {'sensitivity': 0.5, 'specificity': 1.0, 'precision': 1.0, 'accuracy': 0.75,
     'f1': 0.666..., 'auroc': 0.75}
    """
    truth, predicted = column_or_1d(y_true), column_or_1d(y_pred)
    check_consistent_length(truth, predicted, y_score)
    if not len(truth):
        return dict.fromkeys(WINDOW_METRICS, math.nan)
    highest = unique_labels(truth, predicted)[-1]
    if pos_label is None:
        pos_label = highest if isinstance(highest, str) else max(highest, 1)
    elif isinstance(pos_label, str) != isinstance(highest, str):
        raise ValueError(f"pos_label={pos_label!r} is not of the same type as the labels.")
    seizure, alarm = truth == pos_label, predicted == pos_label
    hits = np.sum(seizure & alarm)
    can_rank = y_score is not None and 0 < seizure.sum() < len(seizure)
    return {
        "sensitivity": ratio(hits, seizure.sum()),
        "specificity": ratio(np.sum(~seizure & ~alarm), np.sum(~seizure)),
        "precision": ratio(hits, alarm.sum()),
        "accuracy": float(np.mean(truth == predicted)),
        "f1": ratio(2 * hits, seizure.sum() + alarm.sum()),
        "auroc": float(roc_auc_score(seizure, y_score)) if can_rank else math.nan,
    }


def ratio(part: float, whole: float) -> float:
    """Divide, with NaN for a share of nothing."""
    return float(part / whole) if whole else math.nan


def seizure_evidence(estimator: Any, X: Any) -> FloatArray | None:
    """A fitted classifier's continuous output for its highest class, if it has one."""
    for method in ("decision_function", "predict_proba"):
        if hasattr(estimator, method):
            output = np.asarray(getattr(estimator, method)(X), dtype=np.float64)
            return output if output.ndim == 1 else output[:, -1]
    return None


def _score(metric: str, estimator: Any, X: Any, y: ArrayLike) -> float:
    # A test fold may lack seizures, so the classes seen in training count too.
    seizure = unique_labels(estimator.classes_, y)[-1]
    if metric == "auroc":
        return score_windows(y, y, seizure_evidence(estimator, X), pos_label=seizure)[metric]
    return score_windows(y, estimator.predict(X), pos_label=seizure)[metric]


SCORERS = {metric: partial(_score, metric) for metric in WINDOW_METRICS}
"""A scikit-learn scorer for each score of ``score_windows``: pass one, or all, as ``scoring``."""
