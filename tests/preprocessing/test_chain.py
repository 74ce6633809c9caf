import numpy as np
import pytest
from imblearn.pipeline import Pipeline
from sklearn.base import clone
from sklearn.model_selection import GridSearchCV
from sklearn.naive_bayes import GaussianNB
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer

from skseizure.preprocessing import (
    BandPassFilter,
    DenoiserChain,
    EpochScaler,
    ICADenoiser,
    NotchFilter,
)

X = np.random.default_rng(0).standard_t(3, size=(20, 4, 256))


def test_it_equals_its_steps_in_turn_and_leaves_them_unfitted():
    steps = [NotchFilter(256), BandPassFilter(256), ICADenoiser(1), EpochScaler()]
    chain = DenoiserChain([(f"step{i}", step) for i, step in enumerate(steps)]).fit(X[:10])
    expected = make_pipeline(*clone(steps)).fit(X[:10]).transform(X[10:])
    np.testing.assert_array_equal(chain.transform(X[10:]), expected)
    assert len(chain.named_steps_["step2"].rejected_) > 0
    assert not hasattr(steps[2], "rejected_")


def test_a_search_finds_the_mains_frequency():
    y = np.arange(20) % 2
    hum = np.random.default_rng(1).uniform(0, 99, (20, 1, 1)) * np.sin(np.arange(256) * np.pi / 2)
    pipeline = Pipeline(
        [
            ("denoise", DenoiserChain([("notch", NotchFilter(240)), ("scale", EpochScaler())])),
            ("features", FunctionTransformer(np.std, kw_args={"axis": -1})),
            ("classify", GaussianNB()),
        ]
    )
    grid = {"denoise__notch__freq": [50, 60], "denoise__scale": ["passthrough"]}
    search = GridSearchCV(pipeline, grid, cv=2).fit(X * (1 + 2 * y[:, None, None]) + hum, y)
    assert search.best_params_["denoise__notch__freq"] == 60
    assert search.best_score_ == 1


def test_a_step_is_replaced_before_its_parameters_are_set():
    steps = [("filter", NotchFilter(256))]
    chain = DenoiserChain(steps).set_params(filter__h_freq=30, filter=BandPassFilter(256))
    assert chain.get_params()["filter__h_freq"] == 30
    assert isinstance(steps[0][1], NotchFilter)


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ([EpochScaler()], "pairs"),
        ([("a", EpochScaler()), ("a", EpochScaler())], "names differ"),
        ([("a__b", EpochScaler())], "pairs"),
        ([("verbose", EpochScaler())], "pairs"),
        ([("a", EpochScaler)], "must be a denoiser"),
        ([("a", "scale")], "must be a denoiser"),
        ([("a", FunctionTransformer(np.diff))], "keep the shape"),
    ],
)
def test_bad_steps(steps, message):
    with pytest.raises(ValueError, match=message):
        DenoiserChain(steps).fit_transform(X)
