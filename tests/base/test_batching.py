import joblib
import numpy as np
import pytest

from skseizure._base._batching import count_threads
from skseizure.features import DWTFeatures, Statistics


def test_batches_are_bounded_however_many_epochs_there_are():
    sizes = []

    def largest(x):
        sizes.append(x.size)
        return x.max(axis=-1)

    X = np.broadcast_to(np.arange(1024.0), (2000, 2, 1024))
    DWTFeatures("haar", 1, bands="A1", measure=largest).fit_transform(X)
    assert sum(sizes) >= X.size // 2
    assert max(sizes) <= 2**17


@pytest.mark.parametrize("backend", ["threading", "loky"])
def test_threads_are_not_multiplied_inside_parallel_workers(backend):
    assert count_threads(2) == 2
    jobs = [joblib.delayed(count_threads)(2)] * 2
    assert joblib.Parallel(2, backend=backend)(jobs) == [1, 1]
    assert joblib.Parallel(1)(jobs) == [2, 2]


def test_progress_is_shown_on_request_only(capsys):
    Statistics(cache=False).fit_transform(np.ones((7, 8)))
    assert capsys.readouterr().err == ""
    Statistics(cache=False, verbose=True).fit_transform(np.ones((7, 8)))
    assert "7/7" in capsys.readouterr().err
