"""The cross-validated score of a classifier on subsets of a table's columns."""

from collections.abc import Callable, Sequence
from numbers import Integral
from typing import Any

import numpy as np
from sklearn import config_context
from sklearn.base import clone

from skseizure._checks import FloatArray
from skseizure.selection._table import Indices

Predict = Callable[[Indices, Indices], Indices]  # from training and test rows to test labels


class SubsetScore:
    """Scores subsets of columns on the same folds. ``estimator=None`` is the compiled RBF SVM."""

    def __init__(self, X: FloatArray, y: Indices, estimator: Any, cv: Any, scoring: str) -> None:
        self._X, self._y, self._estimator = X, y, estimator
        self._is_balanced = scoring == "balanced_accuracy"
        splits = _runs(y, int(cv)) if isinstance(cv, Integral) else cv.split(X, y)
        self._splits = [(train, test) for train, test in splits if len(train) and len(test)]
        if estimator is None:
            self._gram = np.empty((len(y), len(y)), dtype=np.float32)

    def __call__(self, subset: Sequence[int]) -> float:
        table = self._X[:, list(subset)]
        predict = self._svm(table) if self._estimator is None else self._generic(table)
        hits, trials = np.zeros((2, self._y.max() + 1))
        for train, test in self._splits:
            known, truth = self._y[train], self._y[test]
            guess = known[0] if (known == known[0]).all() else predict(train, test)
            hits += np.bincount(truth[truth == guess], minlength=len(hits))
            trials += np.bincount(truth, minlength=len(hits))
        if not trials.any():
            return 0.0
        recalls = hits[trials > 0] / trials[trials > 0]
        # Rounded, so that the order of a sum cannot pass for a gain.
        return round(float(recalls.mean() if self._is_balanced else hits.sum() / trials.sum()), 12)

    def _svm(self, table: FloatArray) -> Predict:
        from skseizure.selection._svm_kernels import fill_exponents, vote

        fill_exponents(np.ascontiguousarray(table.T), self._gram)
        np.exp(self._gram, out=self._gram)
        return lambda train, test: vote(self._gram, self._y, train)[test].argmax(axis=1)

    def _generic(self, table: FloatArray) -> Predict:
        def predict(train: Indices, test: Indices) -> Indices:
            with config_context(assume_finite=True):
                model = clone(self._estimator).fit(table[train], self._y[train])
                return model.predict(table[test])

        return predict


def _runs(y: Indices, n_folds: int) -> list[tuple[Indices, Indices]]:
    """Stratified folds that, unlike scikit-learn's, accept classes with fewer rows than folds."""
    folds = np.empty(len(y), dtype=np.intp)
    for code, count in enumerate(np.bincount(y)):
        folds[y == code] = np.arange(count) * n_folds // count
    return [(np.flatnonzero(folds != f), np.flatnonzero(folds == f)) for f in np.unique(folds)]
