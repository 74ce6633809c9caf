import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import minimize
from sklearn.feature_selection import SelectKBest, f_classif

from skseizure.selection import AGRMSelector, fisher_score


def table(seed, n=90, d=40, n_classes=2, effect=1.0):
    rng = np.random.default_rng(seed)
    y = np.arange(n) % n_classes
    hidden = rng.normal(size=(n, 6)) + effect * rng.normal(size=(n_classes, 6))[y]
    return hidden @ rng.normal(size=(6, d)) + rng.uniform(0.1, 4, d) * rng.normal(size=(n, d)), y


@pytest.mark.parametrize("n_classes", [2, 4])
def test_fisher_score_is_the_f_statistic_without_degrees_of_freedom(n_classes):
    X, y = table(0, n_classes=n_classes)
    expected = f_classif(X, y)[0] * (n_classes - 1) / (len(y) - n_classes)
    for scale in (1, 1e-200, 1e200):
        assert_allclose(fisher_score(X * scale, y), expected, rtol=1e-9)
    best = SelectKBest(fisher_score, k=3).fit(X, np.array(list("abcd"))[y])
    assert set(best.get_support(indices=True)) == set(expected.argsort()[-3:])


def test_fisher_score_of_constant_and_perfect_columns():
    y = np.arange(30) % 3
    rounding = np.where(y == 0, 0.1 + 0.2, 0.3)
    assert_array_equal(fisher_score(np.c_[0 * y, 0 * y + 0.1, rounding, y / 7], y), [0, 0, 0, 1e12])


@pytest.mark.parametrize("fit", [fisher_score, AGRMSelector().fit])
def test_bad_labels_are_refused(fit):
    X, y = table(0)
    with pytest.raises(ValueError, match="two classes"):
        fit(X, 0 * y)
    with pytest.raises(ValueError, match="continuous"):
        fit(X, X[:, 0])


@pytest.mark.parametrize("effect", [0, 0.3, 3])
@pytest.mark.parametrize(
    ("n", "d", "n_classes"), [(90, 40, 2), (60, 400, 3), (4, 200, 2), (7, 300, 2), (50, 1, 5)]
)
def test_kkt_conditions(n, d, n_classes, effect):
    for seed in range(3):
        X, y = table(seed, n, d, n_classes, effect)
        X = np.c_[X, -3 * X[:, :9], X[:, :9] + 1e-4 * X[::-1, :9]]
        A, s = np.corrcoef(X.T) ** 2, fisher_score(X, y)
        z = AGRMSelector().fit(X, y).scores_
        assert z.min() >= 0
        assert z.sum() == pytest.approx(1)
        gradient = (z @ s) / (z @ A @ z) * A @ z - s
        assert gradient.min() > -1e-7 * s.max()
        assert_allclose(gradient[z > 0], 0, atol=1e-7 * s.max())


def test_the_optimum_is_that_of_a_general_solver():
    X, y = table(1, d=15, effect=0.3)
    A, s = np.corrcoef(X.T) ** 2, fisher_score(X, y)
    w = minimize(
        lambda w: (w @ A @ w - s @ w, 2 * A @ w - s),
        np.ones(15),
        jac=True,
        bounds=[(0, None)] * 15,
        tol=1e-15,
    ).x
    selector = AGRMSelector().fit(X, y)
    assert_allclose(selector.scores_, w / w.sum(), atol=1e-5)
    assert_array_equal(selector.get_support(), w > 1e-8)
    assert_allclose(selector.fisher_scores_, s)
    assert_allclose(selector.redundancy(X), A, atol=1e-12)


@pytest.mark.parametrize("k", [None, 1, 7, 30, 44])
def test_column_order_is_irrelevant_even_in_ties(k):
    X, y = table(2)
    X = np.c_[X, -X, 0 * y, 0 * y + 1]
    order = np.random.default_rng(0).permutation(X.shape[1])
    first, second = AGRMSelector(k).fit(X, y), AGRMSelector(k).fit(X[:, order], y)
    assert_array_equal(first.selected_, order[second.selected_])
    assert_array_equal(first.scores_[order], second.scores_)


@pytest.mark.parametrize("noise", [0, 1e-6, 1e-2])
@pytest.mark.parametrize("seed", range(5))
def test_a_duplicate_never_beats_fresh_information(seed, noise):
    rng = np.random.default_rng(seed)
    y = np.arange(300) % 2
    fresh = rng.normal(size=(300, 4)) + np.outer(y, [6, 2, 1, 0.7])
    X = np.tile(fresh, 5) + noise * rng.normal(size=(300, 20))
    assert sorted(AGRMSelector(4).fit(X, y).selected_ % 4) == [0, 1, 2, 3]


def test_top_k_is_nested_and_begins_with_the_highest_scores():
    X, y = table(3)
    everything = AGRMSelector(1000).fit(X, y)
    assert sorted(everything.selected_) == list(range(40))
    positive = np.count_nonzero(everything.scores_)
    assert 1 < positive < 20
    assert_array_equal(everything.selected_[:positive], np.argsort(-everything.scores_)[:positive])
    for k in (1, positive, 20, 39):
        assert_array_equal(AGRMSelector(k).fit(X, y).selected_, everything.selected_[:k])


def test_degenerate_columns():
    X, y = table(4, d=3)
    selector = AGRMSelector(4).fit(np.c_[0 * y, X, y], y)
    assert selector.selected_[0] == 4
    assert sorted(selector.selected_) == [1, 2, 3, 4]
    assert AGRMSelector().fit_transform(np.ones((90, 3)), y).shape == (90, 1)


def test_names_survive_and_the_fitted_state_is_small():
    X, y = table(5, d=1000)
    frame = pd.DataFrame(X).add_prefix("f")
    selector = AGRMSelector(5).set_output(transform="pandas").fit(frame, y)
    assert selector.transform(frame).equals(frame.iloc[:, sorted(selector.selected_)])
    assert len(pickle.dumps(selector)) < 50_000
