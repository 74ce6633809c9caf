import numpy as np
import pandas as pd
import pytest
from imblearn.pipeline import Pipeline
from imblearn.under_sampling import NearMiss, RandomUnderSampler, TomekLinks
from sklearn.dummy import DummyClassifier
from sklearn.model_selection import KFold, cross_val_predict
from sklearn.preprocessing import FunctionTransformer

from skseizure.preprocessing import EpochSampler, EpochScaler, OverlapSampler

# Each sample holds its own position in one long recording.
X = np.arange(20 * 8).reshape(20, 1, 8).repeat(3, axis=1)
y = np.repeat([0, 1], [14, 6])


@pytest.mark.parametrize("sampler", [None, RandomUnderSampler(), NearMiss(), TomekLinks()])
@pytest.mark.parametrize("epochs", [X, X[:, 0]], ids=["3-D", "2-D"])
def test_epoch_sampler_returns_the_epochs_that_the_sampler_chose(sampler, epochs):
    step = EpochSampler(sampler)
    chosen, labels = step.fit_resample(epochs, y)
    np.testing.assert_array_equal(chosen, epochs[step.sampler_.sample_indices_])
    np.testing.assert_array_equal(labels, y[step.sampler_.sample_indices_])
    assert len(chosen) == 12 or isinstance(sampler, TomekLinks)


@pytest.mark.parametrize(("shift", "start"), [(0.25, 2), (0.5, 4), (0.75, 6)])
def test_overlap_sampler_adds_the_windows_in_between(shift, start):
    epochs, labels = OverlapSampler(shift).fit_resample(X, y)
    assert np.bincount(labels).tolist() == [2 * 14 - 1, 2 * 6 - 1]
    np.testing.assert_array_equal(epochs[:20], X)
    np.testing.assert_array_equal(epochs[20:], np.delete(X[:-1], 13, axis=0) + start)


def test_overlap_sampler_joins_within_a_class_and_a_group():
    labels, groups = np.array(["sz", "bckg"] * 10), np.repeat(["p", "q"], 10)
    epochs, resampled = OverlapSampler().fit_resample(X, labels, groups)
    first, second = epochs[20:, 0, 0] // 8, epochs[20:, 0, -1] // 8
    assert len(first) == 16
    assert (second == first + 2).all()
    assert (groups[first] == groups[second]).all()
    assert (labels[first] == resampled[20:]).all()


@pytest.mark.parametrize(
    ("sampler", "params"),
    [(EpochSampler(), {}), (OverlapSampler(), {"first__groups": np.arange(20) // 5})],
)
def test_no_test_sample_reaches_training_and_every_test_epoch_is_predicted(sampler, params):
    seen = []

    def record(epochs):
        seen.append(set(epochs.ravel()))
        return epochs[:, 0]

    steps = [("first", sampler), ("spy", FunctionTransformer(record)), ("last", DummyClassifier())]
    cv = KFold(4, shuffle=True, random_state=0)
    assert len(cross_val_predict(Pipeline(steps), X, y, cv=cv, params=params)) == 20
    assert len(seen) == 8
    assert not any(train & test for train, test in zip(seen[::2], seen[1::2], strict=True))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("sampler", [EpochSampler(), OverlapSampler()])
def test_a_data_frame_keeps_its_columns(sampler):
    frame = pd.DataFrame(X[:, 0], columns=list("abcdefgh"))
    steps = [("first", sampler), ("scale", EpochScaler()), ("last", DummyClassifier())]
    assert len(Pipeline(steps).fit(frame, pd.Series(y)).predict(frame)) == 20


@pytest.mark.parametrize("sampler", [EpochSampler(), OverlapSampler()])
def test_bad_input(sampler):
    with pytest.raises(ValueError, match="y has 19 values, but X has 20 epochs"):
        sampler.fit_resample(X, y[1:])
    with pytest.raises(ValueError, match="NaN in epoch 1, channel 0"):
        sampler.fit_resample(np.where(X == 9, np.nan, X), y)


def test_a_shift_must_leave_something_of_both_epochs():
    with pytest.raises(ValueError, match="leaves nothing"):
        OverlapSampler(0.01).fit_resample(X, y)
