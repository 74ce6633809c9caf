import mne
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from sklearn.exceptions import NotFittedError
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.utils import Bunch

from skseizure.decompositions import dwt
from skseizure.features import BandPower, DWTFeatures, SampleEntropy, ShannonEntropy, Statistics
from skseizure.preprocessing import EpochScaler

X = np.random.default_rng(0).normal(scale=30, size=(8, 3, 128))


@pytest.fixture
def epochs():
    info = mne.create_info(["C3", "trigger", "C4"], 128, ["eeg", "stim", "eeg"])
    return mne.EpochsArray(X * 1e-6, info, verbose="error")


@pytest.mark.parametrize(("value", "word"), [(np.nan, "NaN"), (-np.inf, "infinity")])
def test_non_finite_input_is_located(value, word):
    bad = X.copy()
    bad[5, 2, 17] = value
    with pytest.raises(ValueError, match=f"{word} in epoch 5, channel 2, at sample 17"):
        Statistics().fit(X).transform(bad)


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        (X[:0], "empty"),
        (X[:, :0], "empty"),
        (X[..., :0], "empty"),
        (X[0, 0], "Reshape your data"),
        (X[None], r"must have shape \(n_epochs"),
        ([X[0], X[1, :, 1:]], "differ in shape"),
        (np.array([X[0, 0], X[1, 0, 1:]], dtype=object), "differ in shape"),
        (Bunch(data=X), "pass its data"),
        (mne.io.RawArray(X[0], mne.create_info(3, 128), verbose="error"), "must be epochs"),
        (np.ma.masked_greater(X, 50), "masked"),
        (X[..., :100], "epochs of 128 samples"),
        (X[:, :2], r"2 channel\(s\), but Statistics was fitted on 3"),
    ],
)
def test_bad_shapes_state_the_limit(bad, message):
    with pytest.raises(ValueError, match=message):
        Statistics().fit(X).transform(bad)


def test_a_failed_refit_leaves_no_stale_model():
    step = SampleEntropy().fit(X)
    with pytest.raises(ValueError, match="at least 4 samples"):
        step.fit(X[..., :3])
    with pytest.raises(NotFittedError):
        step.transform(X)


def test_mne_epochs_arrive_as_named_eeg_in_microvolts(epochs):
    table = Statistics("std").set_output(transform="pandas").fit_transform(epochs)
    assert list(table) == ["C3_std", "C4_std"]
    assert_allclose(table, X[:, [0, 2]].std(axis=-1))


def test_mne_epochs_can_be_cross_validated(epochs):
    model, y = make_pipeline(EpochScaler(), Statistics("max"), LogisticRegression()), [0, 1] * 4
    assert_allclose(
        cross_val_score(model, epochs, y, cv=2, scoring="neg_log_loss"),
        cross_val_score(model, X[:, [0, 2]], y, cv=2, scoring="neg_log_loss"),
    )
    assert list(model[:2].fit(epochs).get_feature_names_out()) == ["C3_max", "C4_max"]


def test_mne_epochs_with_another_rate_or_order_are_refused(epochs):
    with pytest.raises(ValueError, match="sampled at 128"):
        DWTFeatures(measure=BandPower(256)).fit(epochs)
    with pytest.raises(ValueError, match="same order"):
        Statistics().fit(epochs).transform(epochs.copy().reorder_channels(["C4", "C3"]))


def test_a_data_frame_is_single_channel_epochs_and_keeps_its_index():
    frame = pd.DataFrame(X[:, 0], index=list("abcdefgh"))
    model = make_pipeline(EpochScaler(), Statistics("std")).set_output(transform="pandas")
    table = model.fit_transform(frame)
    assert list(table.index) == list("abcdefgh")
    assert_allclose(table["ch0_std"], 1)


def test_recurring_channel_names_become_unique():
    step = Statistics("std", ch_names=["T8-P8", "T8-P8.1", "T8-P8"]).fit(X)
    assert list(step.get_feature_names_out()) == ["T8-P8_std", "T8-P8.1_std", "T8-P8.2_std"]


@pytest.mark.parametrize(
    "step", [ShannonEntropy(), SampleEntropy(tolerance=5), DWTFeatures(measure=ShannonEntropy())]
)
def test_steps_with_a_unit_warn_of_volts(step):
    with pytest.warns(UserWarning, match="looks like volts"):
        step.fit(X * 1e-6)


@pytest.mark.filterwarnings("error")
def test_steps_without_a_unit_accept_volts():
    assert_allclose(SampleEntropy().fit_transform(X * 1e-6), SampleEntropy().fit_transform(X))


def test_what_is_made_from_denoised_mne_epochs_has_no_stale_names(epochs):
    cleaned = EpochScaler().fit_transform(epochs)
    assert Statistics().fit(cleaned).ch_names_in_ == ["C3", "C4"]
    assert Statistics().fit(cleaned[:, ::-1]).ch_names_in_ is None
    assert type(cleaned.std(axis=-1)) is type(2 * cleaned) is np.ndarray
    assert type(cleaned.max()) is np.float64


def test_plain_functions_drop_neither_a_unit_nor_a_mask(epochs):
    with pytest.raises(ValueError, match="units='uV'"):
        dwt(epochs)
    with pytest.raises(ValueError, match="masked"):
        dwt(np.ma.masked_greater(X, 50))
