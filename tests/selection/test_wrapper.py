import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.datasets import make_classification
from sklearn.feature_selection import SequentialFeatureSelector
from sklearn.metrics import get_scorer
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.model_selection import StratifiedKFold, cross_val_predict
from sklearn.naive_bayes import GaussianNB
from sklearn.svm import SVC

from skseizure.selection import WrapperSelector, fisher_score
from skseizure.selection._svm_kernels import _decide
from skseizure.selection._wrapper import _best_first, _thin


def table(seed, n=150, d=7, **options):
    return make_classification(n, d, n_informative=4, random_state=seed, **options)


@pytest.mark.parametrize("scale", [1e-3, 0.3, 1, 30])
@pytest.mark.parametrize("share", [0.5, 0.95])
def test_the_compiled_svm_equals_libsvm(scale, share):
    X, y = table(0, weights=[share])
    X[10:20] = X[:10]  # equal rows, whose pair has no curvature
    X *= scale
    train = np.arange(150) % 4 > 0
    decision = _decide(rbf_kernel(X).astype(np.float32), (2.0 * y - 1) * train)
    expected = SVC(gamma="auto", tol=1e-8).fit(X[train], y[train]).decision_function(X)
    assert_allclose(decision, expected, atol=5e-3)


@pytest.mark.parametrize("estimator", [None, GaussianNB()])
@pytest.mark.parametrize("seed", range(3))
def test_patience_one_is_scikit_learns_forward_selection(seed, estimator):
    X, y = table(seed)
    X = X[:, np.argsort(-fisher_score(X, y))]  # the same order in ties
    cv = StratifiedKFold(3)
    oracle = SequentialFeatureSelector(estimator or SVC(gamma="auto"), tol=1e-9, cv=cv).fit(X, y)
    ours = WrapperSelector(estimator, cv, scoring="accuracy", patience=1).fit(X, y)
    assert_array_equal(ours.get_support(), oracle.get_support())


@pytest.mark.parametrize("scoring", ["accuracy", "balanced_accuracy"])
def test_best_score_is_that_of_svc_on_three_unequal_classes(scoring):
    X, y = table(1, n_classes=3, weights=[0.5, 0.3], flip_y=0)
    cv = StratifiedKFold(4)
    selector = WrapperSelector(cv=cv, scoring=scoring).fit(X, y)
    predicted = cross_val_predict(SVC(gamma="auto"), selector.transform(X), y, cv=cv)
    assert selector.best_score_ == pytest.approx(get_scorer(scoring)._score_func(y, predicted))


def test_patience_backtracks_out_of_a_local_optimum():
    scores = {(0,): 0.7, (1,): 0.6, (1, 2): 0.9}

    def score(subset):
        return scores.get(tuple(sorted(subset)), 0.5)

    assert _best_first(score, 4, patience=1) == ((0,), 0.7)
    assert _best_first(score, 4, patience=2) == ((1, 2), 0.9)


def test_column_order_is_irrelevant_and_the_shortlist_is_kept_to():
    X, y = table(2, d=30)
    order = np.random.default_rng(0).permutation(30)
    selected = WrapperSelector(max_candidates=5).fit(X, y).selected_
    assert set(selected) <= set(fisher_score(X, y).argsort()[-5:])
    shuffled = WrapperSelector(max_candidates=5).fit(X[:, order], y)
    assert_array_equal(order[shuffled.selected_], selected)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("estimator", [None, SVC()])
@pytest.mark.parametrize("counts", [(1, 1), (9, 1), (40, 2), (2, 2, 1), (30, 1, 30)])
def test_tiny_and_rare_classes(counts, estimator):
    y = np.repeat(np.arange(len(counts)), counts)
    X = np.c_[0 * y, 9 * y, 0 * y + 1e300]
    assert list(WrapperSelector(estimator).fit(X, y).selected_) == [1]


def test_a_rare_class_in_a_long_table_is_found():
    rng = np.random.default_rng(0)
    y = np.arange(50_000) % 1000 == 7
    X = rng.normal(size=(len(y), 4)) + np.outer(y, [0, 0, 5, 0])
    assert np.bincount(y[_thin(y.astype(int), 300)]).tolist() == [300, 50]
    assert WrapperSelector(max_samples=300).fit(X, y).selected_[0] == 2


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("scale", [0, 1e-200, 1e200])
def test_extreme_scales_end_with_a_selection(scale):
    X, y = table(3, n=40)
    assert WrapperSelector().fit_transform(X * scale, y).shape[1] >= 1
