import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import stats

from skseizure.measures import renyi_entropy, shannon_entropy, sigmoid_entropy, tsallis_entropy

SIGNALS = arrays(int, st.tuples(st.integers(1, 4), st.integers(1, 40)), elements=st.integers(-9, 9))


@given(SIGNALS, st.integers(1, 4), st.sampled_from([0, 0.5, 1.5, 2, 5]))
def test_entropies_equal_their_definitions_on_a_dense_histogram(x, width, alpha):
    for row, signal in enumerate(x):
        p = np.bincount((signal - signal.min()) // width) / len(signal)
        occupied = p[p > 0]
        power_sum = np.sum(occupied**alpha)
        pairs = [
            (shannon_entropy(x, width), stats.entropy(p, base=2)),
            (renyi_entropy(x, alpha, width), np.log2(power_sum) / (1 - alpha)),
            (tsallis_entropy(x, alpha, width), (1 - power_sum) / (alpha - 1)),
            (sigmoid_entropy(x, width), 1 / (1 + np.exp(-p).sum())),
            (sigmoid_entropy(x, width, "occupied"), 1 / (1 + np.exp(-occupied).sum())),
        ]
        for ours, expected in pairs:
            assert ours[row] == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("entropy", [renyi_entropy, tsallis_entropy])
def test_index_one_is_the_limit(entropy):
    x = np.random.default_rng(0).normal(size=500)
    assert entropy(x, 1) == pytest.approx(entropy(x, 1 + 1e-6), rel=1e-5)


def test_a_large_renyi_index_tends_to_the_min_entropy():
    assert renyi_entropy([0, 0, 1, 2, 3, 4, 5, 6], 1e4) == pytest.approx(2, rel=1e-3)


def test_one_huge_sample_needs_no_huge_histogram():
    assert sigmoid_entropy([0, 1, 1e15], 0.05) == pytest.approx(0.05 / 1e15)


def test_samples_on_the_edges_each_get_their_own_bin():
    assert shannon_entropy(np.arange(1024) * 0.05 - 7.3, 0.05) == pytest.approx(10)
