"""The decompositions beside PyEMD, dtcwt and PyWavelets."""

from collections.abc import Iterator

import numpy as np
import pywt
from PyEMD import EMD

from skseizure.decompositions import dtcwt, emd, modwt

from . import _dtcwt_peer
from ._data import segments
from ._harness import Row, assert_equal, race, speedup


def pyemd_modes(x: np.ndarray, n_imfs: int = 8) -> np.ndarray:
    """Return PyEMD's modes, (n_signals, n_imfs, n_times), with zeros for those it does not find."""
    modes = np.zeros((len(x), n_imfs, x.shape[1]))
    sifter = EMD()
    for row, out in zip(x, modes, strict=True):
        sifter.emd(row, max_imf=n_imfs)
        found, _ = sifter.get_imfs_and_residue()
        out[: len(found)] = found
    return modes


def empirical_modes() -> Iterator[Row]:
    x = segments(15)
    times, (ours, theirs) = race(lambda: emd(x, 8), lambda: pyemd_modes(x), rounds=2)
    # PyEMD's stopping rule depends on the unit and ours does not, so the modes only nearly agree.
    for i in range(3):
        pairs = zip(ours[f"IMF{i + 1}"], theirs[:, i], strict=True)
        correlation = np.median([np.corrcoef(a, b)[0, 1] for a, b in pairs])
        assert correlation >= 0.99, f"IMF{i + 1} has a median correlation of {correlation}"
    yield speedup("EMD, 8 IMFs, 4097 samples", times[0] / len(x), "PyEMD", times[1] / len(x), 20)


def dual_tree() -> Iterator[Row]:
    x = segments(500, 4096)
    peer_time, theirs = _dtcwt_peer.transform(x, 6)
    (our_time,), (ours,) = race(lambda: dtcwt(x, 6))
    for pair in zip(ours.values(), theirs, strict=True):
        assert_equal(*pair)
    yield speedup(
        "DTCWT, 6 levels, all 500 segments", our_time, "dtcwt 0.14, batched", peer_time, 2
    )


def maximal_overlap() -> Iterator[Row]:
    x = segments(100, 4096)
    for wavelet in ("haar", "sym4"):
        times, (ours, theirs) = race(
            lambda w=wavelet: modwt(x, w, 7),
            lambda w=wavelet: pywt.swt(x, w, 7, trim_approx=True, norm=True),
        )
        assert_equal(list(ours.values()), theirs[::-1])
        work = f"MODWT, {wavelet}, 7 levels, 4096 samples"
        yield speedup(work, times[0] / len(x), "`pywt.swt`, batched", times[1] / len(x), 1)
