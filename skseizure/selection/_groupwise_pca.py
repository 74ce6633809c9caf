"""ANOVA screening, then principal components within each group of features."""

from collections.abc import Sequence
from numbers import Real
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats
from sklearn.base import BaseEstimator, OneToOneFeatureMixin, TransformerMixin
from sklearn.utils import Tags
from sklearn.utils._param_validation import Interval
from sklearn.utils.validation import check_is_fitted, validate_data

from .._base import integer
from .._checks import FloatArray
from ._fisher import score_unit_columns
from ._table import Indices, class_codes, unit_columns


class GroupwisePCA(TransformerMixin, BaseEstimator):
    """Reduce each group of features to its first principal components.

    Columns are centred but not scaled, so put a scaler first if a group mixes units. Constant
    columns are dropped. A group gives fewer components if it has too few independent columns, and
    none if it has no column left. If no column is left in any group, the one with the lowest
    p-value is kept, so that the next step has an input.

    Parameters
    ----------
    groups : list, default=None
        The group of each column, as a name or a number. For features of several channels, the
        groups of one channel's columns are enough: they are repeated, and each group then spans
        all channels. None puts all columns in one group.
    n_components : int, default=2
        Components for each group, at most.
    fdr : float, default=None
        First drop the columns that a one-way ANOVA does not find to differ between the classes
        at this false discovery rate (Benjamini and Hochberg). None drops none and needs no ``y``.
    keep : list, default=None
        Use only these groups, as for an ablation. None uses all.

    Attributes
    ----------
    components_ : ndarray of shape (n_features_out, n_features)
        The loadings, zero outside each component's group.
    mean_ : ndarray of shape (n_features,)
        The training mean.
    support_ : ndarray of bool, of shape (n_features,)
        The columns that were used.
    pvalues_ : ndarray of shape (n_features,) or None
        Adjusted p-values, 1 outside ``keep``; None without ``fdr``.

    References
    ----------
    L. Wang, W. Xue, Y. Li, M. Luo, J. Huang, W. Cui and C. Huang, Entropy 19(6), 2017, section 3.2.

    Examples
    --------
    >>> import numpy as np
    >>> X = np.random.default_rng(0).normal(size=(20, 4))
    >>> GroupwisePCA(["power", "power", "power", "entropy"]).fit(X).get_feature_names_out()
    array(['power_pc1', 'power_pc2', 'entropy_pc1'], dtype=object)
    """

    _parameter_constraints = {
        "groups": ["array-like", None],
        "n_components": [integer()],
        "fdr": [Interval(Real, 0, 1, closed="right"), None],
        "keep": ["array-like", str, None],
    }

    def __init__(
        self,
        groups: Sequence[Any] | None = None,
        n_components: int = 2,
        fdr: float | None = None,
        keep: Sequence[Any] | None = None,
    ) -> None:
        self.groups = groups
        self.n_components = n_components
        self.fdr = fdr
        self.keep = keep

    def fit(self, X: ArrayLike, y: ArrayLike | None = None) -> Self:
        """Learn which columns to use, and their components.

        Parameters
        ----------
        X : array of shape (n_epochs, n_features)
            The training table.
        y : array of shape (n_epochs,), optional
            Two or more classes. Needed only with ``fdr``.

        Returns
        -------
        self
        """
        self._validate_params()
        if self.fdr is None:
            table = validate_data(self, X, dtype=np.float64)
        else:
            table, labels = validate_data(self, X, y, dtype=np.float64)
        groups, wanted = self._column_groups(table.shape[1])
        columns = unit_columns(table)
        support = wanted & columns.any(axis=1)
        merit = support.astype(float)
        self.pvalues_ = None
        if self.fdr is not None:
            codes = class_codes(labels)
            merit = score_unit_columns(columns, codes)
            self.pvalues_ = np.ones(len(merit))
            self.pvalues_[wanted] = _adjusted_pvalues(merit[wanted], codes)
            support &= self.pvalues_ <= self.fdr
        if not support.any():
            support[np.where(wanted, merit, -1).argmax()] = True
        self.mean_, self.support_ = table.mean(axis=0), support
        components, self._names = [], []
        for group in dict.fromkeys(groups[support]):
            members = support & (groups == group)
            axes = _principal_axes(table[:, members] - self.mean_[members])[: self.n_components]
            components.append(np.zeros((len(axes), len(members))))
            components[-1][:, members] = axes
            prefix = "" if self.groups is None else f"{group}_"
            self._names += [f"{prefix}pc{number + 1}" for number in range(len(axes))]
        self.components_ = np.vstack(components)
        return self

    def transform(self, X: ArrayLike) -> FloatArray:
        """Project a table on the components.

        Parameters
        ----------
        X : array of shape (n_epochs, n_features)
            A table with the columns of the training table.

        Returns
        -------
        ndarray of shape (n_epochs, n_features_out)
        """
        check_is_fitted(self, "components_")
        table = validate_data(self, X, dtype=np.float64, reset=False)
        return (table - self.mean_) @ self.components_.T

    def get_feature_names_out(self, input_features: ArrayLike | None = None) -> NDArray[np.object_]:
        """Return the names of the components, such as ``entropy_pc1``.

        Parameters
        ----------
        input_features : list of str, optional
            Only checked against the training table's names.

        Returns
        -------
        ndarray of str
        """
        OneToOneFeatureMixin.get_feature_names_out(self, input_features)  # for its checks
        return np.array(self._names, dtype=object)

    def _column_groups(self, n_features: int) -> tuple[NDArray[np.str_], NDArray[np.bool_]]:
        """Return each column's group, and whether ``keep`` wants it."""
        names = [""] if self.groups is None else [str(group) for group in self.groups]
        if not names or n_features % len(names):
            raise ValueError(
                f"groups has {len(names)} labels, but X has {n_features} features. Give one label "
                "for each column, or for each column of one channel."
            )
        keep = names if self.keep is None else [str(group) for group in np.ravel(self.keep)]
        if not keep or not set(keep) <= set(names):
            known = list(dict.fromkeys(filter(None, names)))
            raise ValueError(f"keep must list some of the groups {known}, got {self.keep!r}.")
        groups = np.tile(names, n_features // len(names))
        return groups, np.isin(groups, keep)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.target_tags.required = self.fdr is not None
        return tags


def _adjusted_pvalues(fisher: FloatArray, codes: Indices) -> FloatArray:
    between, within = codes.max(), len(codes) - codes.max() - 1  # degrees of freedom
    if not within:
        return np.ones(len(fisher))
    return stats.false_discovery_control(stats.f.sf(fisher * within / between, between, within))


def _principal_axes(centred: FloatArray) -> FloatArray:
    """Return the axes along which the rows vary (at least one), each with its peak positive."""
    _, spread, axes = np.linalg.svd(centred, full_matrices=False)
    axes = axes[: max(np.count_nonzero(spread > 1e-10 * spread[0]), 1)]
    return axes * np.sign(np.take_along_axis(axes, np.abs(axes).argmax(axis=1)[:, None], axis=1))
