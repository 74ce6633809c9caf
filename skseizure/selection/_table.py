"""What the selectors share: checked labels, standardised columns, and a base class."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator
from sklearn.feature_selection import SelectorMixin
from sklearn.utils import Tags
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, validate_data

from .._checks import FloatArray

Indices = NDArray[np.intp]

# A column that varies by less than this share of its size holds only rounding errors.
_ROUNDING = 16 * np.finfo(float).eps


def class_codes(y: NDArray) -> Indices:
    """Return labels as 0, 1, ..., refusing continuous targets and a single class."""
    if y.dtype.kind not in "biuU":
        check_classification_targets(y)
    classes, codes = np.unique(y, return_inverse=True)
    if len(classes) < 2:
        raise ValueError(
            f"Selecting features needs at least two classes, but y has only one class: "
            f"{classes[0]}. Check that the training data holds both seizures and background."
        )
    return codes


def unit_columns(X: FloatArray) -> FloatArray:
    """Return the columns as centred rows of length one; a constant column gives zeros."""
    rows = np.array(X.T, dtype=np.float64, order="C")
    low, high = rows.min(axis=1, keepdims=True), rows.max(axis=1, keepdims=True)
    size = np.maximum(-low, high)
    varies = high / 2 - low / 2 > _ROUNDING * size
    rows /= np.where(varies, size, np.inf)  # first, so that squares neither overflow nor vanish
    rows -= rows.mean(axis=1, keepdims=True)
    rows /= np.where(varies, np.sqrt(np.einsum("ij,ij->i", rows, rows))[:, None], 1)
    return rows


class Selector(SelectorMixin, BaseEstimator):
    """A supervised selector. A subclass writes ``_select``."""

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Choose columns.

        Parameters
        ----------
        X : array of shape (n_epochs, n_features)
            The training table.
        y : array of shape (n_epochs,)
            Two or more classes.

        Returns
        -------
        self
        """
        self._validate_params()
        table, labels = validate_data(self, X, y, dtype=np.float64)
        # Searching the columns in an order set by their content makes the given order irrelevant,
        # to the last bit and in ties.
        columns = np.ascontiguousarray(table.T)
        order = columns.view(f"V{columns[0].nbytes}").ravel().argsort(kind="stable")
        self.selected_ = order[self._select(columns[order].T, class_codes(labels), order.argsort())]
        return self

    def _select(self, X: FloatArray, codes: Indices, restore: Indices) -> Indices:
        """Return the chosen columns; ``values[restore]`` is in the user's order of columns."""
        raise NotImplementedError

    def _get_support_mask(self) -> NDArray[np.bool_]:
        check_is_fitted(self, "selected_")
        mask = np.zeros(self.n_features_in_, dtype=bool)
        mask[self.selected_] = True
        return mask

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.target_tags.required = True
        return tags
