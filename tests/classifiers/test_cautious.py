import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.datasets import make_circles

from skseizure.classifiers import CautiousClassifier

RNG = np.random.default_rng(0)
Y = np.arange(400) % 2
X = RNG.normal(size=(400, 4)) + np.outer(Y, [1, 0.5, 0.8, -0.3])


def test_the_simple_model_scores_along_the_core_difference_of_means():
    model = CautiousClassifier([True, False]).fit(X, Y)
    expected = X @ ((X[Y == 1].mean(0) - X[Y == 0].mean(0)) * [1, 0, 1, 0])
    assert model.model_ == "simple"
    assert np.corrcoef(model.decision_function(X), expected)[0, 1] == pytest.approx(1)


def test_the_kernel_is_taken_only_when_allowed_and_backed_by_enough_rows():
    rings, y = make_circles(200, noise=0.05, factor=0.3, random_state=0)
    assert CautiousClassifier().fit(rings[:100], y[:100]).score(rings[100:], y[100:]) == 1
    assert CautiousClassifier(max_error_ratio=0).fit(rings, y).model_ == "simple"
    assert CautiousClassifier().fit(rings[:30], y[:30]).model_ == "simple"


def test_probabilities_do_not_depend_on_the_share_of_a_class():
    rows = np.r_[np.arange(400), np.tile(np.flatnonzero(Y == 0), 9)]
    balanced, skewed = (CautiousClassifier().fit(X[r], Y[r]) for r in (np.arange(400), rows))
    assert_allclose(skewed.predict_proba(X), balanced.predict_proba(X), atol=0.01)


@pytest.mark.parametrize("core", [[True] * 3, [False] * 4, [0, 2]])
def test_a_mask_that_does_not_fit_is_refused(core):
    with pytest.raises(ValueError, match="core must be booleans"):
        CautiousClassifier(core).fit(X, Y)
