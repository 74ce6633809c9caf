"""Seizure detection in EEG with scikit-learn. For research, not diagnosis."""

import lazy_loader

__version__ = "0.1.0"

# Names load on first use, so that `skseizure --help` does not wait for scikit-learn.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
