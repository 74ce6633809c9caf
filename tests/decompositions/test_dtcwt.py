from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from skseizure.decompositions import dtcwt, dtcwt_mra, dwt, idtcwt
from tests.decompositions.make_dtcwt_reference import CASES


@pytest.mark.parametrize(("n_times", "level"), CASES)
def test_equals_the_dtcwt_package(n_times, level):
    with np.load(Path(__file__).with_name("dtcwt_reference.npz")) as reference:
        x, low, high, without_d2 = (
            reference[f"{name}_{n_times}"] for name in ("x", "low", "high", "without_d2")
        )
    bands = dtcwt(x, level)
    ours = np.concatenate([bands[f"D{j}a"] + 1j * bands[f"D{j}b"] for j in range(1, level + 1)])
    assert_allclose(ours, high, rtol=0, atol=1e-10)
    assert_allclose(bands[f"A{level}a"], low[1::2], rtol=0, atol=1e-10)
    assert_allclose(bands[f"A{level}b"], low[::2], rtol=0, atol=1e-10)
    mra = dtcwt_mra(x, level)
    assert_allclose(x - mra["D2a"] - mra["D2b"], without_d2, rtol=0, atol=1e-10)


@pytest.mark.parametrize("tree", "ab")
def test_each_tree_is_a_whole_transform_of_half_the_signal(tree):
    x = np.random.default_rng(0).normal(size=512)
    half = sum(band for name, band in dtcwt_mra(x, 3).items() if name.endswith(tree))
    assert_allclose(half[128:-128], x[128:-128] / 2, atol=1e-12)


def test_energy_depends_on_a_shift_far_less_than_in_the_dwt():
    impulses = np.eye(256)[120:136]
    bands = dtcwt(impulses, 4)
    dual = (bands["D4a"] ** 2 + bands["D4b"] ** 2).sum(axis=1)
    single = (dwt(impulses, "db5", 4)["D4"] ** 2).sum(axis=1)
    assert np.ptp(dual) / dual.mean() < np.ptp(single) / single.mean() / 3


def test_an_odd_length_repeats_the_last_sample():
    x = np.random.default_rng(0).normal(size=101)
    assert_allclose(idtcwt(dtcwt(x)), np.append(x, x[-1]), atol=1e-12)
