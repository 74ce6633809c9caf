from functools import partial

import numpy as np
import pytest
import pywt
from numpy.testing import assert_allclose
from sklearn.decomposition import PCA
from sklearn.exceptions import NotFittedError
from sklearn.pipeline import FeatureUnion, make_pipeline, make_union
from sklearn.preprocessing import FunctionTransformer

from skseizure import features
from skseizure._base import ChannelFeatures
from skseizure.features import (
    BandPower,
    ChannelPooling,
    DTCWTFeatures,
    DWTFeatures,
    EMDFeatures,
    MMSETransformer,
    MODWTFeatures,
    SampleEntropy,
    Statistics,
)
from skseizure.features._subbands import SubbandFeatures
from skseizure.measures import band_power

X = np.random.default_rng(0).normal(scale=20, size=(5, 2, 2049))
PUBLIC = [getattr(features, name) for name in features.__all__]
EXTRACTORS = [kind for kind in PUBLIC if issubclass(kind, SubbandFeatures)]
MEASURES = [
    kind(256) if "sfreq" in kind._get_param_names() else kind()
    for kind in PUBLIC
    if issubclass(kind, ChannelFeatures) and kind not in EXTRACTORS
]


@pytest.mark.parametrize("reconstruct", [False, True])
@pytest.mark.parametrize("extractor", EXTRACTORS)
def test_every_measure_works_with_every_decomposition(extractor, reconstruct):
    depth = dict.fromkeys({"level", "J", "n_imfs"} & set(extractor._get_param_names()), 2)
    step = extractor(measure=MEASURES, reconstruct=reconstruct, **depth)
    table = step.fit_transform(X[:1])
    assert np.isfinite(table).all()
    assert len(set(step.get_feature_names_out())) == table.shape[1] > 2 * 2 * len(MEASURES)


def test_each_named_column_holds_what_it_says():
    measure = make_union(Statistics(["var", "max"]), MMSETransformer(2))
    step = DWTFeatures("sym4", 2, measure=measure, ch_names=["FP1-F7", "Cz"])
    table = step.set_output(transform="pandas").fit_transform(X)
    a2, d2, d1 = pywt.wavedec(X, "sym4", level=2)
    assert list(table)[3:5] == ["FP1-F7_D1_mmse2", "FP1-F7_D2_var"]
    assert_allclose(table["Cz_D2_var"], d2[:, 1].var(axis=-1))
    assert_allclose(table["FP1-F7_A2_max"], a2[:, 0].max(axis=-1))
    assert_allclose(table["Cz_D1_mmse1"], SampleEntropy(r=0.15).fit_transform(d1[:, 1]).ravel())


def vandal(x):
    peak = x.max(axis=-1)
    x[:] = 0
    return peak


@pytest.mark.parametrize(
    "measure",
    [
        ["max", "std"],
        [np.max, np.std],
        [vandal, "std"],
        lambda x: np.stack([x.max(-1), x.std(-1)], -1),
        make_union(FunctionTransformer(lambda x: x.max(1, keepdims=True)), Statistics("std")),
        make_pipeline(Statistics(["max", "std"])),
    ],
)
def test_all_ways_to_say_a_measure_agree(measure):
    step = DTCWTFeatures(2, measure=measure)
    expected = DTCWTFeatures(2, measure=Statistics(["max", "std"])).fit_transform(X)
    assert_allclose(step.fit_transform(X), expected)
    assert len(set(step.get_feature_names_out())) == 24


def test_a_learning_measure_is_fitted_on_the_training_bands_only():
    step = DWTFeatures("haar", 3, bands="D3", measure=PCA(2, svd_solver="full")).fit(X[:3])
    d3 = pywt.wavedec(X, "haar", level=3)[1]
    pca = PCA(2, svd_solver="full").fit(d3[:3].reshape(6, -1))
    assert_allclose(step.transform(X[3:]), pca.transform(d3[3:].reshape(4, -1)).reshape(2, 4))


def test_hertz_mean_hertz_in_a_decimated_band():
    sine = 10 * np.sin(2 * np.pi * 22 * np.arange(2048) / 256)[None]
    step = DWTFeatures("db20", 3, bands="D3", measure=BandPower(256, [(21, 23)]))
    assert step.fit_transform(sine).item() == pytest.approx(50, rel=0.05)


def test_segments_are_averaged():
    pieces = [MODWTFeatures().fit_transform(X[..., start : start + 1000]) for start in (0, 1000)]
    averaged = MODWTFeatures(segment_length=1000).fit_transform(X)
    assert_allclose(averaged, np.mean(pieces, axis=0), atol=1e-12)


def test_the_residue_is_there_on_request_only():
    assert EMDFeatures(2, measure="std").fit_transform(X[:, 0]).shape == (5, 2)
    means = EMDFeatures(1, measure="mean", bands=["IMF1", "residue"]).fit_transform(X[:, 0])
    assert_allclose(means.sum(axis=1), X[:, 0].mean(axis=1))


def test_a_functions_nan_is_replaced_with_a_warning():
    step = DWTFeatures(level=1, measure=lambda x: np.full(len(x), np.nan))
    with pytest.warns(RuntimeWarning, match="ch0_D1_lambda is nan in epoch 0"):
        assert not step.fit_transform(X).any()


@pytest.mark.parametrize(
    ("step", "message"),
    [
        (DWTFeatures(level=12), "at least 4096 samples"),
        (DWTFeatures(level=9, measure=MMSETransformer()), "In band D8.*at least 16 samples"),
        (DWTFeatures(bands=["D5"]), "among D1, D2, D3, D4, A4"),
        (DWTFeatures(measure=SampleEntropy(m=0)), "'m' parameter"),
        (DWTFeatures(measure=SampleEntropy), r"pass SampleEntropy\(\)"),
        (DWTFeatures(measure=lambda x: x.sum()), "apply_along_axis"),
        (DWTFeatures(measure=3), "A measure is"),
        (DWTFeatures(measure=[]), "no features"),
        (DWTFeatures(ch_names=["Cz"]), "1 names, but X has 2"),
        (MMSETransformer(min_times=3000), "no features"),
    ],
)
def test_impossible_settings_are_refused_in_fit(step, message):
    with pytest.raises(ValueError, match=message):
        step.fit(X)


@pytest.mark.parametrize("reconstruct", [False, True])
@pytest.mark.parametrize("kind", EXTRACTORS)
def test_a_flat_channel_with_an_offset_has_no_shape(kind, reconstruct):
    measure = [SampleEntropy(), "kurtosis", "mobility", features.SpectralEntropy()]
    flat = np.array([[7.1], [-333.3]]) * np.ones(501)
    assert not kind(measure=measure, reconstruct=reconstruct).fit_transform(flat).any()


def test_a_flat_channel_keeps_its_offset_and_nothing_else():
    flat = np.full((1, 501), 7.1)
    assert_allclose(DWTFeatures(level=2, measure="mean").fit_transform(flat), [[0, 0, 14.2]])
    step = features.MultiDomainFeatures(256).fit(flat)
    left = step.get_feature_names_out()[step.transform(flat)[0] != 0]
    assert all(name.startswith("ch0_A4_coef_") for name in left)


@pytest.mark.parametrize(
    "measure",
    [
        FeatureUnion([("std", Statistics("std"))], transformer_weights={"std": 1}),
        ChannelPooling("std", [0.5]),
        np.std,
        np.array(["std"]),
    ],
)
def test_any_measure_works_at_any_depth(measure):
    inner = DWTFeatures(level=1, measure=measure, ch_names=["C3", "C4"])
    expected = ChannelPooling(DWTFeatures(level=1, measure="std")).fit_transform(X)
    assert_allclose(ChannelPooling(inner).fit_transform(X), expected)


def test_nested_measures_are_checked_and_may_leave_bands_out():
    with pytest.raises(ValueError, match="'direction' parameter"):
        ChannelPooling(DWTFeatures(measure=features.QEnTransformer(direction="up"))).fit(X)
    inner = MODWTFeatures(level=1, measure=MMSETransformer(1, min_times=1000))
    assert DWTFeatures(level=2, measure=inner).fit_transform(X[:1, 0]).shape == (1, 2)


@pytest.mark.parametrize(
    "measure", [partial(band_power, sfreq=256), ChannelPooling([BandPower(256)], [0.5])]
)
def test_whatever_has_a_rate_gets_bands_at_that_rate(measure):
    expected = DWTFeatures(measure=BandPower(256)).fit_transform(X)
    assert_allclose(DWTFeatures(measure=measure).fit_transform(X), expected)


def test_bands_in_a_list_too_many_are_refused():
    with pytest.raises(ValueError, match="bands must be among D1"):
        DWTFeatures(bands=[["D1"]]).fit(X)


def test_a_measure_that_learns_needs_a_new_fit():
    with pytest.raises(NotFittedError):
        DWTFeatures().fit(X).set_params(measure=PCA(1)).transform(X)


@pytest.mark.parametrize("kind", [MMSETransformer, features.MultiscaleEntropy])
def test_an_absurd_number_of_scales_is_refused_without_listing_them(kind):
    with pytest.raises(ValueError, match="too short"):
        kind(scales=10**15).fit(X)
