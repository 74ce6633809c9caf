import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from skseizure.features import ChannelPooling, DWTFeatures

X = np.random.default_rng(0).normal(scale=20, size=(6, 7, 256))


def test_columns_are_numpys_quantiles_over_channels():
    per_channel = DWTFeatures(level=2).fit_transform(X).reshape(6, 7, -1)
    step = ChannelPooling(DWTFeatures(level=2), [0, 0.3, 1])
    assert_allclose(step.fit_transform(X), np.hstack(np.quantile(per_channel, [0, 0.3, 1], axis=1)))
    assert step.get_feature_names_out()[7] == "q30_D1_std"


def test_order_is_irrelevant_and_a_flat_channel_is_an_absent_one():
    step = ChannelPooling().fit(X)
    assert_array_equal(step.transform(X[:, ::-1]), step.transform(X))
    holed = X.copy()
    holed[:3, 5:] = [[0], [12.5]]
    expected = np.vstack([step.transform(X[:3, :5]), step.transform(X[3:])])
    assert_array_equal(step.transform(holed), expected)


@pytest.mark.parametrize("quantiles", [[], [50], [-0.1]])
def test_impossible_quantiles_are_refused(quantiles):
    with pytest.raises(ValueError, match="quantile"):
        ChannelPooling(quantiles=quantiles).fit(X)


@pytest.mark.parametrize(("odd", "expected"), [(np.inf, [1, 1, 1e30]), (np.nan, [0, 1, 1])])
def test_an_undefined_channel_is_replaced_before_pooling(odd, expected):
    step = ChannelPooling(lambda x: np.where(x[:, 0] == 99, odd, 1), [0, 0.5, 1])
    with pytest.warns(RuntimeWarning, match="in a channel"):
        assert_array_equal(step.fit_transform([[[1, 2], [99, 2], [3, 2]]]), [expected])
