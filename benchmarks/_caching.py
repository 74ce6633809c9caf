"""What the feature cache saves in cross-validation."""

from collections.abc import Callable, Iterator
from typing import Any

from numpy.testing import assert_array_equal
from sklearn.model_selection import GridSearchCV, LeaveOneOut, cross_val_predict

from skseizure import feature_cache, pipelines

from ._data import bonn
from ._harness import Row, cost, race, speedup


def _with_empty_cache(work: Callable[[], Any]) -> Any:
    before, feature_cache.max_bytes = feature_cache.max_bytes, 2**28
    feature_cache.clear()
    try:
        return work()
    finally:
        feature_cache.max_bytes = before


def grid_search() -> Iterator[Row]:
    eeg = bonn()
    pipeline = pipelines.make_tqwt_qen(selection=None).fit(eeg.data, eeg.target)  # compiles
    grid = {"features__Q": [2, 3], "features__J": [8, 16]}

    def search() -> Any:
        fitted = GridSearchCV(pipeline, grid, cv=10, error_score="raise").fit(eeg.data, eeg.target)
        return fitted.cv_results_["mean_test_score"]

    times, scores = race(lambda: _with_empty_cache(search), search, rounds=1)
    assert_array_equal(*scores)
    work = "`GridSearchCV`, Q in 2, 3 and J in 8, 16, 10 folds, 500 segments, cache on"
    yield speedup(work, times[0], "cache off", times[1], 6)


def leave_one_out() -> Iterator[Row]:
    eeg = bonn("Z-S")
    pipeline = pipelines.make_rr_dtdwt()

    def on_epochs() -> Any:
        return cross_val_predict(pipeline, eeg.data, eeg.target, cv=LeaveOneOut())

    def on_table() -> Any:
        table = pipeline[:2].fit_transform(eeg.data)
        return cross_val_predict(pipeline[2:], table, eeg.target, cv=LeaveOneOut())

    times, predictions = race(lambda: _with_empty_cache(on_epochs), on_table, rounds=2)
    assert_array_equal(*predictions)
    work = "RR-DTDWT leaving one of 200 segments out, cache on"
    yield cost(work, times[0], "one extraction, then the folds on its table", times[1], 3)
