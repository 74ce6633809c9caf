"""Compare every pipeline and a baseline on unseen patients and in an unseen hospital.

Run ``python -m benchmarks.cross_patient``. It prints the AUROC of single 4 s windows for each
patient, as Markdown. It works on short clips and on the full databases alike.
"""

import argparse
import os
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from imblearn.pipeline import Pipeline
from sklearn.base import clone
from sklearn.ensemble import RandomForestClassifier
from sklearn.metrics import roc_auc_score
from sklearn.preprocessing import FunctionTransformer

import skseizure
from skseizure.datasets import load_bids, load_chbmit
from skseizure.pipelines import PIPELINE_NAMES, make_pipeline_by_name
from skseizure.recordings import Corpus

SFREQ, SECONDS = 256, 4
METHODS = (*PIPELINE_NAMES, "mne-features")
# Ten of its functions that are cheap and customary for seizures.
_BASELINE = [
    "std",
    "ptp_amp",
    "skewness",
    "kurtosis",
    "line_length",
    "zero_crossings",
    "hjorth_mobility",
    "hjorth_complexity",
    "pow_freq_bands",
    "spect_entropy",
]


def mne_table(X: np.ndarray) -> np.ndarray:
    from mne_features.feature_extraction import extract_features

    return np.nan_to_num(extract_features(X.astype(np.float64), SFREQ, _BASELINE))


def make_method(name: str, n_jobs: int) -> Pipeline:
    if name in PIPELINE_NAMES:
        return make_pipeline_by_name(name, SFREQ, n_jobs=n_jobs)
    forest = RandomForestClassifier(class_weight="balanced", random_state=0, n_jobs=n_jobs)
    steps = {"denoise": "passthrough", "features": FunctionTransformer(mne_table)}
    return Pipeline([*steps.items(), ("classify", forest)])


def tabulate(corpus: Corpus, montage: Any, front: Pipeline, ratio: float) -> tuple[np.ndarray, ...]:
    """Return features, labels and patients, holding one patient's signal at a time.

    The first two steps of these pipelines learn nothing, so they may run outside the folds.
    """
    is_clips = "short clips" in corpus.description
    parts = []
    for patient in np.unique(corpus.patients):
        eeg = corpus[corpus.patients == patient].epochs(
            SECONDS,
            montage=montage,
            sfreq=SFREQ,
            missing="zero",
            spliced=is_clips,
            drop_straddling=True,
            background_ratio=None if is_clips else ratio,
            random_state=0,
        )
        parts.append((front.fit_transform(eeg.data), eeg.target, eeg.groups))
    return tuple(np.concatenate(column) for column in zip(*parts, strict=True))


def auroc(model: Pipeline, X: np.ndarray, y: np.ndarray) -> float:
    if hasattr(model, "decision_function"):
        return roc_auc_score(y, model.decision_function(X))
    return roc_auc_score(y, model.predict_proba(X)[:, 1])


def score(
    pipeline: Pipeline, boston: Corpus, siena: Corpus, common: list[str], ratio: float
) -> Iterator[tuple[str, str]]:
    """Yield the label and the cell of each row of one method's column."""
    front, back = pipeline[:2], pipeline[2:]

    def rows(title: str, scores: dict[str, float]) -> Iterator[tuple[str, str]]:
        yield from ((patient, f"{value:.2f}") for patient, value in scores.items())
        yield f"**{title}**", f"**{np.mean(list(scores.values())):.3f}**"

    start = time.process_time()
    X, y, groups = tabulate(boston, "bipolar", front, ratio)
    cost = (time.process_time() - start) / (len(y) * SECONDS / 60)
    left_out = {}
    for patient in np.unique(groups):
        test = groups == patient
        left_out[patient] = auroc(clone(back).fit(X[~test], y[~test]), X[test], y[test])
    yield from rows("mean, one patient left out", left_out)

    model = clone(back).fit(*tabulate(boston, common, front, ratio)[:2])
    X, y, groups = tabulate(siena, common, front, ratio)
    moved = {p: auroc(model, X[groups == p], y[groups == p]) for p in np.unique(groups)}
    yield from rows("mean, CHB-MIT to Siena", moved)
    yield "CPU seconds a minute of EEG", f"{cost:.3f}"


def main() -> None:
    data = Path(os.environ.get("SKSEIZURE_DATA", "."))
    parser = argparse.ArgumentParser(prog="python -m benchmarks.cross_patient", description=__doc__)
    parser.add_argument("--chbmit", default=data / "chbmit-clips", help="in PhysioNet's layout")
    parser.add_argument("--siena", default=data / "siena-clips", help="in SzCORE's layout")
    parser.add_argument("--methods", nargs="+", default=METHODS, choices=METHODS)
    parser.add_argument(
        "--background-ratio",
        type=float,
        default=3,
        help="of whole recordings, the random seizure-free windows for each of seizure; "
        "AUROC does not depend on the classes' shares",
    )
    parser.add_argument("--jobs", type=int, default=1, help="threads")
    args = parser.parse_args()
    try:
        boston, siena = load_chbmit(args.chbmit), load_bids(args.siena)
    except (OSError, ValueError) as error:
        parser.error(str(error))

    skseizure.feature_cache.max_bytes = 0
    headers = [record.read(montage="bipolar", missing="zero") for record in siena]
    absent = {name for header in headers for name in header.missing_channels}
    common = [name for name in headers[0].ch_names if name not in absent]
    columns = [
        list(score(make_method(name, args.jobs), boston, siena, common, args.background_ratio))
        for name in args.methods
    ]
    print("| patient | " + " | ".join(args.methods) + " |\n|---|" + "--:|" * len(columns))
    for cells in zip(*columns, strict=True):
        label = cells[0][0].replace("|", r"\|")
        print(f"| {label} | " + " | ".join(cell for _, cell in cells) + " |")
    print(f"\n{boston.description}.\n{siena.description}; {len(common)} common channels.")


if __name__ == "__main__":
    main()
