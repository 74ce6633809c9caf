import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.decomposition import PCA
from sklearn.feature_selection import SelectFdr
from sklearn.utils.estimator_checks import check_estimator

from skseizure.selection import GroupwisePCA

rng = np.random.default_rng(0)
y = np.arange(120) % 3
GROUPS = list("bbbbaaacc")
X = rng.normal(size=(120, 9)) + np.outer(y, [1, 2, 0, 1.5, 0, 1, 0, 0, 0])


def test_each_group_equals_scikit_learns_pca_on_new_rows():
    step = GroupwisePCA(GROUPS).fit(X[:80])
    parts = [PCA(2).fit(part[:80]).transform(part[80:]) for part in np.split(X, [4, 7], axis=1)]
    assert_allclose(step.transform(X[80:]), np.hstack(parts), atol=1e-9)
    assert list(step.get_feature_names_out()) == [f"{g}_pc{n}" for g in "bac" for n in (1, 2)]


@pytest.mark.parametrize("fdr", [1e-15, 1e-3, 0.4, 0.9])
def test_screening_equals_select_fdr(fdr):
    expected = SelectFdr(alpha=fdr).fit(X, y).get_support()
    assert_array_equal(GroupwisePCA(GROUPS, fdr=fdr).fit(X, y).support_, expected)


def test_groups_left_with_one_feature_or_none():
    step = GroupwisePCA(GROUPS, fdr=1e-3).set_output(transform="pandas")
    result = step.fit_transform(pd.DataFrame(X).add_prefix("f"), y)
    assert list(result) == ["b_pc1", "b_pc2", "a_pc1"]
    assert_allclose(result["a_pc1"], X[:, 5] - X[:, 5].mean())


def test_the_best_column_remains_if_none_survives():
    shuffled = np.random.default_rng(1).permutation(y)
    step = GroupwisePCA(GROUPS, fdr=1e-6).fit(X, shuffled)
    assert list(np.flatnonzero(step.support_)) == [SelectFdr().fit(X, shuffled).scores_.argmax()]
    for data, labels in ((np.ones((6, 9)), y[:6]), (X[:3], y[:3])):
        result = step.fit_transform(data, labels)
        assert result.shape == (len(data), 1)
        assert np.isfinite(result).all()


def test_dependent_and_constant_columns_give_no_empty_component():
    assert GroupwisePCA(n_components=3).fit_transform(np.c_[y, 2 * y, 0 * y]).shape == (120, 1)


def test_one_channels_groups_are_repeated_and_can_be_kept_alone():
    expected = PCA(2).fit_transform(X[:, [0, 1, 3, 4, 6, 7]])
    assert_allclose(GroupwisePCA([7, 7, 8]).fit_transform(X)[:, :2], expected, atol=1e-9)
    assert_allclose(GroupwisePCA([7, 7, 8], keep=[7]).fit_transform(X), expected, atol=1e-9)


def test_bad_settings_are_refused():
    with pytest.raises(ValueError, match="2 labels, but X has 9"):
        GroupwisePCA(["a", "b"]).fit(X)
    with pytest.raises(ValueError, match=r"some of the groups \['b', 'a', 'c'\]"):
        GroupwisePCA(GROUPS, keep=["d"]).fit(X)
    with pytest.raises(ValueError, match="requires y"):
        GroupwisePCA(fdr=0.1).fit(X)


def test_scikit_learn_checks_with_screening():
    check_estimator(GroupwisePCA(fdr=0.01), on_skip=None)
