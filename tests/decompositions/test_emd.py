import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PyEMD import EMD

from skseizure.decompositions import emd

BACKENDS = ["compiled", "pyemd"]
TIMES = np.arange(300.0)
DEGENERATE = {
    "zeros": np.zeros(300),
    "constant": np.full(300, 3.3),
    "constant but for rounding": (TIMES * 0.1 + 3.3) - TIMES * 0.1,
    "ramp": TIMES,
    "spike": 100.0 * (TIMES == 150),
    "step": 1.0 * (TIMES > 100),
    "one sample": np.ones(1),
}


def pyemd_imfs(x, n_imfs):
    sifter = EMD()
    sifter.emd(x, max_imf=n_imfs)
    return sifter.get_imfs_and_residue()[0]


@pytest.mark.parametrize("n_times", [9, 12, 20, 33, 60, 300])
def test_equals_pyemd_on_noise(n_times):
    for x in 50 * np.random.default_rng(n_times).normal(size=(5, n_times)):
        expected = pyemd_imfs(x, 8)
        imfs = np.array(list(emd(x).values())[:-1])
        assert_allclose(imfs[: len(expected)], expected, atol=1e-7)
        assert not imfs[len(expected) :].any()


def test_equals_pyemd_on_plateaus():
    x = np.round(5 * np.sin(TIMES / 7) + 4 * np.sin(TIMES / 31)) + 30 * np.exp(-30 * TIMES)
    x[:3] = 30, 20, 10
    assert_allclose(emd(x, 1)["IMF1"], pyemd_imfs(x, 1)[0], atol=1e-8)


def test_agrees_with_pyemd_on_bonn(bonn_sets):
    segments = np.array([segments[0] for segments in bonn_sets.values()])
    ours = np.stack(list(emd(segments, 3).values())[:3], axis=1)
    correlations = [
        [np.corrcoef(a, b)[0, 1] for a, b in zip(imfs, pyemd_imfs(x, 3), strict=True)]
        for imfs, x in zip(ours, segments, strict=True)
    ]
    assert np.all(np.median(correlations, axis=0) >= 0.99)


@pytest.mark.parametrize("backend", BACKENDS)
def test_separates_two_tones_and_a_trend(backend):
    fast, slow = np.sin(TIMES / 1.5), 2 * np.sin(TIMES / 7)
    bands = emd(fast + slow + TIMES / 100, n_imfs=2, backend=backend)
    assert_allclose(bands["IMF1"][50:-50], fast[50:-50], atol=0.1)
    assert_allclose(bands["IMF2"][50:-50], slow[50:-50], atol=0.2)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("factor", [1e-6, -3.7e3, 1e200, 1e-200])
def test_the_result_scales_with_the_unit(factor, backend):
    x = np.random.default_rng(0).normal(size=200).cumsum()
    expected = np.array(list(emd(x, backend=backend).values()))
    scaled = np.array(list(emd(factor * x, backend=backend).values()))
    assert expected[2].any()
    assert_allclose(scaled / factor, expected, atol=1e-9)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("name", DEGENERATE)
def test_a_signal_that_does_not_oscillate_is_all_residue(name, backend):
    *imfs, residue = emd(DEGENERATE[name], backend=backend).values()
    assert len(imfs) == 8
    assert not np.any(imfs)
    assert_array_equal(residue, DEGENERATE[name])


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    "x", [np.sin(2 * np.pi * TIMES / 20), (-1) ** TIMES, (-1) ** (TIMES // 10)]
)
def test_a_pure_oscillation_is_its_own_first_mode(x, backend):
    assert_allclose(emd(x, backend=backend)["IMF1"], x, atol=1e-6)


def test_short_signals_full_of_ties_stay_finite():
    for n_times in range(1, 40):
        x = np.random.default_rng(n_times).integers(-2, 3, size=(200, n_times))
        assert np.abs(list(emd(x).values())).max() < 100


def test_bad_settings_are_refused():
    with pytest.raises(ValueError, match="n_imfs must be an integer of at least 1"):
        emd(TIMES, n_imfs=0)
    with pytest.raises(ValueError, match="n_imfs must be at most 64"):
        emd(TIMES, n_imfs=10**9)
    with pytest.raises(ValueError, match="backend must be one of 'compiled', 'pyemd'"):
        emd(TIMES, backend="fast")
