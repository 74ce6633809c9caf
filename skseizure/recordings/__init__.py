"""Recordings, their seizures, and the labelled windows cut from them."""

from ._corpus import Corpus
from ._events import read_events, write_events
from ._record import Record
from ._recording import Recording, read_recording

__all__ = ["Corpus", "Record", "Recording", "read_events", "read_recording", "write_events"]
