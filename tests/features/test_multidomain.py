from collections import Counter

import numpy as np
import pywt
from numpy.testing import assert_allclose
from scipy import signal, stats

from skseizure.decompositions import emd
from skseizure.features import MultiDomainFeatures
from skseizure.features._multidomain import COLUMN_GROUPS
from skseizure.measures import approximate_entropy, phase_space_features


def test_the_groups_have_the_sizes_of_wangs_table_1():
    assert list(Counter(COLUMN_GROUPS).values()) == [5, 5, 5, 10, 32, 11, 15]


def test_a_column_of_each_kind_equals_its_definition_and_lies_in_its_group():
    x = np.random.default_rng(0).normal(size=1024).cumsum()
    step = MultiDomainFeatures(200).set_output(transform="pandas")
    row = step.fit_transform([x]).iloc[0]
    coefficients = pywt.wavedec(x, "db4", level=4)
    energies = [c @ c for c in coefficients]
    d3 = pywt.waverec([c * (i == 2) for i, c in enumerate(coefficients)], "db4")
    frequencies, power = signal.periodogram(x, 200)
    theta = power[(frequencies >= 4) & (frequencies < 8)].sum() / power[frequencies < 64].sum()
    expected = [
        ("std", "D3_std", d3.std()),
        ("total_variation", "D3_total_variation", np.abs(np.diff(d3)).mean() / np.ptp(d3)),
        ("fft_power", "4-8Hz_relpower", theta),
        ("dwt_power", "D4_coef_std", coefficients[1].std()),
        ("dwt_power", "D1_coef_relpower", energies[4] / sum(energies)),
        ("phase_space", "IMF2_minor_radius", phase_space_features(emd(x)["IMF2"])[1]),
        ("entropy", "D3_apen", approximate_entropy(d3)),
        ("entropy", "D3_specen", stats.entropy(signal.periodogram(d3)[1], base=2)),
        ("entropy", "waven", stats.entropy(energies)),
        ("dwt_statistics", "D2_coef_min", coefficients[3].min()),
        ("dwt_statistics", "A4_coef_mean", coefficients[0].mean()),
    ]
    assert len(row) == 83
    for group, name, value in expected:
        assert_allclose(row[f"ch0_{name}"], value, err_msg=name)
        assert COLUMN_GROUPS[row.index.get_loc(f"ch0_{name}")] == group
