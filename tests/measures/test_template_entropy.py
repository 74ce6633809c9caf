import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.lib.stride_tricks import sliding_window_view
from numpy.testing import assert_allclose, assert_array_equal

from skseizure.measures import (
    approximate_entropy,
    modified_multiscale_entropy,
    multiscale_entropy,
    sample_entropy,
)

FUNCTIONS = [sample_entropy, approximate_entropy, multiscale_entropy, modified_multiscale_entropy]
KINDS = ["normal", "integers", "tenths", "walk", "spike"]


def make_signal(kind, n_times, seed=0):
    rng = np.random.default_rng(seed)
    return {
        "normal": rng.normal(size=n_times),
        "integers": rng.integers(-3, 4, n_times).astype(float),
        "tenths": rng.integers(0, 12, n_times) * 0.1,  # differences round to either side of 0.2
        "walk": rng.integers(-1, 2, n_times).cumsum().astype(float),
        "spike": rng.normal(size=n_times) + 1e4 * (np.arange(n_times) == n_times // 2),
    }[kind]


def matches(x, length, delay, tolerance, n_templates):
    close = np.abs(x[:, None] - x) <= tolerance
    windows = [slice(i * delay, i * delay + n_templates) for i in range(length)]
    return np.all([close[window, window] for window in windows], axis=0).sum(axis=1)


def brute_sample_entropy(x, m, delay, tolerance):
    n = len(x) - m * delay
    short, long = (matches(x, length, delay, tolerance, n).sum() - n for length in (m, m + 1))
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.log(short / long)


def brute_approximate_entropy(x, m, tolerance):
    def phi(length):
        n = len(x) - length + 1
        return np.log(matches(x, length, 1, tolerance, n) / n).mean()

    return phi(m) - phi(m + 1)


@pytest.mark.parametrize("kind", KINDS)
@given(
    spare=st.integers(2, 400),
    m=st.integers(1, 7),
    delay=st.integers(1, 5),
    tolerance=st.sampled_from([0, 0.1, 0.2, 0.5, 1, 2, 1e6]),
)
def test_sample_entropy_equals_brute_force(kind, spare, m, delay, tolerance):
    x = make_signal(kind, m * delay + spare, seed=spare)
    found = sample_entropy(x, m, delay=delay, tolerance=tolerance)
    assert_allclose(found, brute_sample_entropy(x, m, delay, tolerance), rtol=1e-14)


@pytest.mark.parametrize("kind", KINDS)
@given(spare=st.integers(1, 400), m=st.integers(1, 7), r=st.sampled_from([0, 0.2, 0.7, 9]))
def test_approximate_entropy_equals_brute_force(kind, spare, m, r):
    x = make_signal(kind, m + spare, seed=spare)
    expected = brute_approximate_entropy(x, m, r * x.std())
    assert_allclose(approximate_entropy(x, m, r), expected, atol=1e-13)


def test_every_length_around_the_vector_widths():
    for n_times in range(4, 140):
        x = make_signal("integers", n_times)
        assert_allclose(sample_entropy(x, r=1.5), brute_sample_entropy(x, 2, 1, 1.5 * x.std()))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("m", [1, 2, 3])
def test_multiscale_entropies_equal_their_definitions(kind, m):
    x, scales = make_signal(kind, 301), [5, 1, 2]
    tolerance = 0.3 * x.std()
    averages = {s: sliding_window_view(x, s).mean(axis=1) for s in scales}
    assert_allclose(
        multiscale_entropy(x, scales, m, 0.3),
        [brute_sample_entropy(averages[s][::s], m, 1, tolerance) for s in scales],
    )
    assert_allclose(
        modified_multiscale_entropy(x, scales, m, 0.3),
        [brute_sample_entropy(averages[s], m, s, tolerance) for s in scales],
    )
    assert_allclose(
        modified_multiscale_entropy(x, scales, m, 0.3, delay=1),
        [brute_sample_entropy(averages[s], m, 1, tolerance) for s in scales],
    )


@pytest.mark.parametrize("n_times", [65535, 65536, 100_000])
def test_long_signals_stay_exact(n_times):
    # With a tolerance below one, integer templates match when they are equal: count the words.
    x = (np.random.default_rng(0).random(n_times) < 0.1).astype(int)

    def occurrences(length, n_templates):
        words = sliding_window_view(x, length)[:n_templates] @ 2 ** np.arange(length)
        return np.bincount(words)[words]

    short, long = (np.sum(occurrences(length, n_times - 2) - 1) for length in (2, 3))
    assert sample_entropy(x) == pytest.approx(np.log(short / long), rel=1e-14)
    short, long = (np.log(occurrences(i, None) / (n_times - i + 1)).mean() for i in (2, 3))
    assert approximate_entropy(x) == pytest.approx(short - long, rel=1e-12)


def test_bonn_reference_values(bonn_sets):
    x = [bonn_sets["Z"][0], bonn_sets["S"][0]]
    assert_allclose(sample_entropy(x), [0.864801, 0.426054], atol=5e-7)
    assert_allclose(approximate_entropy(x), [0.903219, 0.656099], atol=5e-7)
    expected = [
        [1.03618, 1.74161, 2.02845, 2.14493, 2.18962],
        [0.51299, 0.84025, 1.13559, 1.33944, 1.46697],
    ]
    assert_allclose(modified_multiscale_entropy(x), expected, atol=5e-6)


def test_undefined_sample_entropy():
    assert sample_entropy([0, 0, 5, 0, 0, 9], tolerance=0.5) == np.inf
    assert np.isnan(sample_entropy(np.arange(10), tolerance=0.5))


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.filterwarnings("error")
class TestEveryFunction:
    @pytest.mark.parametrize("level", [0, 0.1, -1e308])
    def test_flat_signal_gives_zero(self, function, level):
        assert_array_equal(function(np.full(100, level)), 0)

    @pytest.mark.parametrize("exponent", [-900, 20, 1022])
    def test_unit_does_not_matter(self, function, exponent):
        x = make_signal("integers", 300)
        assert_array_equal(function([np.ldexp(x, exponent), x]), function([x, x]))

    def test_batch_equals_its_signals(self, function):
        x = make_signal("normal", 3 * 100 * 450).reshape(3, 100, 450)  # more than one chunk
        batch = function(x)
        assert batch.shape == (3, 100, *np.shape(function(x[0, 0])))
        for index in [(0, 0), (1, 17), (2, 99)]:
            assert_array_equal(batch[index], function(x[index]))

    def test_kinds_of_input(self, function):
        x = make_signal("integers", 200) * 10000  # differences overflow int16
        expected = function(x.copy())
        x.flags.writeable = False
        for same in [x, x.tolist(), x.astype(np.int16), x.astype(np.float32), x.repeat(2)[::2]]:
            assert_array_equal(function(same), expected)

    @pytest.mark.parametrize(
        ("x", "options", "message"),
        [
            ([1.0, np.nan] * 50, {}, "NaN"),
            ([], {}, "at least one signal"),
            (np.ones(100), {"m": 0}, "m must be an integer"),
            (np.ones(100), {"r": -1}, "r must be a finite number"),
        ],
    )
    def test_bad_input(self, function, x, options, message):
        with pytest.raises(ValueError, match=message):
            function(x, **options)


@pytest.mark.parametrize(
    ("function", "shortest"), list(zip(FUNCTIONS, [4, 3, 20, 16], strict=True))
)
def test_shortest_signal(function, shortest):
    assert_array_equal(function(np.ones(shortest)), 0)
    with pytest.raises(ValueError, match=f"at least {shortest} samples"):
        function(np.ones(shortest - 1))


@pytest.mark.parametrize(
    "options",
    [{"scales": []}, {"scales": [1, 0]}, {"scales": 2.5}, {"delay": "auto"}, {"delay": 0}],
)
def test_bad_scales_and_delays(options):
    with pytest.raises(ValueError, match=r"scale|delay"):
        modified_multiscale_entropy(np.ones(100), **options)


@pytest.mark.parametrize("entropy", [multiscale_entropy, modified_multiscale_entropy])
def test_an_absurd_number_of_scales_is_refused_at_once(entropy):
    with pytest.raises(ValueError, match="too short"):
        entropy(np.arange(100), 10**15)
