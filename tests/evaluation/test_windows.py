import math

import numpy as np
import pytest
from sklearn import metrics
from sklearn.datasets import make_classification
from sklearn.model_selection import GridSearchCV, cross_validate
from sklearn.naive_bayes import GaussianNB
from sklearn.svm import SVC

from skseizure.evaluation import SCORERS, score_windows


@pytest.mark.parametrize("n_classes", [2, 3])
def test_scores_equal_scikit_learn_with_the_highest_label_as_seizure(n_classes):
    rng = np.random.default_rng(0)
    truth, predicted = rng.integers(n_classes, size=(2, 200))
    evidence = rng.normal(size=200) + truth
    seizure, alarm = truth == n_classes - 1, predicted == n_classes - 1
    assert score_windows(truth, predicted, evidence) == pytest.approx(
        {
            "sensitivity": metrics.recall_score(seizure, alarm),
            "specificity": metrics.recall_score(~seizure, ~alarm),
            "precision": metrics.precision_score(seizure, alarm),
            "accuracy": metrics.accuracy_score(truth, predicted),
            "f1": metrics.f1_score(seizure, alarm),
            "auroc": metrics.roc_auc_score(seizure, evidence),
        }
    )


def test_background_alone_is_not_taken_for_seizure():
    scores = score_windows([0, 0, 0], [0, 0, 0], [0.1, 0.2, 0.3])
    assert {name for name, value in scores.items() if math.isnan(value)} == {
        "sensitivity",
        "precision",
        "f1",
        "auroc",
    }
    assert scores["specificity"] == 1


def test_named_classes():
    truth, predicted = ["ictal", "ictal", "normal"], ["ictal", "normal", "normal"]
    assert score_windows(truth, predicted, pos_label="ictal")["sensitivity"] == 0.5
    with pytest.raises(ValueError, match="same type"):
        score_windows(truth, predicted, pos_label=1)


@pytest.mark.parametrize("classifier", [SVC(), GaussianNB()])
def test_scorers_equal_scikit_learns(classifier):
    X, y = make_classification(random_state=0)
    theirs = {"sensitivity": "recall", "f1": "f1", "auroc": "roc_auc", "precision": "precision"}
    expected = cross_validate(classifier, X, y, scoring=theirs)
    got = cross_validate(classifier, X, y, scoring=SCORERS)
    for name in theirs:
        np.testing.assert_allclose(got[f"test_{name}"], expected[f"test_{name}"])


def test_scorers_know_the_seizure_class_when_the_test_set_lacks_it():
    X, y = make_classification(n_classes=3, n_informative=4, random_state=0)
    search = GridSearchCV(SVC(), {"C": [1, 10]}, scoring=SCORERS["auroc"]).fit(X, y)
    assert search.best_score_ > 0.6
    assert math.isnan(SCORERS["sensitivity"](search, X[y < 2], y[y < 2]))
