"""The cross-validated score of a classifier on subsets of a table's columns."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from sklearn import config_context
from sklearn.base import clone

from .._checks import FloatArray
from ._table import Indices

Split = tuple[Indices, Indices]
Predict = Callable[[Indices, Indices], Indices]  # from training and test rows to test labels


class SubsetScore:
    """Scores subsets of columns on the same folds. ``estimator=None`` is the compiled RBF SVM."""

    def __init__(
        self, X: FloatArray, y: Indices, estimator: Any, splits: Iterable[Split], scoring: str
    ) -> None:
        self._X, self._y, self._estimator = X, y, estimator
        self._is_balanced = scoring == "balanced_accuracy"
        self._splits = [(train, test) for train, test in splits if len(train) and len(test)]
        if estimator is None:
            self._gram, self._squares = np.zeros((2, len(y), len(y)), dtype=np.float32)
            self._summed: Sequence[int] = ()

    def __call__(self, subset: Sequence[int]) -> float:
        predict = self._svm(subset) if self._estimator is None else self._generic(subset)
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

    def _svm(self, subset: Sequence[int]) -> Predict:
        from ._svm_kernels import add_distances, to_exponents, vote

        # The subsets of one round differ only in their last column.
        if self._summed != subset[:-1]:
            self._summed = subset[:-1]
            self._squares[:] = 0
            for column in self._summed:
                add_distances(self._X[:, column].copy(), self._squares, self._gram)
                self._squares, self._gram = self._gram, self._squares
        add_distances(self._X[:, subset[-1]].copy(), self._squares, self._gram)
        to_exponents(self._gram, len(subset))
        np.exp(self._gram, out=self._gram)
        return lambda train, test: vote(self._gram, self._y, train)[test].argmax(axis=1)

    def _generic(self, subset: Sequence[int]) -> Predict:
        table = self._X[:, list(subset)]

        def predict(train: Indices, test: Indices) -> Indices:
            with config_context(assume_finite=True):
                model = clone(self._estimator).fit(table[train], self._y[train])
                return model.predict(table[test])

        return predict
