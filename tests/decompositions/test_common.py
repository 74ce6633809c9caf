"""What every decomposition promises."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from skseizure import decompositions as d

TRANSFORMS = {
    d.dwt: (d.dwt_mra, lambda bands, n: d.idwt(bands, n_times=n)),
    d.modwt: (d.modwt_mra, lambda bands, n: d.imodwt(bands)),
    d.dtcwt: (d.dtcwt_mra, lambda bands, n: d.idtcwt(bands, n_times=n)),
    d.tqwt: (d.tqwt_mra, lambda bands, n: d.itqwt(bands, n_times=n)),
}
FULL_LENGTH = [mra for mra, _ in TRANSFORMS.values()] + [d.emd]
FORWARD = [*TRANSFORMS, *FULL_LENGTH]


def noise(*shape):
    return np.random.default_rng(0).normal(size=shape)


def test_band_names_run_finest_first():
    x = noise(64)
    assert list(d.dwt(x, level=2)) == list(d.modwt(x, level=2)) == ["D1", "D2", "A2"]
    assert list(d.tqwt(x, J=2)) == ["D1", "D2", "A2"]
    assert list(d.dtcwt(x, level=2)) == ["D1a", "D1b", "D2a", "D2b", "A2a", "A2b"]


@pytest.mark.parametrize("transform", TRANSFORMS)
def test_the_inverse_reconstructs_any_length(transform):
    for n_times in [*range(64, 132), 1000, 4097]:
        x = noise(2, n_times)
        bands = dict(reversed(transform(x).items()))
        assert_allclose(TRANSFORMS[transform][1](bands, n_times), x, atol=1e-11)


@pytest.mark.parametrize("n_times", [64, 174, 257])
@pytest.mark.parametrize("transform", TRANSFORMS)
def test_an_mra_band_is_the_inverse_of_that_band_alone(transform, n_times):
    mra, inverse = TRANSFORMS[transform]
    x = noise(2, 3, n_times)
    bands, parts = transform(x), mra(x)
    assert list(parts) == list(bands)
    for kept, part in parts.items():
        alone = {name: band * (name == kept) for name, band in bands.items()}
        assert_allclose(part, inverse(alone, n_times), atol=1e-12)


@pytest.mark.parametrize("decompose", FULL_LENGTH)
def test_full_length_bands_sum_to_the_signal(decompose):
    x = noise(2, 1001)
    assert_allclose(sum(decompose(x).values()), x, atol=1e-11)


@pytest.mark.parametrize("n_times", [256, 241 * 3])
@pytest.mark.parametrize("decompose", FORWARD)
def test_a_signal_gives_the_same_bits_alone_and_in_a_batch(decompose, n_times):
    x = noise(3, 3, n_times)
    batch = decompose(x)
    for index in [(0, 0), (1, 1), (2, 2)]:
        for name, band in decompose(x[index]).items():
            assert_array_equal(band, batch[name][index])


@pytest.mark.parametrize("decompose", FORWARD)
def test_any_kind_of_array_works_and_is_left_alone(decompose):
    x = np.round(100 * noise(2, 130))
    expected = decompose(x.copy())
    frozen = x.copy()
    frozen.flags.writeable = False
    strided = np.repeat(x, 2, axis=1)[:, ::2]
    for kind in (x, frozen, strided, x.astype("f4"), x.astype(">i2"), x.tolist()):
        for name, band in decompose(kind).items():
            assert_array_equal(band, expected[name], strict=True)
            assert not np.shares_memory(band, x)
    assert_array_equal(x, frozen)
    assert x.flags.writeable


@pytest.mark.parametrize("decompose", FORWARD)
@pytest.mark.parametrize(
    ("x", "message"),
    [([], "at least one signal"), ([np.nan] * 200, "NaN"), ([np.inf] * 200, "infinity")],
)
def test_bad_signals_are_refused(decompose, x, message):
    with pytest.raises(ValueError, match=message):
        decompose(x)


@pytest.mark.parametrize(("transform", "shortest"), [(d.dwt, 32), (d.dtcwt, 32), (d.modwt, 4)])
def test_a_signal_too_short_for_the_level_is_told_the_limit(transform, shortest):
    assert transform(noise(shortest), level=5)
    with pytest.raises(ValueError, match=f"too short.* at least {shortest} samples"):
        transform(noise(shortest - 1), level=5)
    with pytest.raises(ValueError, match=r"too short.* at most 5 levels"):
        transform(noise(shortest), level=10**12)
    with pytest.raises(ValueError, match="level must be an integer of at least 1"):
        transform(noise(shortest), level=0)


@pytest.mark.parametrize("transform", [d.dwt, d.modwt])
@pytest.mark.parametrize("wavelet", ["db0", "morl", None])
def test_an_unknown_wavelet_is_refused(transform, wavelet):
    with pytest.raises(ValueError, match="wavelet must be a discrete wavelet such as"):
        transform(noise(128), wavelet=wavelet)


@pytest.mark.parametrize("transform", TRANSFORMS)
def test_an_inverse_refuses_bands_that_do_not_belong_together(transform):
    inverse = TRANSFORMS[transform][1]
    bands = transform(noise(2, 128))
    name = list(bands)[2]
    for broken, message in [
        ({key: band for key, band in bands.items() if key != name}, "Expected the bands"),
        ({}, "Expected the bands"),
        ({**bands, name: bands[name][:, :-3]}, "The bands have lengths"),
        ({**bands, name: bands[name][:1]}, "last axis only"),
        (list(bands.values()), "must be the dictionary"),
    ]:
        with pytest.raises(ValueError, match=message):
            inverse(broken, 128)
