"""Auto-weighted feature selection via global redundancy minimisation."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import linalg, optimize
from sklearn.utils.validation import check_array

from .._base import integer
from .._checks import FloatArray
from ._fisher import score_unit_columns
from ._table import Indices, Selector, unit_columns

# Squared correlations from which a column is a copy, or nearly a copy, of another.
_COPY = 1 - 1e-10
_NEAR_COPY = 0.95
_TOLERANCE = 1e-9
_RIDGE = 1e-11  # lets Cholesky through where the redundancy matrix is singular
_FIRST_BATCH = 12


class AGRMSelector(Selector):
    """Select features that separate the classes and do not repeat each other (AGRM).

    With ``s`` the Fisher scores and ``A`` the squared correlations between columns, AGRM minimises
    ``w'Aw - s'w`` over ``w >= 0``. It is solved to optimality, and few weights are positive.

    The top k are taken by falling weight. When the positive weights run out, each Fisher score is
    multiplied by one minus its column's highest squared correlation with those taken, and the
    problem is solved again for the rest. A near copy (squared correlation above 0.95) of a column
    just taken waits for that next round. So a duplicate never beats fresh information, the top k
    are among the top k + 1, and the order of the columns does not matter.

    Parameters
    ----------
    n_features_to_select : int, default=None
        How many columns to keep; all, if there are fewer. None keeps those with a positive score.

    Attributes
    ----------
    scores_ : ndarray of shape (n_features,)
        The optimal weights, scaled to sum to one (the paper's z), whatever
        ``n_features_to_select``. Of identical columns only one gets weight. If no column separates
        the classes at all, the scores are zero, and None keeps a single column.
    fisher_scores_ : ndarray of shape (n_features,)
        Each column's `fisher_score`.
    selected_ : ndarray of int
        The columns kept, best first. ``transform`` leaves them in their original order.

    References
    ----------
    F. Nie, S. Yang, R. Zhang and X. Li, "A general framework for auto-weighted feature selection
    via global redundancy minimization", IEEE Transactions on Image Processing, 2019; as used in
    X. Jiang, K. Xu, R. Zhang, H. Ren and W. Chen, Applied Sciences 9(23), 2019, equation 8.

    Examples
    --------
    >>> import numpy as np
    >>> y = np.arange(200) % 2
    >>> strong, weak, noise = np.random.default_rng(0).normal(size=(3, 200)) + [3 * y, y, 0 * y]
    >>> X = np.column_stack([noise, strong, strong, weak])
    >>> AGRMSelector(2).fit(X, y).selected_
    array([1, 3])
    """

    _parameter_constraints = {"n_features_to_select": [integer(), None]}

    def __init__(self, n_features_to_select: int | None = None) -> None:
        self.n_features_to_select = n_features_to_select

    @staticmethod
    def redundancy(X: ArrayLike) -> FloatArray:
        """Return the redundancy matrix of a table, which a fitted selector does not store.

        Parameters
        ----------
        X : array of shape (n_epochs, n_features)
            A table of features.

        Returns
        -------
        ndarray of shape (n_features, n_features)
            Squared correlations. A constant column has 0 with every other.
        """
        columns = unit_columns(check_array(X, dtype=np.float64))
        matrix = np.minimum(np.square(columns @ columns.T), 1)
        np.fill_diagonal(matrix, 1)
        return matrix

    def _select(self, X: FloatArray, codes: Indices, restore: Indices) -> Indices:
        columns = unit_columns(X)
        fisher = score_unit_columns(columns, codes)
        redundancy = _Redundancy(columns)
        weights = _solve(redundancy, fisher)
        self.fisher_scores_ = fisher[restore]
        self.scores_ = weights[restore] / (weights.sum() or 1)
        if self.n_features_to_select is None:
            return _falling(weights)[: max(np.count_nonzero(weights), 1)]
        return _top(min(self.n_features_to_select, len(fisher)), redundancy, fisher, weights)


class _Redundancy:
    """Rows of the redundancy matrix, computed when first needed: most never are."""

    def __init__(self, columns: FloatArray) -> None:
        self._columns = columns
        self._rows: dict[int, FloatArray] = {}

    def __getitem__(self, indices: Indices) -> FloatArray:
        if new := [index for index in indices.tolist() if index not in self._rows]:
            rows = np.square(self._columns[new] @ self._columns.T)
            self._rows.update(zip(new, rows, strict=True))
        return np.array([self._rows[index] for index in indices.tolist()])


def _falling(values: FloatArray) -> Indices:
    return np.argsort(-values, kind="stable")


def _solve(redundancy: _Redundancy, merit: FloatArray) -> FloatArray:
    """Minimise w'Aw - merit'w over w >= 0.

    The problem is solved exactly on a working set of columns, which grows by those that break the
    optimality conditions until none does.
    """
    weights = np.zeros(len(merit))
    working = np.empty(0, dtype=np.intp)
    is_open = np.ones(len(merit), dtype=bool)
    gain = merit
    while (violators := np.flatnonzero(is_open & (gain > _TOLERANCE * merit))).size:
        batch = violators[_falling(gain[violators])[: max(_FIRST_BATCH, len(working))]]
        is_open[batch] = False
        working = np.append(working, batch)
        rows = redundancy[working]
        is_first = ~np.tril(rows[:, working] >= _COPY, -1).any(axis=1)
        working, rows = working[is_first], rows[is_first]
        # With A = R'R, the objective is |Rw - b|^2 plus a constant.
        root = np.linalg.cholesky(rows[:, working] + _RIDGE * np.eye(len(working))).T
        scale = merit.max()
        b = linalg.solve_triangular(root, merit[working] / scale, trans="T", check_finite=False)
        weights[working] = optimize.nnls(root, b, maxiter=30 * len(b))[0] * scale / 2
        gain = merit - 2 * weights[working] @ rows
    return weights


def _top(k: int, redundancy: _Redundancy, fisher: FloatArray, weights: FloatArray) -> Indices:
    taken: list[int] = []
    repeated = np.zeros(len(fisher))  # the highest squared correlation with a column taken
    while weights.any():
        in_round = np.zeros(len(fisher))
        support = _falling(weights)[: np.count_nonzero(weights)]
        for index, row in zip(support, redundancy[support], strict=True):
            if in_round[index] <= _NEAR_COPY:
                taken.append(index)
                in_round = np.maximum(in_round, row)
        if len(taken) >= k:
            break
        repeated = np.maximum(repeated, in_round)
        weights = _solve(redundancy, np.where(repeated < _COPY, fisher * (1 - repeated), 0))
    # What is left adds nothing: copies, and columns that do not separate the classes.
    rest = _falling(fisher)
    return np.concatenate([taken, rest[~np.isin(rest, taken)]]).astype(np.intp)[:k]
