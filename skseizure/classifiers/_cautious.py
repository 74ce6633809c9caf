"""A classifier that takes on flexibility only where the data clearly rewards it."""

from numbers import Integral, Real
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.kernel_approximation import Nystroem
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import StratifiedKFold
from sklearn.utils._param_validation import Interval
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import _check_sample_weight, check_is_fitted, validate_data

from .._base import number
from .._checks import FloatArray

_N_LANDMARKS = 300
# The comparison of the two models sees at most this many rows of a class, which bounds its cost.
_COMPARED_PER_CLASS = 1000
# A flawless result on fewer rows of a class than this may well be luck.
_FEWEST_PER_CLASS = 20


class CautiousClassifier(ClassifierMixin, BaseEstimator):
    """A very simple linear model, unless a kernel model is several times better.

    A dozen patients are a dozen samples, however many windows they give. A model that weighs
    features against each other learns who those patients are, and a non-linear one fails outright
    on a hospital with other amplitudes. So the default model only sums the ``core`` features, each
    weighted by its difference between the classes, and turns the sum into a probability.

    The alternative is logistic regression on all features with an RBF kernel. It is taken only if
    cross-validation on consecutive blocks of the training rows, which tend to hold other patients,
    shows that it removes most of the simple model's errors. Both weigh the classes equally, so a
    probability does not depend on the share of seizures. Scale the features first.

    Parameters
    ----------
    core : array-like of bool, default=None
        Which columns the simple model uses; None is all. A shorter mask is repeated.
    max_error_ratio : float, default=0.3
        The kernel model must stay below this share of the simple model's balanced error. 0 never
        takes it; neither does a class of fewer than 20 rows.
    C : float, default=100
        Inverse strength of the kernel model's penalty.
    n_splits : int, default=5
        Number of blocks in the comparison.
    random_state : int, RandomState or None, default=0
        Chooses the kernel's 300 landmarks among the training rows.

    Attributes
    ----------
    classes_ : ndarray of shape (n_classes,)
        The labels.
    model_ : {"simple", "kernel"}
        The model that was taken.
    errors_ : dict
        The balanced error of each model in the comparison; empty if there was none.

    References
    ----------
    P. J. Bickel and E. Levina, "Some theory for Fisher's linear discriminant function, 'naive
    Bayes', and some alternatives when there are many more variables than observations", Bernoulli
    10(6), 2004.

    Examples
    --------
    >>> from sklearn.datasets import make_circles
    >>> from skseizure.classifiers import CautiousClassifier
    >>> X, y = make_circles(200, noise=0.05, factor=0.3, random_state=0)
    >>> CautiousClassifier().fit(X, y).model_
    'kernel'
    """

    _parameter_constraints = {
        "core": ["array-like", None],
        "max_error_ratio": [Interval(Real, 0, 1, closed="both")],
        "C": [number(strict=True)],
        "n_splits": [Interval(Integral, 2, _FEWEST_PER_CLASS, closed="both")],
        "random_state": ["random_state"],
    }

    def __init__(
        self,
        core: ArrayLike | None = None,
        *,
        max_error_ratio: float = 0.3,
        C: float = 100,
        n_splits: int = 5,
        random_state: Any = 0,
    ) -> None:
        self.core = core
        self.max_error_ratio = max_error_ratio
        self.C = C
        self.n_splits = n_splits
        self.random_state = random_state

    def fit(self, X: ArrayLike, y: ArrayLike, sample_weight: ArrayLike | None = None) -> Self:
        """Compare the two models, and fit the one taken.

        Parameters
        ----------
        X : array-like of shape (n_epochs, n_features)
            Scaled features, preferably in order of patient.
        y : array-like of shape (n_epochs,)
            Labels.
        sample_weight : array-like of shape (n_epochs,), default=None
            Weights within each class, for example to make patients count equally.

        Returns
        -------
        self
            The fitted classifier.
        """
        self._validate_params()
        table, labels = validate_data(self, X, y, dtype=np.float64)
        check_classification_targets(labels)
        weights = _check_sample_weight(sample_weight, table, ensure_non_negative=True)
        table, labels, weights = (values[weights > 0] for values in (table, labels, weights))
        self.classes_, codes, counts = np.unique(labels, return_inverse=True, return_counts=True)
        if len(counts) < 2:
            raise ValueError("The training data holds one class only; at least two are needed.")
        self.errors_, self.model_ = {}, "simple"
        if self.max_error_ratio and counts.min() >= _FEWEST_PER_CLASS:
            self.errors_ = {m: self._error(m, table, codes, weights) for m in ("simple", "kernel")}
            if self.errors_["kernel"] < self.max_error_ratio * self.errors_["simple"]:
                self.model_ = "kernel"
        self.mapping_, self.logistic_ = self._fit_model(self.model_, table, codes, weights)
        return self

    def decision_function(self, X: ArrayLike) -> FloatArray:
        """Return log-odds, shape (n_epochs,) for two classes, else (n_epochs, n_classes)."""
        mapped = self._map(X)
        return self.logistic_.decision_function(mapped)

    def predict_proba(self, X: ArrayLike) -> FloatArray:
        """Return probabilities under equally likely classes, shape (n_epochs, n_classes)."""
        mapped = self._map(X)
        return self.logistic_.predict_proba(mapped)

    def predict(self, X: ArrayLike) -> NDArray[Any]:
        """Return the most probable labels, shape (n_epochs,)."""
        mapped = self._map(X)
        return self.classes_[self.logistic_.predict(mapped)]

    def _map(self, X: ArrayLike) -> FloatArray:
        check_is_fitted(self, "logistic_")
        return _apply(self.mapping_, validate_data(self, X, dtype=np.float64, reset=False))

    def _core_mask(self, n_features: int) -> NDArray[np.bool_]:
        mask = np.ones(1, dtype=bool) if self.core is None else np.asarray(self.core)
        if mask.dtype != bool or mask.ndim != 1 or not mask.any() or n_features % len(mask):
            raise ValueError(
                f"core must be booleans, not all False, whose number divides the {n_features} "
                f"features; got {mask.size} of type {mask.dtype}. With other features, set core "
                "to match them, or to None."
            )
        return np.resize(mask, n_features)

    def _fit_model(
        self, model: str, table: FloatArray, codes: NDArray[np.intp], weights: FloatArray
    ) -> tuple[Any, LogisticRegression]:
        totals = np.bincount(codes, weights)
        balanced = weights / totals[codes] * totals.mean()
        mapping: Any
        if model == "kernel":
            n_landmarks = min(_N_LANDMARKS, len(table))
            mapping = Nystroem(n_components=n_landmarks, random_state=self.random_state).fit(table)
        else:
            means = (np.eye(len(totals))[codes].T * weights) @ table / totals[:, np.newaxis]
            mapping = ((means[1:] - means[0]) * self._core_mask(table.shape[1])).T
            mapping /= np.linalg.norm(mapping) or 1
        logistic = LogisticRegression(C=self.C if model == "kernel" else 1, max_iter=1000)
        return mapping, logistic.fit(_apply(mapping, table), codes, sample_weight=balanced)

    def _error(
        self, model: str, table: FloatArray, codes: NDArray[np.intp], weights: FloatArray
    ) -> float:
        members = [np.flatnonzero(codes == code) for code in range(len(self.classes_))]
        rows = np.concatenate([m[:: -(-len(m) // _COMPARED_PER_CLASS)] for m in members])
        table, codes, weights = table[rows], codes[rows], weights[rows]
        wrong = np.empty(len(rows))
        for train, test in StratifiedKFold(self.n_splits).split(table, codes):
            mapping, logistic = self._fit_model(model, table[train], codes[train], weights[train])
            wrong[test] = logistic.predict(_apply(mapping, table[test])) != codes[test]
        return float(np.mean(np.bincount(codes, wrong * weights) / np.bincount(codes, weights)))


def _apply(mapping: Any, table: FloatArray) -> FloatArray:
    if isinstance(mapping, np.ndarray):
        return table @ mapping
    return np.asarray(mapping.transform(table))  # whatever transform_output is configured
