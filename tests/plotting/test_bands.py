import numpy as np
import pytest
from numpy.testing import assert_allclose

from skseizure import decompositions as d
from skseizure.plotting import plot_filter_responses, plot_subbands

X = np.random.default_rng(0).normal(size=256)


def test_coefficients_span_the_signal_and_each_row_states_its_scale():
    x = np.tile([100.0, -100.0, -100.0, 100.0], 64)
    ax = plot_subbands(x, d.dwt(x, "haar", 2), sfreq=128)
    assert [len(line.get_xdata()) for line in ax.lines] == [256, 128, 64, 64]
    assert all(1.9 < line.get_xdata()[-1] < 2 for line in ax.lines)
    scales = [tick.get_text() for tick in ax.child_axes[0].get_yticklabels()]
    assert scales == ["±100", "±141", "±0", "±0"]


def test_a_batch_is_refused():
    with pytest.raises(ValueError, match="one signal"):
        plot_subbands([X, X], d.dwt([X, X]), 100)


@pytest.mark.parametrize(
    ("transform", "mra", "settings"),
    [
        (d.dwt, d.dwt_mra, {"level": 3}),
        (d.modwt, d.modwt_mra, {"level": 3, "wavelet": "sym4"}),
        (d.dtcwt, d.dtcwt_mra, {"level": 3}),
        (d.tqwt, d.tqwt_mra, {"Q": 1, "J": 4}),
    ],
)
def test_gains_are_what_a_sine_meets(transform, mra, settings):
    sfreq, frequency = 256, 21
    sine = np.sin(2 * np.pi * frequency * np.arange(4096) / sfreq)
    bands, middle = mra(sine, **settings), slice(1024, -1024)
    for line in plot_filter_responses(transform, sfreq, **settings).lines:
        band = sum(band for name, band in bands.items() if name.startswith(line.get_label()))
        gain = band[middle] @ sine[middle] / (sine[middle] @ sine[middle])
        assert_allclose(np.interp(frequency, *line.get_data()), abs(gain), atol=2e-3)


def test_emd_has_no_filters():
    with pytest.raises(ValueError, match="no fixed filters"):
        plot_filter_responses(d.emd, 100)
