"""Recordings, their seizures, and the labelled windows cut from them."""

from skseizure.recordings._corpus import Corpus
from skseizure.recordings._events import read_events, write_events
from skseizure.recordings._record import Record
from skseizure.recordings._recording import Recording, read_recording

__all__ = ["Corpus", "Record", "Recording", "read_events", "read_recording", "write_events"]
