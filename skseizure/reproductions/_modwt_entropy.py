"""Raghu et al. 2019."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..features import (
    CoefficientEntropy,
    RenyiEntropy,
    ShannonEntropy,
    SigmoidEntropy,
    SUREEntropy,
    TsallisEntropy,
)
from ..pipelines import make_modwt_entropy
from ._data import Bonn, ChbMit
from ._models import Tabulated, tabulate
from ._study import Study, patient_out, shuffled_folds

PAPER = "Raghu et al. 2019"

# Each task's best band and its accuracy. For three classes the paper says "around 91", D1 and D2.
_PUBLISHED = {
    "A-E": ("D5", 100),
    "ACD-E": ("D2", 96.43),
    "ABCD-E": ("D5", 94.06),
    "AB-CD-E": ("D2", 91),
}
_ENTROPIES = {
    "sigmoid": SigmoidEntropy(),
    "Shannon": ShannonEntropy(),
    "wavelet": CoefficientEntropy(),
    "Renyi 2": RenyiEntropy(2),
    "Tsallis 1.5": TsallisEntropy(1.5),
    "SURE 5": SUREEntropy(5),
}
_OTHER_INDEXES = {
    "Renyi 3": RenyiEntropy(3),
    "Renyi 5": RenyiEntropy(5),
    "Tsallis 3": TsallisEntropy(3),
    "Tsallis 5": TsallisEntropy(5),
    "SURE 1": SUREEntropy(1),
    "SURE 3": SUREEntropy(3),
}


def on_bonn(bonn: Bonn, study: Study) -> None:
    def extract(**options: Any) -> Tabulated:
        pipeline = make_modwt_entropy(bonn.sfreq, bands=None, n_jobs=study.n_jobs, **options)
        return tabulate(pipeline, bonn.data)

    entropies = {name: extract(measure=measure) for name, measure in _ENTROPIES.items()}
    grid = one_band_each(entropies, level=7)
    for task, (band, accuracy) in _PUBLISHED.items():
        rows, y = bonn.task(task)
        folds = shuffled_folds(task, y, study.repeats)
        study.measure(f"sigmoid {band}", grid[f"sigmoid {band}"][rows], folds, accuracy)
        candidates = {name: model[rows] for name, model in grid.items()}
        study.search(candidates, shuffled_folds(task, y, study.few_repeats), accuracy)
        study.measure("sigmoid, all bands", entropies["sigmoid"][rows], folds)
    study.notes.append(
        "Haar wavelet. A segment's feature is the mean over its 1 s pieces. The grid is six "
        "entropies, at the paper's best indexes, by eight bands."
    )
    if not study.full:
        return

    study.title = "Entropies, indexes and wavelets, in the paper's band"
    entropies |= {name: extract(measure=measure) for name, measure in _OTHER_INDEXES.items()}
    entropies |= {f"{name}, sigmoid": extract(wavelet=name) for name in ("coif4", "dmey", "sym4")}
    grid = one_band_each(entropies, level=7)
    for task, (band, _) in _PUBLISHED.items():
        rows, y = bonn.task(task)
        for name in (f"{entropy} {band}" for entropy in entropies):
            study.measure(name, grid[name][rows], shuffled_folds(task, y, study.repeats))

    study.title = "Bands"
    for task in _PUBLISHED:
        rows, y = bonn.task(task)
        for name in (name for name in grid if name.startswith("sigmoid")):
            study.measure(name, grid[name][rows], shuffled_folds(task, y, study.repeats))

    study.title = "Each second classified by itself, a segment's seconds in one fold"
    second = round(bonn.sfreq)
    n_pieces = bonn.data.shape[1] // second
    pieces = bonn.data[:, : n_pieces * second].reshape(-1, second)
    for task, (band, accuracy) in _PUBLISHED.items():
        rows, y = bonn.task(task)
        pipeline = make_modwt_entropy(bands=band, n_jobs=study.n_jobs)
        model = tabulate(pipeline, pieces[pieces_of(rows, n_pieces)])
        folds = shuffled_folds(task, y, 1)
        splits = [(pieces_of(a, n_pieces), pieces_of(b, n_pieces)) for a, b in folds.repeats[0]]
        folds = replace(folds, y=y.repeat(n_pieces), repeats=[splits])
        study.measure(f"sigmoid {band}", model, folds, accuracy)


def on_chbmit(chbmit: ChbMit, study: Study) -> None:
    eeg = chbmit.read(chbmit.windows(1, background_ratio=1, random_state=0))
    study.notes.append(
        f"{eeg.description} The paper leaves one patient out itself, and does not say how much "
        "background it used. Its three figures are the highest of each over six entropies."
    )
    protocol = patient_out("CHB-MIT", eeg.target, eeg.groups)
    pipeline = make_modwt_entropy(eeg.sfreq, level=10, bands=None, n_jobs=study.n_jobs)
    grid = one_band_each({"sigmoid": tabulate(pipeline, eeg.data)}, level=10)
    published = {"accuracy": 94.51, "sensitivity": 96.62, "specificity": 96.67}
    study.measure("sigmoid D6", grid["sigmoid D6"], protocol, published)
    if study.full:
        study.title = "Bands"
        every_band = study.search(grid, protocol, published["accuracy"])
        for name, predictions in zip(grid, every_band, strict=True):
            study.record(name, predictions, protocol, None)


def one_band_each(models: Mapping[str, Tabulated], level: int) -> dict[str, Tabulated]:
    """Split tables of all bands, whose columns run channel by channel, into one for each band."""
    bands = [*(f"D{index}" for index in range(1, level + 1)), f"A{level}"]
    return {
        f"{name} {band}": model[:, index :: len(bands)]
        for name, model in models.items()
        for index, band in enumerate(bands)
    }


def pieces_of(segments: NDArray[np.intp], n_pieces: int) -> NDArray[np.intp]:
    """The rows of the segments' pieces."""
    return (segments[:, np.newaxis] * n_pieces + np.arange(n_pieces)).ravel()
