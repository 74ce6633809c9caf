"""What holds for every public estimator. They are found by discovery, so none can be forgotten."""

import importlib
import inspect
import pickle
import pkgutil

import numpy as np
import pandas as pd
import pytest
from imblearn.under_sampling import RandomUnderSampler
from numpy.testing import assert_array_equal
from scipy import sparse
from sklearn.base import BaseEstimator, clone
from sklearn.utils import estimator_checks

import skseizure
from skseizure._base import Denoiser, EpochTransformer, FeatureTransformer


def discover():
    found = {}
    for package in pkgutil.iter_modules(skseizure.__path__):
        if not package.name.startswith("_"):
            module = importlib.import_module(f"skseizure.{package.name}")
            for name in module.__all__:
                value = getattr(module, name)
                if inspect.isclass(value) and issubclass(value, BaseEstimator):
                    found[name] = value
    return found


CLASSES = discover()
REQUIRED = {
    "sfreq": 256,
    "sampler": RandomUnderSampler(random_state=0),
    "steps": [("scale", skseizure.EpochScaler()), ("ica", skseizure.ICADenoiser())],
}


def build(name):
    parameters = inspect.signature(CLASSES[name]).parameters.values()
    return CLASSES[name](**{p.name: REQUIRED[p.name] for p in parameters if p.default is p.empty})


ON_EPOCHS = [name for name, kind in CLASSES.items() if issubclass(kind, EpochTransformer)]
X = np.random.default_rng(0).normal(scale=40, size=(7, 3, 513)).round()
every_step = pytest.mark.parametrize("name", ON_EPOCHS)


def uncached(name):
    step = build(name)
    return step.set_params(cache=False) if "cache" in step.get_params() else step


def test_the_package_exports_every_estimator():
    assert {name: getattr(skseizure, name) for name in CLASSES} == CLASSES


# A check may fail only because the estimator refused its input with one of these words.
EXCUSES = {
    "too short": "Its signals have 1 to 10 samples. The tests below use EEG-sized input.",
    "takes a Corpus": "The detector fits on recordings. tests/detection has these properties.",
}


def is_excused(error):
    while error is not None:
        if any(words in str(error) for words in EXCUSES):
            return True
        error = error.__cause__ or error.__context__
    return False


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", CLASSES)
def test_scikit_learn_checks(name):
    results = estimator_checks.check_estimator(build(name), on_fail=None, on_skip=None)
    failed = {r["check_name"]: r["exception"] for r in results if r["status"] == "failed"}
    assert {check: e for check, e in failed.items() if not is_excused(e)} == {}
    assert any(result["status"] == "passed" for result in results)


@pytest.mark.parametrize("name", CLASSES)
def test_every_parameter_is_documented_and_checked(name):
    step = build(name)
    parameters = step.get_params(deep=False)
    described = [line.split(" : ")[0] for line in inspect.getdoc(step).splitlines()]
    assert set(parameters) <= {word for line in described for word in line.split(", ")}
    assert set(parameters) == set(step._parameter_constraints)


@every_step
def test_an_epoch_depends_on_neither_its_neighbours_nor_threads(name):
    step = uncached(name).fit(X)
    together = step.transform(X)
    assert_array_equal(np.concatenate([step.transform(epoch[None]) for epoch in X]), together)
    assert_array_equal(step.transform(X[::-1])[::-1], together)
    assert_array_equal(step.set_params(n_jobs=2).transform(X), together)


@every_step
def test_fitting_changes_no_parameter_and_clones_and_pickles_agree(name):
    step = uncached(name)
    before = pickle.dumps(clone(step))
    attributes = set(vars(step))
    assert step.fit(X) is step
    assert pickle.dumps(clone(step)) == before
    assert all(name.endswith("_") or name[0] == "_" for name in set(vars(step)) - attributes)
    fitted = pickle.dumps(step)
    expected = step.transform(X)
    assert pickle.dumps(step) == fitted
    assert_array_equal(pickle.loads(fitted).transform(X), expected)
    assert_array_equal(clone(step).fit_transform(X), expected)
    assert_array_equal(step.fit(X[:4, :2, :400]).fit(X).transform(X), expected)


@every_step
def test_any_layout_and_dtype_gives_the_same_and_is_not_modified(name):
    step = uncached(name)
    expected = step.fit_transform(X)
    read_only = X.copy()
    read_only.flags.writeable = False
    strided = np.repeat(X, 2, axis=-1)[..., ::2]
    dtypes = [X.astype(dtype) for dtype in (np.float64, np.float32, np.int16, ">f8", object)]
    for data in [read_only, strided, np.asfortranarray(X), X.tolist(), *dtypes]:
        result = step.fit_transform(data)
        assert result.dtype == np.float64
        assert_array_equal(result, expected)
        assert_array_equal(data, X)


@every_step
def test_bad_input_is_refused(name):
    step = build(name).fit(X[:, 0])
    assert step.n_features_in_ == 513
    holed = np.where(np.arange(513) == 9, np.nan, X[:, 0])
    for bad in (holed, np.nan_to_num(holed, nan=np.inf), X[:0, 0], X[0, 0], X[:, 0] * 1j):
        for method in (clone(step).fit, step.transform):
            with pytest.raises(ValueError, match=r"NaN|infinity|empty|Reshape|Complex"):
                method(bad)
    with pytest.raises(ValueError, match="513 samples"):
        step.transform(X[:, 0, 1:])
    with pytest.raises(TypeError, match="parse"):
        step.transform(sparse.csr_array(X[:, 0]))


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("n_channels", [1, 3])
@every_step
def test_degenerate_epochs_give_finite_results(name, n_channels):
    t = np.arange(512)
    shapes = [0 * t, 0 * t + 7.1, t, 50 * np.sin(2 * np.pi * t / 32), 1e4 * (t == 200), (-1) ** t]
    epochs = np.repeat(np.array(shapes, float)[:, None], n_channels, axis=1)
    for data in (epochs, epochs[:1]):
        assert np.isfinite(uncached(name).fit_transform(data)).all()


@every_step
def test_names_and_set_output(name):
    step = build(name).set_output(transform="pandas")
    single = step.fit_transform(pd.DataFrame(X[:, 0]))
    assert list(single) == list(step.get_feature_names_out())
    several = step.fit_transform(X)
    if isinstance(step, Denoiser):
        assert single.shape == X[:, 0].shape
        assert several.shape == X.shape
    else:
        assert isinstance(step, FeatureTransformer)
        assert several.columns.is_unique
        assert list(several) == list(step.get_feature_names_out())
