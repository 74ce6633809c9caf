import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from skseizure import features, measures

X = np.random.default_rng(0).normal(scale=20, size=(4, 2, 600))


@pytest.mark.parametrize(
    ("step", "function", "parameters"),
    [
        ("SampleEntropy", "sample_entropy", {"m": 1, "r": 0.3, "delay": 2}),
        ("SampleEntropy", "sample_entropy", {"tolerance": 9}),
        ("ApproximateEntropy", "approximate_entropy", {"m": 3, "r": 0.4}),
        ("MultiscaleEntropy", "multiscale_entropy", {"scales": [3, 1], "m": 1, "r": 0.3}),
        ("MMSETransformer", "modified_multiscale_entropy", {"scales": 3, "m": 1, "r": 0.3}),
        ("MMSETransformer", "modified_multiscale_entropy", {"delay": 1}),
        ("KNNEntropy", "knn_entropy", {"k": 2, "distance": "sum"}),
        ("ShannonEntropy", "shannon_entropy", {"bin_width": 2}),
        ("RenyiEntropy", "renyi_entropy", {"alpha": 3, "bin_width": 2}),
        ("TsallisEntropy", "tsallis_entropy", {"alpha": 3, "bin_width": 2}),
        ("SigmoidEntropy", "sigmoid_entropy", {"bins": "occupied", "bin_width": 2}),
        ("SUREEntropy", "sure_entropy", {"threshold": 5}),
        ("CoefficientEntropy", "coefficient_entropy", {}),
        ("WaveletEntropy", "wavelet_entropy", {"wavelet": "sym4", "level": 2}),
        ("SpectralEntropy", "spectral_entropy", {"normalize": True, "taper": "hann"}),
        ("BandPower", "band_power", {"sfreq": 200, "relative": True, "taper": "hann"}),
        ("PhaseSpaceFeatures", "phase_space_features", {"delay": 2}),
        ("Statistics", "statistics", {"names": ["max", "rms"]}),
    ],
)
def test_an_estimator_is_its_function_ordered_channel_first(step, function, parameters):
    expected = getattr(measures, function)(X, **parameters).reshape(4, -1)
    assert_array_equal(getattr(features, step)(**parameters).fit_transform(X), expected)


def test_undefined_entropies_become_the_largest_possible_value():
    ramp = np.arange(40.0)[None]  # no two samples are within the tolerance

    def bound(*n_templates):
        return [[np.log(n * (n - 1) / 2) for n in n_templates]]

    assert_allclose(features.SampleEntropy(r=0.01).fit_transform(ramp), bound(38))
    assert_allclose(features.MultiscaleEntropy(2, r=0.01).fit_transform(ramp), bound(38, 18))
    assert_allclose(features.MMSETransformer(2, r=0.01).fit_transform(ramp), bound(38, 35))


@pytest.mark.parametrize(
    ("step", "shortest"),
    [
        (features.SampleEntropy(m=3, delay=2), 8),
        (features.ApproximateEntropy(m=3), 4),
        (features.MultiscaleEntropy(), 20),
        (features.MMSETransformer(), 16),
        (features.MMSETransformer(delay=1), 8),
        (features.KNNEntropy(), 5),
        (features.PhaseSpaceFeatures(delay=2), 5),
        (features.Statistics("complexity"), 3),
    ],
)
def test_the_stated_limit_is_the_true_one(step, shortest):
    assert np.isfinite(step.fit_transform(X[..., :shortest])).all()
    with pytest.raises(ValueError, match=f"at least {shortest} samples"):
        step.fit(X[..., : shortest - 1])
