"""Fisher's score of each column."""

import numpy as np
from numpy.typing import ArrayLike
from sklearn.utils.validation import check_X_y

from .._checks import FloatArray
from ._table import Indices, class_codes, unit_columns

_HIGHEST_SCORE = 1e12


def fisher_score(X: ArrayLike, y: ArrayLike) -> FloatArray:
    """Score each feature by its variance between classes over its variance within them.

    Usable as the ``score_func`` of ``SelectKBest``.

    Parameters
    ----------
    X : array of shape (n_epochs, n_features)
        A table of features.
    y : array of shape (n_epochs,)
        Two or more classes.

    Returns
    -------
    ndarray of shape (n_features,)
        From 0, as for a constant column, to 1e12, for one that varies only between classes.

    References
    ----------
    Equation 9 of X. Jiang, K. Xu, R. Zhang, H. Ren and W. Chen, Applied Sciences 9(23), 2019.

    Examples
    --------
    >>> fisher_score([[0, 5], [2, 5], [4, 5], [6, 5]], [0, 0, 1, 1]).round(6)
    array([4., 0.])
    """
    table, labels = check_X_y(X, y, dtype=np.float64)
    return score_unit_columns(unit_columns(table), class_codes(labels))


def score_unit_columns(columns: FloatArray, codes: Indices) -> FloatArray:
    """Return the Fisher scores of what `unit_columns` returned."""
    between, within = np.zeros((2, len(columns)))
    for code in range(codes.max() + 1):
        members = columns[:, codes == code]
        mean = members.mean(axis=1)
        members -= mean[:, None]
        between += members.shape[1] * mean**2
        within += np.einsum("ij,ij->i", members, members)
    return np.minimum(between / np.maximum(within, 0.5 / _HIGHEST_SCORE), _HIGHEST_SCORE)
