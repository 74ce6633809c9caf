"""Wrapper selection: a best-first search over subsets, scored by cross-validation."""

import heapq
from collections.abc import Callable, Sequence
from numbers import Integral
from typing import Any

import numpy as np
from sklearn.utils import check_random_state
from sklearn.utils._param_validation import HasMethods

from .._base import integer, options
from .._checks import FloatArray
from ._fisher import score_unit_columns
from ._subset_score import Split, SubsetScore
from ._table import Indices, Selector, unit_columns

Subset = tuple[int, ...]


class WrapperSelector(Selector):
    """Select the features with which a classifier does best in an inner cross-validation.

    The search starts from no features. It repeatedly takes the best subset not yet extended and
    tries it with each further column, until ``patience`` such rounds in a row bring no gain. Ties
    go to the subset found first, and columns are tried by falling Fisher score.

    Parameters
    ----------
    estimator : classifier, default=None
        None is ``SVC(C=1, gamma="auto")``, computed by a much faster solver made for this search.
        It does not scale the columns.
    cv : int or splitter, default=5
        A number gives shuffled, stratified folds for classes of any size. They are drawn twice,
        since the search would fit the luck of one draw. For overlapping windows, pass
        ``StratifiedKFold()``, which keeps neighbours together. A splitter gets no ``groups``.
    scoring : {"balanced_accuracy", "accuracy"}, default="balanced_accuracy"
        Computed on the predictions of all folds together.
    patience : int, default=5
        Rounds without gain that end the search. 1 is plain greedy forward selection.
    max_candidates : int or None, default=32
        Search only this many columns, those with the highest `fisher_score`. None searches all.
    max_samples : int or None, default=1000
        Search on about this many evenly spaced rows of a longer table; each class keeps its share,
        but at least 50 rows if it has them. None uses all, which for the default classifier takes
        memory in the square of their number.
    random_state : int, RandomState or None, default=0
        Seed of the folds, if ``cv`` is a number.

    Attributes
    ----------
    selected_ : ndarray of int
        The columns kept, in the order added. ``transform`` leaves them in their original order.
    best_score_ : float
        Their inner score. It is the best of many, and so no estimate of performance.

    References
    ----------
    R. Kohavi and G. H. John, "Wrappers for feature subset selection", Artificial Intelligence 97,
    1997; as used in A. Bhattacharyya, R. B. Pachori, A. Upadhyay and U. R. Acharya, Applied
    Sciences 7(4), 2017.

    Examples
    --------
    >>> import numpy as np
    >>> X = np.random.default_rng(0).integers(2, size=(100, 4))
    >>> WrapperSelector().fit(X, X[:, 1] & X[:, 3]).get_support()
    array([False,  True, False,  True])
    """

    _parameter_constraints = {
        "estimator": [HasMethods(["fit", "predict"]), None],
        "cv": [integer(2), HasMethods(["split", "get_n_splits"])],
        "scoring": [options("balanced_accuracy", "accuracy")],
        "patience": [integer()],
        "max_candidates": [integer(), None],
        "max_samples": [integer(), None],
        "random_state": ["random_state"],
    }

    def __init__(
        self,
        estimator: Any = None,
        cv: Any = 5,
        *,
        scoring: str = "balanced_accuracy",
        patience: int = 5,
        max_candidates: int | None = 32,
        max_samples: int | None = 1000,
        random_state: Any = 0,
    ) -> None:
        self.estimator = estimator
        self.cv = cv
        self.scoring = scoring
        self.patience = patience
        self.max_candidates = max_candidates
        self.max_samples = max_samples
        self.random_state = random_state

    def _select(self, X: FloatArray, codes: Indices, restore: Indices) -> Indices:
        columns = unit_columns(X)
        varies = columns.any(axis=1)
        ranked = np.lexsort((-score_unit_columns(columns, codes), ~varies))
        candidates = ranked[: max(varies.sum(), 1)][: self.max_candidates]
        rows = _thin(codes, self.max_samples)
        X, codes = X[np.ix_(rows, candidates)], codes[rows]
        if isinstance(self.cv, Integral):
            rng = check_random_state(self.random_state)
            splits = [split for _ in range(2) for split in _draw_folds(codes, int(self.cv), rng)]
        else:
            splits = list(self.cv.split(X, codes))
        score = SubsetScore(X, codes, self.estimator, splits, self.scoring)
        subset, self.best_score_ = _best_first(score, len(candidates), self.patience)
        return candidates[list(subset)]


def _thin(codes: Indices, max_samples: int | None) -> Indices:
    share = 1 if max_samples is None else max_samples / len(codes)
    kept = []
    for code in range(codes.max() + 1):
        rows = np.flatnonzero(codes == code)
        count = min(max(round(share * len(rows)), 50), len(rows))
        kept.append(rows[np.arange(count) * len(rows) // count])
    return np.sort(np.concatenate(kept))


def _draw_folds(codes: Indices, n_folds: int, rng: np.random.RandomState) -> list[Split]:
    """Stratified folds that, unlike scikit-learn's, accept classes with fewer rows than folds."""
    folds = np.empty(len(codes), dtype=np.intp)
    folds[np.lexsort((rng.permutation(len(codes)), codes))] = np.arange(len(codes)) % n_folds
    return [(np.flatnonzero(folds != f), np.flatnonzero(folds == f)) for f in np.unique(folds)]


def _best_first(
    score: Callable[[Sequence[int]], float], n_columns: int, patience: int
) -> tuple[Subset, float]:
    best: Subset = ()
    best_score, n_stale = -1.0, 0
    # Among equal scores the larger subset comes first, to cross a plateau rather than circle on it.
    frontier: list[tuple[float, int, int, Subset]] = [(0.0, 0, 0, ())]
    seen: set[frozenset[int]] = set()
    while frontier and n_stale < patience:
        parent = heapq.heappop(frontier)[-1]
        n_stale += 1
        for subset in ((*parent, column) for column in range(n_columns) if column not in parent):
            if frozenset(subset) not in seen:
                seen.add(frozenset(subset))
                value = score(subset)
                heapq.heappush(frontier, (-value, -len(subset), len(seen), subset))
                if value > best_score:
                    best, best_score, n_stale = subset, value, 0
                if value == 1:
                    return best, best_score
    return best, best_score
