"""Public EEG databases, folders of segments, and a simulated cohort."""

from skseizure.datasets._bids import load_bids
from skseizure.datasets._bonn import fetch_bonn, load_bonn
from skseizure.datasets._chbmit import load_chbmit
from skseizure.datasets._chbmit_download import fetch_chbmit
from skseizure.datasets._cohort import make_seizure_corpus, make_seizure_eeg
from skseizure.datasets._folder import load_folder

__all__ = [
    "fetch_bonn",
    "fetch_chbmit",
    "load_bids",
    "load_bonn",
    "load_chbmit",
    "load_folder",
    "make_seizure_corpus",
    "make_seizure_eeg",
]
