import numpy as np
import pytest

from skseizure.preprocessing import ICADenoiser

TIME = np.arange(1024) / 256


def scene(artifact, n_epochs=12, seed=0):
    """Five rhythms and one artifact on six channels: (clean, observed)."""
    random = np.random.default_rng(seed)
    phases = random.uniform(0, 2 * np.pi, (n_epochs, 5, 1))
    rhythms = np.sin(2 * np.pi * np.array([[2.3], [5.1], [8.7], [11.9], [17.3]]) * TIME + phases)
    if artifact == "blink":
        source = 15 * np.exp(-(((TIME - random.uniform(0.5, 3.5, (n_epochs, 1))) / 0.08) ** 2))
        source[::2] = 0
    else:
        source = 3 * random.laplace(size=(n_epochs, len(TIME)))
    mixing = np.random.default_rng(1).normal(size=(6, 6))
    clean = 20 * mixing[:, :5] @ rhythms
    return clean, clean + 20 * mixing[:, 5:] * source[:, np.newaxis]


def error(observed, clean):
    return (observed - clean).std(axis=-1).mean()


@pytest.mark.parametrize("artifact", ["blink", "muscle"])
def test_it_cleans_epochs_that_it_has_not_seen(artifact):
    ica = ICADenoiser().fit(scene(artifact)[1])
    clean, observed = scene(artifact, seed=5)
    assert len(ica.rejected_) == 1
    assert error(ica.transform(observed), clean) < 0.1 * error(observed, clean)


def test_a_rank_deficient_montage_with_a_flat_channel():
    def montage(X):
        closed_loop = X - np.roll(X, 1, axis=1)
        return np.concatenate([X, closed_loop, X[:, :1], 0 * X[:, :1]], axis=1)

    clean, observed = map(montage, scene("blink"))
    ica = ICADenoiser().fit(observed.astype(np.float32))
    assert ica.unmixing_.shape == (6, 14)
    assert error(ica.transform(observed), clean) < 0.1 * error(observed, clean)


def test_a_rhythm_that_is_loud_in_few_epochs_is_kept():
    X = scene("blink", n_epochs=30)[0]
    X[0, :2] += 500 * np.sin(2 * np.pi * 3.3 * TIME)
    np.testing.assert_array_equal(ICADenoiser().fit_transform(X), X)


@pytest.mark.parametrize(("n_channels", "n_rejected"), [(1, 0), (2, 1), (5, 2)])
def test_at_most_half_of_the_components_go(n_channels, n_rejected):
    white = np.random.default_rng(0).laplace(size=(4, n_channels, 500))
    assert len(ICADenoiser().fit(white).rejected_) == n_rejected


def test_it_is_seeded_and_learns_from_a_bounded_share():
    X = scene("blink")[1]
    learned = ICADenoiser(max_samples=2048).fit(X).unmixing_
    n_used = 0
    for index in range(len(X)):
        changed = X.copy()
        changed[index] *= 2
        other = ICADenoiser(max_samples=2048).fit(changed).unmixing_
        n_used += not np.array_equal(other, learned)
    assert n_used == 2
