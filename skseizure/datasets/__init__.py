"""Public EEG databases, folders of segments, and a simulated cohort."""

from skseizure.datasets._bonn import fetch_bonn, load_bonn
from skseizure.datasets._cohort import make_seizure_corpus, make_seizure_eeg

__all__ = ["fetch_bonn", "load_bonn", "make_seizure_corpus", "make_seizure_eeg"]
