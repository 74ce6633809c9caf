"""From a recording of any length to seizure events, and the files that hold a trained detector."""

from ._detection import Detection
from ._detector import SeizureDetector
from ._model_file import load_model, save_model

__all__ = ["Detection", "SeizureDetector", "load_model", "save_model"]
